// JSON in and out, with errors that point at the place.
#pragma once

#include <nlohmann/json.hpp>

namespace grossone {

using Json = nlohmann::ordered_json;

/// Takes comments, and makes strings `printable`. Throws InputError on bad syntax, a repeated key,
/// or nesting past 32 levels.
Json parse_json(std::string_view text, std::string_view name);

/// Indented, with a final newline; bytes that are not UTF-8 become U+FFFD.
std::string json_text(const Json& json);

}  // namespace grossone

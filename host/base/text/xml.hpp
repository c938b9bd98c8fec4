// Text that goes into XML, SVG or HTML.
#pragma once

#include <string>
#include <string_view>

namespace grossone {

/// For element text and quoted attributes. Control characters and bad UTF-8 become U+FFFD.
std::string xml_escaped(std::string_view text);

/// The bytes of the character that `text` starts with; 0 if XML cannot hold it. `text` is not
/// empty.
std::size_t xml_character_length(std::string_view text);

}  // namespace grossone

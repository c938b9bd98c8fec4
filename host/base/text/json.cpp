#include "host/base/text/json.hpp"

#include <fmt/core.h>

#include <set>

#include "host/base/text/source.hpp"
#include "host/base/text/unicode.hpp"

namespace grossone {
namespace {

/// JSON can spell any control character, as in "\u001b".
void make_printable(Json& json) {
  if (json.is_string()) json = printable(json.get<std::string>());
  if (!json.is_object()) return;
  Json renamed = Json::object();
  for (const auto& [key, value] : json.items()) renamed[printable(key)] = std::move(value);
  json = std::move(renamed);
}

}  // namespace

Json parse_json(std::string_view text, std::string_view name) {
  constexpr int kMaxDepth = 32;
  std::vector<std::set<std::string>> keys;
  const auto check = [&](int depth, Json::parse_event_t event, Json& parsed) {
    if (depth > kMaxDepth) {
      throw InputError(fmt::format("{}: nested more than {} levels deep", name, kMaxDepth));
    }
    if (event == Json::parse_event_t::object_start) keys.emplace_back();
    if (event == Json::parse_event_t::object_end) keys.pop_back();
    if (event == Json::parse_event_t::key && !keys.back().insert(parsed).second) {
      throw InputError(fmt::format("{}: the key {} is given twice", name, parsed.dump()));
    }
    if (event == Json::parse_event_t::value || event == Json::parse_event_t::object_end) {
      make_printable(parsed);
    }
    return true;
  };
  try {
    return Json::parse(text, check, true, true);
  } catch (const Json::parse_error& error) {
    const std::size_t at = std::min(std::max<std::size_t>(error.byte, 1) - 1, text.size());
    const std::string_view before = text.substr(0, at);
    const std::size_t start = before.rfind('\n') + 1;
    const std::string_view what = error.what();
    throw error_at(name, 1 + static_cast<int>(std::ranges::count(before, '\n')),
                   text.substr(start, text.find('\n', start) - start), at - start,
                   what.substr(what.find(": ") + 2, 200));
  } catch (const Json::exception& error) {
    const std::string_view what = error.what();
    throw InputError(fmt::format("{}: {}", name, what.substr(what.find("] ") + 2, 200)));
  }
}

std::string json_text(const Json& json) {
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace grossone

#include "host/model/odd_names.hpp"

#include <algorithm>
#include <cctype>

#include "host/base/text/rational.hpp"

namespace grossone::model {
namespace {

constexpr std::string_view kMarks = ".%$~?:";
/// On the left of a definition an operator is more likely a slip, so only a list may use these.
constexpr std::string_view kMarksAndSigns = ".%$~?:+-*/^";

/// Takes what lies before the first of `ends` off the text.
std::string_view take_until(std::string_view& text, std::string_view ends) {
  const std::string_view piece = text.substr(0, text.find_first_of(ends));
  text.remove_prefix(piece.size());
  return piece;
}

void skip(std::string_view& text, std::string_view bytes) {
  text.remove_prefix(std::min(text.find_first_not_of(bytes), text.size()));
}

void consider(std::string_view name, std::string_view marks, OddNames& names) {
  name = take_until(name, "[");
  const auto is_letter = [](unsigned char byte) { return std::isalpha(byte) != 0; };
  const auto fits = [&](char byte) {
    return std::isalnum(static_cast<unsigned char>(byte)) != 0 || byte == '_' ||
           marks.find(byte) != std::string_view::npos;
  };
  if (std::ranges::any_of(name, is_letter) && std::ranges::all_of(name, fits) &&
      marks.find(name[0]) == std::string_view::npos && is_odd_name(name) && !parse_decimal(name)) {
    names.insert(lower_case(name));
  }
}

void scan_line(std::string_view line, OddNames& names) {
  if (line.find('=') == std::string_view::npos) return;
  skip(line, " \t!");
  const std::string_view head = take_until(line, " \t=/'(");
  skip(line, " \t");
  if (head.empty()) return;
  if (line.find_first_of("=/'(") == 0) {
    consider(head, kMarks, names);
    if (line[0] == '/') consider(head.substr(1), kMarks, names);  // of dx/dt
    return;
  }
  while (head.find_first_of("pnPN") == 0 && !line.empty()) {
    const std::string_view name = take_until(line, " \t,;=");
    if (line.starts_with('=')) consider(name, kMarksAndSigns, names);
    take_until(line, " \t,;");
    skip(line, " \t,;");
  }
}

}  // namespace

bool is_odd_name(std::string_view name) {
  return name.find_first_of("0123456789") == 0 ||
         name.find_first_of(kMarksAndSigns) != std::string_view::npos;
}

OddNames odd_names_in(std::string_view text) {
  OddNames names;
  for (; !text.empty(); skip(text, "\n")) {
    std::string_view line = take_until(text, "\n");
    if (lower_case(line.substr(0, 5)) == "done") break;
    scan_line(take_until(line, "#"), names);
  }
  return names;
}

}  // namespace grossone::model

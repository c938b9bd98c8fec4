// Text in a CSV cell.
#pragma once

#include <string>
#include <string_view>

namespace grossone {

/// Quoted if it must be. With `for_spreadsheets`, text that a spreadsheet would run as a formula
/// gets a leading apostrophe.
inline std::string csv_cell(std::string_view text, bool for_spreadsheets = false) {
  std::string cell;
  if (for_spreadsheets && text.find_first_of("=+-@\t\r") == 0) cell = "'";
  for (const char c : text) cell.append(c == '"' ? 2 : 1, c);
  return text.find_first_of(",\"\r\n") == std::string_view::npos ? cell : '"' + cell + '"';
}

}  // namespace grossone

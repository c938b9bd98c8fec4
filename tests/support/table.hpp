// Reading back what the program printed.
#pragma once

#include <sstream>
#include <string>
#include <vector>

namespace grossone::test {

using Cells = std::vector<std::string>;

inline Cells split(const std::string& text, char separator) {
  Cells cells;
  std::istringstream stream(text);
  for (std::string cell; std::getline(stream, cell, separator);) cells.push_back(cell);
  return cells;
}

/// Lines of cells, with no quoting.
inline std::vector<Cells> rows_of(const std::string& text, char separator = ',') {
  std::vector<Cells> rows;
  for (const std::string& line : split(text, '\n')) rows.push_back(split(line, separator));
  return rows;
}

}  // namespace grossone::test

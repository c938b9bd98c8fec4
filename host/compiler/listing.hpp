// Generated assembly, with the source line behind each of its lines.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <vector>

namespace grossone::compiler {

/// Where a record lives: a register, or else an address in data memory.
struct Home {
  int index = -1;
  std::string address;

  static Home memory(std::string address) { return {-1, std::move(address)}; }
  [[nodiscard]] bool in_register() const { return index >= 0; }
};

struct Listing {
  std::string text;
  /// For each line of `text`; 0 where there is none.
  std::vector<int> source_lines;
  int current_line = 0;

  template <class... Arguments>
  void add(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    const std::string lines = fmt::format(format, std::forward<Arguments>(arguments)...) + '\n';
    text += lines;
    source_lines.insert(source_lines.end(), std::ranges::count(lines, '\n'), current_line);
  }

  void append(const Listing& other) {
    text += other.text;
    source_lines.insert(source_lines.end(), other.source_lines.begin(), other.source_lines.end());
  }

  void store(int index, const Home& home) {
    if (!home.in_register()) {
      add("  st r{}, {}", index, home.address);
    } else if (home.index != index) {
      add("  mov r{}, r{}", home.index, index);
    }
  }
};

}  // namespace grossone::compiler

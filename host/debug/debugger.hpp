// A source-level debugger. It uses only the driver, so it works on every engine.
#pragma once

#include <cstdio>
#include <set>

#include "host/driver/driver.hpp"

namespace grossone {

class Debugger {
 public:
  /// Loads the program, and stands before its first instruction.
  Debugger(Driver& driver, Program program, RunOptions limits, std::FILE* out);

  /// Runs one command. Throws InputError if it makes no sense.
  void execute(const std::string& line);
  /// To be called with each retirement, so that `step` can show its result.
  void note(const Retirement& retired) { last_ = retired; }

 private:
  [[nodiscard]] std::uint32_t code_address(const std::string& place) const;
  [[nodiscard]] std::string source_line(std::uint32_t pc, int offset = 0) const;
  void show(std::uint32_t pc, const char* mark);
  void advance(std::uint64_t instructions, bool over_calls);
  void print(const std::string& name);
  void print_registers();
  void list();

  Driver& driver_;
  Program program_;
  RunOptions limits_;
  std::FILE* out_;
  std::set<std::uint32_t> breakpoints_;
  Retirement last_;
  bool ended_ = false;
};

}  // namespace grossone

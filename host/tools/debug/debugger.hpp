// A source-level debugger. It uses only the driver, so it works on every engine.
#pragma once

#include <cstdio>
#include <set>

#include "host/device/asm/source_lines.hpp"
#include "host/tools/debug/location.hpp"

namespace grossone {

class Debugger {
 public:
  /// Loads the program, and stands before its first instruction.
  Debugger(Driver& driver, Subject subject, RunOptions limits, std::FILE* out);

  /// Runs one command. Throws InputError if it makes no sense.
  void execute(const std::string& line);
  /// To be called with each retirement, so that `step` can show its result.
  void note(const Retirement& retired) { last_ = retired; }

 private:
  struct Watch {
    Location location;
    /// When it was last looked at.
    std::string value;
  };

  void show(std::uint32_t pc, const char* mark);
  /// In C++, it is the program's own line that called a built-in routine.
  [[nodiscard]] std::uint32_t present_pc() const;
  void show_output(const Output& output);
  /// Prints the watched values that have changed. True if there are any.
  bool show_changes();
  void advance(std::uint64_t steps, bool over_calls);
  void print_value(const std::string& name);
  void print(std::vector<std::string> names);
  void print_registers();
  void set(const std::string& assignment);
  void watch(const std::vector<std::string>& names);
  void remove(const std::vector<std::string>& names);
  void restart();
  void where();
  void list();

  Driver& driver_;
  Subject subject_;
  const Program& program_ = subject_.program;
  SourceLines lines_{program_};
  std::vector<std::string> routines_ = routine_names(program_);
  RunOptions limits_;
  std::FILE* out_;
  std::set<std::uint32_t> breakpoints_;
  std::map<std::string, Watch> watches_;
  Retirement last_;
  /// Why the program cannot go on, if it cannot.
  std::optional<Stop::Reason> ended_;
  /// The part of a model's row that has come out.
  std::vector<std::string> row_;
};

}  // namespace grossone

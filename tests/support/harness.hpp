// What most tests need: running assembly on an engine, and running the command line.
#pragma once

#include <gmock/gmock.h>

#include <filesystem>

#include "host/device/driver/driver.hpp"

namespace grossone {

/// So that failures show digits and powers.
void PrintTo(const Record& record, std::ostream* out);
void PrintTo(Engine engine, std::ostream* out);
void PrintTo(Trap trap, std::ostream* out);

}  // namespace grossone

namespace grossone::test {

/// All three, or those that GROSSONE_TEST_ENGINES lists, as in "fast,cycle".
std::vector<Engine> engines();

/// A suite that runs once on each engine: derive from it, then ON_EVERY_ENGINE(Suite).
using EngineTest = testing::TestWithParam<Engine>;
#define ON_EVERY_ENGINE(suite)                                                             \
  INSTANTIATE_TEST_SUITE_P(Engines, suite, testing::ValuesIn(::grossone::test::engines()), \
                           testing::PrintToStringParamName())

/// A grossone literal as the assembler reads it, each digit rounded once.
Record literal(const std::string& text, const Machine& machine = {});

struct Outcome {
  Stop stop;
  std::string cause;
  std::vector<Record> records;
  std::vector<std::int64_t> integers;
  bool inexact = false;
};

/// Assembles and runs, with a budget of 10^8 instructions.
Outcome run_assembly(const std::string& text, Engine engine = Engine::fast,
                     const Machine& machine = {});

struct Process {
  int status = 0;
  std::string out;
  std::string err;
};

/// Runs a program from PATH or by its path; no shell sees the words.
Process run_process(const std::vector<std::string>& words, const std::string& input = "");
/// Runs the built `grossone`.
Process run_grossone(std::vector<std::string> arguments, const std::string& input = "");

std::filesystem::path source_dir();
std::filesystem::path binary_dir();
/// Third-party test data beside the checkout, or in GROSSONE_TEST_DATA. It may be absent.
std::filesystem::path outside_data_dir();

/// A new folder that is removed with the object.
class ScratchDir {
 public:
  ScratchDir();
  ScratchDir(const ScratchDir&) = delete;
  ScratchDir& operator=(const ScratchDir&) = delete;
  ~ScratchDir();

  [[nodiscard]] std::string path(const std::string& name = "") const { return root_ / name; }
  /// Returns the file's path.
  std::string write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path root_;
};

}  // namespace grossone::test

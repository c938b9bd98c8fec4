// The routine of firmware/bounded/ for each operation, and the programs that hold them.
#pragma once

#include <map>
#include <memory>
#include <set>

#include "host/compiler/cpp/compile.hpp"
#include "host/model/graph.hpp"

namespace grossone::calc {

/// The relation as firmware/bounded/compare.hpp takes it; 0 if the operation is no comparison.
int outcomes_of(Op op);

/// The name of the operation's function in firmware/bounded/; empty if it has none.
std::string_view routine_of(Op op);
/// Those that have one.
std::set<Op> bounded_operations();

/// Where a program has the operation. Its arguments are in r1 to r4, and its result in r1 and r2.
std::string label_of(Op op, std::string_view type = "Bounded");
/// Whether it needs nothing of firmware/math/.
bool is_basic(Op op);

/// A program on bounded numbers. It holds only the operations that it names or calls.
struct Recipe {
  /// A file of firmware/.
  std::string main;
  std::set<Op> operations{};
  /// For the file's `constexpr` integers.
  std::map<std::string, std::int64_t, std::less<>> constants{};

  bool operator==(const Recipe&) const = default;
};

/// That file, with a label for every operation. The build parses this.
std::string program_text(std::string_view main);

/// Bounds take room, so the program may need larger memories than the machine has.
std::shared_ptr<const Program> build_program(const Machine& machine, const Recipe& recipe,
                                             decltype(CompileOptions::generate) generate = {});
/// The same, built once for all threads.
std::shared_ptr<const Program> shared_program(const Machine& machine, const Recipe& recipe);

}  // namespace grossone::calc

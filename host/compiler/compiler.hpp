// Expressions to routines in the intermediate form.
#pragma once

#include "host/compiler/linkage.hpp"
#include "host/compiler/rewriter.hpp"

namespace grossone::compiler {

struct Assignment {
  NodeId value = 0;
  /// Its address. No argument of the routine may live there.
  ir::Value home;
};

/// What the routines may use. They read the arrays `argument` and `slope`, and `model_time`.
struct Frame {
  /// The source that the nodes' lines are in.
  std::uint32_t file = 0;
  /// The machine's registers that may hold constants for good.
  std::vector<ir::Reg> spare_registers;
  /// The most call sites that get a memo of their own from the maths library.
  int memos = 0;
  /// Whether `model_sides` can hold a switch on one side.
  bool holds_sides = false;
};

struct RoutineOptions {
  /// Constants are computed once, by `model_setup`, which must be called first.
  bool hoist = false;
  /// Switches and watches leave their series in `model_switches` and `model_watches`.
  bool report = false;
  /// Calls of the library get memos, while there are any.
  bool memos = false;
  /// The routine that starts again in this one's place, if an Op::moderate finds something huge.
  std::string wide_twin;
};

/// The records of a memo, as firmware/math/memo.s has them.
inline constexpr int kRecordsPerMemo = 4;

class Compiler {
 public:
  Compiler(const Graph& graph, Linkage& linkage, Frame frame);

  /// Defines a routine. Throws InputError if a literal does not fit the digit format.
  void routine(std::string_view name, std::span<const Assignment> results,
               const RoutineOptions& options);
  /// Defines `model_setup`.
  void finish();

 private:
  class Routine;

  ir::Value home_of(NodeId id, bool may_pin);
  /// Lengthens the object, and returns the address of what it has gained.
  ir::Value extend(ir::ObjectId id, int records);

  Rewriter lowering_;
  Linkage& linkage_;
  Frame frame_;
  std::map<NodeId, ir::Value> constants_;
  ir::ObjectId pinned_;
  ir::ObjectId hoisted_;
  ir::ObjectId memos_;
};

}  // namespace grossone::compiler

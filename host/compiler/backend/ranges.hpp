// Where each register of a function holds a value that is needed.
#pragma once

#include "host/compiler/backend/ir.hpp"

namespace grossone::ir {

/// Instruction k of the layout reads at 3k, and writes at 3k + 2. In between, a call overwrites
/// its callee's registers.
using Position = std::uint32_t;
inline constexpr Position kPositionsPerInstruction = 3;

struct Range {
  struct Stretch {
    Position first = 0;
    Position last = 0;
  };
  struct Write {
    Position position = 0;
    /// The register that it copies, or 0.
    Reg source = 0;
  };
  /// In order, and apart.
  List<Stretch> stretches;
  List<Write> writes;
  /// About how often it is read or written, counting loops.
  double uses = 0;

  [[nodiscard]] bool covers(Position position) const;
  [[nodiscard]] Position length() const;
  void absorb(const Range& other);
};

struct Ranges {
  struct Copy {
    Reg to = 0;
    Reg from = 0;
    double frequency = 0;
  };
  List<Range> of;
  List<Copy> copies;
  /// The position at which each call overwrites registers, and its callee.
  List<std::pair<Position, FunctionId>> calls;
  Position end = 0;
};

/// Removes dead code on the way.
Ranges find_ranges(Function& function);

}  // namespace grossone::ir

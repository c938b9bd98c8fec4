// Runs a program on bounded numbers, and tells what it met.
#pragma once

#include "emu/error.hpp"
#include "host/numbers/bounded/site.hpp"

namespace grossone::calc {

/// What the routines of firmware/bounded/ have noted on their way.
struct Status {
  bool rounded = false;
  /// The result holds only if some rounding residue was truly zero.
  bool assumed = false;
  /// A small part met a far larger one, or underflowed, so what looks like residue may be real.
  bool absorbed = false;
  bool underflow = false;
  /// The run trapped because a bound was too large for a function to take.
  bool refused = false;
  /// A small part was lost altogether beside a far larger one.
  bool swallowed = false;
  /// An operation took a digit as zero that may be such a part.
  bool may_hide_digit = false;
  /// Nested values were met on the way, whether or not the result is one.
  bool nested = false;

  Status& operator|=(const Status& other);
};

struct BoundedOutput {
  std::vector<Record> records;
  Status status;
};

/// As firmware/math/common.s numbers them.
enum class Failure : std::uint8_t {
  other,
  unheld,      ///< the value exists, but only as a nested one
  grosspower,  ///< no record holds this finite power of G
  undecided,
  domain,
  zero_divisor,
};

/// The device could not compute it. A run that was stopped from outside throws a plain RunError.
class Trapped : public RunError {
 public:
  Trapped(const std::string& cause, Status status, Failure kind = Failure::other,
          Trap trap = Trap::software);
  /// The runner's last trap.
  Trapped(Runner& runner, Status status);

  [[nodiscard]] Status status() const { return status_; }
  [[nodiscard]] Failure kind() const { return kind_; }
  [[nodiscard]] Trap trap() const { return trap_; }

 private:
  Status status_;
  Failure kind_;
  Trap trap_;
};

/// From the bits of `bounded_notes`.
Status status_in(std::int64_t notes);
/// The bits that tell a routine what its operands have met.
std::int64_t notes_for(const Status& operands);
/// Those of the last run.
Status noted_status(Runner& runner);

/// Runs the program from its start, with these notes. Throws Trapped, or RunError if it is stopped.
BoundedOutput run_bounded(Runner& runner, std::int64_t notes = 0);

}  // namespace grossone::calc

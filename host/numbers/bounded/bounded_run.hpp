// Runs a program on bounded numbers, and provides a device for a wider or larger machine.
#pragma once

#include "emu/error.hpp"
#include "host/device/asm/capacity.hpp"
#include "host/device/driver/driver.hpp"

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
  /// Nested values were met on the way, whether or not the result is one.
  bool nested = false;

  Status& operator|=(const Status& other);
};

struct BoundedOutput {
  std::vector<Record> records;
  Status status;
};

/// The device could not compute it. A run that was stopped from outside throws a plain RunError.
class Trapped : public RunError {
 public:
  Trapped(const std::string& cause, Status status, Trap trap = Trap::software);
  [[nodiscard]] Status status() const { return status_; }
  [[nodiscard]] Trap trap() const { return trap_; }
  /// Whether the value exists, but only as a nested one.
  [[nodiscard]] bool needs_nesting() const;

 private:
  Status status_;
  Trap trap_;
};

/// A device besides the user's own, on the engine `fast`, which takes any machine.
class SpareDevice {
 public:
  explicit SpareDevice(const Machine& machine);
  Driver& driver() { return driver_; }

 private:
  std::unique_ptr<Device> device_;
  Driver driver_;
};

/// The machine with the memories that the error asks for. Throws InputError if there is none.
Machine enlarged(Machine machine, const CapacityError& error);

/// Runs a loaded program until it halts. Throws Trapped, or RunError if it is stopped.
Status run_to_halt(Driver& driver, const Program& program, const RunOptions& limits);

/// Bounds take room, so a program that does not fit runs on the machine with larger memories.
BoundedOutput run_bounded(Driver& driver, const Machine& machine, const std::string& assembly,
                          RunOptions limits);

}  // namespace grossone::calc

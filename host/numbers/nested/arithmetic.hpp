// One operation at a time, on a device, for plain and nested values alike.
#pragma once

#include "host/model/graph.hpp"
#include "host/numbers/bounded/answer.hpp"

namespace grossone::nested {

struct Comparison {
  Order order = Order::equal;
  /// -1, 0 or 1; if the order is undecided, the horizon by which the sides differ. It has the
  /// status.
  Answer sign;
};

/// Loads firmware/nested/ once, and then only moves operands and results, so keep the object for as
/// long as nothing else uses its driver. If the machine's memories are too small, the work goes to
/// a larger one on the engine `fast`. The limits hold for all operations together.
///
/// Plain operands go to the routines of firmware/bounded/, as in `calc`, and a result is nested
/// only if no record can hold it. What the device cannot compute throws calc::Trapped, a RunError.
class Arithmetic {
 public:
  Arithmetic(Driver& driver, const Machine& machine, RunOptions limits = {});

  /// `op` is any operation of `calc` with one or two inputs: negate, add, power, exp, min, less,
  /// big_o and so on. A relation gives 1 or 0, and throws if it is undecided.
  Answer apply(Op op, const Answer& a, const Answer& b = {});
  Comparison compare(const Answer& a, const Answer& b);
  /// Over all operations, though the device is reset after each one that fails.
  [[nodiscard]] std::uint64_t counter(std::size_t index);

 private:
  Answer run(std::string_view routine, int outcomes, std::initializer_list<const Answer*> operands);

  Driver* driver_;
  RunOptions limits_;
  std::shared_ptr<const Program> program_;
  std::unique_ptr<calc::SpareDevice> spare_;
  bool is_loaded_ = false;
  /// What the counters held before the resets. Empty before the first operation.
  std::optional<Counters> earlier_;
};

}  // namespace grossone::nested

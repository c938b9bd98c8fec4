// The evaluator of numbers: one operation at a time, on a device, for `calc` and Number alike.
#pragma once

#include <list>

#include "host/numbers/bounded/answer.hpp"
#include "host/numbers/bounded/routines.hpp"

namespace grossone::calc {

/// Plain values go to firmware/number/serve.cpp, and what no record holds to firmware/nested/. What
/// the device cannot compute throws Trapped. The site's limits are for all operations together.
class Evaluator {
 public:
  /// For one expression, which has these operations. Nothing else may use `driver` meanwhile.
  Evaluator(Driver& driver, const Site& site, const std::set<Op>& operations);
  /// For Number, on devices of its own: it has every operation, many cells, and the short cuts of
  /// firmware/number/quick.hpp. A plain result has at most so many terms.
  explicit Evaluator(const Site& site, int terms = kMaxLength);

  /// An operation of one input ignores `b`. A relation gives 1 or 0, and throws if it is undecided.
  Answer apply(Op op, const Answer& a, const Answer& b = {});
  [[nodiscard]] bool has_met_nested() const { return nested_.has_value(); }
  [[nodiscard]] std::uint64_t counter(std::size_t index);

  // The steps of `apply`, for a caller that leaves plain values in the device's cells.
  struct Request {
    std::uint32_t first = 0;
    std::uint32_t second = 1;
    std::uint32_t target = 2;
    /// What is asked in the bits of firmware/bounded/note_bits.hpp.
    std::int64_t rule = 0;
  };
  enum class Outcome : std::uint8_t { done, capped, unheld };

  /// A power of two.
  [[nodiscard]] std::uint32_t cells() const { return cells_; }
  /// Comes before the operands are sent. Returns true if the cells have lost their values.
  bool prepare(Op op) { return !plain_->has(op) && switch_server(op); }
  void send(std::uint32_t cell, const Answer& value);
  /// `result` comes with the status of the operands.
  Outcome apply_plain(Op op, const Request& request, Answer& result);
  Answer apply_nested(Op op, const Answer& a, const Answer& b, std::int64_t rule = 0);

 private:
  /// One build of firmware/number/serve.cpp, on its device.
  struct Server {
    Server(Driver* own, const Site& site, std::shared_ptr<const Program> program,
           const std::set<Op>& operations);
    [[nodiscard]] bool has(Op op) const { return requests[static_cast<std::size_t>(op)] >= 0; }

    Runner runner;
    std::uint32_t first_slot;
    std::uint32_t entry;
    /// The fields of a request that its operation decides; -1 if it has no routine.
    std::array<std::int64_t, kOpCount> requests{};
  };

  [[nodiscard]] std::shared_ptr<const Program> number_program(const std::set<Op>& operations) const;
  bool switch_server(Op op);

  Site site_;
  /// Null if each program has a device of its own.
  Driver* own_ = nullptr;
  std::uint32_t cells_;
  int terms_ = kMaxLength;
  /// One, unless the operations do not fit together into memories that cannot grow.
  std::list<Server> servers_;
  Server* plain_ = nullptr;
  /// The notes, the digits and the bounds.
  std::vector<Output> outputs_;
  /// Empty until it is needed.
  std::optional<Runner> nested_;
  bool nested_failed_ = false;
  bool needs_all_nested_ = false;
  /// Of a nested program that has given way to the complete one.
  Counters retired_{};
};

/// The sign of a plain or nested result of Op::order.
Order order_in(const Answer& sign, Format format);

/// Throws Trapped unless an input of this order to zero meets the Op::require.
void check_requirement(const Node& node, Order order, Status status);

}  // namespace grossone::calc

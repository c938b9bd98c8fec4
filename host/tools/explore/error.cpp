#include "host/tools/explore/error.hpp"

#include <algorithm>
#include <limits>

namespace grossone::explore {
namespace {

class WorstError {
 public:
  explicit WorstError(mpq_class least_size) : least_size_(std::move(least_size)) {}

  /// Against a size of zero, any difference is wholly wrong.
  void add(const mpq_class& difference, const mpq_class& size) {
    const mpq_class scale = std::max<mpq_class>(abs(size), least_size_);
    if (difference != 0) raise(scale == 0 ? mpq_class(1) : mpq_class(abs(difference) / scale));
  }

  /// What lies below either horizon is not claimed, but the leading term must be.
  void add(const Printed& found, const Printed& right) {
    const Power horizon = std::max(found.horizon, right.horizon);
    if (!right.digits.empty() && right.digits.rbegin()->first <= horizon) raise(1);
    mpq_class largest;
    for (const auto& [power, digit] : right.digits) {
      if (power <= horizon) continue;
      const mpq_class value(digit);
      add(mpq_class(found.digits.contains(power) ? found.digits.at(power) : "0") - value, value);
      largest = std::max<mpq_class>(largest, abs(value));
    }
    for (const auto& [power, digit] : found.digits) {
      if (power > horizon && !right.digits.contains(power)) add(mpq_class(digit), largest);
    }
  }

  void raise(const mpq_class& error) { worst_ = std::max(worst_, error); }

  [[nodiscard]] double value() const {
    return std::min(worst_, mpq_class(std::numeric_limits<double>::max())).get_d();
  }

 private:
  mpq_class least_size_;
  mpq_class worst_;
};

}  // namespace

std::optional<double> relative_error(const Measurement& run, const Measurement& reference,
                                     const mpq_class& least_size) {
  if (!run.failure.empty() || !reference.failure.empty() ||
      run.states.size() != reference.states.size()) {
    return std::nullopt;
  }
  WorstError worst(least_size);
  for (std::size_t i = 0; i < run.states.size(); ++i) {
    const mpq_class right(reference.states[i]);
    worst.add(mpq_class(run.states[i]) - right,
              i < reference.sizes.size() ? mpq_class(reference.sizes[i]) : right);
  }
  if (run.outputs.size() != reference.outputs.size()) worst.raise(1);
  for (std::size_t i = 0; i < std::min(run.outputs.size(), reference.outputs.size()); ++i) {
    worst.add(run.outputs[i], reference.outputs[i]);
  }
  return worst.value();
}

}  // namespace grossone::explore

// Derivatives and limits of a function of Number, from its value infinitely near the point.
#pragma once

#include <functional>

#include "host/numbers/number/number.hpp"

namespace grossone {

/// It is called several times, with wider digits where the machine's own leave doubt. So it must
/// give the same result for the same argument. That of a limit must not use G itself.
using NumberFunction = std::function<Number(const Number&)>;
using FieldFunction = std::function<Number(const std::vector<Number>&)>;
using VectorFunction = std::function<std::vector<Number>(const std::vector<Number>&)>;

/// With `both` the sides must agree, unless the function is real on only one of them.
enum class Side : std::uint8_t { both, left, right };

/// Rounding may have cost a result more than three eighths of its digits, or the function's values
/// near the point contradict it.
class AccuracyError : public RunError {
 public:
  AccuracyError(const std::string& message, std::vector<Number> values)
      : RunError(message), values_(std::move(values)) {}
  /// What would have been returned, each with its `error_bound`.
  [[nodiscard]] const std::vector<Number>& values() const { return values_; }

 private:
  std::vector<Number> values_;
};

// These throw NumberError if there is no such derivative or limit.

/// The derivative of this order.
Number diff(const NumberFunction& f, const Number& at, int order = 1, Side side = Side::both);
/// The coefficients of the Taylor series, from order 0 to `order`.
std::vector<Number> taylor(const NumberFunction& f, const Number& at, int order,
                           Side side = Side::both);
/// G and -G stand for the two infinities, both as the point and as the result.
Number limit(const NumberFunction& f, const Number& at, Side side = Side::both);

/// The first derivatives by each coordinate.
std::vector<Number> gradient(const FieldFunction& f, const std::vector<Number>& at);
/// A row of them for each output.
NumberRows jacobian(const VectorFunction& f, const std::vector<Number>& at);
/// The second derivatives.
NumberRows hessian(const FieldFunction& f, const std::vector<Number>& at);

}  // namespace grossone

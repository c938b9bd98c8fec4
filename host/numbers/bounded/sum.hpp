// A nested value as the host keeps it between operations. docs/nested.md describes these numbers.
#pragma once

#include <memory>
#include <vector>

#include "host/numbers/bounded/accuracy.hpp"

namespace grossone::nested {

/// The deepest logarithm of G that the device knows, as in firmware/nested/scales.hpp.
inline constexpr int kLogs = 7;

struct Scale;

/// digit * scale. The digit is exact here, so a value can pass between machines of any format.
struct Term {
  calc::Estimate digit;
  std::shared_ptr<const Scale> scale;

  /// Whether it stands for O(scale). Only a value's last term can.
  [[nodiscard]] bool is_horizon() const { return digit.value == 0; }
};

/// Terms, from the largest scale down, in the order that the device gave them.
using Sum = std::vector<Term>;

/// exp(exponent), where every term of the exponent is infinite: 2^G has log(2)*G, G^3 has 3*log(G),
/// and 1 has none.
struct Scale {
  Sum exponent;
  /// 0 for G itself, 1 for log(G), 2 for log(log(G)), and so on; -1 for any other scale. The last
  /// logarithm that the device knows has no exponent.
  int logs = -1;
  /// That in which the exponent was computed.
  Format format = Format::binary64;

  /// 1 if it is infinite, -1 if it is infinitesimal, and 0 if it is 1.
  [[nodiscard]] int size() const { return exponent.empty() ? 0 : sgn(exponent[0].digit.value); }
};

}  // namespace grossone::nested

// Records as exact polynomials, and the arithmetic of docs/numbers.md on them. Written from that
// page, with no code from emu/.
#pragma once

#include <algorithm>
#include <functional>
#include <map>

#include "tests/oracle/ieee.hpp"

namespace oracle {

/// Digits by power, highest first, with no zeros and no limit on their number.
using Terms = std::map<long, mpq_class, std::greater<>>;
/// Empty, which sorts below every power, for an exact series.
using Horizon = std::optional<long>;

struct Series {
  Terms terms;
  Horizon horizon;
  bool operator==(const Series&) const = default;

  [[nodiscard]] Horizon lead() const { return terms.empty() ? horizon : terms.begin()->first; }
};

inline Horizon operator+(Horizon a, Horizon b) { return a && b ? Horizon(*a + *b) : std::nullopt; }

inline Terms above(Terms terms, Horizon horizon) {
  std::erase_if(terms, [&](const auto& term) { return term.second == 0 || term.first <= horizon; });
  return terms;
}

inline Terms sum(Terms a, const Terms& b, int sign = 1) {
  for (const auto& [power, digit] : b) a[power] += sign * digit;
  return above(a, std::nullopt);
}

inline Terms product(const Terms& a, const Terms& b) {
  Terms result;
  for (const auto& [p, x] : a) {
    for (const auto& [q, y] : b) result[p + q] += x * y;
  }
  return above(result, std::nullopt);
}

inline Horizon product_horizon(const Series& a, const Series& b) {
  return std::max(a.lead() + b.horizon, b.lead() + a.horizon);
}

/// A machine's arithmetic, with every rounding. The operands are too moderate to overflow.
struct Rounding {
  Ieee ieee;
  std::size_t length;
  bool inexact = false;

  mpq_class round(const mpq_class& exact, bool& rounded) const {
    mpq_class result = ieee.round(exact).value_or(0);
    rounded = rounded || result != exact;
    return result;
  }

  /// total + factor * G^shift * row
  Series add_row(Series total, const mpq_class& factor, long shift, const Terms& row) {
    std::map<long, bool> rounded;
    for (const auto& [power, digit] : row) {
      bool& flag = rounded[power + shift];
      mpq_class& place = total.terms[power + shift];
      place = round(place + round(factor * digit, flag), flag);
    }
    total.terms = above(total.terms, total.horizon);
    if (total.terms.size() > length) {
      total.horizon = std::next(total.terms.begin(), static_cast<long>(length))->first;
      total.terms = above(total.terms, total.horizon);
    }
    for (const auto& [power, flag] : rounded) inexact = inexact || (flag && power > total.horizon);
    return total;
  }

  Series add(const Series& a, const Series& b, int sign) {
    return add_row({a.terms, std::max(a.horizon, b.horizon)}, sign, 0, b.terms);
  }

  Series multiply(const Series& a, const Series& b) {
    Series total{{}, product_horizon(a, b)};
    for (const auto& [power, digit] : a.terms) total = add_row(total, digit, power, b.terms);
    return total;
  }

  /// The divisor has a term.
  Series divide(const Series& a, const Series& b) {
    const auto& [lead, first] = *b.terms.begin();
    const Terms rest(std::next(b.terms.begin()), b.terms.end());
    Series remainder{a.terms, std::max(a.horizon, a.lead() + b.horizon + Horizon(-lead))};
    Series quotient;
    for (std::size_t step = 0; step < length && !remainder.terms.empty(); ++step) {
      const auto top = remainder.terms.extract(remainder.terms.begin());
      const mpq_class digit = round(top.mapped() / first, inexact);
      if (digit != 0) quotient.terms[top.key() - lead] = digit;
      remainder = add_row(remainder, -digit, top.key() - lead, rest);
    }
    quotient.horizon = remainder.lead() + Horizon(-lead);
    return quotient;
  }
};

}  // namespace oracle

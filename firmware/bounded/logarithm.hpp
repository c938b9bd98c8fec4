// Logarithms of a bounded number.
#pragma once

#include "bounded/integral.hpp"

// ln a0, within 2 places and ea0/a0, and the integral of D(a)/a.
inline Bounded log(Bounded a) {
  a = commit(a);
  Bounded first{log(head(a.digits))};
  first.bounds = scale(one_rounding(first.digits), 2);
  first.bounds += known_digit(a.bounds, kFinite) / head(a.digits);
  return unweight(weight(a) / a) + first;
}

// Bounded as ln a / ln 10.
inline Bounded log10(Bounded a) {
  a = commit(a);
  const Record y = log10(a.digits);
  return adopt(
      log(a) * Bounded{exactly("1/log(10)"), exactly("abs(1/log(10) - rounded(1/log(10)))")}, y);
}

// Near zero it is ln(1 + a0), within 4 places, plus ln(1 + (a - a0)/(1 + a0)), in which no sum
// hides a small a0.
inline Bounded log1p(Bounded a) {
  a = finite_argument(a);
  if (lead(a.digits) != kFinite || expo(a.digits) >= -1) return log(a + Bounded{1});
  const Record a0 = head(a.digits);
  Bounded first{log1p(a0)};
  first.bounds = scale(one_rounding(first.digits), 3);
  const Bounded rest = Bounded{tail(a.digits), a.bounds} / Bounded{1 + a0, kRoundoff};
  return log(rest + Bounded{1}) + first;
}

// Long division of dense records.
#pragma once

#include "emu/fast/dense.hpp"

namespace grossone::fast {

template <class Lanes>
struct Divider : Dense<Lanes> {
  using D = Dense<Lanes>;
  using D::kWidth;
  using typename D::Real;
  using typename D::Vector;

  static Exit divide(const Op* op, Core& core, std::int64_t left) {
    const int lead = op->c.r->shape.lead();
    if (op->b.r->shape != kFinite || op->c.r->shape != Shape{lead, 1, kExact}) {
      return divide_series(op, core, left);
    }
    return D::give_digit(op, core, left, *D::digits(op->b.r) / *D::digits(op->c.r),
                         {-lead, 1, kExact});
  }

  [[gnu::noinline]] static Exit divide_series(const Op* op, Core& core, std::int64_t left) {
    const Shape b = op->b.r->shape;
    const Shape c = op->c.r->shape;
    if (b.sparse() || c.count() <= 0) return {op, left};
    if (b == kZero) return D::give_empty(op, core, left, kExact);
    const int lead = b.lead() - c.lead();
    int horizon = lead + std::min(b.horizon() - b.lead(), c.horizon() - c.lead());
    if (!D::settle(lead, horizon)) return {op, left};
    if (b.count() == 0) return D::give_empty(op, core, left, horizon);
    if (c.count() > 1) {
      return long_divide(op, core, left,
                         {lead, std::min(horizon - lead, core.length + 1), horizon});
    }
    const int count = std::min(b.count(), horizon - lead);
    const Real* from = D::digits(op->b.r);
    const Real divisor = *D::digits(op->c.r);
    if (count == 1) return D::give_digit(op, core, left, from[0] / divisor, {lead, 1, horizon});
    return D::give(op, core, left, {lead, count, horizon}, [&](std::ptrdiff_t i) {
      return Lanes::first(D::load(from + i), count - i) / Lanes::splat(divisor);
    });
  }

  /// The next `count` digits of the quotient, at most a vector, from as many of the remainder.
  /// Each waits for the one before it, so scalars are quicker here.
  [[gnu::always_inline]] static Vector quotient_digits(Vector remainder, const Real* divisor,
                                                       std::ptrdiff_t count) {
    if constexpr (kWidth == 1) {
      return remainder / divisor[0];
    } else {
      Vector quotient{};
      Real found[kWidth];
#pragma GCC unroll 16
      for (int k = 0; k < kWidth; ++k) {
        if (k == count) break;
        Real rest = remainder[k];
#pragma GCC unroll 16
        for (int i = 0; i < k; ++i) rest -= found[i] * divisor[k - i];
        found[k] = rest / divisor[0];
        quotient[k] = found[k];
      }
      return quotient;
    }
  }

  [[gnu::noinline]] static Exit long_divide(const Op* op, Core& core, std::int64_t left,
                                            Shape shape) {
    const int count = shape.count();
    const Real* dividend = D::digits(op->b.r);
    const int dividend_count = op->b.r->shape.count();
    const int divisor_count = op->c.r->shape.count();
    const Real* divisor = D::pad(core, D::digits(op->c.r), divisor_count);
    Real* quotient = D::spare(core);
    const bool finite = D::fill(quotient, count, [&](std::ptrdiff_t at) {
      Vector rest = Lanes::first(D::load(dividend + at), dividend_count - at);
      for (auto i = std::max<std::ptrdiff_t>(0, at - divisor_count + 1); i < at; ++i) {
        rest -= Lanes::splat(quotient[i]) * D::load(divisor + at - i);
      }
      return quotient_digits(rest, D::digits(op->c.r), count - at);
    });
    if (!finite) return {op, left};
    if (count <= core.length) return D::give_spare(op, core, left, shape);

    // The general path computes the rest of the remainder too, which could round or overflow.
    if (!core.state.inexact || !D::moderate(quotient, count) ||
        !D::moderate(divisor, divisor_count) || !D::moderate(dividend, dividend_count)) {
      return {op, left};
    }
    return D::give_overlong(op, core, left, shape.lead());
  }
};

}  // namespace grossone::fast

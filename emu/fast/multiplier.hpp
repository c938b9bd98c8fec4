// Products of dense records. Each position sums its rows highest first, as the general path does.
#pragma once

#include <utility>

#include "emu/fast/adder.hpp"

namespace grossone::fast {

template <class Lanes>
struct Multiplier : Dense<Lanes> {
  using D = Dense<Lanes>;
  using A = Adder<Lanes>;
  using D::kWidth;
  using typename D::Real;
  using typename D::Vector;

  /// The shape of b * c, however long; false if it is not dense. Neither is an exact zero.
  [[gnu::always_inline]] static bool product_shape(Shape b, Shape c, Shape& product) {
    const int lead = b.lead() + c.lead();
    int horizon = std::min(b.lead() + c.horizon(), c.lead() + b.horizon());
    if (b.sparse() || c.sparse() || !D::settle(lead, horizon)) return false;
    product = {lead, std::max(0, std::min(b.count() + c.count() - 1, horizon - lead)), horizon};
    return true;
  }

  static Exit multiply(const Op* op, Core& core, std::int64_t left) {
    const Shape b = op->b.r->shape;
    const Shape c = op->c.r->shape;
    if (b == kFinite && c == kFinite) {
      return D::give_digit(op, core, left, *D::digits(op->b.r) * *D::digits(op->c.r));
    }
    if (b == kFinite && c.count() > 0) return by_digit(op, core, left, op->c.r, op->b.r, c);
    if (c == kFinite && b.count() > 0) return by_digit(op, core, left, op->b.r, op->c.r, b);
    return multiply_series(op, core, left);
  }

  [[gnu::always_inline]] static Exit by_digit(const Op* op, Core& core, std::int64_t left,
                                              const Slot* row, const Slot* factor, Shape shape) {
    const Real* from = D::digits(row);
    const Vector times = Lanes::splat(*D::digits(factor));
    return D::give(op, core, left, shape,
                   [&](std::ptrdiff_t i) { return D::load(from + i) * times; });
  }

  [[gnu::noinline]] static Exit multiply_series(const Op* op, Core& core, std::int64_t left) {
    const Shape b = op->b.r->shape;
    const Shape c = op->c.r->shape;
    if (b == kZero || c == kZero) return D::give_empty(op, core, left, kExact);
    Shape shape;
    if (!product_shape(b, c, shape)) return {op, left};
    const int count = shape.count();
    if (count == 0) return D::give_empty(op, core, left, shape.horizon());
    if (c.count() == 1 && count == b.count()) {
      return by_digit(op, core, left, op->b.r, op->c.r, shape);
    }
    if (b.count() == 1 && count == c.count()) {
      return by_digit(op, core, left, op->c.r, op->b.r, shape);
    }
    if constexpr (Lanes::kSlides) {
      if (count <= core.length) {
        if (count <= kWidth) return in_registers<1>(op, core, left, shape);
        if (count <= 2 * kWidth) return in_registers<2>(op, core, left, shape);
        if (count <= 3 * kWidth) return in_registers<3>(op, core, left, shape);
        if (count <= 4 * kWidth) return in_registers<4>(op, core, left, shape);
      }
    }
    return by_rows(op, core, left, kZero, shape);
  }

  static Exit multiply_add(const Op* op, Core& core, std::int64_t left) {
    if (op->a.r->shape != kFinite || op->b.r->shape != kFinite || op->c.r->shape != kFinite) {
      return multiply_add_series(op, core, left);
    }
    return D::give_digit(op, core, left,
                         *D::digits(op->a.r) + *D::digits(op->b.r) * *D::digits(op->c.r));
  }

  [[gnu::noinline]] static Exit multiply_add_series(const Op* op, Core& core, std::int64_t left) {
    const Shape start = op->a.r->shape;
    const Shape b = op->b.r->shape;
    const Shape c = op->c.r->shape;
    if (b == kZero || c == kZero) return next(op, core, left);
    Shape shape;
    if (start.sparse() || !product_shape(b, c, shape)) return {op, left};
    if (b.count() != 1) return by_rows(op, core, left, start, shape);
    const Vector times = Lanes::splat(*D::digits(op->b.r));
    return A::merge(op, core, left, op->a.r, op->c.r, shape,
                    [&](Vector sum, Vector row) { return sum + times * row; });
  }

  /// Adds rows `from` up to `to` to one vector of sums; row i is loaded from `row` - i.
  [[gnu::always_inline]] static Vector add_rows(Vector sum, const Real* factors, const Real* row,
                                                std::ptrdiff_t from, std::ptrdiff_t to) {
#pragma GCC unroll 2
    for (std::ptrdiff_t i = from; i < to; ++i) sum += Lanes::splat(factors[i]) * D::load(row - i);
    return sum;
  }

  /// Any product, added to ra as `start` describes it.
  [[gnu::noinline]] static Exit by_rows(const Op* op, Core& core, std::int64_t left, Shape start,
                                        Shape product) {
    const int horizon = std::min(start.horizon(), product.horizon());
    const int lead = std::min(start.lead(), product.lead());
    const int end =
        std::min({std::max(A::end_of(start), A::end_of(product)), horizon, lead + core.length + 1});
    const int count = end - lead;
    if (count <= 0) return D::give_empty(op, core, left, horizon);

    const Real* factors = D::digits(op->b.r);
    const std::ptrdiff_t rows = op->b.r->shape.count();
    const int row_count = op->c.r->shape.count();
    const Real* row = D::pad(core, D::digits(op->c.r), row_count);
    const typename A::Placed first_sum(op->a.r, start, lead, end);
    const int offset = std::min(product.lead(), end) - lead;
    const bool finite = D::fill(D::spare(core), count, [&](std::ptrdiff_t i) {
      const std::ptrdiff_t at = i - offset;
      const Vector sum =
          add_rows(first_sum.at(i), factors, row + at,
                   std::max<std::ptrdiff_t>(0, at - row_count + 1), std::min(rows, at + kWidth));
      return Lanes::first(sum, count - i);
    });
    if (!finite) return {op, left};
    if (count <= core.length) return D::give_spare(op, core, left, {lead, count, horizon});

    // Until its running sum is full, the general path also computes terms that it later drops.
    // Those must not be able to change the flag or to trap.
    if (!core.state.inexact || !D::moderate(factors, static_cast<int>(rows)) ||
        !D::moderate(row, row_count) || !D::moderate(D::digits(op->a.r), start.count())) {
      return {op, left};
    }
    return D::give_overlong(op, core, left, lead);
  }

  /// Adds row kRow, and those after it, to sums that are held in registers.
  template <int kVectors, int kRow = 0>
  [[gnu::always_inline]] static void add_slid_rows(Vector (&sum)[kVectors],
                                                   const Vector (&row)[kVectors],
                                                   const Real* factors, int rows) {
    if constexpr (kRow < kVectors * kWidth) {
      // The factors that fill up a vector are zero, so a few rows too many do no harm.
      if (kRow > 0 && kRow % 4 == 0 && kRow >= rows) return;
      const Vector times = Lanes::splat(factors[kRow]);
#pragma GCC unroll 4
      for (int j = 0; j < kVectors - kRow / kWidth; ++j) {
        const Vector part =
            times * Lanes::template slide<kRow % kWidth>(j == 0 ? Vector{} : row[j - 1], row[j]);
        sum[j + kRow / kWidth] = kRow == 0 ? part : sum[j + kRow / kWidth] + part;
      }
      add_slid_rows<kVectors, kRow + 1>(sum, row, factors, rows);
    }
  }

  /// Shifts the rows in registers: a shifted load would wait for the operand's stores to finish.
  template <int kVectors>
  [[gnu::noinline]] static Exit in_registers(const Op* op, Core& core, std::int64_t left,
                                             Shape shape) {
    Vector row[kVectors];
    Vector sum[kVectors] = {};
    const int row_count = op->c.r->shape.count();
#pragma GCC unroll 4
    for (int j = 0; j < kVectors; ++j) {
      row[j] = Lanes::first(D::load(D::digits(op->c.r) + j * kWidth), row_count - j * kWidth);
    }
    add_slid_rows(sum, row, D::digits(op->b.r), std::min(op->b.r->shape.count(), shape.count()));
    sum[kVectors - 1] = Lanes::first(sum[kVectors - 1], shape.count() - (kVectors - 1) * kWidth);
    typename D::Watch watch;
    Real* result = D::spare(core);
#pragma GCC unroll 4
    for (int j = 0; j < kVectors; ++j) {
      watch.see(sum[j]);
      D::store(result + j * kWidth, sum[j]);
    }
    return watch.overflowed() ? Exit{op, left} : D::give_spare(op, core, left, shape);
  }
};

}  // namespace grossone::fast

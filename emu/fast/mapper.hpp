// The instructions that take one dense record term by term, and those that move one.
#pragma once

#include "emu/fast/dense.hpp"
#include "emu/record_unit.hpp"

namespace grossone::fast {

template <class Lanes>
struct Mapper : Dense<Lanes> {
  using D = Dense<Lanes>;
  using D::kFormat;
  using D::kWidth;
  using typename D::Real;
  using typename D::Vector;

  /// Digits that cannot overflow or vanish are written in place.
  template <class Change>
  [[gnu::always_inline]] static void copy(Slot* to, const Slot* from, Shape shape, Change change) {
    Real* result = D::digits(to);
    const Real* source = D::digits(from);
    to->shape = shape;
    std::ptrdiff_t i = 0;
    do {
      D::store(result + i, change(D::load(source + i)));
      i += kWidth;
    } while (i < shape.count());
  }

  [[gnu::always_inline]] static Exit transfer(const Op* op, Core& core, std::int64_t left, Slot* to,
                                              const Slot* from, Shape shape) {
    if (shape.sparse()) return {op, left};
    copy(to, from, shape, [](Vector vector) { return vector; });
    return next(op, core, left);
  }

  static Exit move(const Op* op, Core& core, std::int64_t left) {
    return transfer(op, core, left, op->a.r, op->b.r, op->b.r->shape);
  }

  static Exit load(const Op* op, Core& core, std::int64_t left) {
    const std::uint64_t address = value_of(op);
    if (address >= core.records.memory_in_use) return {op, left};
    const Slot* from = core.records.memory + address;
    return transfer(op, core, left, op->a.r, from, from->shape);
  }

  static Exit store(const Op* op, Core& core, std::int64_t left) {
    const std::uint64_t address = value_of(op);
    if (address >= core.records.memory_in_use) return {op, left};
    return transfer(op, core, left, core.records.memory + address, op->a.r, op->a.r->shape);
  }

  static Exit output(const Op* op, Core& core, std::int64_t left) {
    const Shape shape = op->a.r->shape;
    OutputQueue& queue = core.state.output;
    if (shape.sparse() || static_cast<int>(queue.room()) <= shape.count()) return {op, left};
    for (int i = 0; i < shape.count(); ++i) {
      const Real digit = D::digits(op->a.r)[i];
      if (D::zero(digit)) continue;
      queue.push({OutputKind::term, -(shape.lead() + i) * kPowerUnit,
                  std::bit_cast<typename D::Word>(digit)});
    }
    queue.push({OutputKind::end, shape.exact() ? kNoHorizon : -shape.horizon() * kPowerUnit});
    return next(op, core, left);
  }

  static Exit negate(const Op* op, Core& core, std::int64_t left) {
    if (op->b.r->shape.sparse()) return {op, left};
    copy(op->a.r, op->b.r, op->b.r->shape, [](Vector vector) { return -vector; });
    return next(op, core, left);
  }

  static Exit magnitudes(const Op* op, Core& core, std::int64_t left) {
    if (op->b.r->shape.sparse()) return {op, left};
    copy(op->a.r, op->b.r, op->b.r->shape, [](Vector v) { return v < 0 ? -v : v; });
    return next(op, core, left);
  }

  static Exit shift(const Op* op, Core& core, std::int64_t left) {
    const Shape shape = op->b.r->shape;
    int distance = 0;
    if (!D::order_operand(op, distance)) return {op, left};
    if (shape == kZero) return D::give_empty(op, core, left, kExact);
    int horizon = shape.horizon() + distance;
    if (!D::settle(shape.lead() + distance, horizon)) return {op, left};
    return transfer(op, core, left, op->a.r, op->b.r,
                    {shape.lead() + distance, shape.count(), horizon});
  }

  static Exit truncate(const Op* op, Core& core, std::int64_t left) {
    const Shape shape = op->b.r->shape;
    int horizon = 0;
    if (shape.sparse()) return {op, left};
    if (!D::order_operand(op, horizon)) {
      return static_cast<Power>(value_of(op)) <= kNoHorizon ? move(op, core, left) : Exit{op, left};
    }
    horizon = std::min(horizon, shape.horizon());
    const int count = horizon - shape.lead();
    if (count <= 0) return D::give_empty(op, core, left, horizon);
    if (count >= shape.count()) {
      return transfer(op, core, left, op->a.r, op->b.r, {shape.lead(), shape.count(), horizon});
    }
    const Real* from = D::digits(op->b.r);
    return D::give(op, core, left, {shape.lead(), count, horizon},
                   [&](std::ptrdiff_t i) { return Lanes::first(D::load(from + i), count - i); });
  }

  static Exit exact(const Op* op, Core& core, std::int64_t left) {
    const Shape shape = op->b.r->shape;
    if (shape.count() == 0) return D::give_empty(op, core, left, kExact);
    return transfer(op, core, left, op->a.r, op->b.r, {shape.lead(), shape.count(), kExact});
  }

  static Exit select_digit(const Op* op, Core& core, std::int64_t left) {
    const Shape shape = op->b.r->shape;
    int order = 0;
    if (shape.sparse() || !D::order_operand(op, order) || order >= shape.horizon()) {
      return {op, left};
    }
    const int index = order - shape.lead();
    if (index < 0 || index >= shape.count()) return D::give_empty(op, core, left, kExact);
    return D::give_digit(op, core, left, D::digits(op->b.r)[index]);
  }

  static Exit head(const Op* op, Core& core, std::int64_t left) {
    const Shape shape = op->b.r->shape;
    if (shape == kZero) return D::give_empty(op, core, left, kExact);
    if (shape.count() <= 0) return {op, left};
    return D::give_digit(op, core, left, *D::digits(op->b.r), {shape.lead(), 1, kExact});
  }

  static Exit tail(const Op* op, Core& core, std::int64_t left) {
    const Shape shape = op->b.r->shape;
    if (shape.sparse()) return {op, left};
    const int count = shape.count();
    if (count <= 1) return D::give_empty(op, core, left, shape.horizon());
    if (!D::in_range(shape.lead() + count)) return {op, left};
    const Real* from = D::digits(op->b.r);
    return D::give(op, core, left, {shape.lead() + 1, count - 1, shape.horizon()},
                   [&](std::ptrdiff_t i) { return Lanes::window(from, i + 1, count); });
  }

  static Exit scale(const Op* op, Core& core, std::int64_t left) {
    const Shape shape = op->b.r->shape;
    const auto exponent = static_cast<std::int64_t>(value_of(op));
    if (shape.sparse() || exponent < min_exponent(kFormat) || exponent > max_exponent(kFormat)) {
      return {op, left};
    }
    if (shape.count() == 0) return D::give_empty(op, core, left, shape.horizon());
    const Real* from = D::digits(op->b.r);
    const Real factor = D::two_to(static_cast<int>(exponent));
    if (shape.count() == 1) return D::give_digit(op, core, left, from[0] * factor, shape);
    return D::give(op, core, left, shape,
                   [&](std::ptrdiff_t i) { return D::load(from + i) * Lanes::splat(factor); });
  }

  /// The powers of the orders from 0 on, all of which are exact as digits.
  struct Powers {
    constexpr Powers() {
      for (int i = 0; i < kLaneReach + kMaxLength + kWidth; ++i)
        of_order[i] = static_cast<Real>(-i);
    }
    Real of_order[kLaneReach + kMaxLength + kWidth]{};
  };
  static constexpr Powers kPowers{};

  /// `weight` and `unweight`; the second cannot take order 0.
  template <class Apply, int kLowestOrder>
  static Exit weigh(const Op* op, Core& core, std::int64_t left) {
    const Shape shape = op->b.r->shape;
    if (shape.count() == 0) return D::give_empty(op, core, left, shape.horizon());
    if (shape.sparse() || shape.lead() < kLowestOrder || shape.lead() > kLaneReach) {
      return {op, left};
    }
    const Real* from = D::digits(op->b.r);
    const Real* powers = kPowers.of_order + shape.lead();
    if (shape.count() == 1) return D::give_digit(op, core, left, Apply{}(*from, *powers), shape);
    return D::give(op, core, left, shape, [&](std::ptrdiff_t i) {
      return Apply{}(D::load(from + i), D::load(powers + i));
    });
  }

  static Exit evaluate(const Op* op, Core& core, std::int64_t left) {
    const Shape shape = op->b.r->shape;
    const Shape point = op->c.r->shape;
    if (shape.count() == 0) return D::give_empty(op, core, left, kExact);
    if (shape.sparse() || point.sparse() || shape.lead() < 0 ||
        shape.lead() + shape.count() > kMaxDegree + 1) {
      return {op, left};
    }
    const Real x = point.count() == 0 ? 0 : *D::digits(op->c.r);
    const Real* from = D::digits(op->b.r);
    Real value = from[shape.count() - 1];
    for (int i = shape.count() - 2; i >= 0; --i) value = value * x + from[i];
    for (int i = 0; i < shape.lead(); ++i) value *= x;
    return D::give_digit(op, core, left, value);
  }

  static Exit from_integer(const Op* op, Core& core, std::int64_t left) {
    return D::give_digit(op, core, left,
                         static_cast<Real>(static_cast<std::int64_t>(value_of(op))));
  }

  static Exit count_terms(const Op* op, Core& core, std::int64_t left) {
    const Shape shape = op->b.r->shape;
    if (shape.sparse()) return {op, left};
    std::int64_t terms = shape.count();
    for (int i = 1; i < shape.count() - 1; ++i) terms -= D::zero(D::digits(op->b.r)[i]) ? 1 : 0;
    *op->a.x = terms;
    return next(op, core, left);
  }

  static Exit exponent(const Op* op, Core& core, std::int64_t left) {
    const Shape shape = op->b.r->shape;
    if (shape.sparse()) return {op, left};
    std::int64_t result = kNoHorizon;
    if (shape.count() > 0) {
      const auto biased = static_cast<int>(D::size_of(*D::digits(op->b.r)) >> precision(kFormat));
      if (biased == 0) return {op, left};
      result = biased - max_exponent(kFormat);
    }
    *op->a.x = result;
    return next(op, core, left);
  }

  static Exit to_integer(const Op* op, Core& core, std::int64_t left) {
    const Shape shape = op->b.r->shape;
    if (shape.sparse()) return {op, left};
    const Real digit = shape.count() == 0 ? 0 : *D::digits(op->b.r);
    if (D::size_of(digit) >= D::size_of(D::two_to(63))) return {op, left};
    *op->a.x = static_cast<std::int64_t>(digit);
    return next(op, core, left);
  }
};

}  // namespace grossone::fast

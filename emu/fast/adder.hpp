// Sums and comparisons of dense records.
#pragma once

#include "emu/fast/dense.hpp"

namespace grossone::fast {

template <class Lanes>
struct Adder : Dense<Lanes> {
  using D = Dense<Lanes>;
  using typename D::Real;
  using typename D::Vector;

  /// Where an operand's digits lie in a result that spans the orders from `lead` up to `end`.
  struct Placed {
    Placed(const Slot* slot, Shape shape, int lead, int end)
        : digits(D::digits(slot)),
          offset(std::min(shape.lead(), end) - lead),
          count(std::min(shape.count(), end - lead - offset)) {}

    [[nodiscard]] Vector at(std::ptrdiff_t i) const {
      if (offset == 0) return Lanes::first(D::load(digits + i), count - i);
      return Lanes::window(digits, i - offset, count);
    }

    const Real* digits;
    int offset;
    int count;
  };

  /// The order after the last digit; below every order if there is none.
  static int end_of(Shape shape) {
    return shape.count() == 0 ? -kExact : shape.lead() + shape.count();
  }

  /// The normalizing adder: ra = join(sum, row), position by position.
  template <class Join>
  [[gnu::always_inline]] static Exit merge(const Op* op, Core& core, std::int64_t left,
                                           const Slot* sum, const Slot* row, Shape row_shape,
                                           Join join) {
    const Shape sum_shape = sum->shape;
    const int horizon = std::min(sum_shape.horizon(), row_shape.horizon());
    const int lead = std::min(sum_shape.lead(), row_shape.lead());
    const int end =
        std::min({std::max(end_of(sum_shape), end_of(row_shape)), horizon, lead + core.length + 1});
    if (end <= lead) return D::give_empty(op, core, left, horizon);
    const Placed x(sum, sum_shape, lead, end);
    const Placed y(row, row_shape, lead, end);
    if (!D::fill(D::spare(core), end - lead,
                 [&](std::ptrdiff_t i) { return join(x.at(i), y.at(i)); })) {
      return {op, left};
    }
    if (end - lead > core.length) return D::give_overlong(op, core, left, lead);
    return D::give_spare(op, core, left, {lead, end - lead, horizon});
  }

  template <class Join>
  [[gnu::noinline]] static Exit add_unlike(const Op* op, Core& core, std::int64_t left) {
    if (op->b.r->shape.sparse() || op->c.r->shape.sparse()) return {op, left};
    return merge(op, core, left, op->b.r, op->c.r, op->c.r->shape, Join{});
  }

  /// A series that grows by its next term does so in place, and nothing can round.
  template <class Join>
  [[gnu::always_inline]] static Exit append(const Op* op, Core& core, std::int64_t left, Shape sum,
                                            Shape term) {
    const int count = sum.count();
    if (op->a.r != op->b.r || count <= 0 || count == core.length ||
        term != Shape{sum.lead() + count, 1, kExact} || sum.horizon() <= term.lead()) {
      return add_unlike<Join>(op, core, left);
    }
    // A whole vector is stored, since the next load could not be served from one digit.
    Real* last = D::digits(op->a.r) + (count & -D::kWidth);
    const Vector digit = Lanes::first(Lanes::splat(*D::digits(op->c.r)), count % D::kWidth + 1);
    const Vector placed = digit - Lanes::first(digit, count % D::kWidth);
    D::store(last, Join{}(Lanes::first(D::load(last), count % D::kWidth), placed));
    op->a.r->shape = {sum.lead(), count + 1, sum.horizon()};
    return next(op, core, left);
  }

  template <class Join>
  static Exit add(const Op* op, Core& core, std::int64_t left) {
    const Shape shape = op->b.r->shape;
    if (shape != op->c.r->shape || shape.count() <= 0) {
      return append<Join>(op, core, left, shape, op->c.r->shape);
    }
    const Real* b = D::digits(op->b.r);
    const Real* c = D::digits(op->c.r);
    if (shape.count() == 1) return D::give_digit(op, core, left, Join{}(b[0], c[0]), shape);
    return D::give(op, core, left, shape,
                   [&](std::ptrdiff_t i) { return Join{}(D::load(b + i), D::load(c + i)); });
  }

  [[gnu::always_inline]] static Order compare(const Slot* a, const Slot* b) {
    const Shape x = a->shape;
    const Shape y = b->shape;
    const int horizon = std::min(x.horizon(), y.horizon());
    const int lead = std::min(x.lead(), y.lead());
    const int count = std::min(std::max(x.count(), y.count()), horizon - lead);
    for (int i = 0; i < count; ++i) {
      // If the leads differ, the first round decides.
      const Real p = x.lead() == lead && i < x.count() ? D::digits(a)[i] : 0;
      const Real q = y.lead() == lead && i < y.count() ? D::digits(b)[i] : 0;
      if (p < q) return Order::less;
      if (p > q) return Order::greater;
    }
    return horizon == kExact ? Order::equal : Order::undecided;
  }

  static Exit order(const Op* op, Core& core, std::int64_t left) {
    if (op->b.r->shape.sparse() || op->c.r->shape.sparse()) return {op, left};
    *op->a.x = static_cast<std::int64_t>(compare(op->b.r, op->c.r));
    return next(op, core, left);
  }

  template <class Condition>
  [[gnu::noinline]] static Exit branch_on_order(const Op* op, Core& core, std::int64_t left) {
    if (op->a.r->shape.sparse() || op->b.r->shape.sparse()) return {op, left};
    const Order outcome = compare(op->a.r, op->b.r);
    if (outcome == Order::undecided) return {op, left};
    if (Condition{}(outcome, Order::equal)) return go_to(op->c.target, core, left);
    return next(op, core, left);
  }

  template <class Condition>
  static Exit branch(const Op* op, Core& core, std::int64_t left) {
    if (op->a.r->shape != kFinite || op->b.r->shape != kFinite) {
      return branch_on_order<Condition>(op, core, left);
    }
    if (Condition{}(*D::digits(op->a.r), *D::digits(op->b.r))) {
      return go_to(op->c.target, core, left);
    }
    return next(op, core, left);
  }
};

}  // namespace grossone::fast

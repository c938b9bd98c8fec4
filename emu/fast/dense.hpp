// What the kernels share. Each is a template on `Lanes`, a host's vector of digits:
//
//   Real, Vector, kWidth        a digit, and a vector of kWidth digits with + - * /
//   splat(x), only(x)           x in every lane; x in the first lane and zeros after it
//   first(v, n)                 v with zeros from lane n on, for any n within +-kLaneReach
//   window(digits, start, n)    lane i is digits[start + i], or zero outside [0, n)
//   Watch                       see(v) each vector of a result, then ask overflowed()
//
// Each host's file is compiled with its own instruction set and has its `Lanes` in an unnamed
// namespace. No code may be shared between them at link time, so all of it depends on `Lanes` or is
// always inlined.
#pragma once

#include <algorithm>
#include <bit>
#include <cstring>
#include <type_traits>

#include "emu/fast/core.hpp"

namespace grossone::fast {

inline constexpr int kLaneReach = 2 * kMaxLength;

template <class Lanes>
struct Dense {
  using Real = typename Lanes::Real;
  using Vector = typename Lanes::Vector;
  using Watch = typename Lanes::Watch;
  using Word = std::conditional_t<sizeof(Real) == 4, std::uint32_t,
                                  std::conditional_t<sizeof(Real) == 8, std::uint64_t, Bits>>;
  static constexpr int kWidth = Lanes::kWidth;
  static constexpr auto kFormat = static_cast<Format>(8 * sizeof(Real));

  static Real* digits(const Slot* slot) { return static_cast<Real*>(slot->digits); }
  static Real* spare(Core& core) { return static_cast<Real*>(core.records.spare); }

  static Vector load(const Real* from) {
    Vector vector;
    std::memcpy(&vector, from, sizeof vector);
    return vector;
  }
  static void store(Real* to, Vector vector) { *reinterpret_cast<Vector*>(to) = vector; }

  /// Orders digits by size, without the host's floating-point unit.
  static Word size_of(Real digit) { return std::bit_cast<Word>(digit) << 1; }
  static bool zero(Real digit) { return size_of(digit) == 0; }
  static Real two_to(int exponent) {
    const int biased = exponent + max_exponent(kFormat);
    return std::bit_cast<Real>(static_cast<Word>(biased) << (precision(kFormat) - 1));
  }
  static bool finite(Real digit) {
    return size_of(digit) < size_of(two_to(max_exponent(kFormat) + 1));
  }
  /// Finite and not zero, by one comparison.
  static bool ordinary(Real digit) {
    return size_of(digit) - 1 < size_of(two_to(max_exponent(kFormat) + 1)) - 1;
  }

  static bool in_range(int order) { return order >= -kMaxOrder && order <= kMaxOrder; }
  /// Repairs a horizon to which orders were added. False if the result cannot be dense.
  static bool settle(int lead, int& horizon) {
    if (horizon > kExact / 2) {
      horizon = kExact;
      return in_range(lead);
    }
    return in_range(lead) && in_range(horizon);
  }

  /// The order of the power v; false if it has none.
  static bool order_operand(const Op* op, int& order) {
    constexpr std::uint64_t kOffset = kMaxOrder * kPowerUnit;
    constexpr auto kUnit = static_cast<std::uint32_t>(kPowerUnit);
    const std::uint64_t above = kOffset - value_of(op);
    order = static_cast<int>(static_cast<std::uint32_t>(above) / kUnit) - kMaxOrder;
    return above <= 2 * kOffset && static_cast<std::uint32_t>(above) % kUnit == 0;
  }

  // The ways for a handler to end, each of which writes ra and goes on.

  [[gnu::always_inline]] static Exit give_empty(const Op* op, Core& core, std::int64_t left,
                                                int horizon) {
    op->a.r->shape = {horizon, 0, horizon};
    return next(op, core, left);
  }

  /// One digit, which may be zero or have overflowed.
  [[gnu::always_inline]] static Exit give_digit(const Op* op, Core& core, std::int64_t left,
                                                Real digit, Shape shape = kFinite) {
    if (!ordinary(digit)) [[unlikely]] {
      return zero(digit) ? give_empty(op, core, left, shape.horizon()) : Exit{op, left};
    }
    op->a.r->shape = shape;
    store(digits(op->a.r), Lanes::only(digit));
    return next(op, core, left);
  }

  /// The spare digits, which may have zeros at either end.
  [[gnu::always_inline]] static Exit give_spare(const Op* op, Core& core, std::int64_t left,
                                                Shape shape) {
    Real* result = spare(core);
    Slot* target = op->a.r;
    core.records.spare = target->digits;
    target->digits = result;
    target->shape = shape;
    if (zero(result[0]) || zero(result[shape.count() - 1])) [[unlikely]] {
      return trim(op, core, left);
    }
    return next(op, core, left);
  }

  /// The vectors that `compute` gives for each position, of which there is at least one.
  template <class Compute>
  [[gnu::always_inline]] static Exit give(const Op* op, Core& core, std::int64_t left, Shape shape,
                                          Compute compute) {
    if (!fill(spare(core), shape.count(), compute)) [[unlikely]] {
      return {op, left};
    }
    return give_spare(op, core, left, shape);
  }

  /// False if a digit overflowed.
  template <class Compute>
  [[gnu::always_inline]] static bool fill(Real* result, int count, Compute compute) {
    Watch watch;
    std::ptrdiff_t i = 0;
    do {
      const Vector vector = compute(i);
      watch.see(vector);
      store(result + i, vector);
      i += kWidth;
    } while (i < count);
    return !watch.overflowed();
  }

  /// The spare digits, of which there is one more than a record holds. If none is zero, the last
  /// is the first that the general path drops; otherwise that one lies further on.
  [[gnu::noinline]] static Exit give_overlong(const Op* op, Core& core, std::int64_t left,
                                              int lead) {
    Real* result = spare(core);
    const int length = core.length;
    bool gap = false;
    for (int i = 0; i <= length; ++i) gap |= zero(result[i]);
    if (gap || !in_range(lead + length)) return {op, left};
    result[length] = 0;
    return give_spare(op, core, left, {lead, length, lead + length});
  }

  /// Whether no sum of products of such digits can overflow.
  static bool moderate(const Real* from, int count) {
    const Word bound = size_of(two_to(max_exponent(kFormat) / 2 - 4));
    bool large = false;
    for (int i = 0; i < count; ++i) large |= size_of(from[i]) >= bound;
    return !large;
  }

  /// Drops the zeros at both ends of ra.
  [[gnu::noinline]] static Exit trim(const Op* op, Core& core, std::int64_t left) {
    const Shape shape = op->a.r->shape;
    Real* result = digits(op->a.r);
    int end = shape.count();
    while (end > 0 && zero(result[end - 1])) --end;
    if (end == 0) return give_empty(op, core, left, shape.horizon());
    int start = 0;
    while (zero(result[start])) ++start;
    for (int i = 0; start > 0 && i < end - start; i += kWidth) {
      store(result + i, Lanes::window(result, start + i, end));
    }
    op->a.r->shape = {shape.lead() + start, end - start, shape.horizon()};
    return next(op, core, left);
  }

  /// A copy with zeros before and after it, from which shifted rows can be loaded.
  static const Real* pad(Core& core, const Real* from, int count) {
    Real* copy = reinterpret_cast<Real*>(&core.padded[kVectorBytes]);
    int i = 0;
    for (; i < count; i += kWidth) store(copy + i, load(from + i));
    store(copy + i, Vector{});
    return copy;
  }
};

}  // namespace grossone::fast

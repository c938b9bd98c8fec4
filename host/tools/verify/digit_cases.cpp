#include "host/tools/verify/digit_cases.hpp"

#include <algorithm>
#include <map>

#include "host/tools/verify/wide.hpp"

namespace grossone::verify {
namespace {

constexpr auto kShiftNames = std::to_array<std::string_view>(
    {"sum", "carry", "difference", "borrow", "cancellation", "long borrow", "floored sum",
     "product", "floored product", "tiny product", "quotient", "tiny quotient", "dividend",
     "divisor", "integer", "exponent", "whole"});
constexpr std::array kFractions{Fraction::zeros, Fraction::last, Fraction::ones};

/// A shift past the whole significand leaves only the sticky bit, however long it is. So from here
/// on, only the distances that set one bit of the shifter's control are cases.
constexpr int kFarShift = 256;

int shortest(Tail tail) {
  switch (tail) {
    case Tail::tie:
    case Tail::odd_tie:
    case Tail::ones: return 1;
    case Tail::tie_and_3rd: return 3;
    case Tail::tie_and_4th: return 4;
    default: return 2;
  }
}

/// Lists the cases. A range ends where no operands give the pattern any more.
class Catalogue {
 public:
  Catalogue(Format format, Operation operation) : format_(format), bits_(precision(format)) {
    using enum Fraction;
    switch (operation) {
      case Operation::add: add_sums(); break;
      case Operation::multiply: add_products(); break;
      case Operation::divide: add_quotients(); break;
      case Operation::convert:
        fractions(Shift::integer, 0, 0, {zeros});
        fractions(Shift::integer, 1, 63, {zeros, last, ones});
        tails(Shift::integer, 1, 63,
              {Tail::tie, Tail::odd_tie, Tail::tie_and_2nd, Tail::tie_and_last, Tail::below_tie});
        break;
      case Operation::exponent: fractions(Shift::exponent, 0, bits_ - 1, {zeros, ones}); break;
      case Operation::whole: fractions(Shift::whole, 0, 62, {last, ones}); break;
    }
  }

  std::vector<DigitCase> sorted() && {
    std::ranges::sort(cases_);
    cases_.erase(std::unique(cases_.begin(), cases_.end()), cases_.end());
    return std::move(cases_);
  }

 private:
  void tails(Shift shift, int from, int to, std::initializer_list<Tail> list) {
    for (int distance = from; distance <= to; ++distance) {
      for (const Tail tail : list) {
        if (tail_length(format_, shift, distance) < shortest(tail)) continue;
        cases_.push_back({shift, distance, tail});
      }
    }
  }
  void fractions(Shift shift, int from, int to, std::initializer_list<Fraction> firsts,
                 Fraction second = Fraction::any) {
    for (int distance = from; distance <= to; ++distance) {
      for (const Fraction first : firsts) {
        cases_.push_back({shift, distance, Tail::any, first, second});
      }
    }
  }
  /// Where the last bits of a significand leave a shifter, and beyond.
  void far_end(Shift shift, int farthest) {
    using enum Fraction;
    for (const Fraction second : kFractions) {
      fractions(shift, bits_ - 2, bits_ + 3, {zeros, last, ones}, second);
    }
    for (int at = bits_ + 4; at <= farthest; at += at < kFarShift ? 1 : at) {
      fractions(shift, at, at, {zeros}, zeros);
    }
  }

  void add_sums() {
    using enum Tail;
    tails(Shift::sum, 1, bits_,
          {tie, odd_tie, tie_and_2nd, tie_and_3rd, tie_and_4th, tie_and_last});
    tails(Shift::difference, 1, bits_ - 1, {tie, tie_and_last, below_tie, last});
    tails(Shift::carry, 0, bits_ - 3, {odd_tie, tie_and_last});
    tails(Shift::borrow, 2, bits_, {tie, tie_and_last});
    fractions(Shift::sum, 0, bits_, {Fraction::ones}, Fraction::ones);
    fractions(Shift::difference, 1, 2, {Fraction::zeros}, Fraction::ones);
    far_end(Shift::sum, 2 * max_exponent(format_) - 2);
    far_end(Shift::difference, 0);
    fractions(Shift::cancellation, 1, bits_ - 1, {Fraction::zeros, Fraction::ones});
    fractions(Shift::long_borrow, 2, bits_, {Fraction::last, Fraction::ones});
    fractions(Shift::floored_sum, 0, bits_ - 2, {Fraction::ones});
  }

  void add_products() {
    using enum Tail;
    tails(Shift::product, 0, bits_, {tie, odd_tie, tie_and_2nd, tie_and_last, below_tie});
    fractions(Shift::product, 0, bits_ - 2, {Fraction::ones}, Fraction::ones);
    fractions(Shift::product, 1, bits_, {Fraction::zeros}, Fraction::zeros);
    fractions(Shift::floored_product, 1, bits_ - 1, {Fraction::ones}, Fraction::ones);
    tails(Shift::tiny_product, 0, bits_ - 3, {tie, odd_tie, tie_and_last, ones});
    tails(Shift::tiny_product, 2, bits_ - 3, {tie_and_2nd, tie_and_3rd});
    far_end(Shift::tiny_product, max_exponent(format_) - 2);
  }

  // A quotient that is exact has no more bits than its dividend, so only a tiny one can be a tie.
  void add_quotients() {
    using enum Tail;
    tails(Shift::quotient, 0, 1, {tie_and_last, below_tie, ones, last});
    tails(Shift::tiny_quotient, 0, bits_ - 3, {tie_and_last});
    tails(Shift::tiny_quotient, 0, bits_ - 4, {ones});
    tails(Shift::tiny_quotient, 1, bits_ - 3, {tie, odd_tie});
    tails(Shift::tiny_quotient, 2, bits_ - 3, {tie_and_2nd});
    tails(Shift::tiny_quotient, 3, bits_ - 3, {tie_and_3rd});
    far_end(Shift::tiny_quotient, max_exponent(format_));
    for (const Shift operand : {Shift::dividend, Shift::divisor}) {
      fractions(operand, 0, bits_ - 1, {Fraction::zeros, Fraction::ones});
    }
  }

  Format format_;
  int bits_;
  std::vector<DigitCase> cases_;
};

/// Works out an operation exactly, and notes the cases that it meets on the way.
class Classifier {
 public:
  Classifier(Format format, Operation operation, Operands operands)
      : format_(format), bits_(precision(format)), known_(digit_cases(format, operation)) {
    const Part a = part(operands.a);
    const Part b = part(operands.b);
    switch (operation) {
      case Operation::add: {
        const bool like = is_negative(format, operands.a) == is_negative(format, operands.b);
        const bool swap = magnitude(format, operands.b) > magnitude(format, operands.a);
        add(swap ? b : a, swap ? a : b, like);
        break;
      }
      case Operation::multiply: multiply(a, b); break;
      case Operation::divide: divide(a, b); break;
      case Operation::convert: convert(static_cast<std::uint64_t>(operands.a)); break;
      case Operation::exponent: fractions(Shift::exponent, a.zeros, a.significand); break;
      case Operation::whole: fractions(Shift::whole, a.field - max_exponent(format), a.significand);
    }
  }

  std::vector<DigitCase> found() && { return std::move(found_); }

 private:
  struct Part {
    Bits significand;
    int field;  ///< the biased exponent, which is 1 for a subnormal
    int zeros;
  };

  [[nodiscard]] Part part(Bits digit) const {
    const Bits significand = unpack(format_, digit).significand;
    return {significand, std::max(biased_exponent(format_, digit), 1),
            bits_ - bit_length(widened(significand))};
  }

  void note(const DigitCase& one) {
    if (std::ranges::binary_search(known_, one)) found_.push_back(one);
  }
  void fractions(Shift shift, int distance, Bits first, Bits second = 1) {
    const auto has = [](Bits value, Fraction fraction) {
      return value == with_fraction(fraction, bit_length(widened(value)));
    };
    for (const Fraction one : kFractions) {
      if (!has(first, one)) continue;
      note({shift, distance, Tail::any, one});
      for (const Fraction other : kFractions) {
        if (has(second, other)) note({shift, distance, Tail::any, one, other});
      }
    }
  }
  void tails(Shift shift, int distance, const mpz_class& exact) {
    const int length = tail_length(format_, shift, distance);
    if (length < 1 || length > precision(Format::binary128)) return;
    const Bits low = narrowed(exact) & low_ones(length + 1);
    for (int i = 1; i <= static_cast<int>(Tail::last); ++i) {
      const auto tail = static_cast<Tail>(i);
      if (length >= shortest(tail) && low == tail_bits(tail, length)) note({shift, distance, tail});
    }
  }

  void add(Part major, Part minor, bool like) {
    const int distance = major.field - minor.field;
    const mpz_class exact =
        widened(major.significand, distance) + (like ? 1 : -1) * widened(minor.significand);
    if (exact == 0 || minor.zeros > 0) return;
    const int lost = bits_ + distance - bit_length(exact);
    const bool floored = lost >= major.field;
    const Shift aligned = like ? Shift::sum : Shift::difference;
    fractions(aligned, distance, major.significand, minor.significand);
    if (lost <= 1 && !floored) {
      tails(lost == 0 ? aligned : like ? Shift::carry : Shift::borrow, distance, exact);
    }
    if (lost < 1 || distance > 1) return;
    const Shift raised = distance == 0 ? Shift::cancellation : Shift::long_borrow;
    fractions(floored ? Shift::floored_sum : raised, floored ? major.field - 1 : lost,
              narrowed(exact));
  }

  void multiply(Part a, Part b) {
    const mpz_class exact = widened(a.significand) * widened(b.significand);
    const int zeros = 2 * bits_ - bit_length(exact);
    const int room = a.field + b.field - max_exponent(format_);
    if (room > 0 && zeros <= room) {
      fractions(Shift::product, zeros, a.significand, b.significand);
      tails(Shift::product, zeros, exact);
    } else if (room > 0) {
      fractions(Shift::floored_product, room, a.significand, b.significand);
    } else if (a.zeros + b.zeros == 0) {
      fractions(Shift::tiny_product, -room, a.significand, b.significand);
      tails(Shift::tiny_product, -room, with_sticky(exact, widened(1, bits_ - 1)));
    }
  }

  void divide(Part a, Part b) {
    const Bits dividend = a.significand << a.zeros;
    const Bits divisor = b.significand << b.zeros;
    const mpz_class exact = with_sticky(widened(dividend, bits_ + 1), widened(divisor));
    const int room = a.field - a.zeros - (b.field - b.zeros) + max_exponent(format_) - 1;
    if (room > 0) {
      fractions(Shift::dividend, a.zeros, a.significand);
      fractions(Shift::divisor, b.zeros, b.significand);
      tails(Shift::quotient, dividend < divisor ? 1 : 0, exact);
    } else {
      fractions(Shift::tiny_quotient, -room, dividend, divisor);
      tails(Shift::tiny_quotient, -room, exact);
    }
  }

  void convert(std::uint64_t word) {
    const std::uint64_t size = word >> 63 != 0 ? -word : word;
    const int zeros = 64 - bit_length(widened(size));
    fractions(Shift::integer, zeros, size);
    tails(Shift::integer, zeros, widened(size));
  }

  /// The quotient, and after it one bit for whether there is a remainder.
  static mpz_class with_sticky(const mpz_class& dividend, const mpz_class& divisor) {
    return 2 * (dividend / divisor) + (dividend % divisor != 0 ? 1 : 0);
  }

  Format format_;
  int bits_;
  const std::vector<DigitCase>& known_;
  std::vector<DigitCase> found_;
};

}  // namespace

const std::vector<DigitCase>& digit_cases(Format format, Operation operation) {
  thread_local std::map<std::pair<Format, Operation>, std::vector<DigitCase>> lists;
  std::vector<DigitCase>& list = lists[{format, operation}];
  if (list.empty()) list = Catalogue(format, operation).sorted();
  return list;
}

std::vector<DigitCase> classify(Format format, Operation operation, Operands operands) {
  return Classifier(format, operation, operands).found();
}

std::string shift_name(const DigitCase& digit_case) {
  return std::string(kShiftNames.at(static_cast<std::size_t>(digit_case.shift))) + " " +
         std::to_string(digit_case.distance);
}

int tail_length(Format format, Shift shift, int distance) {
  switch (shift) {
    case Shift::sum:
    case Shift::difference: return distance;
    case Shift::carry: return distance + 1;
    case Shift::borrow: return distance - 1;
    case Shift::product: return precision(format) - distance;
    case Shift::tiny_product: return distance + 2;
    case Shift::quotient: return 3 - distance;
    case Shift::tiny_quotient: return distance + 3;
    case Shift::integer: return 64 - distance - precision(format);
    default: return 0;
  }
}

Bits tail_bits(Tail tail, int length) {
  const Bits odd = Bits{1} << length;
  const Bits half = odd / 2;
  switch (tail) {
    case Tail::tie: return half;
    case Tail::odd_tie: return odd + half;
    case Tail::tie_and_2nd: return half + half / 2;
    case Tail::tie_and_3rd: return half + half / 4;
    case Tail::tie_and_4th: return half + half / 8;
    case Tail::tie_and_last: return half + 1;
    case Tail::below_tie: return odd + half - 1;
    case Tail::ones: return 2 * odd - 1;
    default: return 1;
  }
}

Bits with_fraction(Fraction fraction, int length) {
  if (fraction == Fraction::ones) return low_ones(length);
  return (Bits{1} << length) / 2 | (fraction == Fraction::last ? 1U : 0U);
}

}  // namespace grossone::verify

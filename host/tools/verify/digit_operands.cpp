#include "host/tools/verify/digit_operands.hpp"

#include <algorithm>
#include <stdexcept>

#include "host/tools/verify/wide.hpp"

namespace grossone::verify {
namespace {

/// The rarest case takes some 25 guesses on average.
constexpr int kGuesses = 10'000;

/// A guess has the wanted distance and tail, but may miss on a carry or on the last bit kept.
class Guesser {
 public:
  Guesser(Random& random, Format format, const DigitCase& wanted)
      : random_(random),
        format_(format),
        wanted_(wanted),
        bits_(precision(format)),
        bias_(max_exponent(format)),
        distance_(wanted.distance),
        length_(wanted.tail == Tail::any ? 0 : tail_length(format, wanted.shift, distance_)),
        tail_(length_ > 0 ? tail_bits(wanted.tail, length_) : 0) {}

  Operands guess() {
    switch (wanted_.shift) {
      case Shift::sum:
      case Shift::carry: return aligned(true);
      case Shift::difference:
      case Shift::borrow: return aligned(false);
      case Shift::cancellation: return cancelling(distance_, between(distance_ + 1, 2 * bias_));
      case Shift::long_borrow: return long_borrow();
      case Shift::floored_sum: return cancelling(distance_ + 1, distance_ + 1);
      case Shift::product: return product(distance_, between(bits_, bias_));
      case Shift::floored_product: return product(distance_ + 1, distance_);
      case Shift::tiny_product: return tiny_product();
      case Shift::quotient: return quotient(between(1, bias_));
      case Shift::tiny_quotient: return quotient(-distance_);
      case Shift::dividend:
      case Shift::divisor: return subnormal_quotient();
      case Shift::integer: return integer();
      case Shift::exponent:
        return {digit(number(wanted_.first, bits_ - distance_), between(1, 2 * bias_))};
      default: return {digit(number(wanted_.first, bits_), bias_ + distance_)};
    }
  }

 private:
  int between(int low, int high) { return static_cast<int>(random_.between(low, high)); }
  Bits noise() {
    const Bits high = random_.bits();
    return high << 64 | random_.bits();
  }
  Bits number(Fraction fraction, int length) {
    if (fraction != Fraction::any) return with_fraction(fraction, length);
    return (noise() & low_ones(length)) | Bits{1} << (length - 1);
  }
  /// A random number of `length` bits that ends in the lowest `count` bits of `low`, if it can.
  Bits ending_in(Bits low, int count, int length) {
    const Bits mask = low_ones(std::min(count, length - 1));
    return (number(Fraction::any, length) & ~mask) | (low & mask);
  }
  /// With a random sign; subnormal if the significand is short; zero if it is too long.
  Bits digit(Bits significand, int field) {
    if (significand >> bits_ != 0) return 0;
    const Bits exponent = significand >> (bits_ - 1) != 0 ? field - 1 : 0;
    return ((exponent << (bits_ - 1)) + significand) |
           (random_.percent(50) ? sign_bit(format_) : 0);
  }
  Operands in_any_order(Bits a, Bits b) {
    return random_.percent(50) ? Operands{a, b} : Operands{b, a};
  }

  Operands summands(Bits major, int field, Bits minor, int distance, bool like) {
    const Bits a = digit(major, field);
    const Bits b = magnitude(format_, digit(minor, field - distance));
    return in_any_order(a, is_negative(format_, a) == like ? b | sign_bit(format_) : b);
  }

  Operands aligned(bool like) {
    const Bits minor = length_ > 0 ? ending_in(like ? tail_ : -tail_, distance_, bits_)
                                   : number(wanted_.second, bits_);
    Bits major = number(wanted_.first, bits_);
    if (wanted_.shift == Shift::carry || wanted_.shift == Shift::borrow) {
      const Bits slack = noise() % ((minor >> distance_) + 1);
      major = like ? low_ones(bits_) - slack : with_fraction(Fraction::zeros, bits_) + slack;
    }
    return summands(major, between(distance_ + 1, 2 * bias_ - 1), minor, distance_, like);
  }

  Operands cancelling(int lost, int field) {
    const Bits rest = number(wanted_.first, bits_ - lost);
    const Bits least = with_fraction(Fraction::zeros, bits_);
    const Bits minor = least + noise() % (least - rest);
    return summands(minor + rest, field, minor, 0, false);
  }

  Operands long_borrow() {
    const Bits rest = number(wanted_.first, bits_ + 1 - distance_);
    const Bits major = with_fraction(Fraction::zeros, bits_) + noise() % (rest / 2 + 1);
    return summands(major, between(distance_ + 1, 2 * bias_), 2 * major - rest, 1, false);
  }

  /// `room` is how far the product may be raised before it reaches the lowest exponent.
  Operands factors(Bits a, Bits b, int room) {
    const int fields = room + bias_;
    const int field = a >> (bits_ - 1) == 0 ? 1
                                            : between(std::max(1, fields - 2 * bias_),
                                                      std::min(2 * bias_, fields - 1));
    const Bits first = digit(a, field);
    return in_any_order(first, digit(b, fields - field));
  }

  Operands product(int zeros, int room) {
    const int length = std::clamp(bits_ - zeros + random_.below(2), 1, bits_);
    if (length_ == 0) {
      return factors(number(wanted_.first, length), number(wanted_.second, bits_), room);
    }
    // An odd factor has an inverse, so any tail can be had. A tie may need an even one.
    const int twos = tail_ % 2 == 0 && length > 1 ? random_.below(2) : 0;
    const Bits odd = number(Fraction::any, length - twos) | 1U;
    Bits inverse = odd;
    while (odd * inverse != 1) inverse *= 2 - odd * inverse;
    return factors(odd << twos, ending_in((tail_ >> twos) * inverse, length_ + 1 - twos, bits_),
                   room);
  }

  /// A result of at most `length` bits with the wanted tail, less its sticky bit.
  Bits aim(int length) { return ending_in(tail_, length_ + 1, length - random_.below(2)) / 2; }
  /// A power of two gives an exact result, and almost any other significand sets the sticky bit.
  Bits free_operand() { return number(tail_ % 2 == 0 ? Fraction::zeros : Fraction::any, bits_); }
  static Bits ceiling(const mpz_class& dividend, const mpz_class& divisor) {
    return narrowed((dividend + divisor - 1) / divisor);
  }

  Operands tiny_product() {
    if (length_ == 0) {
      return factors(number(wanted_.first, bits_), number(wanted_.second, bits_), -distance_);
    }
    const Bits a = free_operand();
    return factors(a, ceiling(widened(aim(bits_ + 2), bits_ - 1), widened(a)), -distance_);
  }

  Operands quotient(int room) {
    const Bits b = length_ == 0 ? number(wanted_.second, bits_) : free_operand();
    const Bits a = length_ == 0
                       ? number(wanted_.first, bits_)
                       : ceiling(widened(aim(bits_ + 3)) * widened(b), widened(1, bits_ + 1));
    const int excess = bias_ - 1 - room;
    const int field = between(std::max(1, 1 - excess), std::min(2 * bias_, 2 * bias_ - excess));
    return {digit(a, field), digit(b, field + excess)};
  }

  // The other operand is small too, to keep the quotient in range.
  Operands subnormal_quotient() {
    const Bits named = digit(number(wanted_.first, bits_ - distance_), 1);
    const Bits significand = number(Fraction::any, bits_);
    const Bits other = digit(significand, between(1, bits_));
    return wanted_.shift == Shift::dividend ? Operands{named, other} : Operands{other, named};
  }

  Operands integer() {
    const int length = 64 - distance_;
    const auto size = static_cast<std::uint64_t>(length_ > 0 ? ending_in(tail_, length_ + 1, length)
                                                             : number(wanted_.first, length));
    return {random_.percent(50) ? size : -size};
  }

  Random& random_;
  Format format_;
  DigitCase wanted_;
  int bits_;
  int bias_;
  int distance_;
  /// Of the tail; 0 if any will do.
  int length_;
  Bits tail_;
};

}  // namespace

Operands operands_for(Random& random, Format format, Operation operation, const DigitCase& wanted) {
  Guesser guesser(random, format, wanted);
  for (int i = 0; i < kGuesses; ++i) {
    const Operands operands = guesser.guess();
    if (takes_two(operation) && (is_zero(format, operands.a) || is_zero(format, operands.b))) {
      continue;
    }
    if (std::ranges::count(classify(format, operation, operands), wanted) > 0) return operands;
  }
  throw std::logic_error("no operands were found for the digit case " + shift_name(wanted));
}

}  // namespace grossone::verify

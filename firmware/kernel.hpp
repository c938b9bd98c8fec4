// What a program for the machine can use. docs/programming.md is the guide.
//
// A function without a body is one instruction, or a routine of math/. For any other compiler,
// the library libgrossone defines it.
#pragma once

// Record, Message, G, and in namespace `machine` kLength, kDigitBits, kPrecision, kMinExponent and
// kMaxExponent. The machine's own compiler knows these without reading the file.
#include <grossone/kernel_host.hpp>

namespace grossone::kernel {

// A call finds the functions of this namespace through its arguments, so their short names stay
// free for a program's own variables.
namespace bare {

/// A grosspower, counted in 210000ths.
enum class Power : long {};

constexpr Power operator+(Power a, Power b) { return Power(long(a) + long(b)); }
constexpr Power operator-(Power a, Power b) { return Power(long(a) - long(b)); }
constexpr Power operator-(Power a) { return Power(-long(a)); }
constexpr Power operator*(long times, Power a) { return Power(times * long(a)); }
constexpr Power operator/(Power a, long parts) { return Power(long(a) / parts); }
constexpr Power& operator+=(Power& a, Power b) { return a = a + b; }
constexpr Power& operator-=(Power& a, Power b) { return a = a - b; }

Record operator+(const Record& a, const Record& b);
Record operator-(const Record& a, const Record& b);
/// Takes a pass over `b` for each term of `a`, so the shorter factor should come first.
Record operator*(const Record& a, const Record& b);
Record operator/(const Record& a, const Record& b);
Record operator-(const Record& a);
inline Record operator+(const Record& a) { return a; }

// These trap with Trap::horizon if a horizon leaves them undecided.
bool operator==(const Record& a, const Record& b);
bool operator!=(const Record& a, const Record& b);
bool operator<(const Record& a, const Record& b);
bool operator>=(const Record& a, const Record& b);
inline bool operator>(const Record& a, const Record& b) { return b < a; }
inline bool operator<=(const Record& a, const Record& b) { return b >= a; }
/// -1, 0 or 1 as `a` is below, equal to or above `b`; 2 if that is undecided.
int cmp(const Record& a, const Record& b);
bool has_terms(const Record& x);

/// sum + a * b, with each row of the product added to the sum in turn.
Record mac(const Record& sum, const Record& a, const Record& b);
/// The exact quotient and the remainder after so many steps of a / b: a constant up to 127.
Record quo(const Record& a, const Record& b, int steps);
Record rem(const Record& a, const Record& b, int steps);

/// Every digit made positive.
Record mag(const Record& x);
/// x * G^by
Record shift(const Record& x, Power by);
/// x + O(G^horizon)
Record trunc(const Record& x, Power horizon);
/// The terms, without the horizon.
Record exact(const Record& x);
/// The digit at a power, as a finite number. Traps at or below the horizon.
Record digit(const Record& x, Power power);
/// The first term; and the rest, with the horizon.
Record head(const Record& x);
Record tail(const Record& x);
/// x * 2^exponent
Record scale(const Record& x, long exponent);
/// Each digit multiplied, or divided, by its power.
Record weight(const Record& x);
Record unweight(const Record& x);
/// The polynomial in 1/G, with the first digit of `point` in its place.
Record eval(const Record& polynomial, const Record& point);

/// The first power, or the horizon if there are no terms.
Power lead(const Record& x);
/// kExact if there is none.
Power horizon(const Record& x);
int count(const Record& x);
/// floor(log2) of the size of the first digit; long(kExact) if there is none.
long expo(const Record& x);
/// The first digit, rounded towards zero.
long fix(const Record& x);

/// Fills the digits 0 to n of a series from the powers 0 to -n.
void sput(const Record& x, long series);

}  // namespace bare

using bare::Power;
using bare::Record;

/// The power 1; and the horizon of an exact record, which lies below every power.
constexpr Power kUnit = Power(210000);
constexpr Power kExact = Power(-(1L << 39));

namespace bare {
inline Record shift(const Record& x, long by) { return shift(x, by * kUnit); }
inline Record trunc(const Record& x, long horizon) { return trunc(x, horizon * kUnit); }
}  // namespace bare

inline Record digit(const Record& x, long power) { return bare::digit(x, power * kUnit); }
/// O(x): no terms, and the first power of x as the horizon.
inline Record big_o(const Record& x) { return trunc(x, lead(x)); }

/// A constant in the assembler's notation, such as "1/3" or "sqrt(2)*pi", rounded once.
Record exactly(Message expression);

// The elementary functions, which models and `calc` have too.
Record sqrt(const Record& x);
Record cbrt(const Record& x);
Record exp(const Record& x);
Record exp2(const Record& x);
Record expm1(const Record& x);
Record log(const Record& x);
Record log2(const Record& x);
Record log10(const Record& x);
Record log1p(const Record& x);
Record sin(const Record& x);
Record cos(const Record& x);
Record tan(const Record& x);
Record asin(const Record& x);
Record acos(const Record& x);
Record atan(const Record& x);
Record sinh(const Record& x);
Record cosh(const Record& x);
Record tanh(const Record& x);
Record asinh(const Record& x);
Record acosh(const Record& x);
Record atanh(const Record& x);
Record erf(const Record& x);
Record erfc(const Record& x);
Record floor(const Record& x);
Record ceil(const Record& x);
Record trunc(const Record& x);
Record rint(const Record& x);
Record sign(const Record& x);
Record atan2(const Record& y, const Record& x);
Record pow(const Record& x, const Record& y);
Record hypot(const Record& x, const Record& y);
Record mod(const Record& x, const Record& y);
Record min(const Record& x, const Record& y);
Record max(const Record& x, const Record& y);
inline Record abs(const Record& x) { return cmp(x, 0) < 0 ? -x : x; }

constexpr int abs(int x) { return x < 0 ? -x : x; }
constexpr long abs(long x) { return x < 0 ? -x : x; }
constexpr int min(int a, int b) { return b < a ? b : a; }
constexpr int max(int a, int b) { return a < b ? b : a; }
constexpr long min(long a, long b) { return b < a ? b : a; }
constexpr long max(long a, long b) { return a < b ? b : a; }
constexpr Power min(Power a, Power b) { return b < a ? b : a; }
constexpr Power max(Power a, Power b) { return a < b ? b : a; }

// The series instructions work on digit n of rows of digits, which lie in a memory of their own.
// docs/instructions.md gives their formulas. An address of a three-address form is a constant.
void set_degree(long n);
Record sget(long series);
Record sdigit(long series);
void sadd(int d, int a, int b);
void ssub(int d, int a, int b);
void sscale(int d, int a, int b);
void sterm(int d, int a, int b);
void snext(int d, int a, int b);
void smag(int d, int a);
void sdot(int d, int a, int b);
void stail(int d, int a, int b);
void sinner(int d, int a, int b);

/// Send a value to the host. Of a message, that is its code.
void out(const Record& x);
void iout(long value);
void iout(Message text);
/// Stops the machine until the host starts it again.
void halt();

/// Whether a digit has been rounded since this was last cleared.
bool inexact();
void set_inexact(bool flag);

/// What `catch` receives.
enum class Trap : long {
  division_by_zero = 5,
  digit_overflow,
  power_overflow,
  horizon,
  domain,
  software,
};
/// Traps with Trap::software. If nothing catches that, the run ends with this message.
[[noreturn]] void fail(Message text);
/// The same, but no `catch` sees it.
[[noreturn]] void give_up(Message text);

// The machine has no instructions for these.
namespace runtime {

/// Checks the domain of a function that is a formula, such as acosh.
inline void require_sign(Record x, long least, Message complaint) {
  if (cmp(x, 0) < least) fail(complaint);
}

constexpr long multiply(long a, long b) {
  long product = 0;
  for (; b != b >> 1; b >>= 1, a <<= 1) {
    if ((b & 1) != 0) product += a;
  }
  return b == 0 ? product : product - a;
}

struct Division {
  long quotient;
  long remainder;
};

constexpr Division divide(long a, long b) {
  if (b == 0) give_up("an integer is divided by zero");
  // On negative numbers, since the lowest long has no positive twin.
  long rest = a > 0 ? -a : a;
  const long divisor = b > 0 ? -b : b;
  const long half = (rest + 1) >> 1;
  long part = divisor;
  while (part >= half) part <<= 1;
  long quotient = 0;
  for (;; part >>= 1) {
    quotient <<= 1;
    if (rest <= part) {
      rest -= part;
      --quotient;
    }
    if (part == divisor) break;
  }
  return {(a ^ b) < 0 ? quotient : -quotient, a > 0 ? -rest : rest};
}

}  // namespace runtime
}  // namespace grossone::kernel

// What kernel.hpp needs from a compiler other than the machine's own: the types and constants that
// the machine's compiler has built in. It includes nothing, so that a program sees the same names
// under both.
//
// The machine is `default`, unless the whole program is compiled with -DGROSSONE_MACHINE=NAME.
#pragma once

#ifndef GROSSONE_MACHINE
#define GROSSONE_MACHINE default
#endif

// Nothing in this namespace is for a program's own use.
namespace grossone::kernel_host {

struct NamedMachine {
  const char* name;
  int length;
  int digit_bits;
  int precision;
};

constexpr NamedMachine machine_small{"small", 8, 32, 24};
constexpr NamedMachine machine_fpga{"fpga", 16, 64, 53};
constexpr NamedMachine machine_default{"default", 32, 64, 53};
constexpr NamedMachine machine_quad{"quad", 64, 128, 113};

#define GROSSONE_JOINED(a, b) a##b
#define GROSSONE_NAMED(name) GROSSONE_JOINED(machine_, name)
constexpr NamedMachine kChosen = GROSSONE_NAMED(GROSSONE_MACHINE);
#undef GROSSONE_NAMED
#undef GROSSONE_JOINED

/// Starts afresh with the machine of this name.
bool start(const char* name);
#ifndef GROSSONE_DEFINES_KERNEL  // the choice is the program's, and not the library's
// It comes before the program's globals, and so is initialised before them.
inline const bool kIsStarted = start(kChosen.name);
#endif

/// Sets the inexact flag if no digit holds this number.
void note_rounding(long whole);

/// A constant stays as it was written, since only the library can round it to a digit.
struct Value {
  enum class Form : int { terms, whole, decimal, grossone };
  struct Term {
    unsigned long low;
    unsigned long high;
    long power;
  };

  Form form = Form::whole;
  int count = 0;
  long whole = 0;
  double decimal = 0;
  long horizon = 0;
  Term terms[64]{};  // NOLINT(modernize-avoid-c-arrays)
};

}  // namespace grossone::kernel_host

namespace grossone::kernel {

namespace machine {
constexpr int kLength = kernel_host::kChosen.length;
constexpr int kDigitBits = kernel_host::kChosen.digit_bits;
constexpr int kPrecision = kernel_host::kChosen.precision;
constexpr int kMaxExponent = (1 << (kDigitBits - kPrecision - 1)) - 1;
constexpr int kMinExponent = 1 - kMaxExponent;
}  // namespace machine

/// A text in quotes.
struct Message {
  constexpr Message() = default;
  /// As a template it does not take 0, which is a number.
  template <class Char>
  constexpr Message(const Char* text) : text_(text) {}

  const char* text_ = nullptr;
};

namespace bare {

/// A number in the machine.
struct Record {
  constexpr Record() = default;
  constexpr Record(int whole) : Record(static_cast<long>(whole)) {}
  constexpr Record(long long whole) : Record(static_cast<long>(whole)) {}
  constexpr Record(long whole) : value_{.whole = whole} {
    if (!__builtin_is_constant_evaluated()) kernel_host::note_rounding(whole);
  }
  /// It stands for its shortest decimal, so 0.1 is a tenth on every machine.
  constexpr Record(double decimal)
      : value_{.form = kernel_host::Value::Form::decimal, .decimal = decimal} {}
  constexpr explicit Record(kernel_host::Value::Form form) : value_{.form = form} {}

  kernel_host::Value value_;
};

Record& operator+=(Record& a, const Record& b);
Record& operator-=(Record& a, const Record& b);
Record& operator*=(Record& a, const Record& b);
Record& operator/=(Record& a, const Record& b);

}  // namespace bare

// NOLINTNEXTLINE(readability-identifier-naming)
inline constexpr bare::Record G{kernel_host::Value::Form::grossone};

}  // namespace grossone::kernel

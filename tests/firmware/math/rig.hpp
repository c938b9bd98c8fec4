// One maths routine on a device, and MPFR as its oracle.
#pragma once

#include <fmt/core.h>
#include <gmpxx.h>
#include <mpfr.h>

#include "emu/isa.hpp"
#include "host/base/text/numeral.hpp"
#include "host/base/text/rational.hpp"
#include "host/device/asm/assembler.hpp"
#include "tests/support/harness.hpp"

namespace grossone::test {

struct Reply {
  Record value;
  Trap trap = Trap::none;
  std::string cause;
  bool inexact = false;
  std::uint64_t instructions = 0;
};

class Rig {
 public:
  Rig(const std::string& routine, const Machine& machine, Engine engine = Engine::fast)
      : program_(assemble({"rig.s", fmt::format(".include \"math/memo.s\"\n"
                                                ".include \"math/{0}.s\"\n"
                                                "memo: .records MEMO_RECORDS\n"
                                                "start: call {0}\n halt\n",
                                                routine)},
                          machine)),
        device_(make_device(engine, machine)),
        driver_(*device_) {
    driver_.load(program_);
  }

  Driver& driver() { return driver_; }

  Reply call(const Record& a, const Record& b = {}) { return run(a, b, -1); }
  Reply call_with_memo(const Record& a, const Record& b = {}) {
    return run(a, b, program_.address_of("memo"));
  }

 private:
  Reply run(const Record& a, const Record& b, std::int64_t memo) {
    driver_.set_record(1, a);
    driver_.set_record(2, b);
    driver_.set_integer(1, memo);
    driver_.write(Register::flags, 0);
    driver_.write(Register::pc, program_.entry);
    const std::uint64_t before = driver_.counter(kInstructionCounter);
    const Stop stop = driver_.run({.max_instructions = 1'000'000});
    EXPECT_NE(stop.reason, Stop::Reason::budget);
    if (stop.reason == Stop::Reason::halted) {
      // The rig's own call and halt are not the routine's.
      return {.value = driver_.record(1),
              .inexact = driver_.read(Register::flags) != 0,
              .instructions = driver_.counter(kInstructionCounter) - before - 2};
    }
    unwind();
    return {.trap = stop.trap, .cause = cause_of(stop, program_)};
  }

  /// Only a reset empties the call stack. Data memory is put back, as it would be after a `guard`.
  void unwind() {
    if (driver_.calls().size() < kStackDepth / 2) return;
    for (std::uint32_t i = 0; i < program_.records.size(); ++i) {
      program_.records[i] = driver_.record(kFirstMemorySlot + i);
    }
    driver_.load(program_);
  }

  Program program_;
  std::unique_ptr<Device> device_;
  Driver driver_;
};

struct Function {
  std::string name;
  int (*unary)(mpfr_ptr, mpfr_srcptr, mpfr_rnd_t) = nullptr;
  int (*binary)(mpfr_ptr, mpfr_srcptr, mpfr_srcptr, mpfr_rnd_t) = nullptr;
  double ulps = 4;

  /// Empty where the value is not real. Values far outside every format are clamped.
  [[nodiscard]] std::optional<mpq_class> operator()(const mpq_class& a, const mpq_class& b,
                                                    long bits) const {
    constexpr long kFar = 20000;
    mpfr_t x;
    mpfr_t y;
    mpfr_inits2(bits, x, y, nullptr);
    mpfr_set_q(x, a.get_mpq_t(), MPFR_RNDN);
    mpfr_set_q(y, b.get_mpq_t(), MPFR_RNDN);
    mpfr_clear_flags();
    unary != nullptr ? unary(x, x, MPFR_RNDN) : binary(x, x, y, MPFR_RNDN);
    std::optional<mpq_class> result;
    if (mpfr_nan_p(x) == 0 && mpfr_divby0_p() == 0) {
      if (mpfr_inf_p(x) != 0) mpfr_set_ui_2exp(x, 1, kFar, MPFR_RNDN);
      if (mpfr_zero_p(x) == 0) mpfr_set_exp(x, std::clamp(mpfr_get_exp(x), -kFar, kFar));
      mpfr_get_q(result.emplace().get_mpq_t(), x);
    }
    mpfr_clears(x, y, nullptr);
    return result;
  }
};

inline void PrintTo(const Function& function, std::ostream* out) { *out << function.name; }

inline int floored_mod(mpfr_ptr result, mpfr_srcptr a, mpfr_srcptr b, mpfr_rnd_t rounding) {
  const int ternary = mpfr_fmod(result, a, b, rounding);
  return mpfr_sgn(result) * mpfr_sgn(b) < 0 ? mpfr_add(result, result, b, rounding) : ternary;
}

inline std::vector<Function> functions() {
  return {{"exp", mpfr_exp, nullptr, 2},
          {"log", mpfr_log, nullptr, 2},
          {"sin", mpfr_sin, nullptr, 2},
          {"cos", mpfr_cos, nullptr, 2},
          {"atan", mpfr_atan, nullptr, 2},
          {"sqrt", mpfr_sqrt, nullptr, 0.5},
          {"erf", mpfr_erf, nullptr, 2},
          {"erfc", mpfr_erfc, nullptr, 2},
          {"expm1", mpfr_expm1},
          {"log1p", mpfr_log1p},
          {"log10", mpfr_log10},
          {"tan", mpfr_tan},
          {"asin", mpfr_asin},
          {"acos", mpfr_acos},
          {"sinh", mpfr_sinh},
          {"cosh", mpfr_cosh},
          {"tanh", mpfr_tanh},
          {"floor", mpfr_rint_floor, nullptr, 0},
          {"pow", nullptr, mpfr_pow},
          {"atan2", nullptr, mpfr_atan2},
          {"mod", nullptr, floored_mod, 0.5}};
}

inline Machine machine_with(Format format, int length) {
  return {.format = format, .length = length, .registers = 16};
}

}  // namespace grossone::test

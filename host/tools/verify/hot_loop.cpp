#include "host/tools/verify/hot_loop.hpp"

#include <algorithm>

namespace grossone::verify {
namespace {

// Records and registers below kFirstDense tend to hold scalars, and the others series.
constexpr int kFirstDense = 8;
constexpr int kLastDense = HotLoop::kRecords - 1;
constexpr int kLoopSeries = 6;
// x1 counts the rounds, x2 follows its lowest two bits, and x3 is 1 in every eighth round.
constexpr int kRound = 1;
constexpr int kQuick = 2;
constexpr int kRare = 3;
constexpr int kFirstFree = 4;
constexpr int kLastFree = 7;

}  // namespace

HotLoop::HotLoop(const Machine& machine, Random random)
    : machine_(machine),
      random_(random),
      program_{.format = machine.format, .length = machine.length},
      usual_count_(static_cast<int>(random_.between(2, machine.length))),
      extreme_(static_cast<int>(random_.one_of({0, 2, 10}))),
      simple_(static_cast<int>(random_.one_of({0, 20, 90}))) {
  for (std::uint32_t i = 0; i < kRecords; ++i) program_.records.push_back(record(i));

  const std::int64_t routine = here();
  for (int i = 0; i < 4; ++i) piece();
  emit(Opcode::ret);

  series_dump_ = static_cast<std::uint32_t>(here());
  emit(Opcode::sdigit, 1);
  emit(Opcode::out, 1);
  emit(Opcode::degree, 0, 0, 0, machine.length - 1);
  for (int series = 0; series < kLoopSeries; ++series) {
    emit(Opcode::sget, 1, 0, 0, series);
    emit(Opcode::out, 1);
  }
  emit(Opcode::halt);

  program_.entry = static_cast<std::uint32_t>(here());
  emit(Opcode::iadd, kRound, kRound, 0, 1);
  emit(Opcode::iand, kQuick, kRound, 0, 3);
  emit(Opcode::iand, kRare, kRound, 0, 7);
  emit(Opcode::iadd, kRare, kRare, 0, 1);
  emit(Opcode::ishr, kRare, kRare, 0, 3);
  if (random_.percent(70)) emit(Opcode::guard, 0, 0, 0, program_.entry);
  for (int r = 1; r < kRecords; ++r) emit(Opcode::ld, r, 0, 0, r);
  emit(Opcode::degree, 0, 0, 0, machine.length - 1);
  for (int series = 0; series < kLoopSeries; ++series) {
    emit(Opcode::sput, kFirstDense + series, 0, 0, series);
  }
  for (int i = 0; i < 24; ++i) {
    if (random_.percent(8)) emit_with_value(Opcode::call, 0, 0, routine);
    piece();
  }
  emit(Opcode::jump, 0, 0, 0, program_.entry);
}

Bits HotLoop::digit() {
  const Format format = machine_.format;
  const Bits sign = random_.percent(50) ? 0 : sign_bit(format);
  if (random_.percent(simple_)) return sign | power_of_two(format, random_.below(2));
  Bits fraction = random_.bits();
  fraction = (fraction << 64 | random_.bits()) % (Bits{1} << (precision(format) - 1));
  const int top = max_exponent(format);
  const std::int64_t exponent = random_.percent(extreme_)
                                    ? random_.one_of({top, top, top / 2, 63, -top / 2, -top})
                                    : random_.between(-3, 3);
  return sign | power_of_two(format, static_cast<int>(exponent)) | fraction | 1;
}

Record HotLoop::record(std::uint32_t address) {
  const bool odd = random_.percent(12);
  std::int64_t count = address < kFirstDense ? 1 : usual_count_;
  if (odd) count = random_.one_of({0, 0, 1, 2, random_.between(1, machine_.length)});
  Power power = odd || address == kLastDense ? random_.between(-2, 1) * kPowerUnit : 0;
  if (odd && random_.percent(10)) power += kPowerUnit / 2;
  const bool gaps = count > 1 && random_.percent(20);
  Record result;
  for (; count > 0; --count, power -= kPowerUnit) {
    if (!gaps || random_.percent(70)) result.terms.push_back({digit(), power});
  }
  if (address == kLastDense - 1 || (odd && random_.percent(30))) result.horizon = power;
  return result;
}

void HotLoop::emit(Opcode opcode, int a, int b, int c, std::int64_t immediate) {
  program_.code.push_back(
      encode({opcode, static_cast<std::uint8_t>(a), static_cast<std::uint8_t>(b),
              static_cast<std::uint8_t>(c), immediate}));
}

/// v is the value, or now and then one or a few more.
void HotLoop::emit_with_value(Opcode opcode, int a, int b, std::int64_t value) {
  emit(opcode, a, b, static_cast<int>(random_.one_of({0, 0, 0, 0, kRare, kQuick})), value);
}

int HotLoop::scalar_source() { return random_.below(kFirstDense); }

int HotLoop::any_source() {
  return random_.percent(25) ? scalar_source() : kFirstDense + random_.below(kFirstDense);
}

void HotLoop::piece() {
  const int choice = random_.below(100);
  if (choice < 30) {
    scalar_piece();
  } else if (choice < 33) {
    cancelling_piece();
  } else if (choice < 58) {
    record_piece();
  } else if (choice < 73) {
    series_piece();
  } else if (choice < 87) {
    integer_piece();
  } else {
    branch_piece();
  }
}

void HotLoop::scalar_piece() {
  using enum Opcode;
  const int a = 1 + random_.below(kFirstDense - 1);
  const int b = scalar_source();
  const int c = scalar_source();
  const auto x = static_cast<int>(random_.between(kFirstFree, kLastFree));
  const int top = max_exponent(machine_.format);
  switch (random_.below(12)) {
    case 0: return emit(random_.pick(std::array{mov, neg, mag, exact, head, tail}), a, b);
    case 1: return emit(random_.pick(std::array{expo, fix, lead, horizon, count}), x, b);
    case 2: return emit(cmp, x, b, c);
    case 3: return emit(real, a, 0, x, random_.between(-2, 2));
    case 4: return emit_with_value(scale, a, b, random_.one_of({-2, 1, 3, top - 1, 1 - top}));
    case 5: return emit_with_value(ld, a, 0, b);
    case 6: return emit_with_value(st, b, 0, random_.below(2));
    case 7: return emit(div, a, b, std::max(c, 1));
    default: return emit(random_.pick(std::array{add, sub, mul, mac}), a, b, c);
  }
}

void HotLoop::record_piece() {
  using enum Opcode;
  const int a = kFirstDense + random_.below(kFirstDense);
  const int scalar = 1 + random_.below(kFirstDense - 1);
  const int b = any_source();
  const int c = any_source();
  const Power power = -random_.below(random_.percent(50) ? 3 : usual_count_) * kPowerUnit;
  switch (random_.below(12)) {
    case 0: return emit(random_.pick(std::array{mov, neg, mag, exact, tail, weight}), a, b);
    case 1: return emit_with_value(shift, a, b, power);
    case 2: return emit_with_value(trunc, a, b, power - kPowerUnit);
    case 3: return emit_with_value(Opcode::digit, scalar, b, power);
    case 4: return emit(eval, scalar, b, scalar_source());
    case 5: return emit_with_value(ld, a, 0, kFirstDense + random_.below(kFirstDense - 2));
    case 6: return emit_with_value(st, b, 0, kFirstDense);
    case 7: return emit(random_.percent(50) ? mul : mac, a, scalar, c);
    case 8: return emit(random_.percent(50) ? mul : mac, a, b, scalar);
    case 9: return emit(out, b);
    default: return emit(random_.percent(50) ? add : sub, a, b, c);
  }
}

/// A difference of two series, of which only the first or the last digit is left in rare rounds.
void HotLoop::cancelling_piece() {
  using enum Opcode;
  const int address = kFirstDense + 1 + random_.below(4);
  const int a = kFirstDense + random_.below(kFirstDense - 1);
  emit(shift, a, 1, 0, random_.one_of({0, 1 - usual_count_}) * kPowerUnit);
  emit(ld, a + 1, 0, 0, address + 1);
  emit(add, a + 1, a + 1, a);
  emit(ld, a, 0, kRare, address);
  emit(sub, a, a, a + 1);
  emit(count, kFirstFree, a);
  emit(lead, kFirstFree + 1, a);
  emit(iout, 0, 0, kFirstFree);
  emit(iout, 0, 0, kFirstFree + 1);
}

void HotLoop::series_piece() {
  using enum Opcode;
  const auto series = [&] { return static_cast<std::uint32_t>(random_.below(kLoopSeries)); };
  const auto set_degree = [&] {
    const std::int64_t any = random_.below(machine_.length - 1);
    emit_with_value(degree, 0, 0, random_.one_of({0, any, any, usual_count_ - 1}));
  };
  set_degree();
  if (random_.percent(50)) {
    const int source = any_source();
    emit_with_value(sput, source, 0, series());
  }
  for (std::int64_t left = random_.one_of({1, 3, 6, 16}); left > 0; --left) {
    if (random_.percent(10)) set_degree();
    if (random_.percent(12)) {
      const int source = any_source();
      emit(sput, source, 0, 0, series());
    }
    const Opcode opcode =
        random_.pick(std::array{sadd, ssub, sscale, sterm, snext, smag, sdot, stail, sinner});
    program_.code.push_back(
        encode(three_address(opcode, {series(), series(), opcode == smag ? 0 : series()})));
  }
  const bool whole = random_.percent(50);
  const int a = 1 + random_.below(kFirstDense - 1) + (whole ? kFirstDense : 0);
  emit_with_value(whole ? sget : sdigit, a, 0, series());
}

void HotLoop::integer_piece() {
  using enum Opcode;
  const auto a = static_cast<int>(random_.between(kFirstFree, kLastFree));
  const int b = random_.below(kLastFree + 1);
  const int c = random_.below(kLastFree + 1);
  const std::int64_t word = random_.one_of({0, 1, 2, 3, 4, 5, 6, machine_.data_words - 1});
  switch (random_.below(10)) {
    case 0: return emit_with_value(ild, a, 0, word);
    case 1: return emit_with_value(ist, b, 0, word);
    case 2: return random_.percent(50) ? emit(getflags, a) : emit(setflags, 0, 0, kRare, 1);
    case 3: return random_.percent(50) ? emit(unguard) : emit(guard, 0, 0, 0, here() + 1);
    default: {
      const Opcode opcode = random_.pick(std::array{iadd, isub, iand, ior, ixor, ishl, ishr});
      return emit(opcode, a, b, c, random_.one_of({0, 1, -1, 70, kMaxImmediate}));
    }
  }
}

void HotLoop::branch_piece() {
  using enum Opcode;
  const Opcode opcode = random_.pick(std::array{ibeq, ibne, iblt, ibge, beq, bne, blt, bge, bterm});
  const int a = opcode >= beq && random_.percent(20) ? any_source() : scalar_source();
  const int b = opcode == bterm ? 0 : scalar_source();
  emit(opcode, a, b, 0, here() + 2);
  scalar_piece();
}

}  // namespace grossone::verify

#include "host/tools/verify/operands.hpp"

#include <algorithm>

namespace grossone::verify {
namespace {

Bits random_fraction(Random& random, int bits) {
  const Bits all = (Bits{1} << bits) - 1;
  const Bits high = random.bits();
  const Bits noise = (high << 64 | random.bits()) & all;
  const Bits low_run = all >> random.below(bits + 1);
  const Bits one = Bits{1} << random.below(bits);
  return random.pick(std::initializer_list<Bits>{0, all, 1, all - 1, one, all ^ one, one | 1,
                                                 low_run, all ^ low_run, noise & low_run,
                                                 noise & ~low_run, noise, noise});
}

Power random_lead(Random& random, Power span) {
  const Power near = random.between(0, 3);
  switch (random.below(20)) {
    case 0: return kMaxPower - near;
    case 1: return -kMaxPower + span + near;
    case 2: return kMaxPower / 2 + near;
    case 3: return -kMaxPower / 2 + span - near;
    case 4: return random.between(-kMaxPower + span, kMaxPower);
    case 5: return -127 * kPowerUnit + span - (near - 1) * kPowerUnit;
    case 6: return random.between(-4 * kPowerUnit, 4 * kPowerUnit);
    case 7: return random.between(-kPowerUnit, kPowerUnit);
    case 8:
    case 9:
    case 10: return random.between(-4, 3) * kPowerUnit;
    default: return 0;
  }
}

Power random_horizon(Random& random, Power below) {
  const Power gap = random.one_of({1, kPowerUnit, kPowerUnit, kPowerUnit, 2 * kPowerUnit,
                                   kPowerUnit / 2, 40 * kPowerUnit, 2 * kMaxPower});
  return std::max(below - gap, kNoHorizon + (below > -kMaxPower ? 1 : 0));
}

}  // namespace

Bits random_digit(Random& random, Format format, DigitKind kind) {
  const int bits = precision(format) - 1;
  const int bias = max_exponent(format);
  Bits fraction = random_fraction(random, bits);
  std::int64_t field = bias + random.between(-2, 2);
  switch (kind) {
    case DigitKind::unit:
      fraction = 0;
      field = bias;
      break;
    case DigitKind::small:
      field = bias + random.between(0, 2);
      fraction = Bits{random.bits() % (1U << (field - bias))} << (bits - (field - bias));
      break;
    case DigitKind::ordinary: fraction ^= random_fraction(random, bits); break;
    case DigitKind::ties: field -= random.one_of({0, 0, bits, bits + 1, bits / 2}); break;
    case DigitKind::patterns: field = random.between(0, 2L * bias); break;
    case DigitKind::tiny: field = random.one_of({0, 0, 0, 1, 2, bits}); break;
    case DigitKind::huge: field = 2L * bias - random.one_of({0, 0, 0, 0, 0, 0, 1, bits + 1}); break;
    case DigitKind::root: field += random.one_of({bias / 2, -bias / 2, -(bias + bits) / 2}); break;
    case DigitKind::whole: field += random.one_of({0, 62, random.below(64)}); break;
  }
  const Bits size = std::max<Bits>(static_cast<Bits>(field) << bits | fraction, 1);
  return random.percent(50) ? size | sign_bit(format) : size;
}

Bits random_digit(Random& random, Format format) {
  return random_digit(random, format, static_cast<DigitKind>(random.below(kDigitKinds)));
}

Record random_record(Random& random, const Machine& machine, DigitKind favoured) {
  const int length = machine.length;
  const int few = std::min(length, 6);
  const std::int64_t count = random.one_of({0, 0, 1, 1, 2, 3, random.between(1, few), few / 2,
                                            random.between(1, length), length, length});
  // Steps of two interleave with their neighbours, and uneven ones rarely meet another's.
  const Power step = random.one_of({kPowerUnit, kPowerUnit, kPowerUnit, kPowerUnit, kPowerUnit,
                                    2 * kPowerUnit, kPowerUnit / 2, 1, kMaxPower / 128});
  const int spread = random.percent(30) ? 3 : 1;
  int kind = random.percent(45) ? random.below(3) : random.below(kDigitKinds + 1);
  if (random.percent(65)) kind = static_cast<int>(favoured);

  Record record;
  Power power = 0;
  for (std::int64_t i = 0; i < count; ++i) {
    if (i > 0) power -= step * random.between(1, spread);
    const Bits digit = kind == kDigitKinds
                           ? random_digit(random, machine.format)
                           : random_digit(random, machine.format, static_cast<DigitKind>(kind));
    record.terms.push_back({digit, power});
  }
  const Power lead = std::clamp(random_lead(random, -power), -kMaxPower - power, kMaxPower);
  for (Term& term : record.terms) term.power += lead;
  if (random.percent(45)) record.horizon = random_horizon(random, lead + power);
  return record;
}

Record related_record(Random& random, const Machine& machine, Record other) {
  if (random.percent(40)) {
    for (Term& term : other.terms) term.digit ^= sign_bit(machine.format);
  }
  if (other.terms.empty()) return other;
  const auto chosen = other.terms.begin() + random.below(std::ssize(other.terms));
  switch (random.below(8)) {
    case 0: chosen->digit = random_digit(random, machine.format); break;
    case 1: chosen->digit ^= magnitude(machine.format, chosen->digit) > 1 ? 1U : 2U; break;
    case 2: other.terms.erase(chosen); break;
    case 3:
    case 5:
    case 6:
      other.horizon = chosen->power;
      other.terms.erase(chosen, other.terms.end());
      break;
    case 4:
      other.horizon = other.exact() ? random_horizon(random, other.terms.back().power) : kNoHorizon;
      break;
    default: break;
  }
  return other;
}

std::int64_t random_integer(Random& random) {
  const std::uint64_t noise = random.bits();
  const std::uint64_t one = std::uint64_t{1} << random.below(64);
  const auto near = static_cast<std::uint64_t>(random.between(-2, 2));
  const std::uint64_t size = random.pick(std::initializer_list<std::uint64_t>{
      near, one + near, one | noise % one, noise, noise << random.below(64),
      one | one >> random.one_of({23, 24, 25, 52, 53, 54}), kMaxPower + near});
  return static_cast<std::int64_t>(random.percent(50) ? size : -size);
}

}  // namespace grossone::verify

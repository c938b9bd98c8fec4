// Record instructions on dense records. The operands' shapes are guarded, so the result has the
// shape that it had in the trace, unless a digit at one of its ends vanishes.
//
// rsi and rdi point at the operands' digits, rdx at the result's, and r8 at a slot of data memory.
#include <algorithm>
#include <bit>

#include "emu/fast/x86/emitter.hpp"

namespace grossone::fast::x86 {
namespace {

Mem digit_at(const Gp& digits, int index) { return ptr(digits, index * kDigitBytes); }

Mem digits_of(const Mem& slot) { return slot.cloneAdjusted(offsetof(Slot, digits)); }

int end_of(Shape shape) { return shape.count() == 0 ? -kExact : shape.lead() + shape.count(); }

}  // namespace

bool Emitter::on_records() {
  const Instruction& instruction = step().instruction;
  switch (instruction.opcode) {
    case Opcode::ld:
    case Opcode::st: return transfer();
    case Opcode::mov:
    case Opcode::neg:
    case Opcode::mag:
    case Opcode::exact:
    case Opcode::shift:
    case Opcode::trunc: return map_digits();
    case Opcode::digit: return select_digit();
    case Opcode::eval: return evaluate();
    case Opcode::add:
    case Opcode::sub:
    case Opcode::mul:
    case Opcode::mac: return combine();
    case Opcode::sput: return put_series();
    case Opcode::sget:
    case Opcode::sdigit: return get_series();
    case Opcode::bterm: require_shape(instruction.a, step().a); return true;
    case Opcode::lead:
    case Opcode::horizon:
      require_shape(instruction.b, step().b);
      set_integer(step().integer);
      return true;
    default: return false;
  }
}

/// Stores at rdx what `compute` leaves in ymm0 for each position, and zeros to the end of a vector.
template <class Compute>
void Emitter::fill(int count, Compute compute) {
  for (int i = 0; i < count || i * kDigitBytes % target_.vector_bytes != 0; i += kLanes) {
    if (i < count) {
      compute(i);
    } else {
      as_.vxorpd(reg::xmm0, reg::xmm0, reg::xmm0);
    }
    as_.vmovapd(digit_at(reg::rdx, i), reg::ymm0);
  }
}

/// Clears the lanes of ymm0 from `count` on.
void Emitter::keep_lanes(int count) {
  if (count >= kLanes) return;
  as_.vxorpd(reg::xmm1, reg::xmm1, reg::xmm1);
  as_.vblendpd(reg::ymm0, reg::ymm1, reg::ymm0, (1 << count) - 1);
}

void Emitter::require_term(const Mem& digit) {
  as_.mov(reg::rax, digit);
  as_.add(reg::rax, reg::rax);
  as_.jz(failure());
}

void Emitter::set_shape(const Mem& slot, Shape shape) {
  as_.mov(reg::rax, std::bit_cast<std::uint64_t>(shape));
  as_.mov(slot, reg::rax);
}

void Emitter::note_result() {
  forget(step().instruction.a);
  shapes_.at(step().instruction.a) = step().result;
}

/// Copies from rsi, with the signs that the instruction gives. `cut` says that more digits follow.
void Emitter::copy_digits(const Mem& slot, Shape shape, bool cut) {
  const Opcode opcode = step().instruction.opcode;
  set_shape(slot, shape);
  as_.mov(reg::rdx, digits_of(slot));
  fill(shape.count(), [&](int i) {
    as_.vmovupd(reg::ymm0, digit_at(reg::rsi, i));
    if (opcode == Opcode::neg) as_.vxorpd(reg::ymm0, reg::ymm0, in_core(&core_.frame.sign));
    if (opcode == Opcode::mag) as_.vandpd(reg::ymm0, reg::ymm0, in_core(&core_.frame.magnitude));
    if (cut) keep_lanes(shape.count() - i);
  });
}

bool Emitter::transfer() {
  const Instruction& instruction = step().instruction;
  Mem slot = qword_ptr(reg::r8);
  if (instruction.c == 0) {
    slot = slot_of(static_cast<int>(kFirstMemorySlot + instruction.immediate));
  } else {
    load_value(reg::r8);
    as_.cmp(reg::r8, in_core(&core_.records.memory_in_use));
    as_.jae(failure());
    as_.imul(reg::r8, reg::r8, sizeof(Slot));
    as_.add(reg::r8, in_core(&core_.records.memory));
  }
  if (instruction.opcode == Opcode::st) {
    if (is_scalar(step().a)) {
      store_scalar(slot, scalar(instruction.a));
    } else {
      point_at_digits(reg::rsi, instruction.a, step().a);
      copy_digits(slot, step().a, false);
    }
  } else if (is_scalar(step().b)) {
    define(load_scalar(slot));
  } else {
    require_shape(slot, step().b);
    as_.mov(reg::rsi, digits_of(slot));
    copy_digits(slot_of(instruction.a), step().b, false);
    note_result();
  }
  return true;
}

bool Emitter::map_digits() {
  const Instruction& instruction = step().instruction;
  const Shape from = step().b;
  const Shape result = step().result;
  const int count = result.count();
  const bool cut = count < from.count();
  if (cut && std::max(result.horizon() - from.lead(), 0) != count) return false;
  if (info(instruction.opcode).c == Operand::value) require_value();
  point_at_digits(reg::rsi, instruction.b, from);
  if (cut && count > 1) require_term(digit_at(reg::rsi, count - 1));
  copy_digits(slot_of(instruction.a), result, cut);
  note_result();
  return true;
}

bool Emitter::select_digit() {
  const Shape from = step().b;
  const auto index = static_cast<int>(-step().value / kPowerUnit) - from.lead();
  require_value();
  point_at_digits(reg::rsi, step().instruction.b, from);
  if (index < 0 || index >= from.count()) {
    define(zero());
  } else {
    const Xmm result = fresh();
    as_.vmovsd(result, digit_at(reg::rsi, index));
    define(result);
  }
  return true;
}

bool Emitter::evaluate() {
  const Instruction& instruction = step().instruction;
  const Shape from = step().b;
  if (from.count() <= 0 || !is_scalar(step().c)) return false;
  point_at_digits(reg::rsi, instruction.b, from);
  const Xmm point = scalar(instruction.c);
  const Xmm result = fresh();
  const int last = instruction.c == 0 ? 0 : from.count() - 1;
  as_.vmovsd(result, digit_at(reg::rsi, last));
  for (int i = last - 1; i >= -from.lead(); --i) {
    as_.vmulsd(result, result, point);
    if (i >= 0) as_.vaddsd(result, result, digit_at(reg::rsi, i));
  }
  require_finite(result, failure());
  define(result);
  return true;
}

/// sum + factor * row or sum - row, where the operands that have digits begin at the same order.
bool Emitter::combine() {
  const Instruction& instruction = step().instruction;
  const Opcode opcode = instruction.opcode;
  struct Part {
    int record;
    Shape shape;
  };
  Part sum{instruction.b, step().b};
  Part row{instruction.c, step().c};
  Part factor = sum;
  const bool scaled = opcode == Opcode::mul || opcode == Opcode::mac;
  if (scaled) {
    if (factor.shape != kFinite) std::swap(factor, row);
    if (factor.shape != kFinite) return false;
    sum = opcode == Opcode::mac ? Part{instruction.a, step().a} : Part{0, kZero};
  }
  const int lead = row.shape.lead();
  const int horizon = std::min(sum.shape.horizon(), row.shape.horizon());
  const int count = std::min(std::max(end_of(sum.shape), end_of(row.shape)), horizon) - lead;
  if (sum.shape.sparse() || row.shape.count() <= 0 || count <= 0 ||
      (sum.shape.count() > 0 && sum.shape.lead() != lead) ||
      step().result != Shape{lead, count, horizon}) {
    return false;
  }

  point_at_digits(reg::rsi, sum.record, sum.shape);
  point_at_digits(reg::rdi, row.record, row.shape);
  if (scaled) {
    require_shape(factor.record, kFinite);
    as_.vbroadcastsd(reg::ymm2, scalar(factor.record));
  }
  as_.mov(reg::rdx, in_core(&core_.records.spare));
  as_.vxorpd(reg::xmm3, reg::xmm3, reg::xmm3);
  fill(count, [&](int i) {
    if (i >= row.shape.count()) {
      as_.vxorpd(reg::xmm0, reg::xmm0, reg::xmm0);
    } else if (scaled) {
      as_.vmulpd(reg::ymm0, reg::ymm2, digit_at(reg::rdi, i));
    } else {
      as_.vmovapd(reg::ymm0, digit_at(reg::rdi, i));
    }
    if (opcode == Opcode::sub) as_.vxorpd(reg::ymm0, reg::ymm0, in_core(&core_.frame.sign));
    if (i < sum.shape.count()) as_.vaddpd(reg::ymm0, reg::ymm0, digit_at(reg::rsi, i));
    if (count < std::max(sum.shape.count(), row.shape.count())) keep_lanes(count - i);
    // x - x is +0, unless x has overflowed.
    as_.vsubpd(reg::ymm1, reg::ymm0, reg::ymm0);
    as_.vorpd(reg::ymm3, reg::ymm3, reg::ymm1);
  });
  as_.vptest(reg::ymm3, reg::ymm3);
  as_.jnz(failure());
  require_term(digit_at(reg::rdx, 0));
  require_term(digit_at(reg::rdx, count - 1));

  const Mem slot = slot_of(instruction.a);
  as_.mov(reg::rax, digits_of(slot));
  as_.mov(in_core(&core_.records.spare), reg::rax);
  as_.mov(digits_of(slot), reg::rdx);
  set_shape(slot, step().result);
  note_result();
  return true;
}

// Only a constant address is sure to be in use.
bool Emitter::put_series() {
  const Instruction& instruction = step().instruction;
  const Shape from = step().a;
  if (instruction.c != 0) return false;
  const auto row = static_cast<int>(core_.state.series.offset(step().value));
  const int degree = step().before.degree;
  const bool held = is_scalar(from);
  const Xmm first = held ? scalar(instruction.a) : reg::xmm0;
  if (!held) point_at_digits(reg::rsi, instruction.a, from);
  for (int j = 0; j <= degree; ++j) {
    const int i = j - from.lead();
    const Mem to = ptr(kSeries, row + j * kDigitBytes);
    if (held && j == 0) {
      as_.vmovsd(to, first);
    } else if (held || i < 0 || i >= from.count()) {
      as_.mov(qword_ptr(kSeries, row + j * kDigitBytes), 0);
    } else if (i % kLanes == 0 && j + kLanes - 1 <= degree) {
      as_.vmovapd(reg::ymm0, digit_at(reg::rsi, i));
      as_.vmovupd(to, reg::ymm0);
      j += kLanes - 1;
    } else {
      as_.mov(reg::rax, digit_at(reg::rsi, i));
      as_.mov(to, reg::rax);
    }
  }
  for (int digit = row; digit <= row + degree * kDigitBytes; digit += kDigitBytes) {
    if (Holder* stale = holder_of_digit(digit)) *stale = {};
    note_store(digit);
  }
  if (held) holders_.at(copy_of(first).id()).digit = row;
  return true;
}

bool Emitter::get_series() {
  const Instruction& instruction = step().instruction;
  const SeriesStore& store = core_.state.series;
  const int degree = step().before.degree;
  if (instruction.c != 0) {
    if (instruction.opcode != Opcode::sdigit) return false;
    load_value(reg::r8);
    as_.cmp(reg::r8, in_core(&store.in_use()));
    as_.jae(failure());
    as_.imul(reg::r8, reg::r8, store.offset(1) - store.offset(0));
    const Xmm result = fresh();
    as_.vmovsd(result,
               ptr(kSeries, reg::r8, 0, static_cast<int>(store.offset(0)) + degree * kDigitBytes));
    define(result);
    return true;
  }
  const auto row = static_cast<int>(store.offset(step().value));
  if (instruction.opcode == Opcode::sdigit || degree == 0) {
    const int digit = row + degree * kDigitBytes;
    if (const Holder* holder = holder_of_digit(digit)) {
      define(copy_of(use(*holder)));
    } else {
      const Xmm result = fresh();
      as_.vmovsd(result, ptr(kSeries, digit));
      define(result);
    }
    return true;
  }
  if (step().result != Shape{0, degree + 1, kExact}) return false;
  as_.lea(reg::rsi, ptr(kSeries, row));
  require_term(digit_at(reg::rsi, 0));
  require_term(digit_at(reg::rsi, degree));
  copy_digits(slot_of(instruction.a), step().result, true);
  note_result();
  return true;
}

}  // namespace grossone::fast::x86

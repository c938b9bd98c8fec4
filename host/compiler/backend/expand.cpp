// The integer operations that the machine lacks, in terms of those that it has.
#include <bit>

#include "host/compiler/backend/passes.hpp"

namespace grossone::ir {
namespace {

class Expander {
 public:
  Expander(Module& module, Function& function) : module_(module), function_(function) {}

  void operator()(const Instruction& at, List<Instruction>& code) {
    code_ = &code;
    line_ = at.line;
    const std::int64_t by = at.c.offset;
    const bool by_power_of_two =
        at.c.is_number() && by > 0 && std::has_single_bit<std::uint64_t>(by);
    if (at.op == kMultiply && at.c.is_number()) {
      const std::size_t before = code_->size();
      const Reg product = times(at.b, by);
      code_->size() > before ? void(code_->back().a = at.a)
                             : add(move(kInteger, at.a, {product}, line_));
    } else if (at.op == kMultiply) {
      add(function_.new_call({module_.multiply, {{at.b}, at.c}, {at.a}}, line_));
    } else if (at.op >= kDivide && by_power_of_two) {
      divide(at);
    } else if (at.op >= kDivide) {
      List<Reg> results{at.a, function_.new_reg(kInteger)};
      if (at.op == kRemainder) std::swap(results[0], results[1]);
      add(function_.new_call({module_.divide, {{at.b}, at.c}, results}, line_));
    } else {
      add(at);
    }
  }

 private:
  void add(Instruction at) {
    function_.each_value(at, [&](Value& value) {
      // Half of the range is left for an object's address.
      if (value.offset >= -kMaxImmediate / 2 && value.offset <= kMaxImmediate / 2) return;
      const Reg wide = function_.new_reg(kInteger);
      code_->push_back({Opcode::ild, wide, 0, module_.literal(value.offset), line_});
      value = {value.reg == 0 ? wide : compute(Opcode::iadd, wide, {value.reg}), 0, value.object};
    });
    code_->push_back(at);
  }

  Reg compute(Opcode op, Reg b, Value c) {
    const Reg result = function_.new_reg(kInteger);
    add({op, result, b, c, line_});
    return result;
  }

  /// By Horner's rule, on binary digits of -1, 0 and 1 of which no two neighbours are both set.
  Reg times(Reg x, std::int64_t factor) {
    if (factor == 0 || factor == 1) return factor == 0 ? 0 : x;
    if (factor == -1) return compute(Opcode::isub, 0, {x});
    if (const int zeros = std::countr_zero<std::uint64_t>(factor); zeros > 0) {
      return compute(Opcode::ishl, times(x, factor >> zeros), number(zeros));
    }
    const Opcode op = (factor & 3) == 3 ? Opcode::isub : Opcode::iadd;
    return compute(
        op, times(x, fold(Opcode::iadd, factor, op == Opcode::isub ? 1 : -1).value_or(0)), {x});
  }

  /// A shift rounds down, so a negative number is first moved towards zero.
  void divide(const Instruction& at) {
    const std::int64_t mask = at.c.offset - 1;
    const Reg sign = compute(Opcode::ishr, at.b, number(63));
    if (at.op == kDivide && mask == 1)
      return add({Opcode::ishr, at.a, compute(Opcode::isub, at.b, {sign}), number(1), line_});
    const Reg bias = compute(Opcode::iand, sign, number(mask));
    const Reg moved = compute(Opcode::iadd, at.b, {bias});
    if (at.op == kDivide) {
      add({Opcode::ishr, at.a, moved, number(std::popcount<std::uint64_t>(mask)), line_});
    } else {
      add({Opcode::isub, at.a, compute(Opcode::iand, moved, number(mask)), {bias}, line_});
    }
  }

  Module& module_;
  Function& function_;
  List<Instruction>* code_ = nullptr;
  SourceLine line_;
};

}  // namespace

void expand(Module& module, Function& function) { function.rewrite(Expander(module, function)); }

}  // namespace grossone::ir

// Writes a function of the intermediate form, from its first instruction to its last.
#pragma once

#include "host/compiler/backend/ir.hpp"

namespace grossone::ir {

/// What is written where nothing can reach it is dropped.
class Writer {
 public:
  explicit Writer(Function function);

  void set_line(SourceLine line) { line_ = line; }
  void emit(Opcode op, Reg a = 0, Reg b = 0, Value c = {}) {
    if (current_ != kNone) code_.push_back({op, a, b, c, line_});
  }
  /// Into a new register.
  Value compute(Opcode op, Reg b, Value c = {});
  void set(Reg reg, Value value);
  Reg new_reg(Bank bank) { return out_.new_reg(bank); }
  /// Returns the callee's first result, or 0.
  Reg call(const Module& module, FunctionId callee, List<Value> arguments = {});
  /// An instruction with three addresses of series.
  void emit_series(Opcode op, List<Value> addresses);

  BlockId new_block();
  /// Goes on in this block. Returns false if nothing reaches it.
  bool start(BlockId block);
  void end(Opcode op, Reg a, Reg b, BlockId taken, BlockId otherwise = kNone);
  void jump(BlockId to) { end(Opcode::jump, 0, 0, to); }
  void leave() { end(Opcode::ret, 0, 0, kNone); }
  Function& function() { return out_; }

 protected:
  Block& close();

  Function out_;
  SourceLine line_;
  BlockId current_ = kNone;
  BlockId handler_ = kNone;
  List<std::uint8_t> reached_;

 private:
  List<Instruction> code_;
};

}  // namespace grossone::ir

#include "host/compiler/backend/writer.hpp"

#include <utility>

namespace grossone::ir {

Writer::Writer(Function function) : out_(std::move(function)), line_(out_.line) {
  const BlockId entry = new_block();
  reached_[entry] = 1;
  start(entry);
}

Value Writer::compute(Opcode op, Reg b, Value c) {
  const Reg result = new_reg(row_of(op).writes_record() ? kRecord : kInteger);
  emit(op, result, b, c);
  return {result};
}

void Writer::set(Reg reg, Value value) {
  const Instruction at = move(out_.banks[reg], reg, value, line_);
  emit(at.op, at.a, at.b, at.c);
}

Reg Writer::call(const Module& module, FunctionId callee, List<Value> arguments) {
  Call site{callee, std::move(arguments)};
  const Function& target = module.functions[callee];
  for (const Reg result : target.results) site.results.push_back(new_reg(target.banks[result]));
  const Reg first = site.results.empty() ? 0 : site.results.front();
  emit(Opcode::call, 0, 0, out_.new_call(std::move(site), line_).c);
  return first;
}

void Writer::emit_series(Opcode op, List<Value> addresses) {
  emit(op, 0, 0, out_.new_call({.arguments = std::move(addresses)}, line_).c);
}

BlockId Writer::new_block() {
  reached_.push_back(0);
  return out_.new_block(kNone);
}

bool Writer::start(BlockId block) {
  jump(block);
  if (reached_[block] == 0) return false;
  current_ = block;
  out_.blocks[block].handler = handler_;
  out_.layout.push_back(block);
  return true;
}

Block& Writer::close() {
  Block& block = out_.blocks[std::exchange(current_, kNone)];
  block.code = code_;
  code_.clear();
  return block;
}

void Writer::end(Opcode op, Reg a, Reg b, BlockId taken, BlockId otherwise) {
  if (current_ == kNone) return;
  emit(op, a, b);
  close().next = {taken, otherwise};
  for (const BlockId next : {taken, otherwise}) {
    if (next != kNone) reached_[next] = 1;
  }
}

}  // namespace grossone::ir

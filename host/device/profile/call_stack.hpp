// The device's call stack, followed from its retirements.
#pragma once

#include <optional>
#include <vector>

#include "emu/device.hpp"
#include "emu/isa.hpp"

namespace grossone {

/// What an instruction is in the table; null for an illegal word.
inline const InstructionInfo* instruction_of(const Retirement& retired) {
  const std::optional<Instruction> instruction = decode(retired.word);
  return instruction ? &info(instruction->opcode) : nullptr;
}

class CallStack {
 public:
  /// The addresses of the calls in progress, outermost first.
  [[nodiscard]] const std::vector<std::uint32_t>& sites() const { return sites_; }

  /// Calls `left` with the site of each call that this instruction ends. True if it begins one.
  template <class Left>
  bool follow(const Retirement& retired, const InstructionInfo* instruction, Left left) {
    const auto cut_to = [&](std::size_t depth) {
      for (; sites_.size() > depth; sites_.pop_back()) left(sites_.back());
    };
    if (retired.trap != Trap::none || instruction == nullptr) {
      if (guard_depth_ && catchable(retired.trap)) {
        cut_to(*guard_depth_);
        guard_depth_.reset();
      }
      return false;
    }
    switch (instruction->opcode) {
      case Opcode::call: sites_.push_back(retired.pc); return true;
      case Opcode::ret: cut_to(sites_.empty() ? 0 : sites_.size() - 1); break;
      case Opcode::guard: guard_depth_ = sites_.size(); break;
      case Opcode::unguard: guard_depth_.reset(); break;
      default: break;
    }
    return false;
  }

 private:
  std::vector<std::uint32_t> sites_;
  std::optional<std::size_t> guard_depth_;
};

}  // namespace grossone

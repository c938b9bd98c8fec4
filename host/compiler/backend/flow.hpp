// The flow of control and of values through a function.
#pragma once

#include <bit>

#include "host/compiler/backend/ir.hpp"

namespace grossone::ir {

class BitSet {
 public:
  explicit BitSet(std::size_t size = 0) : words_(size / 64 + 1) {}

  void add(std::size_t i) { words_[i / 64] |= std::uint64_t{1} << i % 64; }
  /// Of the members from `first` to `last`.
  [[nodiscard]] bool has_any(std::size_t first, std::size_t last) const;
  void add(std::size_t first, std::size_t last);

 private:
  List<std::uint64_t> words_;
};

/// For each block, the ways into it. A trap counts as two, so that one means "from one block's
/// end".
List<int> count_entries(const Function& function);
/// For each register, the instructions that write it. A parameter has one.
List<int> count_writes(Function& function);

/// Renumbers the registers without gaps.
void compact(Function& function);
/// Skips blocks that only jump, drops those that nothing reaches, and joins straight runs.
void tidy_blocks(Function& function);

/// Places in the layout, from the target of a backward jump to the last such jump.
struct Loop {
  std::size_t first = 0;
  std::size_t last = 0;
};
/// An outer one comes before those inside it.
List<Loop> find_loops(const Function& function);

/// The registers whose values are needed at the start of each block. Finding them removes the pure
/// instructions whose results nothing needs.
class Liveness {
 public:
  explicit Liveness(Function& function);

  /// Those that are needed at the start of one of `blocks`, and of none of `others`.
  template <class Visit>
  void each_at(std::array<BlockId, 2> blocks, std::array<BlockId, 2> others, Visit visit) const {
    for (std::size_t i = 0; i < width_; ++i) {
      for (std::uint64_t word = word_at(blocks, i) & ~word_at(others, i); word != 0;
           word &= word - 1)
        visit(regs_[64 * i + std::countr_zero(word)]);
    }
  }
  [[nodiscard]] bool is_needed(Reg reg, BlockId id) const {
    const std::size_t i = numbers_[reg] / 64;
    return numbers_[reg] < regs_.size() &&
           (at_start_[id * width_ + i] >> numbers_[reg] % 64 & 1) != 0;
  }

 private:
  [[nodiscard]] std::uint64_t word_at(std::array<BlockId, 2> blocks, std::size_t i) const {
    return (blocks[0] == kNone ? 0 : at_start_[blocks[0] * width_ + i]) |
           (blocks[1] == kNone ? 0 : at_start_[blocks[1] * width_ + i]);
  }
  void number_registers();
  /// Returns whether more is needed at the block's start than was known.
  bool walk_back(BlockId id, bool remove);

  Function& function_;
  /// Most registers live within one block. The others come first here, and only they take room in
  /// `at_start_`, in `width_` words for each block.
  List<Reg> regs_;
  List<std::uint32_t> numbers_;
  std::size_t width_ = 0;
  List<std::uint64_t> at_start_;
  List<std::uint64_t> live_;
};

}  // namespace grossone::ir

// The flow of control and of values through a function.
#pragma once

#include <bit>

#include "host/compiler/backend/ir.hpp"

namespace grossone::ir {

class BitSet {
 public:
  explicit BitSet(std::size_t size = 0) : words_(size / 64 + 1) {}

  [[nodiscard]] bool has(std::size_t i) const { return (words_[i / 64] >> i % 64 & 1) != 0; }
  void add(std::size_t i) { words_[i / 64] |= std::uint64_t{1} << i % 64; }
  void remove(std::size_t i) { words_[i / 64] &= ~(std::uint64_t{1} << i % 64); }
  /// Of the members from `first` to `last`.
  [[nodiscard]] bool has_any(std::size_t first, std::size_t last) const;
  void add(std::size_t first, std::size_t last);
  void add(const BitSet& other);
  void clear() { std::ranges::fill(words_, 0); }
  bool operator==(const BitSet&) const = default;

  template <class Visit>
  void each(Visit visit) const {
    for (std::size_t i = 0; i < words_.size(); ++i) {
      for (std::uint64_t word = words_[i]; word != 0; word &= word - 1) {
        visit(static_cast<Reg>(64 * i + std::countr_zero(word)));
      }
    }
  }

 private:
  std::vector<std::uint64_t> words_;
};

/// For each block, the ways into it. A trap counts as two, so that one means "from one block's
/// end".
std::vector<int> count_entries(const Function& function);
/// For each register, the instructions that write it. A parameter has one.
std::vector<int> count_writes(Function& function);

/// Skips blocks that only jump, drops those that nothing reaches, and joins straight runs.
void tidy_blocks(Function& function);

/// Places in the layout, from the target of a backward jump to the last such jump.
struct Loop {
  std::size_t first = 0;
  std::size_t last = 0;
};
/// An outer one comes before those inside it.
std::vector<Loop> find_loops(const Function& function);

/// Removes pure instructions whose results nothing needs. Returns, for each block, the registers
/// whose values at its start are needed.
std::vector<BitSet> remove_dead_code(Function& function);

}  // namespace grossone::ir

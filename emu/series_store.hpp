// Series memory: a row of dense digits beside each record of data memory.
#pragma once

#include <cstddef>
#include <cstring>
#include <vector>

#include "emu/isa.hpp"
#include "emu/machine.hpp"

namespace grossone {

/// Digits are in the host's own format, for the fast engine's kernels. Before each row lies a block
/// of zeros, and the row is padded to whole blocks. Series come into use from the lowest up, so
/// those that a program leaves alone cost nothing.
class SeriesStore {
 public:
  explicit SeriesStore(const Machine& machine)
      : digit_bytes_(static_cast<std::size_t>(width(machine.format) / 8)),
        stride_(digit_bytes_ * kBlockTerms *
                static_cast<std::size_t>((machine.length - 1) / kBlockTerms + 2)) {}

  /// Brings the series into use, which may move them all.
  void reach(std::uint32_t series) {
    if (series < in_use_) return;
    in_use_ = series + 1;
    bytes_.resize(in_use_ * stride_);
  }
  /// A reference, since translated code reads it.
  [[nodiscard]] const std::uint64_t& in_use() const { return in_use_; }

  /// Where the digits of a series begin, from `bytes()`.
  [[nodiscard]] std::size_t offset(std::uint64_t series) const {
    return series * stride_ + digit_bytes_ * kBlockTerms;
  }
  std::byte* bytes() { return bytes_.data(); }

  [[nodiscard]] Bits read(std::uint32_t series, int index) const {
    if (series >= in_use_) return 0;
    if (digit_bytes_ == sizeof(std::uint64_t)) return load<std::uint64_t>(series, index);
    if (digit_bytes_ == sizeof(std::uint32_t)) return load<std::uint32_t>(series, index);
    return load<Bits>(series, index);
  }
  void write(std::uint32_t series, int index, Bits digit) {
    reach(series);
    std::memcpy(bytes() + offset(series) + static_cast<std::size_t>(index) * digit_bytes_, &digit,
                digit_bytes_);
  }

 private:
  template <class Word>
  [[nodiscard]] Word load(std::uint32_t series, int index) const {
    Word word = 0;
    std::memcpy(&word, &bytes_[offset(series) + static_cast<std::size_t>(index) * sizeof word],
                sizeof word);
    return word;
  }

  std::size_t digit_bytes_;
  std::size_t stride_;
  std::uint64_t in_use_ = 0;
  std::vector<std::byte> bytes_;
};

}  // namespace grossone

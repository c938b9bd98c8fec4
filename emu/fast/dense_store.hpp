// The fast engine's record registers and data memory.
//
// A dense record is an array of digits at consecutive whole powers. Its positions are counted as
// orders: order k is the power -k. Any other record is kept as it is, for the general path.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>

#include "emu/record_store.hpp"

namespace grossone::fast {

/// A dense record's lead and horizon lie within this, so that no kernel can overflow a power.
inline constexpr int kMaxOrder = 2000;
/// The horizon of an exact record. Adding an order to it leaves it above kExact / 2.
inline constexpr int kExact = 0x4000;
inline constexpr int kVectorBytes = 64;

/// Digit i has order lead + i. The first and the last are not zero; those between may be, and those
/// that fill up the last vector are. With no digits, the lead is the horizon.
class Shape {
 public:
  Shape() = default;
  constexpr Shape(int lead, int count, int horizon)
      : bits_(std::uint64_t{static_cast<std::uint16_t>(count)} |
              std::uint64_t{static_cast<std::uint16_t>(lead)} << 16 |
              static_cast<std::uint64_t>(horizon) << 32) {}

  [[nodiscard]] constexpr int count() const { return static_cast<std::int16_t>(bits_); }
  [[nodiscard]] constexpr int lead() const { return static_cast<std::int32_t>(bits_) >> 16; }
  [[nodiscard]] constexpr int horizon() const { return static_cast<std::int32_t>(bits_ >> 32); }
  [[nodiscard]] constexpr bool exact() const { return horizon() == kExact; }
  [[nodiscard]] constexpr bool sparse() const { return count() < 0; }
  constexpr bool operator==(const Shape&) const = default;

 private:
  std::uint64_t bits_;  // one word, so that the common shapes are told by one comparison
};

inline constexpr Shape kZero{kExact, 0, kExact};
inline constexpr Shape kFinite{0, 1, kExact};
inline constexpr Shape kSparse{0, -1, 0};

struct Slot {
  Shape shape;
  /// Room for one digit more than a record holds, aligned to a vector. A kernel may load, and then
  /// mask off, up to two such lengths before and after it.
  void* digits;
};

/// Slots come into use from the lowest up, so memory that a program leaves alone costs nothing.
class DenseStore final : public RecordStore {
 public:
  explicit DenseStore(const Machine& machine);

  const Record& read(std::uint32_t slot, Record& scratch) const override;
  void write(std::uint32_t slot, const Record& record) override;
  void clear() override;

  /// Brings the slot into use. Its address holds until the next `clear`.
  Slot& reach(std::uint32_t slot);
  /// Copies the shape and the dense digits.
  void copy(Slot& to, const Slot& from) const;

  // What the kernels work on.
  Slot* memory = nullptr;
  std::uint64_t memory_in_use = 0;
  /// A result is built here and then changes places with its register's digits, so an instruction
  /// that has to give up has changed nothing.
  void* spare = nullptr;
  /// Belongs to no register.
  Slot backup{};

 private:
  struct Free {
    void operator()(void* block) const { std::free(block); }
  };

  [[nodiscard]] std::byte* buffer(std::size_t index) const;
  [[nodiscard]] Shape shape_of(const Record& record) const;

  Format format_;
  int length_;
  std::size_t digit_bytes_;
  std::size_t stride_;
  std::unique_ptr<Slot[]> slots_;
  std::unique_ptr<std::byte, Free> pool_;
  std::uint32_t in_use_ = 0;
  std::vector<Record> sparse_;
};

}  // namespace grossone::fast

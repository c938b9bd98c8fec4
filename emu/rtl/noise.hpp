// The random choices of a noisy bus.
#pragma once

#include <cstdint>

namespace grossone::rtl {

class Noise {
 public:
  /// The seed 0 makes the bus quiet, and then nothing may be drawn.
  explicit Noise(std::uint64_t seed) : state_(seed) {}

  [[nodiscard]] bool quiet() const { return state_ == 0; }
  std::uint32_t word() {
    state_ = (state_ * 6364136223846793005U + 1442695040888963407U) | 1U;
    return static_cast<std::uint32_t>(state_ >> 32);
  }
  std::uint32_t below(std::uint32_t count) {
    return static_cast<std::uint32_t>(std::uint64_t{word()} * count >> 32);
  }

 private:
  std::uint64_t state_;
};

}  // namespace grossone::rtl

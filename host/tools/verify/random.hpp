// Seeded choices that are the same on every host, which the standard's distributions are not.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <random>

namespace grossone::verify {

/// Callers draw in separate statements or in braces, since arguments are evaluated in any order.
class Random {
 public:
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0) {
    std::seed_seq words{seed & UINT32_MAX, seed >> 32, stream & UINT32_MAX, stream >> 32};
    engine_.seed(words);
  }

  std::uint64_t bits() { return engine_(); }
  /// Both ends included.
  std::int64_t between(std::int64_t low, std::int64_t high) {
    return low + static_cast<std::int64_t>(bits() % static_cast<std::uint64_t>(high - low + 1));
  }
  int below(std::int64_t count) { return static_cast<int>(between(0, count - 1)); }
  bool percent(int chance) { return below(100) < chance; }

  template <class Items>
  auto pick(const Items& items) {
    return *std::next(std::begin(items), below(std::ssize(items)));
  }
  std::int64_t one_of(std::initializer_list<std::int64_t> items) { return pick(items); }

 private:
  std::mt19937_64 engine_;
};

}  // namespace grossone::verify

// The hash in stored files, which unlike std::hash is the same on every host.
#pragma once

#include <cstdint>
#include <string_view>

namespace grossone {

/// 64-bit FNV-1a.
class Fnv1a {
 public:
  /// One round, which the standard gives a byte.
  constexpr Fnv1a& add(std::uint64_t number) {
    value_ = (value_ ^ number) * 0x100000001b3;
    return *this;
  }
  constexpr Fnv1a& add(std::string_view bytes) {
    for (const char byte : bytes) add(static_cast<unsigned char>(byte));
    return *this;
  }
  [[nodiscard]] constexpr std::uint64_t value() const { return value_; }

 private:
  std::uint64_t value_ = 0xcbf29ce484222325;
};

}  // namespace grossone

// The part of `Lanes` that the compiler's generic vectors give on any host.
#pragma once

#include "emu/fast/dense.hpp"

namespace grossone::fast {

/// `Host` is a type of the including file's own, which keeps this code apart from other hosts'.
template <class Digit, int kBytes, class Host>
struct VectorLanes {
  using Real = Digit;
  using Lane = std::conditional_t<sizeof(Real) == 4, std::int32_t, std::int64_t>;
  using Vector [[gnu::vector_size(kBytes)]] = Real;
  using Mask [[gnu::vector_size(kBytes)]] = Lane;
  static constexpr int kWidth = kBytes / sizeof(Real);
  static constexpr bool kSlides = false;

  static Vector splat(Real x) { return x - Vector{}; }
  static Vector only(Real x) { return Vector{x}; }

  /// All ones in the lanes before n.
  static Mask before(std::ptrdiff_t n) {
    struct Edge {
      constexpr Edge() {
        for (int i = 0; i < kLaneReach; ++i) lanes[i] = -1;
      }
      Lane lanes[2 * kLaneReach + kWidth]{};
    };
    static constexpr Edge kEdge{};
    Mask mask;
    std::memcpy(&mask, kEdge.lanes + kLaneReach - n, sizeof mask);
    return mask;
  }

  static Vector first(Vector vector, std::ptrdiff_t n) {
    return reinterpret_cast<Vector>(reinterpret_cast<Mask>(vector) & before(n));
  }

  static Vector between(Vector vector, std::ptrdiff_t from, std::ptrdiff_t to) {
    return reinterpret_cast<Vector>(reinterpret_cast<Mask>(vector) & before(to) & ~before(from));
  }

  static Vector window(const Real* digits, std::ptrdiff_t start, int count) {
    Vector vector;
    std::memcpy(&vector, digits + start, sizeof vector);
    return between(vector, -start, count - start);
  }

  struct Watch {
    /// Zero times a digit is a zero, unless the digit is not finite.
    void see(Vector vector) { seen |= reinterpret_cast<Mask>(vector * 0); }
    [[nodiscard]] bool overflowed() const { return Host::any(seen << 1); }
    Mask seen{};
  };
};

}  // namespace grossone::fast

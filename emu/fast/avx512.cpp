// The kernels for x86-64 with AVX-512 F and DQ. Eight binary32 digits already fit an AVX2 vector.
#include <immintrin.h>

#include "emu/fast/record_handlers.hpp"

namespace grossone::fast {
namespace {

struct LaneMasks {
  constexpr LaneMasks() {
    for (int n = 1; n <= kLaneReach; ++n) before[kLaneReach + n] = (1U << std::min(n, 8)) - 1;
  }
  __mmask8 before[2 * kLaneReach + 1]{};
};

struct Avx512Lanes {
  using Real = double;
  using Vector [[gnu::vector_size(64)]] = double;
  static constexpr int kWidth = 8;
  static constexpr bool kSlides = true;

  static Vector splat(Real x) { return _mm512_set1_pd(x); }
  static Vector only(Real x) { return Vector{x}; }

  static __mmask8 before(std::ptrdiff_t n) {
    static constexpr LaneMasks kMasks;
    return kMasks.before[kLaneReach + n];
  }

  static Vector first(Vector vector, std::ptrdiff_t n) {
    return _mm512_maskz_mov_pd(before(n), vector);
  }

  /// Two aligned loads, which stores can be forwarded to, and a rotation.
  static Vector window(const Real* digits, std::ptrdiff_t start, int count) {
    const Real* aligned = digits + (start & -kWidth);
    const __m512i index = __m512i{0, 1, 2, 3, 4, 5, 6, 7} + (start & (kWidth - 1));
    return _mm512_maskz_permutex2var_pd(before(count - start) & ~before(-start),
                                        _mm512_load_pd(aligned), index,
                                        _mm512_load_pd(aligned + kWidth));
  }

  /// The last kLanes of `low`, then the first lanes of `high`.
  template <int kLanes>
  static Vector slide(Vector low, Vector high) {
    constexpr int kFrom = kWidth - kLanes;
    return __builtin_shufflevector(low, high, kFrom, kFrom + 1, kFrom + 2, kFrom + 3, kFrom + 4,
                                   kFrom + 5, kFrom + 6, kFrom + 7);
  }

  struct Watch {
    static constexpr int kNanOrInfinite = 0x99;
    void see(Vector vector) {
      seen = _kor_mask8(seen, _mm512_fpclass_pd_mask(vector, kNanOrInfinite));
    }
    [[nodiscard]] bool overflowed() const { return _kortestz_mask8_u8(seen, seen) == 0; }
    __mmask8 seen = 0;
  };
};

}  // namespace

void add_avx512_handlers(Handlers& handlers, Format format) {
  if (format == Format::binary32) add_avx2_handlers(handlers, format);
  if (format == Format::binary64) add_record_handlers<Avx512Lanes>(handlers);
}

}  // namespace grossone::fast

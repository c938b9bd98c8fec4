// The kernels for x86-64 with AVX2.
#include <immintrin.h>

#include "emu/fast/record_handlers.hpp"
#include "emu/fast/vector_lanes.hpp"

namespace grossone::fast {
namespace {

struct Avx2 {
  template <class Mask>
  static bool any(Mask mask) {
    const auto bits = reinterpret_cast<__m256i>(mask);
    return _mm256_testz_si256(bits, bits) == 0;
  }
};

template <class Real>
struct Avx2Lanes : VectorLanes<Real, 32, Avx2> {
  using Base = VectorLanes<Real, 32, Avx2>;
  using Base::kWidth;
  using typename Base::Vector;

  /// Two aligned loads, which stores can be forwarded to, and a rotation in 32-bit parts.
  static Vector window(const Real* digits, std::ptrdiff_t start, int count) {
    using Parts [[gnu::vector_size(32)]] = std::int32_t;
    const auto* aligned = reinterpret_cast<const __m256*>(digits + (start & -kWidth));
    const Parts index =
        Parts{0, 1, 2, 3, 4, 5, 6, 7} + static_cast<int>(start & (kWidth - 1)) * (8 / kWidth);
    const auto from = reinterpret_cast<__m256i>(index);
    const __m256 both = _mm256_blendv_ps(_mm256_permutevar8x32_ps(aligned[0], from),
                                         _mm256_permutevar8x32_ps(aligned[1], from),
                                         reinterpret_cast<__m256>(index << 28));
    return Base::between(reinterpret_cast<Vector>(both), -start, count - start);
  }
};

}  // namespace

void add_avx2_handlers(Handlers& handlers, Format format) {
  if (format == Format::binary32) add_record_handlers<Avx2Lanes<float>>(handlers);
  if (format == Format::binary64) add_record_handlers<Avx2Lanes<double>>(handlers);
}

}  // namespace grossone::fast

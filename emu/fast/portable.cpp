// The kernels for any host: 16-byte vectors, and binary128 one digit at a time.
#include <cfloat>

#include "emu/fast/record_handlers.hpp"
#include "emu/fast/vector_lanes.hpp"

namespace grossone::fast {
namespace {

struct AnyHost {
  template <class Mask>
  static bool any(Mask mask) {
    return std::bit_cast<Bits>(mask) != 0;
  }
};

struct QuadLanes {
#if LDBL_MANT_DIG == 113
  using Real = long double;
#else
  using Real = __float128;
#endif
  using Vector = Real;
  static constexpr int kWidth = 1;
  static constexpr bool kSlides = false;

  static Real splat(Real x) { return x; }
  static Real only(Real x) { return x; }
  static Real first(Real x, std::ptrdiff_t n) { return n > 0 ? x : 0; }
  static Real window(const Real* digits, std::ptrdiff_t start, int count) {
    return start >= 0 && start < count ? digits[start] : 0;
  }

  struct Watch {
    void see(Real x) { seen |= !is_finite(Format::binary128, std::bit_cast<Bits>(x)); }
    [[nodiscard]] bool overflowed() const { return seen; }
    bool seen = false;
  };
};

}  // namespace

void add_portable_handlers(Handlers& handlers, Format format) {
  if (format == Format::binary32) add_record_handlers<VectorLanes<float, 16, AnyHost>>(handlers);
  if (format == Format::binary64) add_record_handlers<VectorLanes<double, 16, AnyHost>>(handlers);
  if (format == Format::binary128) add_record_handlers<QuadLanes>(handlers);
}

}  // namespace grossone::fast

// The host's floating-point environment, which a library's user may have changed.
#pragma once

#include <cfenv>

namespace grossone::fast {

/// While it lives: round to nearest, subnormals kept, no exception unmasked, flags clear.
class DefaultFloatEnvironment {
 public:
  DefaultFloatEnvironment() {
    std::fegetenv(&saved_);
    std::fesetenv(FE_DFL_ENV);
  }
  DefaultFloatEnvironment(const DefaultFloatEnvironment&) = delete;
  DefaultFloatEnvironment& operator=(const DefaultFloatEnvironment&) = delete;
  ~DefaultFloatEnvironment() { std::fesetenv(&saved_); }

 private:
  std::fenv_t saved_{};
};

inline bool host_rounded() { return std::fetestexcept(FE_INEXACT) != 0; }

inline void forget_host_rounding() {
  if (host_rounded()) std::feclearexcept(FE_INEXACT);
}

/// False under Valgrind, for one.
inline bool host_reports_rounding() {
  const DefaultFloatEnvironment environment;
  volatile double third = 1;
  third = third / 3;
  return host_rounded();
}

}  // namespace grossone::fast

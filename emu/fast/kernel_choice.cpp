#include <fmt/core.h>

#include <cstdlib>

#include "emu/error.hpp"
#include "emu/fast/fast_device.hpp"

namespace grossone {

std::string_view name_of(Kernels kernels) {
  constexpr std::array<std::string_view, 4> kNames{"general", "portable", "avx2", "avx512"};
  return kNames.at(static_cast<std::size_t>(kernels));
}

std::vector<Kernels> available_kernels() {
  std::vector<Kernels> kernels{Kernels::general, Kernels::portable};
#ifdef __x86_64__
  if (!__builtin_cpu_supports("avx2")) return kernels;
  kernels.push_back(Kernels::avx2);
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) {
    kernels.push_back(Kernels::avx512);
  }
#endif
  return kernels;
}

Kernels default_kernels() {
  const std::vector<Kernels> available = available_kernels();
  const char* wanted = std::getenv("GROSSONE_KERNELS");
  if (wanted == nullptr || *wanted == '\0') return available.back();
  std::string names;
  for (const Kernels kernels : available) {
    if (name_of(kernels) == wanted) return kernels;
    names += fmt::format("{}{}", names.empty() ? "" : ", ", name_of(kernels));
  }
  throw InputError(fmt::format("GROSSONE_KERNELS is '{}', but this host has: {}", wanted, names));
}

}  // namespace grossone

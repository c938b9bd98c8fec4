// The fast engine: instruction-level, with no timing.
#pragma once

#include <vector>

#include "emu/device.hpp"

namespace grossone {

/// How dense records are computed. Every choice gives the same bits.
enum class Kernels : std::uint8_t {
  general,  ///< none: each instruction takes the general path
  portable,
  avx2,
  avx512,
};

std::string_view name_of(Kernels kernels);
/// Those that this host can run, the fastest last.
std::vector<Kernels> available_kernels();
/// The fastest, or the one that GROSSONE_KERNELS names. Throws InputError if that is not available.
Kernels default_kernels();

/// How many instructions took the slowest and the fastest way.
struct PathCounts {
  std::uint64_t general = 0;
  std::uint64_t translated = 0;
};

inline constexpr std::uint64_t kNeverTranslate = UINT64_MAX;
/// So many instructions cost about as much as the first translations, which a shorter run never
/// earns back.
inline constexpr std::uint64_t kUsualWarmUp = 200'000;

struct FastOptions {
  /// With AVX2 or AVX-512 kernels, hot code is also translated: see translator.hpp.
  Kernels kernels = default_kernels();
  /// The visits after which a place is hot. Translating an instruction costs about as much as
  /// interpreting it this often.
  std::uint64_t translate_after = 50;
  PathCounts* counts = nullptr;
  /// The instructions that the device interprets before it looks for hot code.
  std::uint64_t warm_up = 0;
};

std::unique_ptr<Device> make_fast_device(const Machine& machine, const FastOptions& options = {});

}  // namespace grossone

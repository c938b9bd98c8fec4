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

/// `general_steps`, if given, counts the instructions that took the general path. A program is
/// translated (see translator.hpp) once it has run `translate_after` instructions.
std::unique_ptr<Device> make_fast_device(const Machine& machine,
                                         Kernels kernels = default_kernels(),
                                         std::uint64_t* general_steps = nullptr,
                                         std::uint64_t translate_after = 4096);

}  // namespace grossone

// The cycle and rtl engines are shared libraries, loaded on first use. That keeps SystemC, which
// defines `main`, out of programs that do not want it, and lets the RTL be built for any machine.
#pragma once

#include "emu/device.hpp"

namespace grossone {

/// Throws InputError, saying how to build it, if the library is missing.
std::unique_ptr<Device> make_plugin_device(Engine engine, const Machine& machine,
                                           const DeviceOptions& options);

}  // namespace grossone

/// What each library exports. The caller owns the device.
extern "C" [[gnu::visibility("default")]] grossone::Device* grossone_make_device(
    const grossone::Machine& machine, const grossone::DeviceOptions& options);

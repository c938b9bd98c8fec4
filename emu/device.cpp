#include "emu/device.hpp"

#include "emu/error.hpp"
#include "emu/fast/fast_device.hpp"
#include "emu/plugin.hpp"

namespace grossone {

std::unique_ptr<Device> make_device(Engine engine, const Machine& machine,
                                    const DeviceOptions& options) {
  validate(machine);
  if (engine != Engine::rtl && !options.wave_file.empty()) {
    throw InputError("only the RTL has signals to record: add --engine rtl to --wave");
  }
  if (engine == Engine::fast) return make_fast_device(machine, {.warm_up = kUsualWarmUp});
  return make_plugin_device(engine, machine, options);
}

}  // namespace grossone

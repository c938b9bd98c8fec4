// The one policy by which a program is fitted to a machine: build it for `room`, and run it where
// `place` says.
#pragma once

#include <optional>

#include "emu/device.hpp"
#include "host/device/asm/program.hpp"

namespace grossone {

/// Where the user asked for a program to run.
struct Target {
  Machine machine;
  Engine engine = Engine::fast;
  /// Whether the memories may be larger than the machine's. That changes no digit.
  bool may_grow = false;

  /// For a model. A machine that the user chose is a limit, and so is the hardware that `rtl`
  /// plays.
  static Target for_model(const std::optional<Machine>& chosen, Engine engine = Engine::fast);

  /// The machine to build for. What does not fit even this throws CapacityError.
  [[nodiscard]] Machine room() const;
};

struct Placement {
  Machine machine;
  Engine engine = Engine::fast;
  /// What the user must be told, if the engine is not the one that was asked for.
  std::string notice;

  [[nodiscard]] std::unique_ptr<Device> make() const { return make_device(engine, machine); }
};

/// The target's machine, with each memory doubled until it holds the program. Only `rtl` cannot
/// follow, since it is built for one machine, so `fast` stands in for it with a notice.
Placement place(const Target& target, const Program& program);

}  // namespace grossone

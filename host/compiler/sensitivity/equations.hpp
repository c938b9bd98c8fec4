// The variational equations of an extended model, and what firmware/ode/sensitivity needs beside
// them to take the sensitivities across switches and events.
#pragma once

#include "host/compiler/sensitivity/tangents.hpp"
#include "host/compiler/switches.hpp"

namespace grossone::sensitivity {

/// A switch, or an event's condition.
struct Level {
  compiler::Switch::Kind kind = compiler::Switch::Kind::bound;
  /// Its value, its rate, and its derivative by each perturbation. Empty for a bound.
  std::vector<Handle> values;
};

/// A constant with a switch in it, such as abs(p).
struct Kink {
  /// Not 0 if it is at the switch, and a perturbation moves it.
  Handle reached = 0;
  int line = 0;
};

struct Equations {
  /// Of the states that follow the model's own.
  std::vector<Handle> slopes;
  std::vector<Kink> kinks;

  std::vector<Level> levels;
  /// For each perturbation, the derivative of the start.
  std::vector<Handle> start_shifts;
  /// For each perturbation and each relay, the rate of the level's derivative.
  std::vector<Handle> drifts;
};

/// `graph` came from the model's, and `switches` were found in it with `sides_only`. Takes every
/// Op::perturbed out of it.
Equations add_equations(Rewriter& graph, const Model& model,
                        std::span<const compiler::Switch> switches);

}  // namespace grossone::sensitivity

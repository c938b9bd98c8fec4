// Derivatives of a model's expressions by one of its perturbations.
#pragma once

#include "host/compiler/rewriter.hpp"
#include "host/model/model.hpp"

namespace grossone::sensitivity {

using compiler::Handle;
using compiler::Rewriter;

/// How many of the model's states are its own. Each perturbation adds as many sensitivities.
inline std::size_t own_states(const Model& model) {
  return model.states.size() / (1 + model.perturbations.size());
}

/// The state that holds the derivative of the model's own `state` by perturbation `direction`.
inline std::uint32_t state_of(const Model& model, std::size_t direction, std::size_t state) {
  return static_cast<std::uint32_t>(own_states(model) * (1 + direction) + state);
}

/// The derivative of each of `roots` by perturbation `direction`. The time stands still, unless it
/// is that of an event: then it moves by Op::slope number `direction`.
std::vector<Handle> add_tangents(Rewriter& out, const Model& model, std::size_t direction,
                                 std::span<const Handle> roots, bool at_event = false);

}  // namespace grossone::sensitivity

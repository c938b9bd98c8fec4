// Finds the events that can make a solution bounce, so that it can come to rest on their surfaces.
#pragma once

#include "host/compiler/rewriter.hpp"
#include "host/model/model.hpp"

namespace grossone::compiler {

/// What firmware/ode/contacts.hpp needs of such an event.
struct Contact {
  using Vector = std::vector<Event::Assignment>;

  int event = 0;
  /// Of its condition, along the solution.
  Handle rate = 0;
  /// The change of the states that adds 1 to the rate, in the direction of the event's jump.
  Vector push;
  /// The least change that adds 1 to the condition.
  Vector normal;
  /// The rate after the event over that before.
  Handle restitution = 0;
};

/// The model's nodes are the rewriter's handles.
std::vector<Contact> find_contacts(Rewriter& rewriter, const Model& model);

/// The condition, or its base if it is an odd power: that has the same sign, and no flat root.
NodeId plain_condition(const Graph& graph, const Event& event);

/// Whether the event assigns a state that its own condition reads.
bool resets_own_condition(const Graph& graph, const Event& event);

}  // namespace grossone::compiler

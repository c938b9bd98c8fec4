#include "host/compiler/sensitivity/tangents.hpp"

#include <fmt/core.h>

#include "emu/error.hpp"
#include "host/compiler/rates.hpp"

namespace grossone::sensitivity {

std::vector<Handle> add_tangents(Rewriter& out, const Model& model, std::size_t direction,
                                 std::span<const Handle> roots, bool at_event) {
  const Perturbation& by = model.perturbations[direction];
  const auto further = [&](NodeId place, std::size_t offset) {
    return out.sum(place, out.number(std::to_string(offset)));
  };
  const auto sources = [&](const Node& node,
                           std::span<const NodeId> known) -> std::optional<NodeId> {
    const auto [a, b, c] = node.inputs;
    switch (node.op) {
      case Op::perturbed:
        return node.index == direction ? out.sum(known[a], out[by.size]) : known[a];
      case Op::state:
        return out.add({.op = Op::state, .index = state_of(model, direction, node.index)});
      case Op::time:
        if (!at_event) return std::nullopt;
        return out.add({.op = Op::slope, .index = static_cast<std::uint32_t>(direction)});
      case Op::lookup:
        if (by.table_offset == 0) return std::nullopt;
        return out.make(Op::lookup, further(a, by.table_offset));
      case Op::past:
        if (!out.is_number(known[b], "0")) {
          throw InputError(fmt::format("{}: there is no sensitivity to the length of a delay",
                                       model.where(node.line)));
        }
        return out.make(Op::past, further(a, by.past_offset), b);
      default: return std::nullopt;
    }
  };
  return compiler::add_derivatives(out, roots, sources);
}

}  // namespace grossone::sensitivity

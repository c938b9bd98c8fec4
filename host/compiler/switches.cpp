#include "host/compiler/switches.hpp"

#include <map>

#include "host/compiler/logic.hpp"
#include "host/model/literal.hpp"

namespace grossone::compiler {
namespace {

/// For each node, whether it is made from such an operation.
std::vector<bool> moved_by(Op source, const Graph& graph) {
  std::vector<bool> moved;
  for (NodeId id = 0; id < graph.size(); ++id) {
    bool result = graph[id].op == source;
    for (int i = 0; i < arity(graph[id].op); ++i) result = result || moved[graph[id].inputs.at(i)];
    moved.push_back(result);
  }
  return moved;
}

struct Surface {
  NodeId level = 0;
  /// The model's own quantity has the other sign.
  bool reversed = false;
};

/// Takes off signs and literal factors, and puts the two sides of a difference in a fixed order.
Surface surface_of(Rewriter& out, NodeId quantity) {
  Surface surface{quantity};
  const auto sign_of = [&](NodeId id) { return sgn(literal_value(out.graph(), id).value_or(0)); };
  for (;;) {
    const Node node = out.graph()[surface.level];
    const auto [a, b, c] = node.inputs;
    if (node.op == Op::negate) {
      surface = {a, !surface.reversed};
    } else if ((node.op == Op::multiply || node.op == Op::divide) && sign_of(b) != 0) {
      surface = {a, surface.reversed != (sign_of(b) < 0)};
    } else if (node.op == Op::multiply && sign_of(a) != 0) {
      surface = {b, surface.reversed != (sign_of(a) < 0)};
    } else if (node.op == Op::subtract && out.is_number(b, "0")) {
      surface.level = a;
    } else if (node.op == Op::subtract && a > b) {
      surface = {out.difference(b, a), !surface.reversed};
    } else {
      return surface;
    }
  }
}

/// floor, mod and atan2 jump too. The floor and the remainder of a state are made of relays.
class Jumps {
 public:
  Jumps(Rewriter& rewriter, std::vector<Switch>& switches) : out_(rewriter), switches_(switches) {}

  void expose(std::span<const Handle> roots, bool sides_only) {
    const std::vector<bool> needed = out_.needed_by(roots);
    const std::vector<bool> moved = moved_by(Op::state, out_.graph());
    out_.pass([&](NodeId old, const Node& node) {
      const NodeId value = out_.add(node);
      if (!needed[old] || out_.old().constant(old)) return value;
      line_ = node.line;
      return sides_only ? with_sides(node, value) : with_reports(node, value, moved[old]);
    });
  }

 private:
  NodeId with_reports(const Node& node, NodeId value, bool moved) {
    const auto [a, b, c] = node.inputs;
    const NodeId one = out_.number("1");
    if (node.op == Op::atan2) return report(value, a);
    if (node.op == Op::mod && moved) return with_sides(node, value);
    if (node.op == Op::mod) return report(report(value, out_.difference(b, value)), value);
    if (node.op != Op::floor) return value;
    if (!moved) {
      const NodeId rest = out_.difference(a, value);
      return report(report(value, rest), out_.difference(rest, one));
    }
    const NodeId whole = nearest(a);
    const NodeId rest = out_.difference(a, whole);
    return within(out_.sum(whole, out_.difference(out_.make(Op::heav, rest), one)), rest, one);
  }

  NodeId with_sides(const Node& node, NodeId value) {
    const auto [a, b, c] = node.inputs;
    const NodeId one = out_.number("1");
    if (node.op == Op::atan2) return on_side_of_cut(value, a);
    if (node.op != Op::floor && node.op != Op::mod) return value;
    const NodeId period = node.op == Op::mod ? b : one;
    const auto [whole, rest] =
        node.op == Op::mod ? divided(a, b) : std::pair(nearest(a), out_.difference(a, nearest(a)));
    // The rest jumps halfway between two multiples. With every other tooth turned over it does not.
    const NodeId half = out_.make(Op::floor, out_.product(out_.number("0.5"), whole));
    const NodeId odd = out_.difference(whole, out_.sum(half, half));
    const NodeId turn = out_.difference(one, out_.sum(odd, odd));
    const NodeId side = out_.product(turn, out_.make(Op::sign, out_.product(turn, rest)));
    const NodeId way = node.op == Op::mod ? out_.make(Op::divide, side, finite(b)) : side;
    const NodeId short_by = out_.difference(one, step(way));
    return within(node.op == Op::mod ? out_.sum(rest, out_.product(short_by, period))
                                     : out_.difference(whole, short_by),
                  rest, period);
  }

  /// The whole number nearest to a/b, and a minus so many b. The finite digit of that is exact.
  std::pair<NodeId, NodeId> divided(NodeId a, NodeId b) {
    const NodeId a0 = finite(a);
    const NodeId b0 = finite(b);
    // Between numbers of one sign, a remainder does not round.
    const NodeId flip =
        out_.product(out_.make(Op::orientation, a0), out_.make(Op::orientation, b0));
    const NodeId over = out_.make(Op::mod, out_.product(flip, a0), b0);
    const NodeId passed = out_.product(nearest(out_.make(Op::divide, over, b0)), b0);
    const NodeId rest = finite(out_.product(flip, out_.difference(over, passed)));
    const NodeId whole = nearest(out_.make(Op::divide, out_.difference(a0, rest), b0));
    const NodeId motion =
        out_.difference(out_.difference(a, a0), out_.product(whole, out_.difference(b, b0)));
    return {whole, out_.sum(rest, motion)};
  }

  /// The angle, a whole turn further if that is where the side of `height` puts it.
  NodeId on_side_of_cut(NodeId angle, NodeId height) {
    const NodeId turn = out_.product(out_.number("2"), out_.make(Op::pi, 0));
    const NodeId above = out_.product(out_.number("0.75"), out_.make(Op::heav, height));
    const NodeId turns = nearest(out_.difference(out_.difference(above, out_.number("0.375")),
                                                 out_.make(Op::divide, angle, turn)));
    return out_.sum(angle, out_.product(turns, turn));
  }

  NodeId finite(NodeId value) { return out_.make(Op::finite, value); }
  /// heav, of a value that is constant between switches. It is no switch itself.
  NodeId step(NodeId value) { return out_.make(Op::heav, finite(value)); }
  NodeId nearest(NodeId value) {
    return out_.make(Op::floor, out_.sum(finite(value), out_.number("0.5")));
  }

  /// `result`, in steps over which |rest| stays below `bound`.
  NodeId within(NodeId result, NodeId rest, NodeId bound) {
    const NodeId below = report(result, out_.difference(rest, bound));
    return report(below, out_.sum(rest, bound));
  }

  NodeId report(NodeId result, NodeId level) {
    switches_.push_back({.line = line_});
    const auto index = static_cast<std::uint32_t>(switches_.size() - 1);
    return out_.add({.op = Op::report, .inputs = {result, level}, .index = index});
  }

  Rewriter& out_;
  std::vector<Switch>& switches_;
  int line_ = 0;
};

}  // namespace

std::vector<Switch> find_switches(Rewriter& rewriter, std::span<const Handle> roots,
                                  bool sides_only) {
  std::vector<Switch> switches;
  Jumps(rewriter, switches).expose(roots, sides_only);

  const std::vector<bool> needed = rewriter.needed_by(roots);
  const std::vector<bool> moved = moved_by(Op::state, rewriter.graph());
  // Sliding needs a level's rate, and the past has none.
  const std::vector<bool> delayed = moved_by(Op::past, rewriter.graph());
  std::map<NodeId, std::uint32_t> numbers;
  lower_logic(rewriter, [&, &out = rewriter](NodeId old, Op op, NodeId argument) {
    // An equality that holds for an instant changes no solution. But sensitivities take f at just
    // such instants, so for them it must have the side that it has along the solution.
    const bool is_equality = op == Op::nonzero;
    if (out.graph().constant(argument) || out.graph()[argument].op == Op::finite ||
        (is_equality && !sides_only)) {
      return out.make(op, argument);
    }
    const Node& source = out.old()[old];
    const Surface surface = surface_of(out, argument);
    // An aux column makes no switch, but reads the side of one that there is.
    if (!needed[old] && !numbers.contains(surface.level)) return out.make(op, argument);
    const auto [entry, added] = numbers.emplace(surface.level, switches.size());
    if (added) switches.push_back({.line = source.line, .kind = Switch::Kind::kink});
    const bool adds_no_jump = !needed[old] || is_equality || source.op == Op::abs ||
                              source.op == Op::min || source.op == Op::max;
    if (!adds_no_jump) switches[entry->second].kind = Switch::Kind::jump;
    if (moved[old] && !delayed[old] && !adds_no_jump) switches[entry->second].relay = true;

    NodeId side = out.add({.op = Op::side, .inputs = {surface.level}, .index = entry->second});
    if (is_equality) return out.product(side, side);
    if (surface.reversed) side = out.make(Op::negate, side);
    return op == Op::sign ? side : out.make(Op::heav, side);
  });
  for (const auto& [level, number] : numbers) switches[number].level = rewriter.keep(level);
  return switches;
}

}  // namespace grossone::compiler

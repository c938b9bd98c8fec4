#include "host/model/tables.hpp"

#include <fmt/core.h>

#include <span>

#include "host/base/text/rational.hpp"
#include "host/model/ode_lines.hpp"
#include "host/model/unsupported.hpp"

namespace grossone::model {
namespace {

std::string signed_number(Tokens& tokens) {
  const std::string sign = tokens.accept("-") ? "-" : "";
  if (tokens.peek().kind != Token::Kind::number) {
    throw tokens.expected("a number, as in 'table f % POINTS LOW HIGH FORMULA'");
  }
  return sign + tokens.take().text;
}

/// The element that the constant `index` names, where the first has the number `first`.
NodeId choose(Graph& graph, NodeId index, std::span<const NodeId> values, std::size_t first) {
  if (values.size() == 1) return values[0];
  const std::size_t half = values.size() / 2;
  const NodeId lower = graph.apply(Op::less, {index, graph.number(std::to_string(first + half))});
  return graph.apply(Op::select, {lower, choose(graph, index, values.first(half), first),
                                  choose(graph, index, values.subspan(half), first + half)});
}

}  // namespace

Formula number_formula(std::string_view decimal, Place place) {
  const bool negative = decimal.starts_with('-');
  if (negative || decimal.starts_with('+')) decimal.remove_prefix(1);
  Formula formula{{{.text = std::string(decimal), .place = place}}, place};
  if (negative) {
    formula.items.push_back({.kind = Item::Kind::operation, .op = Op::negate, .place = place});
  }
  return formula;
}

std::filesystem::path file_named(Tokens& tokens, const std::filesystem::path& folder) {
  if (tokens.at_end()) throw tokens.expected("a file's name");
  std::string name = tokens.take().text;
  while (!tokens.at_end()) {
    const Token& token = tokens.take();
    name += (token.after_space ? " " : "") + token.text;
  }
  return (folder.empty() ? "." : folder) / name;
}

TableSyntax parse_table(Tokens& tokens, TableFolder& folder) {
  const Token& name = tokens.expect_name();
  const Place place = tokens.peek().place;
  if (tokens.peek().is("@")) throw unsupported(place, "tables in two dimensions", "@");
  if (!tokens.accept("%")) {
    try {
      const std::shared_ptr<const TableFile> file = folder.read(file_named(tokens, folder.path));
      return {name.text,
              name.place,
              file->values.size(),
              number_formula(file->low, place),
              number_formula(file->high, place),
              std::nullopt,
              file};
    } catch (const InputError& error) {
      throw Fault{place, error.what()};
    }
  }
  const std::int64_t points = index_value(signed_number(tokens)).value_or(0);
  const std::string low = signed_number(tokens);
  const std::string high = signed_number(tokens);
  Formula formula = parse_formula(tokens, Grammar::ode);
  tokens.expect_end();
  if (points < 2 || points > kMaxArrayLength || parse_decimal(low) >= parse_decimal(high)) {
    throw Fault{place, fmt::format("a table starts with its number of points, from 2 to {}, its "
                                   "lowest argument and its highest",
                                   kMaxArrayLength)};
  }
  return {name.text,
          name.place,
          static_cast<std::size_t>(points),
          number_formula(low, place),
          number_formula(high, place),
          std::move(formula)};
}

NodeId Table::at(NodeId argument, Graph& graph, ExactValues& exact, std::vector<NodeId>& stored,
                 int line) {
  const auto apply = [&](Op op, NodeId a, NodeId b = 0) { return graph.apply(op, {a, b}, line); };
  const auto whole = [&](std::size_t number) { return graph.number(std::to_string(number)); };
  const auto folded = [&](NodeId index) {
    const std::optional<std::int64_t> known = exact.index(index);
    return known ? whole(*known) : index;
  };
  const auto entry = [&](NodeId index, std::size_t offset) {
    if (const auto known = exact.index(index)) return entries.at(*known + offset);
    // Constants are computed before the stored values are there.
    if (graph.constant(index)) {
      return choose(graph, index, std::span(entries).subspan(offset, points - 1), 0);
    }
    if (!start) {
      start = stored.size();
      stored.insert(stored.end(), entries.begin(), entries.end());
    }
    return apply(Op::lookup, apply(Op::add, index, whole(*start + offset)));
  };

  NodeId index = whole(0);  // of the point on the left
  NodeId share = 0;         // of the way to the next
  if (entries.size() == points) {
    const NodeId position = apply(Op::divide, apply(Op::subtract, argument, low), spacing);
    const NodeId inside = apply(Op::min, apply(Op::max, position, graph.number("0.5")),
                                graph.number(fmt::format("{}.5", points - 2)));
    index = folded(apply(Op::floor, inside));
    share = apply(Op::subtract, position, index);
  } else {
    // Bisection: the interval is one of `choices` that start at `index`.
    for (std::size_t choices = points - 1; choices > 1; choices -= choices / 2) {
      const NodeId stride = whole(choices / 2);
      const NodeId reached =
          apply(Op::greater_equal, argument, entry(folded(apply(Op::add, index, stride)), points));
      index = folded(apply(Op::add, index, apply(Op::multiply, reached, stride)));
    }
    const NodeId before = entry(index, points);
    share = apply(Op::divide, apply(Op::subtract, argument, before),
                  apply(Op::subtract, entry(index, points + 1), before));
  }
  const NodeId left = entry(index, 0);
  return apply(Op::add, left,
               apply(Op::multiply, share, apply(Op::subtract, entry(index, 1), left)));
}

}  // namespace grossone::model

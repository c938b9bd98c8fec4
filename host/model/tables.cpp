#include "host/model/tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>
#include <sstream>

#include "host/base/text/rational.hpp"
#include "host/base/text/source.hpp"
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

Formula number_formula(std::string_view decimal, Place place) {
  const bool negative = decimal.starts_with('-');
  if (negative || decimal.starts_with('+')) decimal.remove_prefix(1);
  Formula formula{{{.text = std::string(decimal), .place = place}}, place};
  if (negative) {
    formula.items.push_back({.kind = Item::Kind::operation, .op = Op::negate, .place = place});
  }
  return formula;
}

/// The first word of each line, which is all that XPPAUT reads of it.
std::vector<std::string> numbers_in(const std::filesystem::path& path, Place place) try {
  std::istringstream text(read_text(path.string()));
  std::vector<std::string> numbers;
  for (std::string line, word; std::getline(text, line);) {
    if (!(std::istringstream(line) >> word)) continue;
    if (numbers.empty() && (word[0] == 'i' || word[0] == 's')) {
      throw unsupported(place, "tables of steps or splines", word);
    }
    if (!parse_decimal(word)) {
      throw Fault{place, fmt::format("'{:.40}' in {} is not a number", word, path.string())};
    }
    numbers.push_back(word);
  }
  return numbers;
} catch (const InputError& error) {
  throw Fault{place, error.what()};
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

std::filesystem::path file_named(Tokens& tokens, const std::filesystem::path& folder) {
  if (tokens.at_end()) throw tokens.expected("a file's name");
  std::string name = tokens.take().text;
  while (!tokens.at_end()) {
    const Token& token = tokens.take();
    name += (token.after_space ? " " : "") + token.text;
  }
  return (folder.empty() ? "." : folder) / name;
}

TableSyntax parse_table(Tokens& tokens, const std::filesystem::path& folder) {
  const Token& name = tokens.expect_name();
  const Place place = tokens.peek().place;
  if (tokens.peek().is("@")) throw unsupported(place, "tables in two dimensions", "@");
  TableSyntax table{.name = name.text, .place = name.place};
  std::vector<std::string> numbers;
  if (tokens.accept("%")) {
    while (numbers.size() < 3) numbers.push_back(signed_number(tokens));
    table.formula = parse_formula(tokens, Grammar::ode);
    tokens.expect_end();
  } else {
    numbers = numbers_in(file_named(tokens, folder), place);
  }
  const std::int64_t points = numbers.size() < 3 ? 0 : index_value(numbers[0]).value_or(0);
  if (points < 2 || points > kMaxArrayLength ||
      parse_decimal(numbers[1]) >= parse_decimal(numbers[2])) {
    throw Fault{place, fmt::format("a table starts with its number of points, from 2 to {}, its "
                                   "lowest argument and its highest",
                                   kMaxArrayLength)};
  }
  table.points = static_cast<std::size_t>(points);
  table.low = number_formula(numbers[1], place);
  table.high = number_formula(numbers[2], place);
  if (table.formula) return table;
  if (numbers.size() < table.points + 3) {
    throw Fault{
        place, fmt::format("this file promises {} values, but has {}", points, numbers.size() - 3)};
  }
  for (const std::string& number : std::span(numbers).subspan(3, table.points)) {
    table.values.push_back(number_formula(number, place));
  }
  return table;
}

NodeId Table::at(NodeId argument, Graph& graph, ExactValues& exact, std::vector<NodeId>& stored,
                 int line) {
  const auto apply = [&](Op op, NodeId a, NodeId b = 0) { return graph.apply(op, {a, b}, line); };
  const NodeId position = apply(Op::divide, apply(Op::subtract, argument, low), spacing);
  const NodeId inside = apply(Op::min, apply(Op::max, position, graph.number("0.5")),
                              graph.number(fmt::format("{}.5", values.size() - 2)));
  NodeId index = apply(Op::floor, inside);
  const std::optional<std::int64_t> known = exact.index(index);
  if (known) index = graph.number(std::to_string(*known));

  const auto value = [&](std::size_t offset) {
    if (known) return values.at(*known + offset);
    // Constants are computed before the stored values are there.
    if (graph.constant(index)) return choose(graph, index, std::span(values).subspan(offset), 0);
    if (!start) {
      start = stored.size();
      stored.insert(stored.end(), values.begin(), values.end());
    }
    return apply(Op::lookup, apply(Op::add, index, graph.number(std::to_string(*start + offset))));
  };
  const NodeId left = value(0);
  const NodeId rise = apply(Op::subtract, value(1), left);
  return apply(Op::add, left, apply(Op::multiply, apply(Op::subtract, position, index), rise));
}

}  // namespace grossone::model

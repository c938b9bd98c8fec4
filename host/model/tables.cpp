#include "host/model/tables.hpp"

#include <fmt/core.h>

#include <algorithm>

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

/// The rest of the line, as the name of a file in `folder`.
std::filesystem::path file_named(Tokens& tokens, const std::filesystem::path& folder) {
  if (tokens.at_end()) throw tokens.expected("a file's name");
  std::string name = tokens.take().text;
  while (!tokens.at_end()) {
    const Token& token = tokens.take();
    name += (token.after_space ? " " : "") + token.text;
  }
  return (folder.empty() ? "." : folder) / name;
}

/// The whole number at or below `value`, held within the bounds.
std::int64_t floor_within(const mpq_class& value, std::int64_t least, std::int64_t most) {
  return mpz_class(std::clamp<mpq_class>(value, least, most)).get_si();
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

TableSyntax parse_table(Tokens& tokens, TableFolder& folder) {
  const Token& name = tokens.expect_name();
  const Place place = tokens.peek().place;
  if (tokens.peek().is("@")) throw unsupported(place, "tables in two dimensions", "@");
  if (!tokens.accept("%")) {
    try {
      const std::shared_ptr<const TableFile> file = folder.read(file_named(tokens, folder.path));
      return {name.text,    name.place, file->values.size(), file->low, file->high,
              std::nullopt, file};
    } catch (const InputError& error) {
      throw Fault{place, error.what()};
    }
  }
  const std::int64_t points = index_value(signed_number(tokens)).value_or(0);
  const std::string low = signed_number(tokens);
  const std::string high = signed_number(tokens);
  Formula formula = parse_formula(tokens, Grammar::ode);
  tokens.accept(";");
  tokens.expect_end();
  if (points < 2 || !parse_decimal(low) || parse_decimal(low) >= parse_decimal(high)) {
    throw Fault{place,
                "a table starts with its number of points, from 2 to 1e9, its lowest "
                "argument and its highest"};
  }
  return {name.text, name.place, static_cast<std::size_t>(points), low, high, std::move(formula)};
}

NodeId choose(Graph& graph, NodeId index, std::span<const NodeId> values, std::size_t first) {
  if (values.size() == 1) return values[0];
  const std::size_t half = values.size() / 2;
  const NodeId border = graph.number(fmt::format("{}.5", first + half - 1));
  return graph.apply(Op::select, {graph.apply(Op::less, {index, border}),
                                  choose(graph, index, values.first(half), first),
                                  choose(graph, index, values.subspan(half), first + half)});
}

Table::Table(Graph& graph, ExactValues& exact, std::vector<NodeId>& stored,
             const TableSyntax& syntax)
    : graph_(graph),
      exact_(exact),
      stored_(stored),
      points_(static_cast<std::int64_t>(syntax.points)),
      low_(parse_decimal(syntax.low).value_or(0)),
      spacing_((parse_decimal(syntax.high).value_or(0) - low_) / (points_ - 1)) {
  if (!syntax.file) return;
  for (const auto* column : {&syntax.file->values, &syntax.file->arguments}) {
    for (const std::string& decimal : *column) {
      const NodeId size = graph.number(decimal.substr(decimal.find_first_not_of("+-")));
      entries_.push_back(decimal[0] == '-' ? apply(Op::negate, size) : size);
    }
  }
}

void Table::add_value(const Rule& formula) {
  const NodeId next = formula(constant(point(std::ssize(entries_))));
  entries_.push_back(folded(next));
}

NodeId Table::constant(const mpq_class& value) {
  NodeId size = graph_.number(mpz_class(abs(value.get_num())).get_str());
  if (value.get_den() != 1)
    size = apply(Op::divide, size, graph_.number(value.get_den().get_str()));
  return value < 0 ? apply(Op::negate, size) : size;
}

NodeId Table::folded(NodeId id) {
  const std::optional<std::int64_t> whole = exact_.index(id);
  return whole && exact_.of(id) == *whole ? constant(*whole) : id;
}

mpq_class Table::point(std::int64_t index) {
  if (is_even()) return low_ + index * spacing_;
  return exact_.of(entries_[points_ + index]).value_or(0);
}

NodeId Table::entry(NodeId index, std::int64_t offset) {
  const std::optional<std::int64_t> known = exact_.index(index);
  if (formula_) {
    if (known) return formula_(constant(point(*known + offset)));
    // In whole numbers, so that the point is rounded only once.
    const mpq_class scale = lcm(low_.get_den(), spacing_.get_den());
    const NodeId way = apply(Op::multiply, index, constant(spacing_ * scale));
    return formula_(
        apply(Op::divide, apply(Op::add, way, constant(point(offset) * scale)), constant(scale)));
  }
  if (known) return entries_.at(*known + offset);
  // Constants are computed before the stored values are there.
  if (graph_.constant(index)) {
    return choose(graph_, index, std::span(entries_).subspan(offset, points_ - 1));
  }
  if (!start_) {
    start_ = std::ssize(stored_);
    stored_.insert(stored_.end(), entries_.begin(), entries_.end());
  }
  return apply(Op::lookup, apply(Op::add, index, constant(*start_ + offset)));
}

// It counts from the point nearest to zero, so that a small argument keeps its digits.
Table::Position Table::even_position(NodeId argument) {
  const mpq_class half(1, 2);
  const std::int64_t origin = floor_within(half - low_ / spacing_, 0, points_ - 1);
  const NodeId way = apply(Op::subtract, argument, constant(point(origin)));
  const NodeId position = apply(Op::divide, way, constant(spacing_));
  const NodeId inside = apply(Op::min, apply(Op::max, position, constant(half - origin)),
                              constant(points_ - 1 - half - origin));
  const NodeId cell = folded(apply(Op::floor, inside));
  return {origin == 0 ? cell : folded(apply(Op::add, cell, constant(origin))),
          apply(Op::subtract, position, cell)};
}

Table::Position Table::uneven_position(NodeId argument) {
  NodeId index = constant(0);
  // Bisection: the interval is one of `choices` that start at `index`.
  for (std::int64_t choices = points_ - 1; choices > 1; choices -= choices / 2) {
    const NodeId stride = constant(choices / 2);
    const NodeId reached =
        apply(Op::greater_equal, argument, entry(folded(apply(Op::add, index, stride)), points_));
    index = folded(apply(Op::add, index, apply(Op::multiply, reached, stride)));
  }
  const NodeId before = entry(index, points_);
  return {index, apply(Op::divide, apply(Op::subtract, argument, before),
                       apply(Op::subtract, entry(index, points_ + 1), before))};
}

// On the piece that reaches zero from the left, a small value would be the difference of large
// ones. There the line is drawn from its value at zero.
NodeId Table::mend_near_zero(NodeId argument, NodeId index, NodeId usual) {
  std::int64_t piece = is_even() ? floor_within(-low_ / spacing_ - 1, 0, points_ - 2) : 0;
  while (piece < points_ - 2 && point(piece + 1) < 0) ++piece;
  const mpq_class x0 = point(piece);
  const mpq_class x1 = point(piece + 1);
  if (x0 == 0 || exact_.index(index).value_or(piece) != piece) return usual;
  const NodeId y0 = value(piece);
  const NodeId y1 = value(piece + 1);
  const NodeId width = constant(x1 - x0);
  const NodeId cross = apply(Op::subtract, apply(Op::multiply, y0, constant(x1)),
                             apply(Op::multiply, y1, constant(x0)));
  const NodeId at_zero = x1 == 0 ? y1 : folded(apply(Op::divide, cross, width));
  const std::optional<mpq_class> small = exact_.of(at_zero);
  const std::optional<mpq_class> large = exact_.of(y0);
  if (small && large ? 2 * abs(*small) >= abs(*large) : x0 > 0 || x1 < 0) return usual;
  const NodeId slope = apply(Op::divide, apply(Op::subtract, y1, y0), width);
  const NodeId line = apply(Op::add, at_zero, apply(Op::multiply, slope, argument));
  const NodeId distance = apply(Op::subtract, index, constant(piece));
  const NodeId on_piece =
      apply(Op::less, apply(Op::multiply, distance, distance), graph_.number("0.5"));
  return graph_.apply(Op::select, {on_piece, line, usual}, line_);
}

NodeId Table::at(NodeId argument, int line) {
  line_ = line;
  const auto [index, share] = is_even() ? even_position(argument) : uneven_position(argument);
  const std::optional<mpq_class> known = exact_.of(share);
  if (known == 0 || known == 1) return entry(index, known == 1 ? 1 : 0);
  const NodeId left = entry(index, 0);
  const NodeId rise = apply(Op::subtract, entry(index, 1), left);
  return mend_near_zero(argument, index, apply(Op::add, left, apply(Op::multiply, share, rise)));
}

}  // namespace grossone::model

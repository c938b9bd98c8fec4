// The functions of an .ode file that pick by an index: shifts, tables and special arrays.
#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "host/model/functions.hpp"
#include "host/model/ode_lines.hpp"
#include "host/model/ode_scope.hpp"
#include "host/model/unsupported.hpp"

namespace grossone::model {
namespace {

/// A longer table keeps its formula in place of its values, unless those are random.
constexpr std::size_t kMostStoredPoints = 4096;

std::string stem_of(const std::string& name) {
  return lower_case(name.substr(0, name.find_last_not_of("0123456789") + 1));
}

}  // namespace

// XPPAUT keeps the constants in one list, and the variables and then the quantities in another.
std::pair<const std::vector<const Declaration*>&, std::int64_t> OdeScope::peers_of(
    const Token& name) {
  using Kind = Declaration::Kind;
  const Symbol* symbol = find(name.text);
  const Kind kind = symbol == nullptr ? Kind::aux : symbol->declaration->kind;
  if (kind == Kind::aux || kind == Kind::time) {
    throw Fault{name.place, "this needs the name of a variable, a parameter or a quantity"};
  }
  if (kind != Kind::variable && kind != Kind::quantity) return {constants_, symbol->rank};
  return {varying_, symbol->rank + (kind == Kind::quantity ? equations_ : 0)};
}

const Declaration* OdeScope::shifted(const Token& name, std::int64_t offset) {
  const auto [peers, rank] = peers_of(name);
  if (rank + offset >= 0 && rank + offset < std::ssize(peers)) return peers[rank + offset];
  if (rank + offset < 0) {
    throw Fault{name.place,
                fmt::format("nothing is declared {} places before '{}'", -offset, name.text)};
  }
  warnings_.try_emplace(name.place, fmt::format("nothing is declared {} places after '{}'; as in "
                                                "XPPAUT, that counts as 0",
                                                offset, name.text));
  return nullptr;
}

NodeId OdeScope::shift(const Token& name, NodeId offset) {
  const auto value_at = [&](std::int64_t places) {
    const Declaration* peer = shifted(name, places);
    return peer == nullptr ? whole_number(0) : value_of({.text = peer->name, .place = name.place});
  };
  if (const std::optional<std::int64_t> fixed = exact_.index(offset)) return value_at(*fixed);
  // An offset that only the device knows must stay within the array.
  const auto [peers, rank] = peers_of(name);
  const std::string stem = stem_of(name.text);
  std::int64_t first = rank;
  while (first > 0 && stem_of(peers[first - 1]->name) == stem) --first;
  std::vector<NodeId> values;
  for (auto i = first; i < std::ssize(peers) && stem_of(peers[i]->name) == stem; ++i) {
    values.push_back(value_at(i - rank));
  }
  count_operations(copied_, {std::vector<Item>(values.size()), name.place});
  return element_of(values, offset, first - rank, name);
}

/// The first value has the index `first`. The run fails on an index that has none.
NodeId OdeScope::element_of(std::span<const NodeId> values, NodeId index, std::int64_t first,
                            const Token& name) {
  if (values.size() == 1) {
    throw unsupported(name.place, "indices that are not fixed, but for those of an array",
                      name.text);
  }
  const int line = sources().line(name.place);
  const auto distance = [&](NodeId to, NodeId from) {
    return graph().add({.op = Op::require,
                        .inputs = {graph().apply(Op::subtract, {to, from}, line)},
                        .text = "an index lies outside its array",
                        .line = line});
  };
  const NodeId whole = call_function(graph(), *function_named("trunc"), {&index, 1}, line);
  const NodeId last = whole_number(std::ssize(values) - 1);
  const NodeId left = distance(last, distance(whole, whole_number(first)));
  return choose(graph(), graph().apply(Op::subtract, {last, left}, line), values);
}

void OdeScope::check_unused(const std::string& name, Place place) const {
  const std::string key = lower_case(name);
  if (functions_.contains(key) || tables_.contains(key) || networks_.contains(key)) {
    throw Fault{place, fmt::format("'{}' is defined twice", name)};
  }
}

void OdeScope::define_table(const TableSyntax& syntax) {
  check_unused(syntax.name, syntax.place);
  std::shared_ptr<TableFunction> own;
  std::shared_ptr<TableFunction>& function = syntax.file ? file_tables_[syntax.file.get()] : own;
  if (!function) function = std::make_shared<TableFunction>(TableFunction{&syntax});
  tables_.emplace(lower_case(syntax.name), function);
}

void OdeScope::define_network(const Network& network) {
  check_unused(network.name, network.place);
  networks_.emplace(lower_case(network.name), NetworkFunction{&network});
}

/// A random table often says which links a network has, so the reader must know its values.
NodeId OdeScope::table_draw() {
  constexpr std::uint32_t kChoices = 1'000'000;  // the largest must stay below 1 in every format
  if (!table_draws_) table_draws_.emplace(model_.seed);
  return graph().number(fmt::format("0.{:06}5", (*table_draws_)() % kChoices));
}

NodeId OdeScope::table_formula(TableFunction& function, NodeId argument) {
  const TableSyntax& syntax = *function.syntax;
  if (std::exchange(function.pending, true) || open_.size() >= kMaxNesting) {
    throw Fault{syntax.place, fmt::format("'{}' is defined in terms of itself", syntax.name)};
  }
  open_.push_back(nullptr);
  const Moment outer = std::exchange(moment_, kStart);
  const std::array<std::string, 1> time{"t"};
  ++open_tables_;
  const NodeId result = evaluate(*syntax.formula, time, {&argument, 1});
  --open_tables_;
  moment_ = outer;
  open_.pop_back();
  function.pending = false;
  return result;
}

Table& OdeScope::table_named(const Token& name) {
  const auto found = tables_.find(lower_case(name.text));
  if (found == tables_.end()) {
    throw Fault{name.place, fmt::format("there is no table '{}'", name.text)};
  }
  TableFunction& function = *found->second;
  if (function.table) return *function.table;
  const TableSyntax& syntax = *function.syntax;
  Table table(graph(), exact_, model_.table_values, syntax);
  if (syntax.formula) {
    const std::int64_t draws = draws_;
    const auto formula = [this, &function](NodeId point) { return table_formula(function, point); };
    table.add_value(formula);
    const bool stored = syntax.points <= kMostStoredPoints || draws != draws_;
    for (std::size_t i = 1; stored && i < syntax.points; ++i) table.add_value(formula);
    if (!stored) table.keep_formula(formula);
  }
  return function.table.emplace(std::move(table));
}

NodeId OdeScope::table_entry(const Token& name, std::int64_t place) {
  Table& table = table_named(name);
  if (std::cmp_less(place, table.points())) return table.value(place);
  throw Fault{name.place, fmt::format("'{}' has {} values, but this array needs at least {}",
                                      name.text, table.points(), place + 1)};
}

/// A link whose weight is 0 is left out, and so is one whose source is negative.
std::optional<NodeId> OdeScope::network_term(const Network& network, std::int64_t element,
                                             const Network::Link& link) {
  const int line = sources().line(network.place);
  const NodeId zero = whole_number(0);
  NodeId weight = table_entry(network.weights, link.weight);
  NodeId source = whole_number(link.input);
  if (network.kind == Network::Kind::sparse) source = table_entry(network.sources, link.weight);
  const std::optional<std::int64_t> fixed = exact_.index(source);
  if (exact_.of(weight) == 0 || fixed.value_or(0) < 0) return std::nullopt;
  if (!fixed) {
    const NodeId linked = graph().apply(Op::greater, {source, whole_number(-1)}, line);
    weight = graph().apply(Op::multiply, {weight, linked}, line);
    source = graph().apply(Op::max, {source, zero}, line);
  }
  NodeId input = shift(network.root, source);
  if (!network.function.text.empty()) {
    const std::array pair{input, shift(network.partner, whole_number(element))};
    input = call({.arguments = 2, .text = network.function.text, .place = network.function.place},
                 pair);
  }
  return operation(Op::multiply, {weight, input}, line);
}

/// As in XPPAUT, an element outside the array is 0.
NodeId OdeScope::network_element(NetworkFunction& function, NodeId index) {
  const Network& network = *function.network;
  const std::optional<std::int64_t> element = exact_.index(index);
  if (!element) {
    std::vector<NodeId> values;
    for (std::int64_t i = 0; i < network.size; ++i) {
      values.push_back(network_element(function, whole_number(i)));
    }
    return element_of(values, index, 0, {.text = network.name, .place = network.place});
  }
  if (*element < 0 || *element >= network.size) return whole_number(0);
  if (!function.pending.insert(*element).second || open_.size() >= kMaxNesting) {
    throw Fault{network.place, fmt::format("'{}' is defined in terms of itself", network.name)};
  }
  open_.push_back(nullptr);
  const std::vector<Network::Link> links = network.links(*element);
  count_operations(copied_, {std::vector<Item>(links.size()), network.place});
  std::optional<NodeId> total;
  for (const Network::Link& link : links) {
    const std::optional<NodeId> term = network_term(network, *element, link);
    if (!term) continue;
    total = total ? graph().apply(Op::add, {*total, *term}, sources().line(network.place)) : term;
  }
  open_.pop_back();
  function.pending.erase(*element);
  return total.value_or(whole_number(0));
}

}  // namespace grossone::model

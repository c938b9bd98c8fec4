#include "host/model/ode_scope.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace grossone::model {
namespace {

using Kind = Declaration::Kind;

constexpr std::size_t kMaxArguments = 100;

bool is_parameter(Kind kind) { return kind == Kind::parameter || kind == Kind::derived; }

}  // namespace

OdeScope::Symbol& OdeScope::declare(const Declaration& declaration) {
  const Formula* formula = declaration.kind == Kind::variable ? nullptr : &declaration.value;
  const auto [place, added] =
      symbols_.emplace(lower_case(declaration.name), Symbol{&declaration, formula});
  const Declaration& first = *place->second.declaration;
  if (first.kind == Kind::time && !added) {
    throw Fault{declaration.place,
                fmt::format("'{}' is the independent variable", declaration.name)};
  }
  if (!added) {
    throw Fault{declaration.place,
                fmt::format("'{}' is already defined on line {}{}", declaration.name,
                            sources().line(first.place),
                            first.name == declaration.name ? "" : " (names ignore letter case)")};
  }
  std::int64_t& rank = place->second.rank;
  if (declaration.kind == Kind::variable) {
    rank = equations_++;
    varying_.insert(varying_.begin() + rank, &declaration);
  } else if (declaration.kind == Kind::quantity) {
    rank = std::ssize(varying_) - equations_;
    varying_.push_back(&declaration);
  } else if (is_parameter(declaration.kind) || declaration.kind == Kind::wiener) {
    rank = std::ssize(constants_);
    constants_.push_back(&declaration);
  }
  if (declaration.kind == Kind::time) time_ = &declaration;
  if (declaration.kind == Kind::variable && equation_ == nullptr) equation_ = &declaration;
  return place->second;
}

void OdeScope::define_function(const Application& definition) {
  if (definition.arguments.size() > kMaxArguments) {
    throw Fault{definition.place,
                fmt::format("a function is limited to {} arguments", kMaxArguments)};
  }
  Function function{&definition};
  for (const Formula& argument : definition.arguments) {
    const std::string local = lower_case(argument.items[0].text);
    if (std::ranges::count(function.locals, local) > 0) {
      throw Fault{argument.place, fmt::format("there are two arguments named '{}'", local)};
    }
    function.locals.push_back(local);
  }
  const auto [place, added] = functions_.emplace(lower_case(definition.name), std::move(function));
  if (added) return;
  throw Fault{definition.place, fmt::format("'{}' is already defined on line {}", definition.name,
                                            sources().line(place->second.definition->place))};
}

OdeScope::Symbol* OdeScope::find(const std::string& name) {
  const auto found = symbols_.find(lower_case(name));
  return found == symbols_.end() ? nullptr : &found->second;
}

std::string OdeScope::suggest(const std::string& name) const {
  return suggestion(name, known_names(false));
}

std::vector<std::string> OdeScope::known_names(bool functions) const {
  std::vector<std::string> names;
  if (functions) {
    for (const auto& [key, function] : functions_) names.push_back(function.definition->name);
  } else {
    for (const auto& [key, symbol] : symbols_) names.push_back(symbol.declaration->name);
  }
  return names;
}

NodeId OdeScope::value(const Formula& formula, Moment moment) {
  const Moment outer = std::exchange(moment_, moment);
  const NodeId result = evaluate(formula);
  moment_ = outer;
  return result;
}

NodeId OdeScope::value(Symbol& symbol, Moment moment) {
  const Declaration& declaration = *symbol.declaration;
  if (moment == kRunning && declaration.kind == Kind::time) return graph().apply(Op::time);
  if (moment == kRunning && symbol.state) {
    const auto assigned = assigned_.find(*symbol.state);
    if (assigned != assigned_.end()) return assigned->second;
    return graph().add({.op = Op::state, .index = *symbol.state});
  }
  if (declaration.kind == Kind::parameter || !symbol.input.empty()) moment = kStart;
  if (const std::optional<NodeId> known = symbol.value.at(moment)) return *known;
  if (declaration.kind == Kind::wiener) {
    return symbol.value.at(moment).emplace(moment == kStart ? graph().number("0") : white_noise());
  }
  if (std::exchange(symbol.pending.at(moment), true)) return close_cycle(symbol);
  open_.push_back(&declaration);
  NodeId result = symbol.formula == nullptr ? graph().number("0") : value(*symbol.formula, moment);
  open_.pop_back();
  symbol.pending.at(moment) = false;
  if (has_cycle(result)) {
    if (std::ranges::count(open_, nullptr) == std::ssize(open_)) throw Fault(*cycle_);
    return result;  // a definition further out may yet switch it off
  }
  if (!symbol.input.empty()) result = model_.add_input(symbol.input, result);
  if (symbol.perturbation) {
    result = graph().add({.op = Op::perturbed, .inputs = {result}, .index = *symbol.perturbation});
  }
  symbol.value.at(moment) = result;
  if (graph().constant(result) && moment == kRunning) symbol.value[kStart] = result;
  return result;
}

/// A stand-in for a value that needs itself. It is an error unless a factor of zero drops it.
NodeId OdeScope::close_cycle(const Symbol& symbol) {
  cycle_ = {symbol.formula->place,
            fmt::format("'{}' is defined in terms of itself", symbol.declaration->name)};
  return graph().apply(Op::fail, {graph().apply(Op::time)});
}

bool OdeScope::has_cycle(NodeId id) {
  if (!cycle_) return false;
  while (cyclic_.size() <= id) {
    const Node& node = graph()[static_cast<NodeId>(cyclic_.size())];
    bool result = node.op == Op::fail;
    for (int i = 0; i < arity(node.op); ++i) result = result || cyclic_[node.inputs.at(i)];
    cyclic_.push_back(result);
  }
  return cyclic_[id];
}

NodeId OdeScope::slope(const Symbol& variable) {
  equation_ = variable.declaration;
  return value(variable.declaration->value, kRunning);
}

void OdeScope::assign(std::uint32_t state, NodeId value) {
  assigned_[state] = value;
  calls_[kRunning].clear();
}

void OdeScope::end_event() {
  assigned_.clear();
  calls_[kRunning].clear();
}

void OdeScope::check_use(const Symbol& used, const Item& name) {
  if (open_.size() >= kMaxNesting) {
    throw Fault{name.place, fmt::format("definitions are nested more than {} deep", kMaxNesting)};
  }
  const Kind kind = used.declaration->kind;
  bool innermost = true;
  for (auto at = open_.rbegin(); at != open_.rend(); ++at) {
    const Declaration* user = *at;
    if (user == nullptr) continue;
    if (innermost && !reordered_ && kind == Kind::quantity && user->kind == kind &&
        used.declaration > user) {
      reordered_ = true;
      warnings_.emplace(
          name.place, fmt::format("'{}' is used above its definition on line {}, so the quantities "
                                  "are sorted; XPPAUT would take a stale value",
                                  name.text, sources().line(used.declaration->place)));
    }
    if (kind != Kind::time && kind != Kind::variable && kind != Kind::wiener) return;
    if (is_parameter(user->kind)) {
      throw Fault{name.place, fmt::format("the parameter '{}' cannot depend on '{}', which varies",
                                          user->name, name.text)};
    }
    innermost = false;
  }
}

NodeId OdeScope::value_of(const Item& name) {
  Symbol* symbol = find(name.text);
  if (symbol == nullptr) return unknown(name);
  check_use(*symbol, name);
  return value(*symbol, moment_);
}

NodeId OdeScope::unknown(const Item& name) {
  const std::string key = lower_case(name.text);
  const auto is_variable = [&](const std::string& candidate) {
    const Symbol* symbol = find(candidate);
    return symbol != nullptr && symbol->declaration->kind == Kind::variable;
  };
  std::string hint;
  if (functions_.contains(key)) {
    hint = fmt::format("it is a function: write {}(...)", name.text);
  } else if (key.ends_with('\'') && is_variable(key.substr(0, key.size() - 1))) {
    hint = "to use an equation's right side again, make it a quantity";
  } else if (key[0] == 'd' && is_variable(key.substr(1) + '\'')) {
    hint = fmt::format("write the derivative as {}'", name.text.substr(1));
  } else if (key == "t") {
    hint = fmt::format("the independent variable is '{}'", time_->name);
  } else if (key.size() == 1 && key != "e" && equation_ != nullptr) {
    hint = fmt::format("give it a value with 'par {}=...'", name.text);
    if (time_->name == "t") {
      const std::string base = equation_->name.substr(0, equation_->name.find('\''));
      const std::size_t order = equation_->name.size() - base.size() + 1;
      const std::string power = order == 1 ? "" : fmt::format("^{}", order);
      hint += fmt::format(", or write d{0}{1}/d{2}{0} if it is the independent variable", power,
                          base, name.text);
    }
  } else {
    return Scope::value_of(name);
  }
  throw Fault{name.place, fmt::format("'{}' is not defined; {}", name.text, hint)};
}

NodeId OdeScope::call(const Item& function, std::span<const NodeId> arguments) {
  const auto found = functions_.find(lower_case(function.text));
  if (found == functions_.end()) {
    const std::optional<NodeId> special = call_special(function, arguments);
    return special ? *special : Scope::call(function, arguments);
  }
  check_argument_count(function, found->second.locals.size());
  if (found->second.pending) {
    throw Fault{function.place, fmt::format("'{}' calls itself", function.text)};
  }
  if (open_.size() >= kMaxNesting) {
    throw Fault{function.place, fmt::format("calls are nested more than {} deep", kMaxNesting)};
  }
  return expand(found->second, arguments);
}

NodeId OdeScope::expand(Function& function, std::span<const NodeId> arguments) {
  auto& calls = calls_.at(moment_);
  std::pair<const Function*, std::vector<NodeId>> key{&function,
                                                      {arguments.begin(), arguments.end()}};
  if (const auto known = calls.find(key); known != calls.end()) return known->second;
  function.pending = function.called = true;
  const std::int64_t draws = draws_;
  open_.push_back(nullptr);
  const NodeId result = evaluate(function.definition->value, function.locals, arguments);
  open_.pop_back();
  function.pending = false;
  // Each call draws its own noise.
  if (draws == draws_ && !has_cycle(result)) calls.emplace(std::move(key), result);
  return result;
}

void OdeScope::check_functions() {
  for (auto& [key, function] : functions_) {
    // An argument may be the bound of a sum, or a shift.
    if (!function.called)
      expand(function, std::vector(function.locals.size(), graph().number("0")));
  }
}

}  // namespace grossone::model

#include "host/model/builder.hpp"

#include <fmt/core.h>

#include <cmath>
#include <functional>
#include <sstream>
#include <utility>

#include "host/model/functions.hpp"
#include "host/model/idle_terms.hpp"
#include "host/model/ode_syntax.hpp"
#include "host/model/scope.hpp"

namespace grossone {
namespace {

constexpr auto kOperators =
    std::to_array<std::pair<std::string_view, Op>>({{"+", Op::add},
                                                    {"-", Op::subtract},
                                                    {"*", Op::multiply},
                                                    {"/", Op::divide},
                                                    {"^", Op::power},
                                                    {"<", Op::less},
                                                    {"<=", Op::less_equal},
                                                    {">", Op::greater},
                                                    {">=", Op::greater_equal},
                                                    {"==", Op::equal},
                                                    {"&", Op::logical_and},
                                                    {"|", Op::logical_or},
                                                    {"neg", Op::negate},
                                                    {"if", Op::select}});

}  // namespace

/// Copies nodes into another graph, each at most once.
class NodeCopier {
 public:
  /// `input` gives the twin of an Op::input.
  NodeCopier(const Graph& from, Graph& to, std::function<NodeId(std::uint32_t)> input = {})
      : from_(from), to_(to), input_(std::move(input)), twins_(from.size()) {}

  NodeId operator()(NodeId root) {
    for (std::vector<NodeId> path{root}; !twins_[root];) {
      Node node = from_[path.back()];
      const std::span operands(node.inputs.data(), arity(node.op));
      const auto missing = std::ranges::find_if(operands, [&](NodeId id) { return !twins_[id]; });
      if (missing != operands.end()) {
        path.push_back(*missing);
        continue;
      }
      for (NodeId& id : operands) id = twins_[id].value_or(0);
      twins_[path.back()] = node.op == Op::input ? input_(node.index) : to_.add(std::move(node));
      path.pop_back();
    }
    return twins_[root].value_or(0);
  }

 private:
  const Graph& from_;
  Graph& to_;
  std::function<NodeId(std::uint32_t)> input_;
  std::vector<std::optional<NodeId>> twins_;
};

/// Applies a request's settings, whose expressions may name the constants.
class Builder::Request : model::Scope {
 public:
  Request(const Builder& builder, const OdeSettings& settings, model::SourceMap& sources,
          Model& model)
      : Scope(model.graph, sources),
        builder_(builder),
        settings_(settings),
        sources_(sources),
        model_(model),
        copy_(builder.graph_, model.graph, [this](std::uint32_t index) { return value(index); }),
        uses_(builder.constants_.size()) {
    sources.add("f", "");  // lines of the first text would count as the model's
    for (std::size_t i = 0; i < uses_.size(); ++i) {
      const Constant& constant = builder.constants_[i];
      places_.emplace(model::lower_case(constant.key), i);
    }
    for (const Variable& variable : builder.variables_) {
      const std::string key = model::lower_case(builder.constants_[variable.constant].key);
      for (const char* suffix : {"0", "(0)"}) places_.emplace(key + suffix, variable.constant);
    }
  }

  NodeId expression(const std::string& name, const std::string& text) {
    model::Tokens tokens(model::PlacedText(text, sources_.add(name, text)));
    const model::Formula formula = parse_formula(tokens, model::Grammar::ode);
    tokens.expect_end();
    return evaluate(formula);
  }

  void apply(OdeFile& file) {
    choose_uses();
    model_.from = start();
    for (const auto& [state, constant] : builder_.variables_) {
      model_.states.push_back({state.name, copy_(state.slope), value(constant), state.line});
    }
    for (Event event : builder_.events_) {
      event.condition = copy_(event.condition);
      model_.events.push_back(std::move(event));
    }
    for (std::size_t i = 0; i < uses_.size(); ++i)
      value(i);  // an open one is an input, used or not

    model_.to = settings_.to ? expression("--to", *settings_.to)
                             : graph().apply(Op::add, {model_.from, graph().number("20")});
    if (settings_.open_span) model_.to = model_.add_input(kEndInput, model_.to);
    if (settings_.every || !settings_.rows_on_steps) {
      model_.every = expression("--every", settings_.every.value_or("0.05"));
    }
    for (const auto& [name, text] : settings_.constants) {
      file.constants[name] = expression(name, text);
    }
  }

 private:
  struct Use {
    const model::Formula* formula = nullptr;
    bool open = false;
    std::optional<std::uint32_t> perturbation;
    bool pending = false;
    std::optional<NodeId> value;
  };

  void choose_uses() {
    for (const std::string& list : settings_.set) {
      parse_overrides(model::PlacedText(list, sources_.add("--set", list)), syntax_);
    }
    for (const model::Binding& binding : syntax_.overrides) {
      uses_[place_of(binding.name)].formula = &binding.value;
    }
    for (const std::string& name : settings_.open) {
      const std::size_t place = place_of(name);
      uses_[place].open = !settings_.held.contains(name);
      model_.open_names.push_back(
          {builder_.constants_[place].key, builder_.constants_[place].column});
    }
    for (std::string list : settings_.sensitivity) {
      std::ranges::replace(list, ',', ' ');
      std::istringstream names(list);
      for (std::string name; names >> name;) {
        const std::size_t place = place_of(name);
        if (std::exchange(uses_[place].perturbation, model_.perturbations.size())) {
          throw InputError(fmt::format("--sensitivity gives '{}' twice", name));
        }
        model_.perturbations.push_back({builder_.constants_[place].column});
      }
    }
  }

  [[nodiscard]] std::size_t place_of(const std::string& name) const {
    const auto found = places_.find(model::lower_case(name));
    if (found != places_.end()) return found->second;
    throw InputError(fmt::format("the model has no parameter or variable '{}'{}", name,
                                 model::suggestion(name, known_names(false))));
  }

  NodeId start() {
    if (start_.value) return *start_.value;
    if (std::exchange(start_.pending, true)) throw InputError("--from depends on itself");
    const NodeId node = expression("--from", settings_.from.value_or("0"));
    return start_.value.emplace(settings_.open_span ? model_.add_input(kStartInput, node) : node);
  }

  NodeId value(std::size_t place) {
    Use& use = uses_[place];
    const Constant& constant = builder_.constants_[place];
    if (use.value) return *use.value;
    if (std::exchange(use.pending, true)) {
      throw InputError(fmt::format("'{}' is defined in terms of itself", constant.key));
    }
    NodeId node = use.formula != nullptr ? evaluate(*use.formula) : copy_(constant.value);
    if (use.open) node = model_.add_input(constant.key, node);
    if (use.perturbation) {
      node = graph().add({.op = Op::perturbed, .inputs = {node}, .index = *use.perturbation});
      model_.perturbations[*use.perturbation].value = node;
    }
    return use.value.emplace(node);
  }

  NodeId value_of(const model::Item& name) override {
    const std::string key = model::lower_case(name.text);
    if (key == model_.time_name) return start();
    return places_.contains(key) ? value(places_.at(key)) : Scope::value_of(name);
  }

  [[nodiscard]] std::vector<std::string> known_names(bool functions) const override {
    std::vector<std::string> names;
    if (functions) return names;
    for (const Constant& constant : builder_.constants_) names.push_back(constant.key);
    return names;
  }

  const Builder& builder_;
  const OdeSettings& settings_;
  model::SourceMap& sources_;
  Model& model_;
  NodeCopier copy_;
  std::vector<Use> uses_;
  Use start_;
  std::map<std::string, std::size_t> places_;
  model::OdeSyntax syntax_;
};

int Builder::at_line(std::string place, std::string text) {
  places_.push_back(std::move(place));
  lines_.push_back(std::move(text));
  return static_cast<int>(lines_.size());
}

NodeId Builder::number(double value) {
  if (!std::isfinite(value)) throw InputError("a model cannot hold an infinity or a NaN");
  const NodeId size = graph_.number(fmt::format("{}", std::abs(value)));
  return value < 0 ? graph_.apply(Op::negate, {size}) : size;
}

NodeId Builder::exactly(const std::string& expression) {
  Builder other;
  const OdeFile file = other.finish({.constants = {{"exactly", expression}}});
  return NodeCopier(file.model.graph, graph_)(file.constants.at("exactly"));
}

NodeId Builder::parameter(Constant constant) {
  constants_.push_back(std::move(constant));
  return graph_.add({.op = Op::input, .index = static_cast<std::uint32_t>(constants_.size() - 1)});
}

NodeId Builder::variable(std::string name, Constant initial) {
  if (variables_.size() == model::kMaxEquations) {
    throw InputError(fmt::format("a model is limited to {} equations", model::kMaxEquations));
  }
  variables_.push_back({{std::move(name), graph_.number("0")}, constants_.size()});
  constants_.push_back(std::move(initial));
  return graph_.add({.op = Op::state, .index = static_cast<std::uint32_t>(variables_.size() - 1)});
}

NodeId Builder::apply(std::string_view operation, std::span<const NodeId> operands) {
  if (graph_.size() > model::kMaxOperations) {
    throw InputError(fmt::format("there are more than {} operations", model::kMaxOperations));
  }
  const int line = static_cast<int>(lines_.size());
  const bool known = std::ranges::all_of(operands, [&](NodeId id) { return id < graph_.size(); });
  const auto* found = std::ranges::find_if(kOperators, [&](const auto& entry) {
    return entry.first == operation && arity(entry.second) == std::ssize(operands);
  });
  if (known && found != kOperators.end()) {
    std::array<NodeId, 3> inputs{};
    std::ranges::copy(operands, inputs.begin());
    return graph_.apply(found->second, inputs, line);
  }
  const FunctionInfo* function = function_named(operation);
  if (known && function != nullptr && argument_count(*function) == operands.size()) {
    return call_function(graph_, *function, operands, line);
  }
  throw InputError(fmt::format("there is no operation '{}' on these operands", operation));
}

// It depends on the time, so that it is not computed at the start with the constants.
NodeId Builder::no_value() {
  const auto line = static_cast<std::uint32_t>(lines_.size());
  return graph_.add(
      {.op = Op::fail, .inputs = {time()}, .index = line, .line = static_cast<int>(line)});
}

NodeId Builder::adopt(const Builder& other, NodeId constant) {
  return NodeCopier(other.graph_, graph_)(constant);
}

void Builder::set_slope(std::size_t variable, NodeId slope) {
  variables_.at(variable).state.slope = slope;
  variables_.at(variable).state.line = static_cast<int>(lines_.size());
}

void Builder::observe(int direction, NodeId condition) {
  events_.push_back({direction, condition, {}, static_cast<int>(lines_.size())});
}

OdeFile Builder::finish(const OdeSettings& settings) const {
  OdeFile file{.model = {.source_name = "f", .source_lines = lines_, .source_places = places_}};
  model::SourceMap sources;
  try {
    Request(*this, settings, sources, file.model).apply(file);
  } catch (const model::Fault& fault) {
    throw sources.error(fault);
  }
  // As in floating point, where 1/(1 + 1/0) is 0.
  model::drop_idle_terms(file.model, file.warnings);
  return file;
}

}  // namespace grossone

#include "host/solver/absolute_tolerances.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <sstream>

#include "emu/error.hpp"
#include "host/base/text/rational.hpp"
#include "host/compiler/sensitivity/tangents.hpp"
#include "host/model/scope.hpp"

namespace grossone {
namespace {

std::string trimmed(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t");
  if (first == std::string::npos) return "";
  return text.substr(first, text.find_last_not_of(" \t") - first + 1);
}

mpq_class value_of(const std::string& text) {
  const std::optional<mpq_class> value = parse_decimal(trimmed(text));
  if (value && *value >= 0) return *value;
  throw InputError(fmt::format("--atol takes 0 or a positive number, not '{}'", trimmed(text)));
}

std::size_t variable_named(const std::string& name, const Model& model) {
  std::vector<std::string> names;
  for (const StateVariable& state : model.states) {
    if (model::lower_case(state.name) == model::lower_case(name)) return names.size();
    names.push_back(state.name);
  }
  throw InputError(fmt::format("--atol: the model has no variable '{}'{}", name,
                               model::suggestion(name, names)));
}

std::vector<std::optional<mpq_class>> given_tolerances(const std::optional<std::string>& text,
                                                       const Model& model) {
  std::vector<std::optional<mpq_class>> values(model.states.size());
  if (!text) return values;
  std::vector<std::string> items;
  std::istringstream list(*text + ",");
  for (std::string item; std::getline(list, item, ',');) items.push_back(item);

  if (items.size() > 1 && text->find('=') == std::string::npos) {
    const std::size_t variables = model.states.size() - model.hidden_states;
    if (items.size() != variables) {
      throw InputError(fmt::format(
          "--atol has {} values, and the model {} variable{}: give one value, one for each "
          "variable, or NAME=VALUE pairs",
          items.size(), variables, variables == 1 ? "" : "s"));
    }
    std::ranges::transform(items, values.begin(), value_of);
    return values;
  }

  std::set<std::size_t> named;
  for (const std::string& item : items) {
    const std::size_t sign = item.find('=');
    if (sign == std::string::npos) {
      if (&item != items.data()) {
        throw InputError("--atol: beside NAME=VALUE pairs, a value for the rest must come first");
      }
      std::ranges::fill(values, value_of(item));
      continue;
    }
    const std::string name = trimmed(item.substr(0, sign));
    const std::size_t variable = variable_named(name, model);
    if (!named.insert(variable).second) {
      throw InputError(fmt::format("--atol gives '{}' twice", name));
    }
    values[variable] = value_of(item.substr(sign + 1));
  }
  return values;
}

}  // namespace

std::vector<std::optional<mpq_class>> absolute_tolerances(const std::optional<std::string>& text,
                                                          const Model& model) {
  std::vector<std::optional<mpq_class>> values = given_tolerances(text, model);
  const std::size_t own = sensitivity::own_states(model);
  for (std::size_t i = own; i < values.size(); ++i) values[i] = values[i % own];
  return values;
}

}  // namespace grossone

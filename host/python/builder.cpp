// Where a model comes from: a file, or a builder that grossone/_solving/model.py drives.
#include "host/model/builder.hpp"

#include <nanobind/stl/map.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include "host/base/text/source.hpp"
#include "host/model/functions.hpp"
#include "host/python/source.hpp"

namespace grossone::python {
namespace {

std::vector<std::string> states_of(const Source& source, const std::vector<std::string>& set) {
  const Model model = source.read({.set = set}).model;
  std::vector<std::string> names;
  for (const StateVariable& state : model.states) names.push_back(state.name);
  names.resize(names.size() - model.hidden_states);
  return names;
}

std::map<std::string, std::size_t> named_functions() {
  std::map<std::string, std::size_t> functions;
  for (const FunctionInfo& function : kFunctions) {
    for (const std::string_view name : function.names) {
      if (!name.empty()) functions.emplace(name, argument_count(function));
    }
  }
  return functions;
}

}  // namespace

void bind_builder(nb::module_& module) {
  using namespace nb::literals;
  module.def("functions", &named_functions, "The number of arguments of each, by its names.");

  nb::class_<Source>(module, "Source")
      .def_static(
          "from_text",
          [](const std::string& text, const std::string& path, bool allow_outside) {
            return Source{[=](OdeSettings settings) {
              settings.allow_outside = allow_outside;
              return read_ode(text, path, settings);
            }};
          },
          "text"_a, "path"_a, "allow_outside"_a)
      .def("states", &states_of, "set"_a);
  module.def(
      "read_model", [](const std::string& path) { return read_text(path, kMaxOdeBytes); },
      "path"_a);

  nb::class_<Builder>(module, "Builder")
      .def(nb::init<>())
      .def("at_line", &Builder::at_line, "place"_a, "text"_a)
      .def("number", &Builder::number, "value"_a)
      .def("time", &Builder::time)
      .def(
          "parameter",
          [](Builder& self, const std::string& key, const std::string& column) {
            return self.parameter({key, column, self.number(0)});
          },
          "key"_a, "column"_a)
      .def(
          "variable",
          [](Builder& self, const std::string& name, const std::string& key,
             const std::string& column) {
            return self.variable(name, {key, column, self.number(0)});
          },
          "name"_a, "key"_a, "column"_a)
      .def(
          "apply",
          [](Builder& self, std::string_view operation, const std::vector<NodeId>& operands) {
            return self.apply(operation, operands);
          },
          "operation"_a, "operands"_a)
      .def("no_value", &Builder::no_value)
      .def("set_slope", &Builder::set_slope, "variable"_a, "slope"_a)
      .def("observe", &Builder::observe, "direction"_a, "condition"_a)
      .def("source", [](const Builder& self) {
        return Source{[self](const OdeSettings& settings) { return self.finish(settings); }};
      });
}

}  // namespace grossone::python

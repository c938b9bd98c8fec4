#include <nanobind/stl/string.h>

#include "host/device/driver/machine_file.hpp"
#include "host/python/bindings.hpp"

namespace grossone::python {

void bind_machine(nb::module_& module) {
  nb::class_<Machine>(module, "Machine", "One choice of the processor's parameters.")
      .def(
          "__init__",
          [](Machine* self, const std::string& name) { new (self) Machine(load_machine(name)); },
          nb::arg("name_or_path"))
      .def_static(
          "from_text", [](const std::string& text) { return parse_machine(text, "machine"); },
          nb::arg("text"))
      .def_prop_ro("text", &machine_text)
      .def_prop_ro("precision", [](const Machine& self) { return precision(self.format); });
}

}  // namespace grossone::python

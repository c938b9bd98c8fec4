// The parts of the extension module grossone._core, each in a source file of its own. InputError
// and RunError reach Python under the same names.
#pragma once

#include <nanobind/nanobind.h>

namespace grossone::python {

namespace nb = nanobind;

void bind_machine(nb::module_& module);
void bind_builder(nb::module_& module);
void bind_program(nb::module_& module);
void bind_pieces(nb::module_& module);
void bind_number(nb::module_& module);
void bind_run(nb::module_& module);

}  // namespace grossone::python

#include "host/device/asm/capacity.hpp"
#include "host/python/bindings.hpp"

// NOLINTNEXTLINE(performance-unnecessary-value-param): the macro's own signature
NB_MODULE(_core, module) {
  using namespace grossone;
  using namespace grossone::python;
  nb::set_leak_warnings(false);  // compiled programs are cached until the process ends
  module.attr("version") = GROSSONE_VERSION;
  const nb::exception<InputError> input_error(module, "InputError", PyExc_ValueError);
  const nb::exception<CapacityError> capacity_error(module, "CapacityError", input_error);
  const nb::exception<RunError> run_error(module, "RunError", PyExc_RuntimeError);
  bind_machine(module);
  bind_builder(module);
  bind_program(module);
  bind_pieces(module);
  bind_number(module);
  bind_run(module);
}

// Dense output, for grossone/_solving/dense.py.
#include <nanobind/stl/string.h>

#include "host/base/text/numeral.hpp"
#include "host/device/driver/machine_file.hpp"
#include "host/python/conversions.hpp"
#include "host/python/unlocked.hpp"
#include "host/solver/piece_evaluator.hpp"

namespace grossone::python {
namespace {

struct BoundEvaluator {
  BoundEvaluator(const std::string& engine, const Machine& machine, std::size_t count)
      : format(machine.format), states(count), evaluator(parse_engine(engine), machine, count) {}

  Table at(const nb::bytes& piece, const Floats& times) {
    const std::vector<Record> records = unpack(piece);
    std::vector<double> values;
    unlocked([&] {
      for (const Bits digit : evaluator.at(records, digits_of(format, times))) {
        values.push_back(to_double(format, digit));
      }
    });
    return table_of(std::move(values), states);
  }

  Format format;
  std::size_t states;
  PieceEvaluator evaluator;
};

/// A row for each record, with the digits at the powers 0, -1, -2 and so on.
Table coefficients_of(const nb::bytes& piece, const Machine& machine) {
  constexpr int kDegrees = 128;  // all that `eval` takes
  std::vector<double> values;
  for (const Record& record : unpack(piece)) {
    for (int degree = 0; degree < kDegrees; ++degree) {
      values.push_back(to_double(machine.format, record.digit_at(-degree * kPowerUnit)));
    }
  }
  return table_of(std::move(values), kDegrees);
}

}  // namespace

void bind_pieces(nb::module_& module) {
  module.def("coefficients_of", &coefficients_of, nb::arg("piece"), nb::arg("machine"));
  nb::class_<BoundEvaluator>(module, "PieceEvaluator", "A device, for one thread at a time.")
      .def(
          "__init__",
          [](BoundEvaluator* self, const std::string& engine, const Machine& machine,
             std::size_t states) {
            unlocked([&] { new (self) BoundEvaluator(engine, machine, states); });
          },
          nb::arg("engine"), nb::arg("machine"), nb::arg("states"))
      .def("at", &BoundEvaluator::at, nb::arg("piece"), nb::arg("times"));
}

}  // namespace grossone::python

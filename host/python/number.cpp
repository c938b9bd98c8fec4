// What the library can do with a Number, as plain functions for grossone/_numbers.
#include "host/numbers/number/number.hpp"

#include <nanobind/stl/map.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "host/base/text/rational.hpp"
#include "host/device/driver/machine_file.hpp"
#include "host/numbers/number/calculus.hpp"
#include "host/numbers/number/linalg.hpp"
#include "host/numbers/number/station.hpp"
#include "host/python/number_object.hpp"

namespace grossone::python {
namespace {

using namespace nb::literals;

/// The classes are Python's, since each is also one of its own errors, such as ZeroDivisionError.
nb::object number_errors(const char* name) {
  return nb::module_::import_("grossone._numbers.errors").attr(name);
}

/// What a user's function raised. It keeps its traceback on the way through a derivative or a
/// limit.
struct Raised {
  nb::python_error original;
};

template <class Error>
struct RaisedAs : Error, Raised {
  RaisedAs(const Error& error, nb::python_error& raised)
      : Error(error), Raised{std::move(raised)} {}
};

void translate_number_error(const std::exception_ptr& thrown, void* /*payload*/) {
  const auto set = [](const nb::object& error) {
    PyErr_SetObject(error.type().ptr(), error.ptr());
  };
  try {
    std::rethrow_exception(thrown);
  } catch (Raised& raised) {
    raised.original.restore();
  } catch (const NumberError& error) {
    set(number_errors("for_trap")(info(error.trap()).name, error.what()));
  } catch (const AccuracyError& error) {
    const nb::module_ calculus = nb::module_::import_("grossone._numbers.calculus");
    set(calculus.attr("AccuracyError")(error.what(), error.values()));
  }
}

/// The library tries again after some errors, so it must see them as its own.
template <class Result, class Argument>
std::function<Result(const Argument&)> as_function(const nb::callable& f) {
  return [&f](const Argument& x) {
    try {
      return nb::cast<Result>(f(x));
    } catch (nb::python_error& error) {
      if (!error.matches(PyExc_Exception)) throw Raised{std::move(error)};  // such as an interrupt
      if (!error.matches(number_errors("NumberError"))) throw;
      const std::string message = nb::str(error.value()).c_str();
      if (error.matches(number_errors("Undecided"))) {
        throw RaisedAs(Undecided(message), error);
      }
      const Trap trap = error.matches(PyExc_ValueError) ? Trap::domain : Trap::software;
      throw RaisedAs(NumberError(message, trap), error);
    }
  };
}

/// In hexadecimal, since Python limits the length of a decimal.
std::tuple<std::string, std::string> finite_ratio(const Number& x) {
  const number::SharedValue value = number::Access::value(x.finite_part());
  const mpq_class ratio = value->answer.estimate(value->format, 0).value;
  return {ratio.get_num().get_str(16), ratio.get_den().get_str(16)};
}

std::vector<std::tuple<Number, Number, Number>> term_tuples(const Number& x) {
  std::vector<std::tuple<Number, Number, Number>> terms;
  for (const auto& [digit, power, unit] : x.terms()) terms.emplace_back(digit, power, unit);
  return terms;
}

/// Only a name under which Python finds the functions.
struct Operations {};
using OperationsClass = nb::class_<Operations>;

using Operation1 = Number (*)(const Number&);
using Operation2 = Number (*)(const Number&, const Number&);

template <auto member>
auto of_number(const Number& x) {
  return (x.*member)();
}

/// Returns the number of arguments of each.
std::map<std::string, int> bind_table_functions(OperationsClass& type) {
  std::map<std::string, int> counts;
#define DERIVED_ROW(name, count, ...)                          \
  type.def_static(#name, static_cast<Operation##count>(name)); \
  counts[#name] = count;
#define PRIMITIVE_ROW DERIVED_ROW
#define INNER_ROW(...)
#include "host/model/functions.def"
  return counts;
}

void warn_of_notice(const std::string& notice) {
  if (PyErr_WarnEx(PyExc_RuntimeWarning, notice.c_str(), 2) != 0) throw nb::python_error();
}

void bind_number_operations(OperationsClass& type) {
  type.def_static("negate", static_cast<Operation1>(operator-)).def_static("big_o", big_o);
  type.def_static("compare",
                  [](const Number& a, const Number& b) { return static_cast<int>(compare(a, b)); });
  type.def_static("decide", [](const Number& a, const Number& b) {
    const std::weak_ordering order = a <=> b;
    return static_cast<int>(std::is_gt(order)) - static_cast<int>(std::is_lt(order));
  });
}

void bind_number_calculus(nb::module_& module) {
  nb::enum_<Side>(module, "Side")
      .value("both", Side::both)
      .value("left", Side::left)
      .value("right", Side::right);
  using Function = nb::typed<nb::callable, Number(Number)>;
  module.def("diff", [](const Function& f, const Number& at, int order, Side side) {
    return diff(as_function<Number, Number>(f), at, order, side);
  });
  module.def("taylor", [](const Function& f, const Number& at, int order, Side side) {
    return taylor(as_function<Number, Number>(f), at, order, side);
  });
  module.def("limit", [](const Function& f, const Number& at, Side side) {
    return limit(as_function<Number, Number>(f), at, side);
  });
  using Point = std::vector<Number>;
  module.def("jacobian", [](const nb::typed<nb::callable, Point(Point)>& f, const Point& at) {
    return jacobian(as_function<Point, Point>(f), at);
  });
  module.def("hessian", [](const nb::typed<nb::callable, Number(Point)>& f, const Point& at) {
    return hessian(as_function<Number, Point>(f), at);
  });
}

void bind_linalg(nb::module_& module) {
  module.def("solve", linalg::solve_columns)
      .def("inv", linalg::inv)
      .def("det", linalg::det)
      .def("cholesky", linalg::cholesky)
      .def("lu", [](const NumberRows& a) {
        linalg::Lu factors = linalg::lu(a);
        return std::tuple(std::move(factors.rows), std::move(factors.lower),
                          std::move(factors.upper));
      });
}

/// A NumberScope that ends when it is told to, and not when it is collected.
struct OpenScope {
  std::optional<NumberScope> scope;

  [[nodiscard]] std::tuple<std::uint64_t, std::uint64_t> counters() const {
    if (!scope) throw InputError("the scope has ended");
    return {scope->instructions(), scope->cycles()};
  }
};

}  // namespace

void bind_number(nb::module_& module) {
  nb::set_leak_warnings(false);  // G, or a number in a global, may outlive the interpreter
  nb::register_exception_translator(translate_number_error);
  bind_number_object(module);
  OperationsClass type(module, "Operations");
  type.def_static("from_float", [](double x) { return Number(x); })
      .def_static("exactly", &Number::exactly)
      .def_static("from_text", [](std::string_view text) { return Number(text); })
      .def_static("deserialize", &Number::deserialize)
      .def_static("grossone", [] { return G; })
      .def_static("pi", &Number::pi)
      .def_static("terms", term_tuples)
      .def_static("horizon", of_number<&Number::horizon>)
      .def_static("digit", [](const Number& x, double power) { return x.digit(power); })
      .def_static("leading_term", of_number<&Number::leading_term>)
      .def_static("truncated",
                  [](const Number& x, std::size_t count) { return x.truncated(count); })
      .def_static("without_horizon", of_number<&Number::without_horizon>)
      .def_static("denoise", denoise)
      .def_static("is_infinite", of_number<&Number::is_infinite>)
      .def_static("is_infinitesimal", of_number<&Number::is_infinitesimal>)
      .def_static("is_nested", of_number<&Number::is_nested>)
      .def_static("error_bound", of_number<&Number::error_bound>)
      .def_static("remarks", of_number<&Number::remarks>)
      .def_static("to_float", [](const Number& x) { return static_cast<double>(x); })
      .def_static("finite_ratio", finite_ratio)
      .def_static("text", of_number<&Number::text>)
      .def_static("serialize", of_number<&Number::serialize>);
  bind_number_operations(type);
  module.def("number_functions", [counts = bind_table_functions(type)] { return counts; });
  number::on_notice(warn_of_notice);
  bind_number_calculus(module);
  bind_linalg(module);

  nb::class_<OpenScope>(module, "NumberScope")
      .def(nb::init<>())
      .def(
          "open",
          [](OpenScope& self, std::optional<std::string_view> engine,
             const std::optional<Machine>& machine, std::optional<int> terms,
             std::optional<bool> zeroing) {
            NumberOptions options{.machine = machine, .terms = terms, .zeroing = zeroing};
            if (engine) options.engine = parse_engine(*engine);
            self.scope.emplace(options);
          },
          "engine"_a.none(), "machine"_a.none(), "terms"_a.none(), "zeroing"_a.none())
      .def("close", [](OpenScope& self) { self.scope.reset(); })
      .def("counters", &OpenScope::counters);
}

}  // namespace grossone::python

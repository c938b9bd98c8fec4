// Python's Number holds the library's own, and its four operations never leave C++.
// grossone/_numbers/number.py derives the class, and gives it Python's manners.
#pragma once

#include "host/numbers/number/number.hpp"
#include "host/python/bindings.hpp"

namespace grossone::python {

/// Null if the object is no Number.
const Number* number_in(PyObject* object);
/// A new reference; null, with Python's error set, if there is no memory.
PyObject* new_number(Number value);

void bind_number_object(nb::module_& module);

}  // namespace grossone::python

template <>
struct nanobind::detail::type_caster<grossone::Number> {
  NB_TYPE_CASTER(grossone::Number, const_name("Number"))

  bool from_python(handle source, std::uint8_t /*flags*/, cleanup_list* /*cleanup*/) noexcept {
    const grossone::Number* number = grossone::python::number_in(source.ptr());
    if (number != nullptr) value = *number;
    return number != nullptr;
  }

  static handle from_cpp(const grossone::Number& number, rv_policy /*policy*/,
                         cleanup_list* /*cleanup*/) noexcept {
    return grossone::python::new_number(number);
  }
};

#include "host/python/number_object.hpp"

#include <array>
#include <functional>

namespace grossone::python {
namespace {

struct NumberObject {
  PyObject header;
  Number value;
};

// These live as long as the process.
PyTypeObject* number_base = nullptr;
PyTypeObject* number_class = nullptr;
/// Makes a Number of any real number, and None of anything else.
PyObject* number_converter = nullptr;

Number& value_in(PyObject* object) { return reinterpret_cast<NumberObject*>(object)->value; }

PyObject* allocate_number(PyTypeObject* type, Number value) {
  PyObject* object = type->tp_alloc(type, 0);
  if (object != nullptr) new (&value_in(object)) Number(std::move(value));
  return object;
}

PyObject* copy_number(PyTypeObject* type, PyObject* arguments, PyObject* /*keywords*/) {
  PyObject* source = nullptr;
  if (PyArg_UnpackTuple(arguments, "Number", 1, 1, &source) == 0) return nullptr;
  if (const Number* number = number_in(source)) return allocate_number(type, *number);
  PyErr_SetString(PyExc_TypeError, "a Number is needed");
  return nullptr;
}

void free_number(PyObject* object) {
  PyTypeObject* type = Py_TYPE(object);
  value_in(object).~Number();
  type->tp_free(object);
  Py_DECREF(type);
}

/// Null if it is no real number. `made` keeps one that is not yet a Number.
const Number* operand_in(PyObject* object, Number& made) {
  if (const Number* number = number_in(object)) return number;
  int overflows = 1;
  const long long whole =
      PyLong_CheckExact(object) ? PyLong_AsLongLongAndOverflow(object, &overflows) : 0;
  if (overflows == 0) {
    made = whole;
  } else if (PyFloat_Check(object)) {
    made = PyFloat_AS_DOUBLE(object);
  } else {
    const nb::object converted = nb::handle(number_converter)(nb::handle(object));
    if (converted.is_none()) return nullptr;
    made = nb::cast<Number>(converted);
  }
  return &made;
}

/// nanobind turns an exception into Python's only when it leaves one of its own functions.
PyObject* pass_on_exception() {
  const nb::object thrower =
      nb::cpp_function([thrown = std::current_exception()] { std::rethrow_exception(thrown); });
  return PyObject_CallNoArgs(thrower.ptr());
}

template <class Operation>
PyObject* number_operator(PyObject* left, PyObject* right) try {
  Number first;
  Number second;
  const Number* a = operand_in(left, first);
  const Number* b = a != nullptr ? operand_in(right, second) : nullptr;
  if (b == nullptr) Py_RETURN_NOTIMPLEMENTED;
  return new_number(Operation()(*a, *b));
} catch (const std::exception&) {
  return pass_on_exception();
}

template <class Function>
PyType_Slot type_slot(int slot, Function* function) {
  return {slot, reinterpret_cast<void*>(function)};
}

}  // namespace

const Number* number_in(PyObject* object) {
  const bool is_number =
      Py_IS_TYPE(object, number_class) || PyObject_TypeCheck(object, number_base);
  return is_number ? &value_in(object) : nullptr;
}

PyObject* new_number(Number value) { return allocate_number(number_class, std::move(value)); }

void bind_number_object(nb::module_& module) {
  static std::array slots{type_slot(Py_tp_new, copy_number),
                          type_slot(Py_tp_dealloc, free_number),
                          type_slot(Py_nb_add, number_operator<std::plus<>>),
                          type_slot(Py_nb_subtract, number_operator<std::minus<>>),
                          type_slot(Py_nb_multiply, number_operator<std::multiplies<>>),
                          type_slot(Py_nb_true_divide, number_operator<std::divides<>>),
                          PyType_Slot{}};
  static PyType_Spec spec{"grossone._core.NumberBase", sizeof(NumberObject), 0,
                          Py_TPFLAGS_DEFAULT | Py_TPFLAGS_BASETYPE, slots.data()};
  number_class = number_base = reinterpret_cast<PyTypeObject*>(PyType_FromSpec(&spec));
  if (number_base == nullptr) throw nb::python_error();
  module.def("number_base", [] { return nb::borrow(reinterpret_cast<PyObject*>(number_base)); });
  module.def("set_number_class", [](nb::type_object type, nb::object converter) {
    number_class = reinterpret_cast<PyTypeObject*>(type.release().ptr());
    number_converter = converter.release().ptr();
  });
}

}  // namespace grossone::python

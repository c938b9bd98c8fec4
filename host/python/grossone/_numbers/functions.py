"""The elementary functions under the names that `math` has for them, for numbers and for arrays."""

from __future__ import annotations

import builtins
from types import SimpleNamespace
from typing import Any, Protocol, overload

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .number import Number, Operand, Operations, has_own_ufuncs, number_of, numpy_name, require_number


class Function(Protocol):
    @overload
    def __call__(self, *operands: Operand) -> Number: ...
    @overload
    def __call__(self, *operands: object) -> Any: ...


def _function(name: str, row: str, count: int) -> Function:
    of_numbers = getattr(Operations, row)
    ufunc = getattr(np, numpy_name(row), None)

    def function(*operands: Any) -> Any:
        if count == len(operands) == 1 and type(operands[0]) is Number:
            return of_numbers(operands[0])
        if len(operands) != count:
            raise TypeError(f"{name}() takes {count} argument{'s' * (count - 1)}, not {len(operands)}")
        numbers = [number_of(operand) for operand in operands]
        if None not in numbers:
            return of_numbers(*numbers)
        # Such as the values with which `solve_ivp` traces a function.
        for other in filter(has_own_ufuncs, operands):
            inputs = [float(x) if isinstance(x, Number) else x for x in operands]
            if ufunc is not None:
                return ufunc(*inputs)
            return other.__array_ufunc__(SimpleNamespace(__name__=name, nin=count, nout=1), "__call__", *inputs)
        if any(isinstance(operand, (np.ndarray, list, tuple)) for operand in operands):
            return np.frompyfunc(function, count, 1)(*(np.asarray(x, dtype=object) for x in operands))
        return of_numbers(*map(require_number, operands))

    function.__name__ = function.__qualname__ = name
    function.__doc__ = f"The {name} of a number, or of each element of an array, computed on the device."
    return function


def array(values: object) -> NDArray[np.object_]:
    """An array of objects in which each is a Number, as np.sin and its like need."""
    return np.asarray(np.frompyfunc(Number, 1, 1)(np.asarray(values, dtype=object)), dtype=object)


@overload
def denoise(x: Operand, tolerance: Operand) -> Number: ...
@overload
def denoise(x: object, tolerance: Operand) -> Any: ...
def denoise(x: object, tolerance: Operand) -> Any:
    """A number, or each of an array, without the terms whose digits are at most this large."""
    limit = require_number(tolerance)
    each = np.frompyfunc(lambda y: Operations.denoise(require_number(y), limit), 1, 1)
    return each(np.asarray(x, dtype=object))


def numbers_in(values: object, dimensions: int, name: str) -> list[Any]:
    """Nested lists, as the extension module takes a vector or a matrix."""
    elements = np.asarray(values, dtype=object)
    if elements.ndim != dimensions:
        kind = "a vector" if dimensions == 1 else "a matrix"
        raise _core.InputError(f"{name} must be {kind}, but it has the shape {elements.shape}")
    if set(map(type, elements.flat)) != {Number}:
        elements = np.frompyfunc(require_number, 1, 1)(elements)
    return list(elements.tolist())


_ln = _function("log", "log", 1)


@overload
def log(x: Operand, base: Operand | None = None, /) -> Number: ...
@overload
def log(x: object, base: object = None, /) -> Any: ...
def log(x: object, base: object = None, /) -> Any:
    """The natural logarithm, or that to a base."""
    return _ln(x) if base is None else _ln(x) / _ln(base)


def _public_functions() -> dict[str, object]:
    functions: dict[str, object] = {}
    for row, count in {**_core.number_functions(), "big_o": 1}.items():
        # `from grossone import *` must not hide Python's own.
        name = numpy_name(row) if hasattr(builtins, row) else row
        if row not in ("abs", "mod", "pow", "log"):  # three operators, and one that takes a base
            functions[name] = _function(name, row, count)
    return functions


FUNCTIONS = _public_functions()

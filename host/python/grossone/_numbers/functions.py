"""The elementary functions under the names that `math` has for them, for numbers and for arrays."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, Protocol, overload

import numpy as np
from numpy.typing import NDArray

from .number import Handle, Number, Operand, handle_of, has_own_ufuncs, require_handle, wrap


class Unary(Protocol):
    @overload
    def __call__(self, x: Operand, /) -> Number: ...
    @overload
    def __call__(self, x: object, /) -> Any: ...


class Binary(Protocol):
    @overload
    def __call__(self, x: Operand, y: Operand, /) -> Number: ...
    @overload
    def __call__(self, x: object, y: object, /) -> Any: ...


def _function(name: str, of_handles: Callable[..., Handle], ufunc: np.ufunc | None) -> Any:
    def function(*operands: Any) -> Any:
        if len(operands) != count:
            raise TypeError(f"{name}() takes {count} argument{'s' * (count - 1)}, not {len(operands)}")
        handles = [handle_of(operand) for operand in operands]
        if None not in handles:
            return wrap(of_handles(*handles))
        # Such as the values with which `solve_ivp` traces a function.
        if ufunc is not None and any(map(has_own_ufuncs, operands)):
            return ufunc(*(float(x) if isinstance(x, Number) else x for x in operands))
        if any(isinstance(operand, (np.ndarray, list, tuple)) for operand in operands):
            return np.frompyfunc(function, count, 1)(*(np.asarray(x, dtype=object) for x in operands))
        return of_handles(*map(require_handle, operands))

    count = ufunc.nin if ufunc else 1
    function.__name__ = function.__qualname__ = name
    function.__doc__ = f"The {name} of a number, or of each element of an array, computed on the device."
    return function


def array(values: object) -> NDArray[np.object_]:
    """An array of objects in which each is a Number, as np.sin and its like need."""
    return np.asarray(np.frompyfunc(Number, 1, 1)(np.asarray(values, dtype=object)), dtype=object)


sqrt: Unary = _function("sqrt", Handle.sqrt, np.sqrt)
cbrt: Unary = _function("cbrt", Handle.cbrt, np.cbrt)
exp: Unary = _function("exp", Handle.exp, np.exp)
exp2: Unary = _function("exp2", Handle.exp2, np.exp2)
expm1: Unary = _function("expm1", Handle.expm1, np.expm1)
_ln: Unary = _function("log", Handle.log, np.log)
log2: Unary = _function("log2", Handle.log2, np.log2)
log10: Unary = _function("log10", Handle.log10, np.log10)
log1p: Unary = _function("log1p", Handle.log1p, np.log1p)
sin: Unary = _function("sin", Handle.sin, np.sin)
cos: Unary = _function("cos", Handle.cos, np.cos)
tan: Unary = _function("tan", Handle.tan, np.tan)
asin: Unary = _function("asin", Handle.asin, np.arcsin)
acos: Unary = _function("acos", Handle.acos, np.arccos)
atan: Unary = _function("atan", Handle.atan, np.arctan)
sinh: Unary = _function("sinh", Handle.sinh, np.sinh)
cosh: Unary = _function("cosh", Handle.cosh, np.cosh)
tanh: Unary = _function("tanh", Handle.tanh, np.tanh)
asinh: Unary = _function("asinh", Handle.asinh, np.arcsinh)
acosh: Unary = _function("acosh", Handle.acosh, np.arccosh)
atanh: Unary = _function("atanh", Handle.atanh, np.arctanh)
sign: Unary = _function("sign", Handle.sign, np.sign)
floor: Unary = _function("floor", Handle.floor, np.floor)
ceil: Unary = _function("ceil", Handle.ceil, np.ceil)
trunc: Unary = _function("trunc", Handle.trunc, np.trunc)
big_o: Unary = _function("big_o", Handle.big_o, None)
atan2: Binary = _function("atan2", Handle.atan2, np.arctan2)
hypot: Binary = _function("hypot", Handle.hypot, np.hypot)
minimum: Binary = _function("minimum", Handle.min, np.minimum)
maximum: Binary = _function("maximum", Handle.max, np.maximum)


@overload
def log(x: Operand, base: Operand | None = None, /) -> Number: ...
@overload
def log(x: object, base: object = None, /) -> Any: ...
def log(x: object, base: object = None, /) -> Any:
    """The natural logarithm, or that to a base."""
    return _ln(x) if base is None else _ln(x) / _ln(base)

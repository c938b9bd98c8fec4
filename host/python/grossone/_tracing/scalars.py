"""What a function gets in place of floats: values that record what is done to them."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from .tape import Tape

REALS = (int, float, np.integer, np.floating, np.bool_, numbers.Real)
_TRUTHS = frozenset({"<", "index", "==", "and", "or", "not"})


def _operator(name: str, reflected: bool = False) -> Callable[[Any, Any], Any]:
    def method(self: Any, other: Any) -> Any:
        operands = (other, self) if reflected else (self, other)
        if isinstance(other, (Symbol, float, int, numbers.Number, np.bool_)):
            return self.tape.rules.apply(name, *operands)
        if isinstance(other, (np.ndarray, list, tuple)):
            return getattr(np, name)(*operands)
        return NotImplemented

    return method


def _function(name: str) -> Callable[..., Any]:
    return lambda self, *others: self.tape.rules.apply(name, self, *others)


class Symbol:
    """A real or a complex value that only the device will know. It acts as NumPy's scalars do."""

    __slots__ = ()
    shape = ()
    ndim = 0
    size = 1

    __add__, __radd__ = _operator("add"), _operator("add", True)
    __sub__, __rsub__ = _operator("subtract"), _operator("subtract", True)
    __mul__, __rmul__ = _operator("multiply"), _operator("multiply", True)
    __truediv__, __rtruediv__ = _operator("divide"), _operator("divide", True)
    __floordiv__, __rfloordiv__ = _operator("floor_divide"), _operator("floor_divide", True)
    __mod__, __rmod__ = _operator("remainder"), _operator("remainder", True)
    __divmod__, __rdivmod__ = _operator("divmod"), _operator("divmod", True)
    __pow__, __rpow__ = _operator("power"), _operator("power", True)
    __lt__, __le__ = _operator("less"), _operator("less_equal")
    __gt__, __ge__ = _operator("greater"), _operator("greater_equal")
    __eq__, __ne__ = _operator("equal"), _operator("not_equal")
    __and__ = __rand__ = _operator("bitwise_and")
    __or__ = __ror__ = _operator("bitwise_or")
    __xor__ = __rxor__ = _operator("bitwise_xor")
    __neg__, __pos__, __abs__ = _function("negative"), _function("positive"), _function("absolute")
    __floor__, __ceil__, __trunc__ = _function("floor"), _function("ceil"), _function("trunc")
    __invert__ = _function("invert")
    conj = conjugate = _function("conjugate")

    @property
    def tape(self) -> Tape:
        raise NotImplementedError

    def __getattr__(self, name: str) -> Any:
        # For an array of objects, np.sin calls each element's method `sin`.
        if isinstance(vars(np).get(name), np.ufunc):
            return partial(_function(name), self)
        if name.startswith("_") or not hasattr(np.float64, name):
            raise AttributeError(f"a number has no attribute '{name}'")
        return getattr(self.tape.rules.lift(self), name)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        return self.tape.rules.apply_ufunc(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        return self.tape.rules.call(function, args, kwargs)

    def __round__(self, decimals: int | None = None) -> Any:
        if decimals and self.tape.open_args and isinstance(self, Real) and not self.tape.moves[self.node]:
            # Python's floats round by their exact decimals, so round(0.15, 1) is 0.1 and not NumPy's 0.2.
            float(self)
        return self.rounded(decimals or 0)

    def rounded(self, decimals: int) -> Any:
        """As np.round."""
        scale = 10.0 ** abs(operator.index(decimals))
        rint = _function("rint")
        return rint(self * scale) / scale if decimals >= 0 else rint(self / scale) * scale

    def __float__(self) -> float:
        raise self.tape.refuse(
            "this line needs the value of t or y as a plain number, which only the device will know",
            "Use NumPy's functions, and make arrays that hold such values with np.array or np.zeros.",
        )

    __int__ = __complex__ = __float__

    def __hash__(self) -> int:
        raise self.tape.refuse(
            "this line looks up t or y in a dict, a set or a cache", "Use `if`, np.where or np.interp instead."
        )

    def __deepcopy__(self, memo: object) -> Symbol:
        return self

    def __format__(self, form: str) -> str:
        return repr(self)

    def __repr__(self) -> str:
        return "<traced>"


class Real(Symbol):
    __slots__ = ("_tape", "node")
    imag = 0.0

    def __init__(self, tape: Tape, node: int) -> None:
        self._tape = tape
        self.node = node

    @property
    def tape(self) -> Tape:
        return self._tape

    @property
    def real(self) -> Real:
        return self

    def __bool__(self) -> bool:
        if self.tape.decide is None:
            raise self.tape.refuse("this value is left over from a trace", "Do not keep t or y.")
        if not is_truth(self):
            return bool(self != 0)  # so that the solver sees a comparison
        if self.tape.nodes[self.node][0] == "not":
            return not self.tape.decide(self.tape.nodes[self.node][1])
        return self.tape.decide(self.node)

    def __index__(self) -> int:
        """Each value is a path of its own, up to the first that is out of range."""
        if not self.tape.moves[self.node]:
            float(self)
        if self < -0.5:
            raise IndexError("an index that depends on t or y is negative")
        index = 0
        while not record("index", self, index + 0.5):
            index += 1
        return index


class Complex(Symbol):
    """At least one of its parts is a Real."""

    __slots__ = ("imag", "real")

    def __init__(self, real: Any, imag: Any) -> None:
        self.real = real
        self.imag = imag

    @property
    def tape(self) -> Tape:
        return (self.real if isinstance(self.real, Real) else self.imag).tape

    def __bool__(self) -> bool:
        return bool(self != 0)


numbers.Real.register(Real)
numbers.Complex.register(Complex)
COMPLEXES = (Complex, complex, np.complexfloating)


def node_of(tape: Tape, value: Any) -> int:
    if not isinstance(value, Real):
        return tape.number(float(value))
    if value.tape is not tape:
        raise tape.refuse("this value is left over from another trace", "Do not keep t or y.")
    return value.node


def record(operation: str, *operands: Any) -> Real:
    """One of the device's operations, of which at least one operand is a Real."""
    tape = next(operand.tape for operand in operands if isinstance(operand, Real))
    return Real(tape, tape.add(operation, *[node_of(tape, operand) for operand in operands]))


def is_truth(value: Any) -> bool:
    if isinstance(value, Real):
        return value.tape.nodes[value.node][0] in _TRUTHS
    return isinstance(value, (bool, np.bool_))


def as_truth(value: Any) -> Any:
    """As a comparison, so that the solver can warn of a parameter that lies exactly on it."""
    return value if is_truth(value) else value != 0


def equals(value: Any, number: Any) -> bool:
    """Whether it is this plain number."""
    return not isinstance(value, Symbol) and bool(value == number)


def make_complex(real: Any, imag: Any) -> Any:
    traced = isinstance(real, Real) or isinstance(imag, Real)
    return Complex(real, imag) if traced else complex(real, imag)

"""The number type, with the manners of Python's own numbers and of NumPy's scalars."""

from __future__ import annotations

import math
import numbers
import operator
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, overload

import numpy as np

from .. import _core
from .errors import NumberError
from .format import formatted

Operand: TypeAlias = "Number | float | Fraction | Decimal | np.integer[Any] | np.floating[Any]"
Operations = _core.Operations

if TYPE_CHECKING:

    class _Base:
        def __new__(cls, number: Number) -> Number: ...
        def __add__(self, other: Operand) -> Number: ...
        def __sub__(self, other: Operand) -> Number: ...
        def __mul__(self, other: Operand) -> Number: ...
        def __truediv__(self, other: Operand) -> Number: ...

        __radd__ = __rsub__ = __rmul__ = __rtruediv__ = __add__

else:
    _Base = _core.number_base()


def number_of(value: object) -> Number | None:
    """None if the value is no real number."""
    if isinstance(value, Number):
        return value
    if isinstance(value, float):
        return Operations.from_float(value)
    if isinstance(value, (int, np.integer, np.bool_)):
        return _ratio(int(value), 1)
    if isinstance(value, numbers.Rational):
        return _ratio(int(value.numerator), int(value.denominator))
    if isinstance(value, Decimal):
        return Operations.from_text(str(value)) if value.is_finite() else Operations.from_float(math.nan)
    if isinstance(value, np.floating):
        if not np.isfinite(value) or float(value) == value:
            return Operations.from_float(float(value))
        return _ratio(*value.as_integer_ratio())
    return None


def _ratio(top: int, bottom: int) -> Number:
    if abs(top) <= 2**53 and bottom <= 2**53 and bottom.bit_count() == 1:
        return Operations.exactly(top / bottom)
    # Unlike `str`, Decimal writes an integer of any length.
    return Operations.from_text(f"{Decimal(top)}/{Decimal(bottom)}")


def require_number(value: object) -> Number:
    number = number_of(value[()] if isinstance(value, np.ndarray) else value)
    if number is None:
        raise TypeError(f"a real number is needed, not {type(value).__name__}")
    return number


def _restore(text: str) -> Number:
    return Operations.deserialize(text)


_restore.__module__ = "grossone._number"  # as pickles name it


def _unary(function: Callable[[Number], Number]) -> Callable[[Number], Number]:
    return lambda self: function(self)


def _binary(function: Callable[[Number, Number], Number]) -> Callable[[Number, Operand], Number]:
    return lambda self, other: function(self, require_number(other))


def _operator(function: Callable[[Number, Number], Number]) -> Callable[[Number, Operand], Number]:
    def method(self: Number, other: Operand) -> Any:
        number = number_of(other)
        return NotImplemented if number is None else function(self, number)

    return method


def _reflected(function: Callable[[Number, Number], Number]) -> Callable[[Number, Operand], Number]:
    return _operator(lambda a, b: function(b, a))


def _relation(holds: Callable[[float, float], bool]) -> Callable[[Number, object], bool]:
    def method(self: Number, other: object) -> Any:
        # A float's infinity lies beyond every number, and its NaN is unordered.
        if isinstance(other, (float, np.floating)) and (other != other or abs(other) == math.inf):
            return holds(0.0, float(other))
        number = number_of(other)
        return NotImplemented if number is None else holds(Operations.decide(self, number), 0)

    return method


def _floor_divide(a: Number, b: Number) -> Number:
    return Operations.floor(a / b)


class Term(NamedTuple):
    """The term is `digit * unit`, and `unit` is `G ** power`."""

    digit: Number
    power: Number
    unit: Number


class Number(_Base):
    """A number with infinite, finite and infinitesimal parts, such as `3*G**2 - 1/G` or `2**G`.

    It is made from a real number, or from any expression that `grossone calc` takes. A float stands
    for the decimal that was rounded to it, so `Number(0.1) + 0.2 == 0.3`. It never changes, and a
    simulated device does all of its arithmetic: see `using`.
    """

    __slots__ = ()

    def __new__(cls, value: Operand | str = 0) -> Number:
        number = Operations.from_text(value.strip()) if isinstance(value, str) else require_number(value)
        return super().__new__(cls, number)

    @staticmethod
    def exactly(value: float) -> Number:
        """The binary value of a float itself, with no rounding error."""
        return Operations.exactly(value)

    @staticmethod
    def pi() -> Number:
        """To the precision of the machine in use."""
        return Operations.pi()

    __floordiv__, __rfloordiv__ = _operator(_floor_divide), _reflected(_floor_divide)
    __mod__, __rmod__ = _operator(Operations.mod), _reflected(Operations.mod)
    __pow__, __rpow__ = _operator(Operations.pow), _reflected(Operations.pow)
    __neg__, __abs__ = _unary(Operations.negate), _unary(Operations.abs)
    __lt__, __le__ = _relation(operator.lt), _relation(operator.le)
    __gt__, __ge__ = _relation(operator.gt), _relation(operator.ge)
    __eq__, __ne__ = _relation(operator.eq), _relation(operator.ne)

    def __pos__(self) -> Number:
        return self

    def __divmod__(self, other: Operand) -> tuple[Number, Number]:
        return self // other, self % other

    def __rdivmod__(self, other: Operand) -> tuple[Number, Number]:
        return divmod(Number(other), self)

    def compare(self, other: Operand) -> int | None:
        """-1, 0 or 1, or None where a comparison would raise Undecided."""
        order = Operations.compare(self, require_number(other))
        return order if abs(order) <= 1 else None

    @property
    def terms(self) -> list[Term]:
        """From the largest down."""
        return [Term(*term) for term in Operations.terms(self)]

    @property
    def horizon(self) -> Number | None:
        """The size of what is unknown, such as `G**-3`; None if all terms are known."""
        return Operations.horizon(self)

    def digit(self, power: Operand) -> Number:
        """The coefficient of `G**power`. Raises Undecided at or below the horizon."""
        return Operations.digit(self, float(power))

    @property
    def finite_part(self) -> Number:
        """The digit at the power 0."""
        return self.digit(0)

    @property
    def leading_term(self) -> Number:
        """The first term; zero if none is known."""
        return Operations.leading_term(self)

    def truncated(self, count: int) -> Number:
        """The first `count` terms, and a horizon for the rest."""
        if count < 0:
            raise _core.InputError("the number of terms must not be negative")
        return Operations.truncated(self, count)

    def without_horizon(self) -> Number:
        """The known terms as an exact number, for an iteration that corrects what that leaves out."""
        return Operations.without_horizon(self)

    def is_infinite(self) -> bool:
        return Operations.is_infinite(self)

    def is_infinitesimal(self) -> bool:
        """Whether it is known to be smaller than every finite size, as zero is."""
        return Operations.is_infinitesimal(self)

    def is_nested(self) -> bool:
        """Whether no record can hold it, as none holds `2**G` or `log(G)`."""
        return Operations.is_nested(self)

    @property
    def error_bound(self) -> Number:
        """Each digit is a bound on the rounding error of this number's digit in the same place."""
        return Operations.error_bound(self)

    @property
    def remarks(self) -> list[str]:
        """A sentence for each digit that was taken as zero or has lost its precision."""
        return Operations.remarks(self)

    def __bool__(self) -> bool:
        return self != 0

    def __float__(self) -> float:
        """Raises NumberError if there is an infinite or infinitesimal term, which would be lost."""
        return Operations.to_float(self)

    def __complex__(self) -> complex:
        return complex(float(self))

    def as_integer_ratio(self) -> tuple[int, int]:
        """The exact value of a number with no G in it."""
        if self.horizon is not None or any(term.power for term in self.terms):
            raise NumberError(f"{self.truncated(3)} is not an ordinary number; its finite_part is")
        top, bottom = Operations.finite_ratio(self)
        return int(top, 16), int(bottom, 16)

    def __int__(self) -> int:
        return Operations.trunc(self).as_integer_ratio()[0]

    # As for a float these give an int, unless the number is infinite.
    def __floor__(self) -> Any:
        return _whole(Operations.floor(self))

    def __ceil__(self) -> Any:
        return _whole(Operations.ceil(self))

    def __trunc__(self) -> Any:
        return _whole(Operations.trunc(self))

    @overload
    def __round__(self, ndigits: None = None) -> int | Number: ...
    @overload
    def __round__(self, ndigits: int) -> Number: ...
    def __round__(self, ndigits: int | None = None) -> int | Number:
        if ndigits is None:
            return _whole(Operations.rint(self))
        try:
            unit = Number(10 ** abs(ndigits))
            return (self * unit).rint() / unit if ndigits >= 0 else (self / unit).rint() * unit
        except OverflowError:
            if ndigits < 0:
                raise
            return self  # it has no figure in so late a place

    def __hash__(self) -> int:
        if self.horizon is not None:
            return object.__hash__(self)  # it is equal to nothing
        terms = self.terms
        if any(term.power for term in terms):
            # Equal numbers may differ by rounding, so only the first bits of each digit count.
            return hash(tuple(_first_bits(term.digit) for term in terms))
        value = Fraction(*self.as_integer_ratio())
        return hash(value if value.denominator == 1 else float(value))

    def __str__(self) -> str:
        return Operations.text(self)

    def __repr__(self) -> str:
        return f"Number({str(self)!r})"

    def __format__(self, spec: str) -> str:
        """Applies a float's format to each digit, and its width to the whole."""
        if not spec:
            return str(self)
        terms = [(str(term.digit), str(term.unit)) for term in self.terms]
        return formatted(terms, None if self.horizon is None else str(self.horizon), spec)

    def __reduce__(self) -> tuple[Callable[[str], Number], tuple[str]]:
        return _restore, (Operations.serialize(self),)

    def __copy__(self) -> Number:
        return self

    def __deepcopy__(self, memo: object) -> Number:
        return self

    @property
    def real(self) -> Number:
        return self

    @property
    def imag(self) -> Number:
        return Number()

    conjugate = __pos__

    if TYPE_CHECKING:  # each function of the table is a method: see below

        def __getattr__(self, name: str) -> Callable[..., Number]: ...

    def fmod(self, other: Operand) -> Number:
        """The remainder with the sign of this number."""
        return Operations.sign(self) * (abs(self) % abs(Number(other)))

    def degrees(self) -> Number:
        return self * 180 / Number.pi()

    def radians(self) -> Number:
        return self * Number.pi() / 180

    rad2deg, deg2rad = degrees, radians

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        """Makes numbers of the other operands, since in np.hypot(3.0, x) the float has no `hypot`."""
        if any(has_own_ufuncs(value) for value in inputs):
            return NotImplemented
        if ufunc in (np.isfinite, np.isinf, np.isnan):  # these ask whether a float has overflowed
            return np.bool_(ufunc is np.isfinite)
        arrays = [_for_ufunc(value) for value in inputs]
        if ufunc is np.divmod:
            return np.floor_divide(*arrays), np.remainder(*arrays)
        if ufunc.__name__ in _METHODS and "O" not in "".join(ufunc.types):  # such as SciPy's erf
            ufunc = np.frompyfunc(getattr(Number, ufunc.__name__), ufunc.nin, 1)
        if ufunc in (np.arctan2, np.hypot, np.fmod):
            arrays[0] = np.asarray(np.frompyfunc(Number, 1, 1)(arrays[0]), dtype=object)
        return getattr(np.power if ufunc is np.float_power else ufunc, method)(*arrays, **options)


def has_own_ufuncs(value: object) -> bool:
    usual = (None, np.ndarray.__array_ufunc__, Number.__array_ufunc__)
    return getattr(type(value), "__array_ufunc__", None) not in usual


def _for_ufunc(value: object) -> Any:
    # NumPy makes floats of its other scalars. This one would lead back to `__array_ufunc__`.
    if isinstance(value, (np.generic, np.ndarray)) and value.dtype == np.longdouble:
        value = np.frompyfunc(lambda x: Number(x) if np.isfinite(x) else float(x), 1, 1)(value)
    return np.asarray(value, dtype=object) if isinstance(value, Number) else value


def _whole(number: Number) -> int | Number:
    return number if number.horizon is not None or number.is_infinite() else number.as_integer_ratio()[0]


def _first_bits(digit: Number) -> Fraction:
    top, bottom = digit.as_integer_ratio()
    place = Fraction(2) ** (top.bit_length() - bottom.bit_length() - 16)
    return round(Fraction(top, bottom) / place) * place


def numpy_name(name: str) -> str:
    """What NumPy calls a function of the table."""
    others = {"abs": "fabs", "min": "minimum", "max": "maximum", "pow": "power"}
    return others.get(name) or re.sub("^a(?=sin|cos|tan)", "arc", name)


# For an array of objects, np.sin calls each element's method `sin`.
_METHODS = {numpy_name(name): (name, count) for name, count in _core.number_functions().items()}
for _method, (_name, _count) in _METHODS.items():
    setattr(Number, _method, (_unary if _count == 1 else _binary)(getattr(Operations, _name)))

numbers.Real.register(Number)
_core.set_number_class(Number, number_of)

G = Operations.grossone()
"""Grossone, the infinite unit."""

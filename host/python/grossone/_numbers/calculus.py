"""Derivatives and limits of a function, from its value infinitely near the point."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Sequence
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .functions import numbers_in
from .number import G, Number, Operand, number_of

Function: TypeAlias = Callable[[Number], object]
Field: TypeAlias = Callable[[NDArray[np.object_]], object]
Side: TypeAlias = Literal["both", "left", "right"]


class AccuracyError(_core.RunError):
    """Rounding may have cost a derivative or a limit more than three eighths of its digits.

    `values` is what would have been returned, each with its `error_bound`.
    """

    def __init__(self, message: str, values: Sequence[Number] = ()) -> None:
        super().__init__(message)
        self.values = list(values)


def _one_number(y: object) -> Number:
    number = number_of(y.item() if isinstance(y, np.ndarray) and y.size == 1 else y)
    if number is None:
        raise TypeError(f"the function must return one real number, not {type(y).__name__}")
    return number


def _checked(f: Function) -> Callable[[Number], Number]:
    return lambda x: _one_number(f(x))


def _objects(numbers: Sequence[object]) -> NDArray[np.object_]:
    return np.array(numbers, dtype=object)


def _side(side: Side) -> _core.Side:
    if side not in _core.Side.__members__:
        raise _core.InputError(f'the side must be "both", "left" or "right", not {side!r}')
    return _core.Side[side]


def diff(f: Function, at: Operand | str, order: int = 1, *, side: Side = "both") -> Number:
    """The derivative of this order, with no step size to choose.

    f is called several times with a Number, so it must use this package's functions or NumPy's,
    and not those of `math`. Both f and the point may hold G. With "both" the sides must agree,
    unless f is real on only one of them.

    Raises NumberError if there is no such derivative, and AccuracyError if rounding has spoiled it.
    """
    return _core.diff(_checked(f), Number(at), operator.index(order), _side(side))


def taylor(f: Function, at: Operand | str, order: int, *, side: Side = "both") -> list[Number]:
    """The coefficients of the Taylor series, from order 0 to `order`. f is as for `diff`."""
    return list(_core.taylor(_checked(f), Number(at), operator.index(order), _side(side)))


def limit(f: Function, at: Operand | str, *, side: Side = "both") -> Number:
    """The limit at a point, or at plus or minus G or math.inf. An infinite limit is G or -G.

    f is as for `diff`, but it must not use G itself.
    """
    if isinstance(at, float) and math.isinf(at):
        at = G if at > 0 else -G
    return _core.limit(_checked(f), Number(at), _side(side))


def gradient(f: Field, at: object) -> NDArray[np.object_]:
    """The first derivatives of a function that takes an array of numbers. f is as for `diff`."""
    return _objects(_core.jacobian(lambda x: [_one_number(f(_objects(x)))], numbers_in(at, 1, "the point"))[0])


def jacobian(f: Field, at: object) -> NDArray[np.object_]:
    """A row of first derivatives for each number that the function returns."""
    point = numbers_in(at, 1, "the point")
    return _objects(_core.jacobian(lambda x: numbers_in(f(_objects(x)), 1, "the function's value"), point))


def hessian(f: Field, at: object) -> NDArray[np.object_]:
    """The second derivatives of a function that takes an array of numbers."""
    return _objects(_core.hessian(lambda x: _one_number(f(_objects(x))), numbers_in(at, 1, "the point")))

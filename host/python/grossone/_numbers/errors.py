"""What an operation on numbers can raise. Each is also the error that a float would give."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from .. import _core

if TYPE_CHECKING:
    from .number import Number


class NumberError(_core.RunError, ArithmeticError):
    """An operation has no result that the machine can hold."""


class Undecided(NumberError):
    """The answer depends on terms beyond a horizon."""


class DivisionByZero(NumberError, ZeroDivisionError):
    """The divisor is zero, or within its rounding error of zero."""


class Overflow(NumberError, OverflowError):
    """A digit or a grosspower is too large."""


class DomainError(NumberError, ValueError):
    """The function is not real at this argument."""


class AccuracyError(_core.RunError):
    """Rounding may have cost a derivative or a limit more than three eighths of its digits.

    `values` is what would have been returned, each with its `error_bound`.
    """

    def __init__(self, message: str, values: Sequence[Number] = ()) -> None:
        super().__init__(message)
        self.values = list(values)


_BY_TRAP: dict[str, type[NumberError]] = {
    "horizon": Undecided,
    "division_by_zero": DivisionByZero,
    "digit_overflow": Overflow,
    "power_overflow": Overflow,
    "domain": DomainError,
}


# The extension module calls these two.
def for_trap(trap: str, message: str) -> NumberError:
    return _BY_TRAP.get(trap, NumberError)(message)


def inaccurate(message: str, values: list[_core.Number]) -> AccuracyError:
    from .number import wrap

    return AccuracyError(message, [wrap(value) for value in values])

"""What an operation on numbers can raise. Each is also the error that a float would give."""

from __future__ import annotations

from .. import _core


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


_BY_TRAP: dict[str, type[NumberError]] = {
    "horizon": Undecided,
    "division_by_zero": DivisionByZero,
    "digit_overflow": Overflow,
    "power_overflow": Overflow,
    "domain": DomainError,
}


# The extension module calls this.
def for_trap(trap: str, message: str) -> NumberError:
    return _BY_TRAP.get(trap, NumberError)(message)

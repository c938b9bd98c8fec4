"""NumPy's and SciPy's elementwise functions, by name, in terms of the device's operations."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from .scalars import Complex, Real, Symbol, record

_TRUTHS = frozenset({"<", "index", "==", "and", "or", "not"})
_COMPLEX = (Complex, complex, np.complexfloating)


def apply(name: str, *operands: Any) -> Any:
    """The function of this name, for scalars that may be plain numbers."""
    table = None
    for operand in operands:
        if isinstance(operand, Symbol):
            table, tape = REAL, operand.tape
    if table is None:
        return getattr(np, name)(*operands).item()
    for operand in operands:
        if isinstance(operand, _COMPLEX):
            table = COMPLEX
    if name not in table:
        raise tape.refuse(
            f"the device has no {'complex ' * (table is COMPLEX)}function '{name}'",
            "Write it with the elementary functions, or tabulate it and use np.interp or a spline.",
        )
    return table[name](*operands)


def is_truth(value: Any) -> bool:
    if isinstance(value, Real):
        return value.tape.nodes[value.node][0] in _TRUTHS
    return isinstance(value, (bool, np.bool_))


def _truth(value: Any) -> Any:
    """As a comparison, so that the solver can warn of a parameter that lies exactly on it."""
    return value if is_truth(value) else value != 0


def select(condition: Any, first: Any, second: Any) -> Any:
    if not isinstance(condition, Symbol):
        return first if condition else second
    if isinstance(first, _COMPLEX) or isinstance(second, _COMPLEX):
        return make_complex(select(condition, first.real, second.real), select(condition, first.imag, second.imag))
    if first is second or (not isinstance(first, Real) and _is(second, first)):
        return first
    return record("if", _truth(condition), first, second)


def make_complex(real: Any, imag: Any) -> Any:
    traced = isinstance(real, Real) or isinstance(imag, Real)
    return Complex(real, imag) if traced else complex(real, imag)


def _is(value: Any, number: float) -> bool:
    return not isinstance(value, Symbol) and bool(value == number)


def _exactly(number: int, like: Real) -> Real:
    """A constant for the device to compute with, at its own precision."""
    return Real(like.tape, like.tape.number(number))


# Zeros and ones drop out, so that a matrix costs only its other entries.
def _add(a: Any, b: Any) -> Any:
    return b if _is(a, 0) else a if _is(b, 0) else record("+", a, b)


def _subtract(a: Any, b: Any) -> Any:
    return -b if _is(a, 0) else a if _is(b, 0) else record("-", a, b)


def _multiply(a: Any, b: Any) -> Any:
    if _is(a, 0) or _is(b, 0):
        return 0.0
    return b if _is(a, 1) else a if _is(b, 1) else record("*", a, b)


def _divide(a: Any, b: Any) -> Any:
    if _is(b, math.inf) or _is(b, -math.inf):
        return 0.0
    return a if _is(b, 1) else record("/", a, b)


def _power(a: Any, b: Any) -> Any:
    if _is(a, math.e):
        return record("exp", b)
    return 1.0 if _is(b, 0) else a if _is(b, 1) else record("^", a, b)


def _less(a: Any, b: Any) -> Any:
    if _is(a, -math.inf) or _is(b, math.inf):
        return True
    return False if _is(a, math.inf) or _is(b, -math.inf) else record("<", a, b)


def _equal(a: Any, b: Any) -> Any:
    finite = all(isinstance(x, Real) or math.isfinite(x) for x in (a, b))
    return record("==", a, b) if finite else False


def _not(a: Any) -> Any:
    if not isinstance(a, Real):
        return not a
    if not is_truth(a):
        return record("==", a, 0)
    operation, *operands = a.tape.nodes[a.node]
    return Real(a.tape, operands[0]) if operation == "not" else record("not", a)


def _logic(operation: str, decisive: bool, a: Any, b: Any) -> Any:
    for plain, other in ((a, b), (b, a)):
        if not isinstance(plain, Real):
            return decisive if bool(plain) == decisive else _not(_not(other))
    return record(operation, _truth(a), _truth(b))


def _bitwise(name: str, *operands: Any) -> Any:
    if all(map(is_truth, operands)):
        return apply(f"logical_{name}", *operands)
    if name == "and" and _is(operands[1], 1):
        return operands[0] % 2
    tape = next(operand.tape for operand in operands if isinstance(operand, Real))
    raise tape.refuse(
        "the device has &, |, ^ and ~ only for the results of comparisons", "Use // and % for bits, and ** for a power."
    )


def _extreme(operation: str, neutral: float, a: Any, b: Any) -> Any:
    return b if _is(a, neutral) else a if _is(b, neutral) else record(operation, a, b)


def _trunc(a: Any) -> Any:
    return a if is_truth(a) else select(a < 0, -record("flr", -a), record("flr", a))


def _rint(a: Any) -> Any:
    """Ties go to even, which matters where `a` itself moves in steps."""
    up = record("flr", a + 0.5)
    return up - (up - a == 0.5) * (up - 2 * record("flr", up / 2))


def _arcsinh(a: Any) -> Any:
    def for_positive(x: Any) -> Any:
        return np.log1p(x + x * x / (1 + np.sqrt(1 + x * x)))

    return select(a < -1, -for_positive(-a), for_positive(a))


def _heaviside(a: Any, at_zero: Any) -> Any:
    return select(a > 0, 1.0, select(a < 0, 0.0, at_zero))


REAL: dict[str, Callable[..., Any]] = {
    **{
        name: partial(record, name)
        for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh", "exp", "log", "log10", "sqrt", "sign")
    },
    "arcsin": partial(record, "asin"),
    "arccos": partial(record, "acos"),
    "arctan": partial(record, "atan"),
    "arctan2": partial(record, "atan2"),
    "absolute": partial(record, "abs"),
    "floor": partial(record, "flr"),
    "remainder": partial(record, "mod"),
    "negative": partial(record, "neg"),
    "positive": lambda a: a,
    "conjugate": lambda a: a,
    "add": _add,
    "subtract": _subtract,
    "multiply": _multiply,
    "divide": _divide,
    "power": _power,
    "minimum": partial(_extreme, "min", math.inf),
    "maximum": partial(_extreme, "max", -math.inf),
    # With one form for each comparison, `t < 1` and `t >= 1` are known to be opposites.
    "less": _less,
    "greater": lambda a, b: _less(b, a),
    "less_equal": lambda a, b: _not(_less(b, a)),
    "greater_equal": lambda a, b: _not(_less(a, b)),
    "equal": _equal,
    "not_equal": lambda a, b: _not(_equal(a, b)),
    "logical_and": partial(_logic, "and", False),
    "logical_or": partial(_logic, "or", True),
    "logical_xor": lambda a, b: _not(_equal(_not(a), _not(b))),
    "logical_not": _not,
    **{f"bitwise_{name}": partial(_bitwise, name) for name in ("and", "or", "xor")},
    "invert": partial(_bitwise, "not"),
    # A record holds neither, and a run that would make one fails.
    "isnan": lambda a: False,
    "isinf": lambda a: False,
    "isfinite": lambda a: True,
    "signbit": lambda a: a < 0,
    "square": lambda a: a * a,
    "reciprocal": lambda a: 1 / a,
    "cbrt": lambda a: np.sign(a) * abs(a) ** (_exactly(1, a) / 3),
    "hypot": lambda a, b: np.sqrt(a * a + b * b),
    # The compiler knows these two forms, and keeps their digits.
    "expm1": lambda a: np.exp(a) - 1,
    "log1p": lambda a: np.log(1 + a),
    "exp2": lambda a: 2**a,
    "exp10": lambda a: 10**a,
    "log2": lambda a: np.log(a) / np.log(_exactly(2, a)),
    "logaddexp": lambda a, b: np.maximum(a, b) + np.log1p(np.exp(-abs(a - b))),
    "expit": lambda a: 1 / (1 + np.exp(-a)),
    "logit": lambda a: np.log(a / (1 - a)),
    "exprel": lambda a: select(a == 0, 1.0, np.expm1(a) / a),
    "arcsinh": _arcsinh,
    "arccosh": lambda a: np.log(a + np.sqrt((a - 1) * (a + 1))),
    "arctanh": lambda a: np.log1p(2 * a / (1 - a)) / 2,
    "radians": lambda a: a * math.pi / 180,
    "degrees": lambda a: a * 180 / math.pi,
    "ceil": lambda a: -record("flr", -a),
    "trunc": _trunc,
    "rint": _rint,
    "floor_divide": lambda a, b: np.floor(a / b),
    "fmod": lambda a, b: a - b * np.trunc(a / b),
    "copysign": lambda a, b: select(b < 0, -abs(a), abs(a)),
    "heaviside": _heaviside,
}


def _product(a: Any, b: Any) -> Any:
    return make_complex(a.real * b.real - a.imag * b.imag, a.real * b.imag + a.imag * b.real)


def _quotient(a: Any, b: Any) -> Any:
    if _is(b.imag, 0):
        return make_complex(a.real / b.real, a.imag / b.real)
    return a * b.conjugate() / (b.real * b.real + b.imag * b.imag)


def _complex_power(a: Any, b: Any) -> Any:
    if isinstance(b, (Symbol, *_COMPLEX)) or b != int(b):
        return np.exp(b * np.log(a + 0j))
    if b < 0:
        return 1 / a**-b
    if b <= 1:
        return a if b else 1.0
    root = a ** (b // 2)
    return root * root * a ** (b % 2)


def _modulus(a: Complex) -> Any:
    return np.sqrt(a.real * a.real + a.imag * a.imag)


def _turn(a: Complex) -> Any:
    return make_complex(np.cos(a.imag), np.sin(a.imag))


COMPLEX: dict[str, Callable[..., Any]] = {
    **{name: REAL[name] for name in ("positive", "square", "reciprocal", "isnan", "isinf", "isfinite")},
    "add": lambda a, b: make_complex(a.real + b.real, a.imag + b.imag),
    "subtract": lambda a, b: make_complex(a.real - b.real, a.imag - b.imag),
    "negative": lambda a: make_complex(-a.real, -a.imag),
    "conjugate": lambda a: make_complex(a.real, -a.imag),
    "multiply": _product,
    "divide": _quotient,
    "power": _complex_power,
    "absolute": _modulus,
    "equal": lambda a, b: (a.real == b.real) & (a.imag == b.imag),
    "not_equal": lambda a, b: _not(a == b),
    "exp": lambda a: np.exp(a.real) * _turn(a),
    "log": lambda a: make_complex(np.log(abs(a)), np.arctan2(a.imag, a.real)),
    "sqrt": lambda a: a**0.5,
    "sinh": lambda a: make_complex(np.sinh(a.real) * np.cos(a.imag), np.cosh(a.real) * np.sin(a.imag)),
    "cosh": lambda a: make_complex(np.cosh(a.real) * np.cos(a.imag), np.sinh(a.real) * np.sin(a.imag)),
    "tanh": lambda a: np.sinh(a) / np.cosh(a),
    "tan": lambda a: np.sin(a) / np.cos(a),
    "sin": lambda a: -1j * np.sinh(1j * a),
    "cos": lambda a: np.cosh(1j * a),
}

_OTHER_NAMES = {
    "fabs": "absolute",
    "float_power": "power",
    "fmin": "minimum",
    "fmax": "maximum",
    "deg2rad": "radians",
    "rad2deg": "degrees",
}
REAL.update({other: REAL[name] for other, name in _OTHER_NAMES.items()})
REAL["clip"] = lambda a, low, high: np.minimum(np.maximum(a, low), high)

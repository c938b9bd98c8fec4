"""NumPy's and SciPy's elementwise functions, by name, in terms of the device's operations."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from .. import _core
from .choices import by_cases, by_samples, may_be_infinite, select
from .scalars import COMPLEXES, Complex, Real, Symbol, as_truth, equals, is_truth, make_complex, record

# NumPy's names for those functions of the device's table that it spells otherwise.
NUMPYS_NAMES = {
    "abs": "absolute",
    "pow": "power",
    "mod": "remainder",
    "min": "minimum",
    "max": "maximum",
    **{f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan", "tan2", "sinh", "cosh", "tanh")},
}


def on_floats(name: str) -> Callable[..., Any] | None:
    """NumPy's function of this name, or Python's where only SciPy has a ufunc."""
    if isinstance(ufunc := vars(np).get(name), np.ufunc):
        return ufunc
    return np.vectorize(getattr(math, name), otypes=[float]) if hasattr(math, name) else None


def apply(name: str, *operands: Any) -> Any:
    """The function of this name, for scalars that may be plain numbers."""
    symbols = [i for i, operand in enumerate(operands) if isinstance(operand, Symbol)]
    if not symbols:
        return np.asarray((on_floats(name) or REAL[name])(*operands))[()]
    table = COMPLEX if any(isinstance(operand, COMPLEXES) for operand in operands) else REAL
    if name not in table:
        raise operands[symbols[0]].tape.refuse(
            f"the device has no {'complex ' * (table is COMPLEX)}function '{name}'",
            "Write it with the elementary functions, or tabulate it and use np.interp or a spline.",
        )
    if table is REAL and name not in _PAIRS:
        for i in symbols:
            if may_be_infinite(operands[i]):
                return by_cases(partial(_with_operand, name, operands, i), operands[i])
        if len(operands) == 2 and len(symbols) == 1 and not math.isfinite(operands[1 - symbols[0]]):
            return by_samples(partial(_with_operand, name, operands, symbols[0]), operands[symbols[0]])
    return table[name](*operands)


def _with_operand(name: str, operands: tuple[Any, ...], place: int, value: Any) -> Any:
    return apply(name, *operands[:place], value, *operands[place + 1 :])


# Zeros and ones drop out, so that a matrix costs only its other entries.
def _add(a: Any, b: Any) -> Any:
    return b if equals(a, 0) else a if equals(b, 0) else record("+", a, b)


def _subtract(a: Any, b: Any) -> Any:
    return -b if equals(a, 0) else a if equals(b, 0) else record("-", a, b)


def _multiply(a: Any, b: Any) -> Any:
    if equals(a, 0) or equals(b, 0):
        return 0.0
    return b if equals(a, 1) else a if equals(b, 1) else record("*", a, b)


def _divide(a: Any, b: Any) -> Any:
    return a if equals(b, 1) else record("/", a, b)


def _power(a: Any, b: Any) -> Any:
    if equals(a, math.e):
        return record("exp", b)
    return 1.0 if equals(b, 0) else a if equals(b, 1) else record("^", a, b)


_less = partial(record, "<")
_equal = partial(record, "==")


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
    return record(operation, as_truth(a), as_truth(b))


def _bitwise(name: str, *operands: Any) -> Any:
    if all(map(is_truth, operands)):
        return apply(f"logical_{name}", *operands)
    if name == "and" and equals(operands[1], 1):
        return operands[0] % 2
    tape = next(operand.tape for operand in operands if isinstance(operand, Real))
    raise tape.refuse(
        "the device has &, |, ^ and ~ only for the results of comparisons", "Use // and % for bits, and ** for a power."
    )


def _floor_divide(a: Any, b: Any) -> Any:
    """The exact remainder decides: 1 / 0.1 rounds up to 10, but 1 // 0.1 is 9."""
    if not any(isinstance(x, Real) and x.tape.moves[x.node] for x in (a, b)):
        return np.floor((a - a % b) / b + 0.25)  # the quotient is whole but for its rounding
    # Here each step is one comparison, along which a solution can slide. Dekker's halves of b have
    # exact products with a quotient of up to 26 bits.
    nearest = np.floor(a / b + 0.5)
    scaled = b * (2.0**27 + 1)
    high = scaled - (scaled - b)
    return nearest - ((a - nearest * high - nearest * (b - high)) / b < 0)


def _fmod(a: Any, b: Any) -> Any:
    return np.copysign(abs(a) % abs(b), a)


def _heaviside(a: Any, at_zero: Any) -> Any:
    return select(a > 0, 1.0, select(a < 0, 0.0, at_zero))


# These have two results.
_PAIRS: dict[str, Callable[..., Any]] = {
    "divmod": lambda a, b: (a // b, a % b),
    "modf": lambda a: (np.fmod(a, 1), np.trunc(a)),
}

# NumPy's name for each function of the device's table that NumPy or SciPy has, and the table's.
ROWS = {NUMPYS_NAMES.get(row, row): row for row in _core.functions() if on_floats(NUMPYS_NAMES.get(row, row))}

REAL: dict[str, Callable[..., Any]] = {
    **{name: partial(record, row) for name, row in ROWS.items()},
    **_PAIRS,
    "trunc": lambda a: a if is_truth(a) else record("trunc", a),
    "negative": partial(record, "neg"),
    "positive": lambda a: a,
    "conjugate": lambda a: a,
    "add": _add,
    "subtract": _subtract,
    "multiply": _multiply,
    "divide": _divide,
    "power": _power,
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
    "isnan": lambda a: np.False_,
    "isinf": lambda a: np.False_,
    "isfinite": lambda a: np.True_,
    "signbit": lambda a: a < 0,
    "square": lambda a: a * a,
    "reciprocal": lambda a: 1 / a,
    "exp10": lambda a: 10**a,
    "logaddexp": lambda a, b: np.maximum(a, b) + np.log1p(np.exp(-abs(a - b))),
    "expit": lambda a: 1 / (1 + np.exp(-a)),
    "logit": lambda a: np.log(a / (1 - a)),
    "exprel": lambda a: select(a == 0, 1.0, np.expm1(a) / a),
    "radians": lambda a: a * math.pi / 180,
    "degrees": lambda a: a * 180 / math.pi,
    "floor_divide": _floor_divide,
    "fmod": _fmod,
    "copysign": lambda a, b: select(b < 0, -abs(a), abs(a)),
    "heaviside": _heaviside,
}


def _product(a: Any, b: Any) -> Any:
    return make_complex(a.real * b.real - a.imag * b.imag, a.real * b.imag + a.imag * b.real)


def _quotient(a: Any, b: Any) -> Any:
    if equals(b.imag, 0):
        return make_complex(a.real / b.real, a.imag / b.real)
    return a * b.conjugate() / (b.real * b.real + b.imag * b.imag)


def _complex_power(a: Any, b: Any) -> Any:
    if isinstance(b, (Symbol, *COMPLEXES)) or b != int(b):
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
    "rint": lambda a: make_complex(np.rint(a.real), np.rint(a.imag)),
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

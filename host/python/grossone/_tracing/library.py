"""Calls of NumPy, SciPy and `math` whose arguments may be traced."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial, reduce
from itertools import islice
from typing import Any

import numpy as np

from . import arrays, functions, linear, piecewise
from .choices import select
from .scalars import Symbol
from .tape import Rules


def call(function: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
    """Any array of floats that comes back can take traced values."""
    if arrays.name_of(function) == "numpy.fromiter" and args:
        count = kwargs.get("count", args[2] if len(args) > 2 else -1)
        items = list(islice(args[0], None if count < 0 else count))
        if arrays.is_traced(items):
            return arrays.lift(items)
        args = (items, *args[1:])
    if not arrays.is_traced([*args, *kwargs.values()]):
        return arrays.call_untraced(function, args, kwargs)
    args = tuple(map(_prepared, args))
    kwargs = {name: _prepared(value) for name, value in kwargs.items()}
    return arrays.lifted((_own_version(function) or arrays.native(function))(*args, **kwargs))


_FLOAT_TYPES = frozenset({"d", "f8", "float", "float64", "double", "complex", "complex128"})


def _prepared(value: Any) -> Any:
    """Makes an array of a list with symbols in it, and lets a type of floats hold them."""
    if type(value) in (list, tuple) and arrays.is_traced(value):
        if all(np.isscalar(item) for item in value):
            return arrays.lift(value)
        return type(value)(map(_prepared, value))
    if (isinstance(value, (type, np.dtype)) or (isinstance(value, str) and value in _FLOAT_TYPES)) and np.dtype(
        value
    ).kind in "fc":
        return object
    return value


def _own_version(function: Any) -> Callable[..., Any] | None:
    name = arrays.name_of(function)
    package, _, short = name.partition(".")
    if name in _SOLVERS:
        return partial(linear.by_inverse, function)
    if name in _LINEAR or package == "fft":
        return partial(linear.by_matrix, function)
    if name in _OWN or package not in ("math", "cmath"):
        return _OWN.get(name)
    # The remainder of `math` is not NumPy's, but the one nearest to zero.
    elementwise = partial(functions.apply, name if short == "remainder" else functions.NUMPYS_NAMES.get(short, short))
    return lambda *operands: elementwise(*[np.ravel(item)[0] for item in operands])


def _where(condition: Any, *choices: Any) -> Any:
    if choices:
        return arrays.elementwise(select, condition, *choices)
    return np.nonzero(np.array(arrays.elementwise(bool, condition).tolist()))


def _select(condlist: Any, choicelist: Any, default: Any = 0.0) -> Any:
    for condition, choice in reversed(list(zip(condlist, choicelist, strict=True))):
        default = _where(condition, choice, default)
    return default


def _by_cases(x: Any, condlist: Any, funclist: Any, *args: Any, **kwargs: Any) -> Any:
    values = [case(x, *args, **kwargs) if callable(case) else case for case in funclist]
    if np.ndim(condlist) == np.ndim(x):
        condlist = [condlist]
    count = len(condlist)
    return _select(list(condlist)[::-1], values[:count][::-1], *values[count:])


def _clip(a: Any, a_min: Any = None, a_max: Any = None, out: Any = None, **limits: Any) -> Any:
    low, high = limits.get("min", a_min), limits.get("max", a_max)
    raised = np.maximum(a, -math.inf if low is None else low)
    return np.minimum(raised, math.inf if high is None else high, out=out)


def _angle(z: Any, deg: bool = False) -> Any:
    angle = np.arctan2(z.imag, z.real)
    return np.degrees(angle) if deg else angle


def _round(a: Any, decimals: int = 0) -> Any:
    return arrays.elementwise(lambda x: x.rounded(decimals) if isinstance(x, Symbol) else np.round(x, decimals), a)


def _nan_to_num(x: Any, copy: bool = True, nan: float = 0.0, posinf: Any = None, neginf: Any = None) -> Any:
    most = np.finfo(float).max
    x = _where(x == math.inf, most if posinf is None else posinf, x)
    return _where(x == -math.inf, -most if neginf is None else neginf, x)


def _isclose(a: Any, b: Any, rtol: float = 1e-5, atol: float = 1e-8) -> Any:
    return np.abs(np.subtract(a, b)) <= atol + rtol * np.abs(b)


def _math_isclose(a: Any, b: Any, *, rel_tol: float = 1e-9, abs_tol: float = 0.0) -> Any:
    return abs(a - b) <= np.maximum(rel_tol * np.maximum(abs(a), abs(b)), abs_tol)


def _dot(a: Any, b: Any, out: Any = None) -> Any:
    if out is not None:
        out[...] = _dot(a, b)
        return out
    if np.ndim(a) == 0 or np.ndim(b) == 0:
        return np.multiply(a, b)
    return np.matmul(a, b) if np.ndim(b) <= 2 else np.tensordot(a, b, (-1, -2))


def _square(t: Any, duty: float = 0.5) -> Any:
    return _where(np.mod(t, 2 * math.pi) < duty * 2 * math.pi, 1.0, -1.0)


def _sawtooth(t: Any, width: float = 1) -> Any:
    phase = np.mod(t / (2 * math.pi), 1)
    rise = 2 * phase / width - 1 if width > 0 else None
    fall = (width + 1 - 2 * phase) / (1 - width) if width < 1 else None
    return fall if rise is None else rise if fall is None else _where(phase < width, rise, fall)


def extreme(builtin: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
    """`min` or `max` as one operation, where Python's would make a path of each comparison."""
    items = list(args[0]) if len(args) == 1 else list(args)
    if kwargs or not any(isinstance(item, Symbol) for item in items):
        return builtin(items, **kwargs)
    return reduce(np.minimum if builtin is min else np.maximum, items)


_OWN: dict[str, Callable[..., Any]] = {
    "numpy.where": _where,
    "numpy.select": _select,
    "numpy.piecewise": _by_cases,
    "numpy.clip": _clip,
    "numpy.real": lambda z: z.real,
    "numpy.imag": lambda z: z.imag,
    "numpy.angle": _angle,
    "numpy.round": _round,
    "numpy.around": _round,
    "numpy.fix": np.trunc,
    "numpy.isclose": _isclose,
    "numpy.allclose": lambda *args, **kwargs: np.all(_isclose(*args, **kwargs)),
    "numpy.nan_to_num": _nan_to_num,
    "numpy.sinc": lambda x: _where(x == 0, 1.0, np.sin(math.pi * x) / (math.pi * x)),
    "numpy.dot": _dot,
    "numpy.cross": linear.cross,
    "numpy.vdot": lambda a, b: np.conj(np.ravel(a)) @ np.ravel(b),
    "numpy.argmin": partial(piecewise.first_extreme, np.less),
    "numpy.argmax": partial(piecewise.first_extreme, np.greater),
    "interpolate.splev": piecewise.splev,
    "numpy.interp": piecewise.interp,
    "numpy.searchsorted": piecewise.searchsorted,
    "linalg.norm": linear.norm,
    "linalg.solve": linear.solve,
    "linalg.inv": lambda a: linear.solve(a, np.eye(len(a))),
    "linalg.det": linear.det,
    "signal.square": _square,
    "signal.sawtooth": _sawtooth,
    "math.log": lambda x, base=None: np.log(x) if base is None else np.log(x) / np.log(base),
    "math.hypot": lambda *x: linear.norm(x),
    "math.dist": lambda p, q: linear.norm(np.subtract(p, q)),
    "math.fsum": sum,
    "math.prod": math.prod,
    "math.isclose": _math_isclose,
    "cmath.phase": _angle,
}

_LINEAR = frozenset(
    {"numpy.gradient", "numpy.convolve", "numpy.correlate", "signal.convolve", "signal.convolve2d"}
    | {f"ndimage.{name}" for name in ("laplace", "convolve", "convolve1d", "correlate", "correlate1d")}
)

_SOLVERS = frozenset(
    {f"linalg.{name}" for name in ("lu_solve", "cho_solve", "solve_banded", "solveh_banded", "solve_triangular")}
    | {"scipy.spsolve"}
)

# What a traced value needs of the modules that are built on it.
RULES = Rules(functions.apply, arrays.apply_ufunc, call, arrays.lift)

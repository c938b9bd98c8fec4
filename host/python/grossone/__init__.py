"""Infinite and infinitesimal numbers, and an ODE solver, on a simulated Infinity Computer."""

from . import _number  # noqa: F401
from ._core import InputError, RunError
from ._core import version as __version__
from ._solving.dense import OdeSolution
from ._solving.ensemble import Ensemble
from ._numbers.number import G, Number, Term
from ._numbers.calculus import diff, limit, taylor
from ._numbers.errors import AccuracyError, NumberError, Undecided
from ._numbers.functions import (
    acos, acosh, array, asin, asinh, atan, atan2, atanh, big_o, cbrt, ceil, cos, cosh, exp, exp2,
    expm1, floor, hypot, log, log10, log1p, log2, maximum, minimum, sign, sin, sinh, sqrt, tan,
    tanh, trunc,
)  # fmt: skip
from ._numbers.scope import using
from ._solving.result import OdeResult
from ._solving.solve import Solver, solve_ensemble, solve_ivp
from ._tracing.tape import TraceError

__all__ = [
    "Ensemble", "InputError", "OdeResult", "OdeSolution", "RunError", "Solver", "TraceError",
    "__version__", "solve_ensemble", "solve_ivp",
]  # fmt: skip
__all__ += [
    "AccuracyError", "G", "Number", "NumberError", "Term", "Undecided", "diff", "limit", "taylor",
    "using", "acos", "acosh", "array", "asin", "asinh", "atan", "atan2", "atanh", "big_o", "cbrt",
    "ceil", "cos", "cosh", "exp", "exp2", "expm1", "floor", "hypot", "log", "log10", "log1p",
    "log2", "maximum", "minimum", "sign", "sin", "sinh", "sqrt", "tan", "tanh", "trunc",
]  # fmt: skip

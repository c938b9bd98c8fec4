"""Infinite and infinitesimal numbers, and an ODE solver, on a simulated Infinity Computer."""

from typing import TYPE_CHECKING

from . import _stored, linalg  # noqa: F401
from ._core import InputError, RunError
from ._core import version as __version__
from ._solving.dense import OdeSolution
from ._solving.ensemble import Ensemble
from ._numbers.number import G, Number, Term
from ._numbers.calculus import AccuracyError, diff, gradient, hessian, jacobian, limit, taylor
from ._numbers.errors import NumberError, Undecided
from ._numbers.functions import FUNCTIONS as _FUNCTIONS
from ._numbers.functions import array, denoise, log
from ._numbers.scope import using
from ._programs import ProgramError, ProgramResult, run
from ._solving.result import OdeResult
from ._solving.solve import Solver, solve_ensemble, solve_ivp
from ._tracing.tape import TraceError

__all__ = [
    "Ensemble", "InputError", "OdeResult", "OdeSolution", "RunError", "Solver", "TraceError",
    "__version__", "solve_ensemble", "solve_ivp", "ProgramError", "ProgramResult", "run",
]  # fmt: skip
__all__ += [
    "AccuracyError", "G", "Number", "NumberError", "Term", "Undecided", "diff", "limit", "taylor",
    "using", "array", "log", "denoise", "gradient", "hessian", "jacobian", "linalg",
]  # fmt: skip

# sin, hypot, erf and the others come from the table of functions.
if TYPE_CHECKING:
    from ._numbers.functions import Function

    def __getattr__(name: str) -> Function: ...

else:
    globals().update(_FUNCTIONS)
    __all__ += _FUNCTIONS

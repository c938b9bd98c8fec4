"""Checks the arguments of solve_ivp, and puts them in the solver's terms."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._tracing.tape import users_line

_METHODS = {
    **dict.fromkeys(("RK23", "RK45", "DOP853", "LSODA", "auto"), "auto"),
    **dict.fromkeys(("Radau", "BDF", "implicit"), "implicit"),
    "taylor": "taylor",
}
# The device finds the exact Jacobian and its pattern, and has no shortest step.
_NEEDLESS = frozenset({"jac", "jac_sparsity", "lband", "uband", "min_step"})


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    warnings.warn_explicit(message, category, *users_line())


class Keywords(TypedDict, total=False):
    """The arguments that have only keywords, for type checkers."""

    rtol: ArrayLike | None
    atol: ArrayLike | None
    max_step: float
    first_step: float | None
    jac: Any
    jac_sparsity: Any
    lband: int | None
    uband: int | None
    min_step: float
    max_steps: int
    seed: int | None
    allow_outside: bool
    engine: str
    machine: str | os.PathLike[str] | None
    sensitivity: str | Iterable[str] | None
    parameters: Mapping[str, float] | None


@dataclass(frozen=True)
class Options:
    """Those of the keywords that say how any problem is solved."""

    rtol: ArrayLike | None = None
    atol: ArrayLike | None = None
    max_step: float = math.inf
    first_step: float | None = None
    max_steps: int = 0
    seed: int | None = None
    allow_outside: bool = False
    engine: str = "fast"
    machine: str | os.PathLike[str] | None = None

    @classmethod
    def of(cls, given: Mapping[str, Any]) -> Options:
        known = {name: value for name, value in given.items() if name in cls.__dataclass_fields__}
        if unknown := [name for name in given if name not in known and name not in _NEEDLESS]:
            listed = ", ".join(f"`{name}`" for name in unknown)
            warn(f"The following arguments have no effect for a chosen solver: {listed}.")
        options = cls(**known)
        if not options.max_step > 0:
            raise ValueError("`max_step` must be positive.")
        if options.first_step is not None and not options.first_step > 0:
            raise ValueError("`first_step` must be positive.")
        seed = 0 if options.seed is None else options.seed
        for name, value, most in (("max_steps", options.max_steps, 2**63), ("seed", seed, 2**32)):
            if not isinstance(value, (int, np.integer)) or not 0 <= value < most:
                raise ValueError(f"`{name}` must be an integer from 0 to {most - 1}.")
        return options

    def relative(self, default: float | None, precision: int) -> str | None:
        """The tightest `rtol`, within what the machine can do."""
        if self.rtol is None and default is None:
            return None
        rtol = float(np.min(default if self.rtol is None else self.rtol))  # type: ignore[arg-type]
        finest = 2.0 ** (1 - precision)
        if math.isnan(rtol):
            raise ValueError("`rtol` must be a number.")
        if rtol < finest and self.rtol is not None:
            warn(f"`rtol` is too small for this machine, and is raised to {finest:.2g}.")
        return repr(min(max(rtol, finest), 1e-3))

    def absolute(self, size: int, repeats: int = 1) -> str | None:
        if self.atol is None:
            return None
        atol = np.asarray(self.atol, dtype=float)
        if atol.ndim > 1 or (atol.ndim == 1 and size != len(atol)):
            raise ValueError("`atol` has wrong shape.")
        if not np.all(atol >= 0):
            raise ValueError("`atol` must be positive.")
        # A huge one only says that its variable does not matter.
        values = np.repeat(np.minimum(atol, 1e10), repeats if atol.ndim else 1)
        return ",".join(map(repr, values.tolist()))

    def step_limits(self) -> tuple[str | None, str | None]:
        """The longest step, and the longest first one."""
        first = math.inf if self.first_step is None else min(self.first_step, self.max_step)
        longest, start = (repr(float(step)) if step < math.inf else None for step in (self.max_step, first))
        return longest, start


def method_of(method: str | type) -> str:
    name = getattr(method, "__name__", method)
    if name not in _METHODS:
        raise ValueError(f"`method` must be one of {', '.join(_METHODS)}.")
    return _METHODS[name]


def span_of(t_span: ArrayLike, first_step: float | None) -> tuple[float, float]:
    start, end = map(float, t_span)  # type: ignore[arg-type]
    if not math.isfinite(start) or math.isnan(end):
        raise ValueError("`t_span` must be two numbers, of which the first is finite.")
    if first_step is not None and first_step > abs(end - start):
        raise ValueError("`first_step` exceeds bounds.")
    return start, end


def times_of(t_eval: ArrayLike, start: float, end: float) -> NDArray[np.float64]:
    times = np.array(t_eval, dtype=float)
    if times.ndim != 1:
        raise ValueError("`t_eval` must be 1-dimensional.")
    if not np.all((times >= min(start, end)) & (times <= max(start, end)) & np.isfinite(times)):
        raise ValueError("Values in `t_eval` are not within `t_span`.")
    if end != start and np.any(np.diff(times) * np.sign(end - start) <= 0):
        raise ValueError("Values in `t_eval` are not properly sorted.")
    return times


def start_of(y0: ArrayLike) -> NDArray[Any]:
    start = np.array(y0, dtype=complex if np.iscomplexobj(y0) else float)
    if start.ndim != 1:
        raise ValueError("`y0` must be 1-dimensional.")
    if len(start) == 0:
        raise ValueError("`y0` must have at least one value.")
    if not np.all(np.isfinite(start)):
        raise ValueError("All components of the initial state `y0` must be finite.")
    return start


def args_of(args: Any) -> tuple[Any, ...]:
    try:
        return () if args is None else tuple(args)
    except TypeError as error:
        raise TypeError(
            f"Supplied 'args' cannot be unpacked. Please supply `args` as a tuple (e.g. `args=({args},)`)"
        ) from error


def finite(name: str, value: float) -> float:
    if not math.isfinite(value):
        raise ValueError(f"The value of '{name}' must be finite.")
    return float(value)


def names_of(sensitivity: str | Iterable[str] | None) -> list[str]:
    names = (
        []
        if sensitivity is None
        else [sensitivity]
        if isinstance(sensitivity, str) or not np.iterable(sensitivity)
        else list(sensitivity)
    )
    if not all(isinstance(name, str) for name in names):
        raise TypeError('`sensitivity` takes names, as in sensitivity=["k", "y0"].')
    return names


def refuse_repeats(option: str, names: Sequence[str]) -> None:
    if len(set(names)) < len(names):
        raise ValueError(f"`{option}` gives '{max(names, key=names.count)}' twice.")


def stop_of(event: Callable[..., Any]) -> int:
    """The firing that ends the run, or 0."""
    terminal = getattr(event, "terminal", None) or 0
    if terminal != int(terminal) or terminal < 0:
        raise ValueError("The `terminal` attribute of each event must be a boolean or positive integer.")
    return int(terminal)


def directions_of(events: Sequence[Callable[..., Any]]) -> list[int]:
    return [int(np.sign(float(getattr(event, "direction", 0)))) for event in events]

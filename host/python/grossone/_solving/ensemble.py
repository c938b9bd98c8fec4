"""One program, run for a grid of values on several threads."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core
from .arguments import warn
from .plans import Plan, Values
from .result import OdeResult

# The trace is compared with the function along so many members, and the last.
_CHECKED = 6


class Ensemble(Sequence[OdeResult]):
    """A result for each member, in the grid's order: the last name changes fastest.

    `shape` has the number of values of each name, and `varied` each name's value in each member.
    """

    def __init__(self, members: list[OdeResult], names: Sequence[str], shape: tuple[int, ...]) -> None:
        self._members = members
        self.shape = shape
        self.varied: dict[str, NDArray[np.float64]] = {
            name: np.array([member.varied[name] for member in members]) for name in names
        }
        self.success: NDArray[np.bool_] = np.array([member.success for member in members], dtype=bool)

    def __len__(self) -> int:
        return len(self._members)

    @overload
    def __getitem__(self, index: int) -> OdeResult: ...
    @overload
    def __getitem__(self, index: slice) -> list[OdeResult]: ...
    def __getitem__(self, index: int | slice) -> OdeResult | list[OdeResult]:
        return self._members[index]

    def __repr__(self) -> str:
        return (
            f"<Ensemble of {len(self)} members over {', '.join(self.varied)}, of which {np.sum(~self.success)} failed>"
        )

    @cached_property
    def t(self) -> NDArray[np.float64]:
        """The times that the members share."""
        times = max((member.t for member in self), key=len, default=np.empty(0))
        if not all(np.array_equal(member.t, times[: len(member.t)]) for member in self):
            raise ValueError("The members have different times. Give `t_eval`, or take the members one by one.")
        return times

    @cached_property
    def y(self) -> NDArray[Any]:
        """The shape is (members, states, times). It has NaN at the times that a member did not reach."""
        first = self[0].y if self else np.empty((0, 0))
        values = np.full((len(self), len(first), len(self.t)), math.nan, first.dtype)
        for table, member in zip(values, self):
            table[:, : len(member.t)] = member.y
        return values


class Grid:
    def __init__(self, vary: Mapping[str, ArrayLike], shard: str) -> None:
        if not isinstance(vary, Mapping) or not vary:
            raise ValueError('`vary` must give values for at least one name, as in vary={"k": [1, 2, 3]}.')
        self.axes: dict[str, list[float]] = {}
        for name, given in vary.items():
            values = np.array(given, ndmin=1)
            if values.ndim > 1 or values.size == 0 or values.dtype.kind not in "iuf" or not np.all(np.isfinite(values)):
                raise ValueError(f"`vary` needs a list of finite real numbers for '{name}'.")
            self.axes[name] = values.astype(float).tolist()
        self.shape = tuple(map(len, self.axes.values()))
        parts = re.fullmatch(r"(\d+)/(\d+)", str(shard))
        if not parts or not 1 <= int(parts[1]) <= int(parts[2]):
            raise ValueError('`shard` must be "I/N", for part I of N, counted from 1. Add 1 to an index that starts at 0.')
        self.members = range(int(parts[1]) - 1, math.prod(self.shape), int(parts[2]))

    def values(self, member: int) -> dict[str, float]:
        places = np.unravel_index(member, self.shape)
        return {name: axis[place] for (name, axis), place in zip(self.axes.items(), places)}


def _label(values: Values) -> str:
    return ", ".join(f"{name}={value!r}" for name, value in values.items())


def run(plan: Plan, grid: Grid, threads: int | None, progress: Callable[[int, int], object] | None) -> Ensemble:
    if threads is not None and threads < 1:
        raise ValueError("`threads` must be positive.")
    count = len(grid.members)
    members: list[OdeResult] = []
    remarks: dict[str, str] = {}

    def take(index: int, outcome: _core.Outcome) -> None:
        values = grid.values(index)
        if len(members) % -(-count // _CHECKED) == 0 or len(members) == count - 1:
            plan.check(outcome, values)
        member = plan.result(outcome, values)
        member.varied = values
        for remark in plan.warnings(outcome):
            remarks.setdefault(remark, _label(values))
        members.append(member)
        if progress is not None:
            progress(len(members), count)

    plan.run_grid(grid.axes, grid.members, threads or 0, take)
    for remark, label in remarks.items():
        warn(f"{label}: {remark}", RuntimeWarning)
    if failed := [member for member in members if not member.success]:
        warn(
            f"{len(failed)} of {count} members failed. The first has {_label(failed[0].varied)}: {failed[0].message}",
            RuntimeWarning,
        )
    return Ensemble(members, list(grid.axes), grid.shape)

"""The solution as a function of time."""

from __future__ import annotations

import os
import threading
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import _core
from .._tracing import arrays, piecewise


class OdeSolution:
    """Call it with a time or an array of times. The device evaluates the polynomial of the step that
    holds each, or of the nearest step. `ts` has the ends of the steps, and `t_min` and `t_max` the span.
    """

    def __init__(
        self,
        ts: NDArray[np.float64],
        pieces: list[bytes],
        start: NDArray[Any],
        engine: str,
        machine: str,
    ) -> None:
        self.ts = ts
        self.t_min = float(ts.min())
        self.t_max = float(ts.max())
        self.n_segments = len(pieces)
        self._pieces = pieces
        self._start = start
        self._engine = engine
        self._machine = machine
        self._evaluator: _core.PieceEvaluator | None = None

    # A device belongs to one thread at a time.
    _lock = threading.Lock()

    def __getstate__(self) -> dict[str, Any]:
        return {**vars(self), "_evaluator": None}

    def __call__(self, t: ArrayLike) -> NDArray[Any]:
        """The shape is (n,) for one time, and (n, len(t)) for several."""
        if np.ndim(t) > 1:
            raise ValueError("`t` must be a float or a 1-D array.")
        if arrays.is_traced(t):
            traced: NDArray[Any] = self._traced(arrays.lift(t))
            return traced
        times = np.array(t, dtype=float, ndmin=1)
        values = np.tile(self._start, (len(times), 1))
        if self._pieces and len(times):
            self._fill(values.view(float), times)
        return values.T if np.ndim(t) else values[0]

    def _traced(self, t: Any) -> Any:
        """Inside another problem's function, the polynomials become part of that problem's program."""
        if t.ndim:
            return np.stack([self(time) for time in t], axis=1)
        if not self._pieces:
            return self._start.copy()
        machine = _core.Machine.from_text(self._machine)
        way = 1 if self.ts[-1] >= self.ts[0] else -1
        tables = np.array([_core.coefficients_of(piece, machine) for piece in self._pieces])[::way]
        states = piecewise.steps(t.item(), self.ts[1:-1][::way], tables[:, 0, 0], tables[:, 1, 0], tables[:, 2:])
        return states[::2] + 1j * states[1::2] if np.iscomplexobj(self._start) else states

    def _fill(self, values: NDArray[np.float64], times: NDArray[np.float64]) -> None:
        way = 1 if self.ts[-1] >= self.ts[0] else -1
        pieces = np.searchsorted(way * self.ts[1:-1], way * times, side="right")
        order = np.argsort(pieces, kind="stable")
        for group in np.split(order, np.flatnonzero(np.diff(pieces[order])) + 1):
            with self._lock:
                if self._evaluator is None:
                    self._evaluator = _core.PieceEvaluator(
                        self._engine, _core.Machine.from_text(self._machine), values.shape[1]
                    )
                values[group] = self._evaluator.at(self._pieces[pieces[group[0]]], times[group])


# A thread that held the lock does not live on in a forked child.
os.register_at_fork(after_in_child=lambda: setattr(OdeSolution, "_lock", threading.Lock()))

"""What a run returns."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .dense import OdeSolution


# These fields are printed only if the other one has something in it.
_SHOWN_WITH = {
    "aux": "aux",
    "varied": "varied",
    "sensitivity": "sensitivity_names",
    "sensitivity_names": "sensitivity_names",
}


class OdeResult(dict[str, Any]):
    """The fields of SciPy's result and some more, as attributes and as items.

    `status` is 0 at the end of the span, 1 after a terminal event, and -1 after a failure, whose cause
    is in `message`. `counters` has the device's counts, `names` the states' names, and `aux` a
    model's further columns. `sensitivity[i, j, k]` is the derivative of `y[i, k]` by the number that
    is called `sensitivity_names[j]`. `varied` has the values of a member of an ensemble.
    """

    t: NDArray[np.float64]
    y: NDArray[Any]
    sol: OdeSolution | None
    t_events: list[NDArray[np.float64]] | None
    y_events: list[NDArray[Any]] | None
    nfev: int
    njev: int
    nlu: int
    status: int
    message: str
    success: bool
    counters: dict[str, int]
    names: list[str]
    aux: dict[str, NDArray[np.float64]]
    sensitivity: NDArray[Any]
    sensitivity_names: list[str]
    varied: dict[str, float]

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(name)
        return self[name]

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value

    def __dir__(self) -> list[str]:
        return list(self)

    def __repr__(self) -> str:
        with np.printoptions(threshold=10, edgeitems=2):
            shown = {name: value for name, value in self.items() if self.get(_SHOWN_WITH.get(name, ""), True)}
            width = max(map(len, shown), default=0)
            lines = [f"{name:>{width}}: {value}".replace("\n", "\n  " + " " * width) for name, value in shown.items()]
        return "\n".join(lines)


_MESSAGES = ("The solver successfully reached the end of the integration interval.", "A termination event occurred.")


def _variables(states: NDArray[np.float64], is_complex: bool) -> NDArray[Any]:
    """A complex variable is two states, side by side on the last axis."""
    values = np.empty((*states.shape[:-1], states.shape[-1] // (1 + is_complex)), complex if is_complex else float)
    values.view(float)[...] = states
    return values


def result_of(program: _core.Program, outcome: _core.Outcome, failure: str, is_complex: bool) -> OdeResult:
    """Without dense output."""
    rows, firings, counters = outcome.rows, outcome.event_rows, outcome.counters
    states, by = program.states, program.sensitivity
    # The columns are the time, the states, the model's own, and the sensitivities state by state.
    first_aux, first_derivative = 1 + states, rows.shape[1] - states * len(by)
    derivatives = rows[:, first_derivative:].reshape(len(rows), states, len(by))
    columns = program.columns
    fired = np.array(outcome.events)
    events = [firings[fired == number] for number in range(program.events)]
    status = -1 if failure else int(outcome.stopped)
    return OdeResult(
        message=failure or _MESSAGES[status],
        success=status >= 0,
        status=status,
        t=rows[:, 0].copy(),
        y=_variables(rows[:, 1:first_aux], is_complex).T,
        sol=None,
        t_events=[table[:, 0].copy() for table in events] or None,
        y_events=[_variables(table[:, 1:], is_complex) if len(table) else np.empty(0) for table in events] or None,
        nfev=counters.get("f_evaluations", 0),
        njev=counters.get("jacobians", 0),
        nlu=counters.get("factorisations", 0),
        counters=counters,
        names=columns[1:first_aux],
        aux={columns[i]: rows[:, i].copy() for i in range(first_aux, first_derivative)},
        sensitivity=_variables(derivatives.swapaxes(1, 2), is_complex).T,
        sensitivity_names=by,
        varied={},
    )

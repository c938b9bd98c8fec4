"""A problem that is ready to run: its program, its values, and how to read what comes back."""

from __future__ import annotations

import contextlib
import functools
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .. import _core
from .._tracing import names as _names
from . import arguments as _arguments
from .arguments import warn
from .._tracing.check import check
from .compiler import Compiler
from .dense import OdeSolution
from .model import NAME, Model
from .result import OdeResult, result_of
from .._tracing.trace import Functions, trace

# A millionth of SciPy's default.
_ATOL = 1e-12

# New values for the names that are varied.
Values = Mapping[str, float]


@dataclass(frozen=True)
class Request:
    """The checked arguments of a run. A complex `start` has been made two states for each variable."""

    span: tuple[float, float] | None
    start: NDArray[np.float64] | None
    is_complex: bool
    times: NDArray[np.float64] | None
    sensitivity: Sequence[str]
    varied: Sequence[str]


def in_our_terms(message: str) -> str:
    """The solver's messages name the options of the command line."""
    names = {"tol": "rtol", "max-steps": "max_steps", "set": "parameters"}
    pattern = r"--(tol|atol|max-steps|method|machine|sensitivity|set)\b"
    return re.sub(pattern, lambda match: f"`{names.get(match[1], match[1])}`", message)


class Plan:
    program: _core.Program
    # The program's inputs, and for each varied name the input that takes its values.
    _inputs: dict[str, float]
    _targets: dict[str, str]

    def __init__(self, compiler: Compiler, request: Request) -> None:
        self._compiler = compiler
        self._request = request

    def run(self, values: Values, poll: Callable[[], None] | None = None) -> _core.Outcome:
        """Any thread can call this. An exception from `poll` ends the run."""
        span, times = self._request.span, self._request.times
        run = functools.partial(self.program.run, self._compiler.options.engine, poll=poll)
        inputs = self._inputs_with(values)
        times = np.empty(0) if times is None else times
        if span is None:
            return run(inputs, times)
        start, end = span
        # The device needs an end, so a run without one is tried on ever longer spans.
        length = math.copysign(max(1, abs(start)), end)
        while True:
            last = end if math.isfinite(end) else start + length
            within = times[(times >= min(start, last)) & (times <= max(start, last))]
            outcome = run({**inputs, "--from": start, "--to": last}, within)
            if last == end or outcome.stopped or outcome.failure:
                return outcome
            length *= 16
            if abs(length) > 1e300:
                raise _core.RunError("no terminal event ever ends this run")

    def result(self, outcome: _core.Outcome, values: Values) -> OdeResult:
        result = result_of(self.program, outcome, self._explain(outcome.failure), self._request.is_complex)
        if self._request.times is not None:
            result.t = self._request.times[: len(result.t)].copy()
        if self._compiler.dense_output:
            result.sol = OdeSolution(
                np.array([*outcome.piece_starts, outcome.end_time]),
                outcome.pieces,
                self._start(outcome, values).view(result.y.dtype),
                self._compiler.options.engine,
                self.program.machine.text,
            )
        return result

    def warnings(self, outcome: _core.Outcome) -> list[str]:
        return [self._explain(message) for message in (*self.program.warnings, *outcome.warnings)]

    def check(self, outcome: _core.Outcome, values: Values) -> None:
        """Raises TraceError if the program is not the user's problem."""

    def exception_in(self, outcome: _core.Outcome) -> Exception | None:
        """What the user's function raises where the run has failed."""
        return None

    def _inputs_with(self, values: Values) -> dict[str, float]:
        return {**self._inputs, **{self._targets[name]: value for name, value in values.items()}}

    def _start(self, outcome: _core.Outcome, values: Values) -> NDArray[np.float64]:
        count = self.program.states
        return outcome.rows[0, 1 : 1 + count].copy() if len(outcome.rows) else np.full(count, math.nan)

    def _explain(self, message: str) -> str:
        return in_our_terms(message)


class FilePlan(Plan):
    def __init__(self, compiler: Compiler, request: Request, path: str, parameters: Values, reusable: bool) -> None:
        """With `reusable`, the program takes `parameters` as inputs if it can."""
        super().__init__(compiler, request)
        if request.span is not None and math.isinf(request.span[1]):
            raise ValueError("An .ode file needs a `t_span` with an end.")
        text = _core.read_model(path)
        values = {name: _arguments.finite(name, value) for name, value in parameters.items()}
        changes = tuple(f"{name}={value!r}" for name, value in values.items())
        states = _core.states_of(text, path, changes)
        if request.start is not None and (request.is_complex or len(request.start) != len(states)):
            raise ValueError(f"`y0` must have a real value for each of {', '.join(states)}.")
        self._inputs = {} if request.start is None else dict(zip(states, request.start.tolist()))

        def compiled(changes: tuple[str, ...], *names: str) -> _core.Program:
            return compiler.program(
                text,
                path,
                atol=compiler.options.absolute(None, len(states)),
                set=changes,
                open=(*request.varied, *names),
                sensitivity=tuple(request.sensitivity),
                model_rows=True,
                listed_rows=request.times is not None,
                stops=(),
            )

        program = None
        if reusable:
            # A parameter that shapes the model, as an array's bound does, cannot be open.
            with contextlib.suppress(_core.InputError):
                program = compiled((), *sorted({*values, *states}))
                self._inputs = {**values, **self._inputs}
        self.program = program or compiled(changes, *self._inputs)
        self._targets = dict(zip(request.varied, self.program.open_inputs))
        _arguments.refuse_repeats("vary", list(self._targets.values()))


class FunctionPlan(Plan):
    def __init__(self, compiler: Compiler, request: Request, functions: Functions, reusable: bool) -> None:
        """With `reusable`, the program takes the numbers in `args` as inputs if it can."""
        super().__init__(compiler, request)
        assert request.span is not None and request.start is not None
        stops = tuple(map(_arguments.stop_of, functions.events))
        if math.isinf(request.span[1]) and not any(stops):
            raise ValueError("A `t_span` without an end needs a terminal event.")
        self._functions = functions
        self._t0 = request.span[0]
        self._states = _names.state_names(functions.size, functions.is_complex)
        self._choose_names()
        pinned = [name for name in (*self._by, *self._varied.values()) if name not in self._states]

        self._trace = trace(functions, self._t0, request.start, reusable, pinned)
        check(self._trace, functions, np.array([[self._t0, *request.start]]), {})
        for remark in self._trace.remarks:
            warn(remark)
        lines = [functions.line(number) for number in range(len(functions.all))]
        self._model = model = Model(
            self._trace, _arguments.directions_of(functions.events), lines, functions.is_complex
        )
        inputs = {name: model.input_for(name) for name in pinned}
        inputs.update((name, f"y{i}") for i, name in enumerate(self._states))
        self._targets = {wanted: inputs[name] for wanted, name in self._varied.items()}
        self._inputs = {**model.inputs, **{f"y{i}": value for i, value in enumerate(request.start.tolist())}}
        self._shown = {inputs[name]: name for name in self._by}
        try:
            self.program = compiler.program(
                model.text,
                NAME,
                atol=compiler.options.absolute(_ATOL, functions.size, 1 + functions.is_complex),
                set=(),
                open=tuple(self._inputs),
                sensitivity=tuple(self._shown),
                model_rows=False,
                listed_rows=request.times is not None,
                stops=stops,
            )
        except _core.InputError as error:
            raise _core.InputError(self._explain(str(error))) from None

    def _choose_names(self) -> None:
        """The single numbers by which the solution is differentiated, and those that are varied."""
        request = self._request
        numbers = self._functions.numbers() if request.sensitivity or request.varied else {}
        select = functools.partial(
            _names.selected, arguments=self._functions.arguments, numbers=numbers, states=self._states
        )
        self._by = [name for wanted in request.sensitivity for name in select(wanted)]
        self._varied = {}
        for wanted in request.varied:
            self._varied[wanted], *others = select(wanted)
            if others:
                raise ValueError(
                    f"`vary` takes single numbers, such as {self._varied[wanted]}, and '{wanted}' is several."
                )
        _arguments.refuse_repeats("sensitivity", self._by)
        _arguments.refuse_repeats("vary", list(self._varied.values()))

    def result(self, outcome: _core.Outcome, values: Values) -> OdeResult:
        result = super().result(outcome, values)
        result.names = [f"y[{i}]" for i in range(self._functions.size)]
        result.sensitivity_names = list(self._by)
        return result

    def check(self, outcome: _core.Outcome, values: Values) -> None:
        rows = np.vstack([[self._t0, *self._start(outcome, values)], outcome.rows[:, : 1 + self.program.states]])
        check(self._trace, self._functions, rows, {self._varied[name]: value for name, value in values.items()})

    def exception_in(self, outcome: _core.Outcome) -> Exception | None:
        exception = self._model.exception_in(outcome.failure)
        return None if isinstance(exception, FloatingPointError) else exception

    def _start(self, outcome: _core.Outcome, values: Values) -> NDArray[np.float64]:
        inputs = self._inputs_with(values)
        return np.array([inputs[f"y{i}"] for i in range(self.program.states)])

    def _explain(self, message: str) -> str:
        # Here an event also fires where it only reaches zero.
        message = message.replace(
            "never negative, so it cannot cross zero", "never negative, so it fires only where it is zero"
        )
        return self._model.explain(in_our_terms(message), self._shown)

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
from .._tracing import names
from .._tracing.check import check
from .._tracing.trace import Functions, trace
from . import arguments
from .compiler import Compiler
from .dense import OdeSolution
from .model import FileText, Model
from .result import OdeResult, result_of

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
    ours = {"tol": "rtol", "max-steps": "max_steps", "set": "parameters"}
    pattern = r"--(tol|atol|max-steps|method|machine|sensitivity|set)\b"
    return re.sub(pattern, lambda match: f"`{ours.get(match[1], match[1])}`", message)


class Plan:
    program: _core.Program
    # The program's inputs, and for each varied name the input that takes its values.
    _inputs: dict[str, float]
    _targets: dict[str, str]

    def __init__(self, compiler: Compiler, request: Request) -> None:
        self._compiler = compiler
        self._request = request

    def run(self) -> _core.Outcome:
        """Any thread can call this."""
        outcome = self.program.run(*self._run_arguments())
        if failure := outcome.failure:
            if failure.kind == _core.Failure.Kind.setting:
                raise _core.InputError(in_our_terms(failure.cause))
            if failure.kind == _core.Failure.Kind.endless:
                raise _core.RunError(failure.cause)
        return outcome

    def run_grid(
        self, axes: Mapping[str, list[float]], members: range, threads: int, take: Callable[[int, _core.Outcome], None]
    ) -> None:
        inputs = [(self._targets[name], values) for name, values in axes.items()]
        self.program.run_grid(*self._run_arguments(), inputs, members.start, members.step, threads, take)

    def _run_arguments(self) -> tuple[str, dict[str, float], NDArray[np.float64], int]:
        span, times = self._request.span, self._request.times
        inputs, endless = self._inputs, 0
        if span is not None:
            start, end = span
            endless = int(math.copysign(1, end)) if math.isinf(end) else 0
            inputs = {**inputs, "--from": start, "--to": start if endless else end}
        return self._compiler.options.engine, inputs, np.empty(0) if times is None else times, endless

    def result(self, outcome: _core.Outcome, values: Values) -> OdeResult:
        failure = outcome.failure
        message = "" if failure is None else failure.with_cause(self._cause_of(failure))
        result = result_of(self.program, outcome, message, self._request.is_complex)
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
        return [in_our_terms(message) for message in (*self.program.warnings, *outcome.warnings)]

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

    def _cause_of(self, failure: _core.Failure) -> str:
        return in_our_terms(failure.cause)


class FilePlan(Plan):
    def __init__(self, compiler: Compiler, request: Request, path: str, parameters: Values, reusable: bool) -> None:
        """With `reusable`, the program takes `parameters` as inputs if it can."""
        super().__init__(compiler, request)
        if request.span is not None and math.isinf(request.span[1]):
            raise ValueError("An .ode file needs a `t_span` with an end.")
        model = FileText(_core.read_model(path), path, compiler.options.allow_outside)
        values = {name: arguments.finite(name, value) for name, value in parameters.items()}
        changes = tuple(f"{name}={value!r}" for name, value in values.items())
        states = model.source().states(changes)
        if request.start is not None and (request.is_complex or len(request.start) != len(states)):
            raise ValueError(f"`y0` must have a real value for each of {', '.join(states)}.")
        self._inputs = {} if request.start is None else dict(zip(states, request.start.tolist()))

        def compiled(changes: tuple[str, ...], *opened: str) -> _core.Program:
            return compiler.program(
                model,
                atol=compiler.options.absolute(len(states)),
                set=changes,
                open=(*request.varied, *opened),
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
        arguments.refuse_repeats("vary", list(self._targets.values()))


class FunctionPlan(Plan):
    def __init__(self, compiler: Compiler, request: Request, functions: Functions, reusable: bool) -> None:
        """With `reusable`, the program takes the numbers in `args` as inputs if it can."""
        super().__init__(compiler, request)
        assert request.span is not None and request.start is not None
        stops = tuple(map(arguments.stop_of, functions.events))
        if math.isinf(request.span[1]) and not any(stops):
            raise ValueError("A `t_span` without an end needs a terminal event.")
        self._functions = functions
        self._t0 = request.span[0]
        self._states = names.state_names(functions.size, functions.is_complex)
        self._choose_names()
        pinned = [name for name in (*self._by, *self._varied.values()) if name not in self._states]

        self._trace = trace(functions, self._t0, request.start, reusable, pinned)
        check(self._trace, functions, np.array([[self._t0, *request.start]]), {})
        for remark in self._trace.remarks:
            arguments.warn(remark)
        lines = [functions.line(number) for number in range(len(functions.all))]
        self._model = model = Model(self._trace, arguments.directions_of(functions.events), lines)
        inputs = {name: model.input_for(name) for name in pinned}
        inputs.update((name, f"y{i}") for i, name in enumerate(self._states))
        self._targets = {wanted: inputs[name] for wanted, name in self._varied.items()}
        self._inputs = {**model.inputs, **{f"y{i}": value for i, value in enumerate(request.start.tolist())}}
        variables = [(start.replace("y0", "y", 1), f"y{i}", start) for i, start in enumerate(self._states)]
        try:
            self.program = compiler.program(
                model.recipe(variables),
                atol=compiler.options.absolute(functions.size, 1 + functions.is_complex),
                set=(),
                open=tuple(self._inputs),
                sensitivity=tuple(inputs[name] for name in self._by),
                model_rows=False,
                listed_rows=request.times is not None,
                stops=stops,
            )
        except _core.InputError as error:
            raise _core.InputError(in_our_terms(str(error))) from None

    def _choose_names(self) -> None:
        """The single numbers by which the solution is differentiated, and those that are varied."""
        request = self._request
        numbers = self._functions.numbers() if request.sensitivity or request.varied else {}
        select = functools.partial(
            names.selected, arguments=self._functions.arguments, numbers=numbers, states=self._states
        )
        self._by = [name for wanted in request.sensitivity for name in select(wanted)]
        self._varied = {}
        for wanted in request.varied:
            self._varied[wanted], *others = select(wanted)
            if others:
                raise ValueError(
                    f"`vary` takes single numbers, such as {self._varied[wanted]}, and '{wanted}' is several."
                )
        arguments.refuse_repeats("sensitivity", self._by)
        arguments.refuse_repeats("vary", list(self._varied.values()))

    def result(self, outcome: _core.Outcome, values: Values) -> OdeResult:
        result = super().result(outcome, values)
        result.names = [f"y[{i}]" for i in range(self._functions.size)]
        result.sensitivity_names = list(self._by)
        return result

    def check(self, outcome: _core.Outcome, values: Values) -> None:
        rows = np.vstack([[self._t0, *self._start(outcome, values)], outcome.rows[:, : 1 + self.program.states]])
        check(self._trace, self._functions, rows, {self._varied[name]: value for name, value in values.items()})

    def exception_in(self, outcome: _core.Outcome) -> Exception | None:
        exception = self._model.exception_at(outcome.failure)
        return None if isinstance(exception, FloatingPointError) else exception

    def _start(self, outcome: _core.Outcome, values: Values) -> NDArray[np.float64]:
        inputs = self._inputs_with(values)
        return np.array([inputs[f"y{i}"] for i in range(self.program.states)])

    def _cause_of(self, failure: _core.Failure) -> str:
        exception = self._model.exception_at(failure)
        if exception is None:
            return super()._cause_of(failure)
        return str(exception) if isinstance(exception, FloatingPointError) else f"the function raises {exception!r}"

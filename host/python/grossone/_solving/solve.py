"""solve_ivp, solve_ensemble, and the solver that can be run again."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any, Unpack

import numpy as np
from numpy.typing import ArrayLike

from .. import _core
from .._tracing.trace import Functions
from . import arguments, ensemble
from .arguments import Keywords, Options, warn
from .compiler import Compiler
from .ensemble import Ensemble
from .plans import FilePlan, FunctionPlan, Plan, Request, in_our_terms
from .result import OdeResult

Function = Callable[..., Any]
Source = Function | str | os.PathLike[str]


class Solver:
    """A problem that can be solved again with new values, without compiling.

    It takes the arguments of `solve_ivp`, and `solve` takes those that differ for one run. The numbers
    in `args` are traced as well, so the program does not depend on them.
    """

    def __init__(
        self,
        fun: Source,
        t_span: ArrayLike | None = None,
        y0: ArrayLike | None = None,
        method: str | type = "RK45",
        t_eval: ArrayLike | None = None,
        dense_output: bool = False,
        events: Function | Sequence[Function] | None = None,
        vectorized: bool = False,
        args: Any = None,
        **options: Unpack[Keywords],
    ) -> None:
        if not callable(fun) and not isinstance(fun, (str, os.PathLike)):
            raise TypeError("`fun` must be a function, or the path of an .ode file.")
        self._fun = fun
        self._t_span, self._y0, self._t_eval, self._args = t_span, y0, t_eval, args
        self._events = None if events is None else [events] if callable(events) else list(events)
        if not all(map(callable, self._events or [])):
            raise TypeError("`events` must be a function, or a list of functions.")
        self._vectorized = bool(vectorized)
        self._parameters = dict(options.pop("parameters", None) or {})
        self._sensitivity = arguments.names_of(options.pop("sensitivity", None))
        self._compiler = Compiler(arguments.method_of(method), Options.of(options), bool(dense_output))
        self._reusable = True

    @property
    def compilations(self) -> int:
        """The number of programs that this solver has needed."""
        return len(self._compiler.programs)

    def solve(
        self,
        t_span: ArrayLike | None = None,
        y0: ArrayLike | None = None,
        *,
        t_eval: ArrayLike | None = None,
        args: Any = None,
        parameters: Mapping[str, float] | None = None,
    ) -> OdeResult:
        """What is left out is as the solver was given it. Several threads can call this at once."""
        plan = self._plan(t_span, y0, t_eval, args, parameters)
        outcome = plan.run()
        plan.check(outcome, {})
        if (failure := outcome.failure) and (exception := plan.exception_in(outcome)) is not None:
            exception.add_note(f"The solution took this path at {failure.time}.")
            raise exception
        for message in plan.warnings(outcome):
            warn(message, RuntimeWarning)
        result = plan.result(outcome, {})
        if self._events == []:
            result.t_events, result.y_events = [], []
        return result

    def _plan(
        self,
        t_span: ArrayLike | None = None,
        y0: ArrayLike | None = None,
        t_eval: ArrayLike | None = None,
        args: Any = None,
        parameters: Mapping[str, float] | None = None,
        varied: Sequence[str] = (),
    ) -> Plan:
        t_span = self._t_span if t_span is None else t_span
        y0 = self._y0 if y0 is None else y0
        t_eval = self._t_eval if t_eval is None else t_eval
        args = arguments.args_of(self._args if args is None else args)
        parameters = {**self._parameters, **(parameters or {})}

        span = None if t_span is None else arguments.span_of(t_span, self._compiler.options.first_step)
        start = None if y0 is None else arguments.start_of(y0)
        if t_eval is not None and span is None:
            raise ValueError("`t_eval` needs `t_span`.")
        times = None if t_eval is None or span is None else arguments.times_of(t_eval, *span)
        states = None if start is None else start.view(float)
        request = Request(span, states, start is not None and np.iscomplexobj(start), times, self._sensitivity, varied)
        if not callable(self._fun):
            if args or self._events:
                raise ValueError("An .ode file takes `parameters` in place of `args`, and has its own events.")
            try:
                return FilePlan(self._compiler, request, os.fspath(self._fun), parameters, self._reusable)
            except _core.InputError as error:
                raise _core.InputError(in_our_terms(str(error))) from None
        if span is None or start is None:
            raise TypeError("A function needs `t_span` and `y0`.")
        if parameters:
            raise ValueError("A function takes `args` in place of `parameters`.")
        functions = Functions(self._fun, self._events or [], args, len(start), request.is_complex, self._vectorized)
        return FunctionPlan(self._compiler, request, functions, self._reusable)


def solve_ivp(
    fun: Source,
    t_span: ArrayLike | None = None,
    y0: ArrayLike | None = None,
    method: str | type = "RK45",
    t_eval: ArrayLike | None = None,
    dense_output: bool = False,
    events: Function | Sequence[Function] | None = None,
    vectorized: bool = False,
    args: Any = None,
    **options: Unpack[Keywords],
) -> OdeResult:
    """Solves y' = fun(t, y, *args) from y0 on the device, with the interface of SciPy's function.

    `fun` and the events are traced into device code; TraceError names a line that cannot be. `fun`
    can also be the path of an .ode file, whose own span and initial values are then the defaults.

    The options are SciPy's `rtol` (1e-9), `atol` (0), `max_step`, `first_step` and `jac`, and:

    engine: "fast", "cycle" or "rtl".
    machine: "small", "default", "quad", "fpga", or the path of a machine file.
    max_steps: The run fails once it has taken so many steps.
    sensitivity: The numbers by which the solution is differentiated, such as ["k", "p[1]", "y0"].
    parameters: For an .ode file, new values by name.
    seed: For an .ode file, the seed of its noise, in place of its `@ seed`.
    allow_outside: For an .ode file, whether it may name tables outside its own folder.
    """
    solver = Solver(fun, t_span, y0, method, t_eval, dense_output, events, vectorized, args, **options)
    solver._reusable = False
    return solver.solve()


def solve_ensemble(
    fun: Source,
    t_span: ArrayLike | None = None,
    y0: ArrayLike | None = None,
    method: str | type = "RK45",
    t_eval: ArrayLike | None = None,
    dense_output: bool = False,
    events: Function | Sequence[Function] | None = None,
    vectorized: bool = False,
    args: Any = None,
    *,
    vary: Mapping[str, ArrayLike],
    threads: int | None = None,
    shard: str = "1/1",
    progress: Callable[[int, int], object] | None = None,
    **options: Unpack[Keywords],
) -> Ensemble:
    """As `solve_ivp`, for every combination of some values, from one program.

    A member that fails has its cause in its `message`, and the others go on.

    vary: The values for each name, as in {"k": [1, 2], "y0[0]": np.linspace(0, 1, 11)}.
    threads: By default one for each core.
    shard: "I/N" takes every N-th member, from the I-th on.
    progress: Is called after each member, with the number that are done and the number in all.
    """
    grid = ensemble.Grid(vary, shard)
    solver = Solver(fun, t_span, y0, method, t_eval, dense_output, events, vectorized, args, **options)
    solver._reusable = False
    return ensemble.run(solver._plan(varied=list(grid.axes)), grid, threads, progress)

"""Turns a problem that is given as Python functions into a tape."""

from __future__ import annotations

import inspect
import itertools
import os
import threading
from collections.abc import Callable, Collection, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import arrays, names
from .library import RULES
from .paths import BadResult, Explorer, line_of
from .scalars import REALS, Complex, Real, node_of
from .surroundings import Surroundings
from .tape import Line, Tape, TraceError, users_line

# A longer array in `args` is data, such as a matrix whose zeros should cost nothing.
_MOST_OPEN = 64


class _Turns:
    """The user's functions run in one thread at a time, since a trace changes their surroundings for a moment."""

    def __init__(self) -> None:
        self._lock = threading.RLock()
        self._taken: list[ExitStack] = []
        os.register_at_fork(after_in_child=self._end_those_of_lost_threads)

    def take(self) -> ExitStack:
        """The turn lasts until this is closed, which also undoes the changes that are entered in it."""
        self._lock.acquire()
        turn = ExitStack()
        turn.callback(lambda: self._lock.release())
        turn.callback(self._taken.pop)
        self._taken.append(turn)
        return turn

    def _end_those_of_lost_threads(self) -> None:
        if self._lock.acquire(blocking=False):
            self._lock.release()
            return
        self._lock = threading.RLock()
        for turn in self._taken[::-1]:
            self._lock.acquire()
            turn.close()


_turns = _Turns()


@dataclass(frozen=True)
class Functions:
    """The right-hand side and the events. A complex variable is two states, side by side."""

    fun: Callable[..., Any]
    events: Sequence[Callable[..., Any]]
    args: tuple[Any, ...]
    size: int
    is_complex: bool
    vectorized: bool

    @property
    def all(self) -> list[Callable[..., Any]]:
        return [self.fun, *self.events]

    @cached_property
    def arguments(self) -> list[str]:
        return names.argument_names(self.fun, len(self.args))

    def with_args(self, change: names.Change) -> Functions:
        """With what `change` gives for each number in `args`."""
        return replace(
            self, args=tuple(names.mapped(arg, name, change) for arg, name in zip(self.args, self.arguments))
        )

    def numbers(self) -> dict[str, float]:
        """Those in `args`, by name."""
        found: dict[str, float] = {}
        self.with_args(lambda name, number, _: found.setdefault(name, number))
        return found

    def name(self, number: int) -> str:
        return f"events[{number - 1}]" if number else "fun"

    def line(self, number: int) -> Line:
        function = inspect.unwrap(self.all[number])
        function = getattr(function, "func", function)
        code = getattr(function, "__code__", getattr(type(function).__call__, "__code__", None))
        return users_line() if code is None else Line(code.co_filename, code.co_firstlineno)

    def values(self, number: int, function: Callable[..., Any], t: Any, y: Any, args: Sequence[Any]) -> list[Any]:
        """Calls one of them, and returns a real scalar for each state, or one for an event."""
        result = function(t, y[:, None] if self.vectorized and number == 0 else y, *args)
        items = list(_scalars_in(result))
        wanted = 1 if number else self.size
        if len(items) == 1:
            items *= wanted  # SciPy broadcasts it
        if len(items) != wanted:
            raise BadResult(f"{self.name(number)} returns {len(items)} values, and should return {wanted}")
        for item in items:
            if isinstance(item, (Complex, complex, np.complexfloating)):
                if number or not self.is_complex:
                    raise BadResult(
                        f"{self.name(number)} returns a complex value" + ", so y0 must be complex" * (number == 0)
                    )
            elif not isinstance(item, REALS):
                raise BadResult(f"{self.name(number)} returns {item!r} in place of a number")
        if self.is_complex and number == 0:
            return [part for item in items for part in (item.real, item.imag)]
        return items

    def on_floats(self, number: int, t: float, states: NDArray[np.float64]) -> list[Any]:
        y = states.copy().view(complex if self.is_complex else float)
        with _turns.take(), np.errstate(all="ignore"):
            return self.values(number, self.all[number], float(t), y, self.args)


def _scalars_in(value: Any) -> Any:
    if hasattr(value, "__array__"):
        value = np.asarray(value).tolist()
    if isinstance(value, Sequence) and not isinstance(value, str):
        for item in value:
            yield from _scalars_in(item)
    else:
        yield value


@dataclass
class Trace:
    tape: Tape
    # The nodes of the slopes, and then of each event.
    values: list[list[int]] = field(default_factory=list)
    # What the functions do that the device will not.
    remarks: set[str] = field(default_factory=set)


def _attempt(functions: Functions, kinds: str, pinned: Collection[str], arrays_too: bool) -> Trace | Exception:
    """Returns the exception of a function that raises one on every path.

    The numbers in `args` that are `pinned` become parameters, as do those whose dtype is of these `kinds`.
    """
    tape = Tape(RULES, open_args=bool(kinds))

    def parameter(name: str, number: Any, among: int) -> Any:
        kind = "i" if isinstance(number, (int, np.integer)) else "f"
        if name not in pinned and (kind not in kinds or among > _MOST_OPEN):
            return number
        tape.parameters[name] = float(number)
        return Real(tape, tape.add("parameter", name))

    result = Trace(tape)
    t = Real(tape, tape.add("time", 0))
    y: list[Any] = [Real(tape, tape.add("state", i)) for i in range(functions.size * (1 + functions.is_complex))]
    if functions.is_complex:
        y = list(map(Complex, y[::2], y[1::2]))
    args = functions.with_args(parameter).args if kinds or pinned else functions.args
    roots = [tuple(functions.all), args]
    with _turns.take() as turn, np.errstate(all="ignore"):
        surroundings = Surroundings(roots)
        surroundings.replace(tape, arrays_too, turn)
        undo = surroundings.snapshot()
        turn.callback(undo)
        explorers = []
        for number, function in enumerate(roots[0]):

            def call(number: int = number, function: Any = function) -> list[int]:
                given = arrays.lift(y)
                values = functions.values(number, function, t, given, roots[1])
                if any(new is not old for new, old in zip(given.flat, y)):
                    raise tape.refuse(
                        f"{functions.name(number)} assigns to its argument y, which in SciPy changes the solution "
                        "at some of the calls",
                        "Begin with `y = y.copy()`. To change the solution, "
                        "end the run with a terminal event and start another.",
                        functions.line(number),
                    )
                return [node_of(tape, value) for value in values]

            explorer = Explorer(tape, functions.name(number), functions.line(number), call, undo)
            values = explorer.explore()
            if isinstance(values, Exception):
                return values
            result.values.append(values)
            explorers.append(explorer)
            if explorer.changed:
                name = min(explorer.changed)
                result.remarks.add(
                    f"'{name}' is changed by a function that the device runs in its place, "
                    "so it will not follow the run."
                )
        for explorer, other in itertools.product(explorers, repeat=2):
            explorer.refuse_memory_of(other)
    return result


def trace(functions: Functions, t0: float, y0: NDArray[np.float64], open_args: bool, pinned: Collection[str]) -> Trace:
    """The numbers in `args` that are `pinned` become parameters. With `open_args` the others do too, as
    far as the functions allow."""
    problem: Exception
    for kinds in ("if", "f", "") if open_args else ("",):
        # Arrays from outside are left alone unless the function fills them with traced values.
        for arrays_too in (False, True):
            try:
                result = _attempt(functions, kinds, frozenset(pinned), arrays_too)
            except (TypeError, AttributeError) as error:
                result = error
            if isinstance(result, Trace):
                return result
            problem = result
    # A function that fails on floats as well has its own exception to show.
    for number in range(len(functions.all)):
        functions.on_floats(number, t0, y0)
    if not isinstance(problem, TraceError):
        cause, problem = (
            problem,
            TraceError(
                f"this line works for floats, but not for a traced t or y ({type(problem).__name__}: {problem})\n"
                f"  {line_of(problem, functions.line(0))}\n"
                "Write it with arithmetic and NumPy's functions, or tabulate it and use np.interp."
            ),
        )
        problem.__cause__ = cause
    if pinned:
        problem.add_note("The numbers that `vary` and `sensitivity` name are traced as t and y are.")
    raise problem

"""Follows a function through every way that its `if`s can go, and joins what the paths give."""

from __future__ import annotations

import itertools
import math
import traceback
from collections.abc import Callable

from .tape import Line, Tape, TraceError, is_library

MOST_PATHS = 256
# A function with a memory is tried after so many of the paths that change the same things.
_MOST_PREDECESSORS = 8

_Choices = tuple[tuple[int, bool], ...]


class BadResult(ValueError):
    """What a function returns has the wrong type or shape."""


def line_of(error: BaseException, otherwise: Line) -> Line:
    """The innermost line of the user's that the exception came through."""
    for frame, number in traceback.walk_tb(error.__traceback__):
        if not is_library(frame.f_globals):
            otherwise = Line(frame.f_code.co_filename, number)
    return otherwise


class _Bounds:
    """What a path's comparisons with constants imply. After `t < 1`, `t < 2` makes no new path."""

    def __init__(self, tape: Tape) -> None:
        self._nodes = tape.nodes
        # The least and the greatest value of a node. A side breaks ties: (c, 1) is just above c.
        self._ranges: dict[int, tuple[tuple[float, int], tuple[float, int]]] = {}

    def _split(self, condition: int) -> tuple[int, tuple[float, int], tuple[float, int], bool] | None:
        """A node, its values just under and just over a cut, and the condition's value under the cut."""
        operation, *operands = self._nodes[condition]
        if operation == "<":
            left, right = (self._nodes[operand] for operand in operands)
            if right[0] == "number":
                return operands[0], (right[1], -1), (right[1], 0), True
            if left[0] == "number":
                return operands[1], (left[1], 0), (left[1], 1), False
        return None

    def _range(self, node: int) -> tuple[tuple[float, int], tuple[float, int]]:
        return self._ranges.get(node, ((-math.inf, 0), (math.inf, 0)))

    def settled(self, condition: int) -> bool | None:
        if (split := self._split(condition)) is None:
            return None
        node, under, over, value_under = split
        low, high = self._range(node)
        return value_under if high <= under else not value_under if low >= over else None

    def learn(self, condition: int, answer: bool) -> None:
        if (split := self._split(condition)) is not None:
            node, under, over, value_under = split
            low, high = self._range(node)
            self._ranges[node] = (low, under) if answer == value_under else (over, high)


class Explorer:
    """`call` runs the function and returns the nodes of its values. `undo` takes back what that did
    to the function's surroundings, and names it."""

    def __init__(
        self, tape: Tape, name: str, line: Line, call: Callable[[], list[int]], undo: Callable[[], list[str]]
    ) -> None:
        self._tape = tape
        self._name = name
        self._line = line
        self._call = call
        self._undo = undo
        self._paths: list[tuple[_Choices, list[int] | Exception]] = []
        # The paths that change the surroundings, under the names of what they change.
        self._changers: dict[frozenset[str], list[_Choices]] = {}

    @property
    def changed(self) -> frozenset[str]:
        return frozenset().union(*self._changers)

    def explore(self) -> list[int] | Exception:
        """The function's values, or the first exception if every path raises one."""
        return self._join(())

    def _follow(self, given: _Choices) -> tuple[_Choices, list[int] | Exception]:
        """Takes the choices that are given, and `True` at every other."""
        known = dict(given)
        taken: dict[int, bool] = {}
        bounds = _Bounds(self._tape)

        def decide(condition: int) -> bool:
            answer = taken.get(condition, bounds.settled(condition))
            if answer is None:
                if len(taken) == MOST_PATHS:
                    raise self._too_many_paths(condition)
                answer = taken[condition] = known.get(condition, True)
                bounds.learn(condition, answer)
            return answer

        self._tape.decide = decide
        try:
            result: list[int] | Exception = self._call()
        except Exception as error:
            result = error
        finally:
            self._tape.decide = None
        return tuple(taken.items()), result

    def _join(self, given: _Choices) -> list[int] | Exception:
        choices, result = self._follow(given)
        if changed := frozenset(self._undo()):
            self._changers.setdefault(changed, []).append(choices)
        self._paths.append((choices, result))
        if self._tape.refusal is not None:
            raise self._tape.refusal
        if isinstance(result, (TypeError, AttributeError)):
            raise result  # most likely it is a traced value that the code cannot take
        if choices[: len(given)] != given:
            raise self._unsteady(self)
        for depth in reversed(range(len(given), len(choices))):
            condition = choices[depth][0]
            if (
                self._tape.nodes[condition][0] == "index"
                and isinstance(result, LookupError)
                and self._is_last_index(choices, depth)
            ):
                continue
            if len(self._paths) >= MOST_PATHS:
                raise self._too_many_paths(condition)
            result = self._select(condition, result, self._join((*choices[:depth], (condition, False))))
        return result

    def _too_many_paths(self, condition: int) -> TraceError:
        return self._tape.refuse(
            f"{self._name} has more than {MOST_PATHS} paths through its choices on t and y",
            "Use np.where, np.maximum, np.clip or np.interp, which make no paths.",
            self._tape.lines[condition],
        )

    def _is_last_index(self, choices: _Choices, depth: int) -> bool:
        """Whether this index is out of range because it is too high, so that higher ones are too."""
        return depth > 0 and self._tape.nodes[choices[depth - 1][0]][0] == "index"

    def _select(
        self, condition: int, first: list[int] | Exception, second: list[int] | Exception
    ) -> list[int] | Exception:
        if isinstance(first, Exception):
            if isinstance(second, Exception):
                return first
            first = [self._tape.failure(first, line_of(first, self._line))] * len(second)
        elif isinstance(second, Exception):
            second = [self._tape.failure(second, line_of(second, self._line))] * len(first)
        nodes = []
        for a, b in zip(first, second, strict=True):
            count = len(self._tape.nodes)
            nodes.append(a if a == b else self._tape.add("if", condition, a, b))
            if len(self._tape.nodes) > count:
                self._tape.lines[-1] = self._tape.lines[condition]
        return nodes

    def refuse_memory_of(self, other: Explorer) -> None:
        """A counter or a log does no harm, but what a call of `other` leaves must not change this function."""
        firsts = [paths[:_MOST_PREDECESSORS] for paths in other._changers.values()]
        for before in itertools.chain(*firsts):
            for choices, result in self._paths:
                other._follow(before)
                _, again = self._follow(choices)
                self._undo()
                if isinstance(result, list) and again != result:
                    raise self._unsteady(other)
        self._tape.refusal = None

    def _unsteady(self, other: Explorer) -> TraceError:
        calls = "its earlier calls" if other is self else f"earlier calls of {other._name}"
        what = f", through '{min(other.changed)}'" if other.changed else ""
        return TraceError(
            f"{self._name} depends on {calls}{what}\n  {self._line}\n"
            "Make what it remembers a state, or end the run with a terminal event and start another."
        )

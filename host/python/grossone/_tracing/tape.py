"""The recording of a function: operations in the order in which they were done."""

from __future__ import annotations

import linecache
import math
import os
import sys
from collections.abc import Callable, Mapping
from types import FrameType
from typing import Any, NamedTuple

# An operation and the numbers of its operands. A leaf has a value instead: ("number", 2.5),
# ("state", 0), ("parameter", "k"), ("time", 0), or ("failure", 0) for a path that raised an exception.
Node = tuple[Any, ...]
LEAVES = frozenset({"number", "state", "parameter", "time", "failure"})


class TraceError(TypeError):
    """A function cannot be turned into device code. The message has the line and the way out."""


class Line(NamedTuple):
    file: str
    number: int

    def __str__(self) -> str:
        return f"{self.file}:{self.number}: {linecache.getline(self.file, self.number).strip()}"


_STANDARD_FOLDER = os.path.dirname(linecache.__file__) + os.sep


def is_library(names: Mapping[str, Any]) -> bool:
    """Whether the module with these globals is one of those whose code is not the user's."""
    package = str(names.get("__name__")).partition(".")[0]
    if package in sys.stdlib_module_names:
        # The user may have a wave.py or a trace.py too.
        file = names.get("__file__") or ""
        return not file.endswith(".py") or file.startswith(_STANDARD_FOLDER)
    return package in ("grossone", "numpy", "scipy")


def is_library_module(name: object) -> bool:
    return is_library(getattr(sys.modules.get(str(name)), "__dict__", {"__name__": name}))


def users_line() -> Line:
    frame: FrameType = sys._getframe(1)
    while frame.f_back is not None and is_library(frame.f_globals):
        frame = frame.f_back
    return Line(frame.f_code.co_filename, frame.f_lineno)


class Rules(NamedTuple):
    """What a traced value does for an operator, a ufunc, another call of NumPy's, and an array's method."""

    apply: Callable[..., Any]
    apply_ufunc: Callable[..., Any]
    call: Callable[..., Any]
    lift: Callable[[Any], Any]


class Tape:
    """Equal operations are one node, and a node comes after its operands."""

    def __init__(self, rules: Rules, open_args: bool) -> None:
        self.rules = rules
        # Whether a refusal leads to another trace, with fewer of the `args` as parameters.
        self.open_args = open_args
        self.nodes: list[Node] = []
        self.lines: list[Line] = []
        # For each node, whether it depends on the time or a state.
        self.moves: list[bool] = []
        self.parameters: dict[str, float] = {}
        self.failures: list[Exception] = []
        # Answers an `if` on a node while a path is followed. See paths.py.
        self.decide: Callable[[int], bool] | None = None
        # Kept here as well as raised, since NumPy or the function itself may catch it.
        self.refusal: TraceError | None = None
        # For each node that may be infinite, what choices.py knows of it.
        self.cases: dict[int, Any] = {}
        self._numbers: dict[Node, int] = {}

    def add(self, *node: Any) -> int:
        number = self._numbers.get(node)
        if number is None:
            number = self._numbers[node] = len(self.nodes)
            self.nodes.append(node)
            self.lines.append(users_line())
            if node[0] in LEAVES:
                self.moves.append(node[0] not in ("number", "parameter"))
            else:
                self.moves.append(any([self.moves[operand] for operand in node[1:]]))
        return number

    def number(self, value: float) -> int:
        if math.isfinite(value):
            return self.add("number", float(value))
        key = ("not finite", str(value))
        if key not in self._numbers:
            self._numbers[key] = self.failure(FloatingPointError("the slope is an infinity or a NaN"), users_line())
        return self._numbers[key]

    def failure(self, error: Exception, line: Line) -> int:
        """A value that ends the run if it is ever needed."""
        self.failures.append(error)
        number = self.add("failure", len(self.failures) - 1)
        self.lines[number] = line
        return number

    def needed_by(self, roots: list[int]) -> list[int]:
        needed = set(roots)
        for number in range(max(roots), -1, -1):
            if number in needed and self.nodes[number][0] not in LEAVES:
                needed.update(self.nodes[number][1:])
        return sorted(needed)

    def refuse(self, problem: str, way_out: str, line: Line | None = None) -> TraceError:
        error = TraceError(f"{problem}\n  {line or users_line()}\n{way_out}")
        self.refusal = self.refusal or error
        return error

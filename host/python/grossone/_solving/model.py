"""What is compiled: a model file, or a trace as the steps that build its model."""

from __future__ import annotations

import linecache
from collections.abc import Sequence
from dataclasses import dataclass

from .. import _core
from .._tracing.tape import Line, Node
from .._tracing.trace import Trace

# The builder's names for those operations of a tape that it calls otherwise.
_OPERATIONS = {"index": "<", "and": "&", "or": "|"}


@dataclass(frozen=True)
class FileText:
    text: str
    path: str
    allow_outside: bool

    def source(self) -> _core.Source:
        return _core.Source.from_text(self.text, self.path, self.allow_outside)


@dataclass(frozen=True)
class Recipe:
    """Equal recipes give equal programs."""

    # Each variable's name, its input, and the name of its initial value.
    variables: tuple[tuple[str, str, str], ...]
    # Each with its line. An operand is the number of an earlier step.
    steps: tuple[tuple[Line, Node], ...]

    def source(self) -> _core.Source:
        builder = _core.Builder()
        states = [builder.variable(*names) for names in self.variables]
        nodes: list[int] = []
        # The model has a line for each step, so a failure's line is the number of its step.
        for line, (operation, *operands) in self.steps:
            builder.at_line(f"{line.file}:{line.number}", linecache.getline(line.file, line.number).strip())
            node = 0
            match operation:
                case "time":
                    node = builder.time()
                case "state":
                    node = states[operands[0]]
                case "number":
                    node = builder.number(*operands)
                case "parameter":
                    node = builder.parameter(*operands)
                case "failure":
                    node = builder.no_value()
                case "slope":
                    builder.set_slope(operands[0], nodes[operands[1]])
                case "event":
                    builder.observe(operands[0], nodes[operands[1]])
                case _:
                    name = _OPERATIONS.get(operation) or operation
                    node = builder.apply(name, [nodes[step] for step in operands])
            nodes.append(node)
        return builder.source()


def _is_compiled_in(value: float, is_exponent: bool) -> bool:
    """The compiler makes use of simple numbers. Any other is an input, so that a function whose
    constants change from call to call, as in a fit, is compiled once."""
    return (4 * value).is_integer() and abs(value) <= (1024 if is_exponent else 4)


class Model:
    def __init__(self, trace: Trace, directions: Sequence[int], lines: Sequence[Line]) -> None:
        """`lines` are where the functions begin."""
        self._tape = tape = trace.tape
        # For leaves. The tape has the line of the caller, which may differ from one run to the next.
        self._first_line = lines[0]
        self._steps: list[tuple[Line, Node]] = []
        self._step_of: dict[int, int] = {}
        self.inputs: dict[str, float] = {}

        for number in tape.needed_by([node for nodes in trace.values for node in nodes]):
            self._define(number)
        for i, slope in enumerate(trace.values[0]):
            self._add(lines[0], "slope", i, self._step(slope))
        for (condition,), direction, line in zip(trace.values[1:], directions, lines[1:], strict=True):
            self._add(line, "event", direction, self._step(condition))

    def recipe(self, variables: Sequence[tuple[str, str, str]]) -> Recipe:
        return Recipe(tuple(variables), tuple(self._steps))

    def input_for(self, parameter: str) -> str:
        """It gets one even if the functions do not use it."""
        return str(self._steps[self._step(self._tape.add("parameter", parameter))][1][1])

    def exception_at(self, failure: _core.Failure | None) -> Exception | None:
        """What the function raises on the path that the run took."""
        if failure is None or failure.kind != _core.Failure.Kind.no_value:
            return None
        number: int = self._steps[failure.line - 1][1][1]
        return self._tape.failures[number]

    def _add(self, line: Line, *node: object) -> int:
        self._steps.append((line, node))
        return len(self._steps) - 1

    def _step(self, number: int, is_exponent: bool = False) -> int:
        operation, value, *_ = self._tape.nodes[number]
        line = self._first_line
        if operation == "number" and _is_compiled_in(value, is_exponent):
            return self._add(line, "number", value)
        if number not in self._step_of:
            key = f"p{len(self.inputs)}"
            self.inputs[key] = value if operation == "number" else self._tape.parameters[value]
            self._step_of[number] = self._add(line, "parameter", key, key if operation == "number" else value)
        return self._step_of[number]

    def _define(self, number: int) -> None:
        operation, *operands = self._tape.nodes[number]
        if operation in ("number", "parameter"):
            return
        if operation not in ("time", "state", "failure"):
            operands = [self._step(operand, operation == "^" and i == 1) for i, operand in enumerate(operands)]
        line = self._first_line if operation in ("time", "state") else self._tape.lines[number]
        self._step_of[number] = self._add(line, operation, *operands)

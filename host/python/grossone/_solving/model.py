"""Writes a trace as a model in the .ode format, and reads the solver's messages back."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from .._tracing.tape import Line, Node
from .._tracing.trace import Trace

NAME = "<trace>"

_FORMS = {
    **{operator: f"{{}}{operator}{{}}" for operator in ("+", "-", "*", "/", "^", "<", "==")},
    "index": "{}<{}",
    "and": "{}&{}",
    "or": "{}|{}",
    "neg": "-{}",
    "if": "if({})then({})else({})",
}


def _is_compiled_in(value: float, is_exponent: bool) -> bool:
    """The compiler makes use of simple numbers. Any other is an input, so that a function whose
    constants change from call to call, as in a fit, is compiled once."""
    return (4 * value).is_integer() and abs(value) <= (1024 if is_exponent else 4)


class Model:
    def __init__(self, trace: Trace, directions: Sequence[int], lines: Sequence[Line], is_complex: bool) -> None:
        """`lines` are where the functions begin."""
        self._tape = tape = trace.tape
        self._is_complex = is_complex
        self._names: dict[int, str] = {}
        # For each line of the text: where it came from, and the node that it defines.
        self._origins: list[tuple[Line, Node]] = []
        self._text: list[str] = []
        self.inputs: dict[str, float] = {}

        for number in tape.needed_by([node for nodes in trace.values for node in nodes]):
            self._define(number)
        for i, slope in enumerate(trace.values[0]):
            self._write(f"y{i}'={self._name(slope)}", lines[0])
        for (condition,), direction, line in zip(trace.values[1:], directions, lines[1:], strict=True):
            self._write(f"global {direction} {{{self._name(condition)}}} {{}}", line)

    @property
    def text(self) -> str:
        return "\n".join(self._text)

    def input_for(self, parameter: str) -> str:
        """It gets one even if the functions do not use it."""
        return self._name(self._tape.add("parameter", parameter))

    def _write(self, text: str, line: Line, node: Node = ("",)) -> None:
        self._text.append(text)
        self._origins.append((line, node))

    def _name(self, number: int, is_exponent: bool = False) -> str:
        operation, value, *_ = self._tape.nodes[number]
        if operation == "number" and _is_compiled_in(value, is_exponent):
            return f"({value + 0:g})"
        if number not in self._names:
            name = self._names[number] = f"p{len(self.inputs)}"
            self.inputs[name] = value if operation == "number" else self._tape.parameters[value]
            self._write(f"par {name}=0", self._tape.lines[number])
        return self._names[number]

    def _define(self, number: int) -> None:
        operation, *operands = node = self._tape.nodes[number]
        if operation in ("time", "state"):
            self._names[number] = "t" if operation == "time" else f"y{operands[0]}"
        elif operation not in ("number", "parameter"):
            if operation == "failure":
                formula = f"sqrt(-{1 + operands[0]}-t*t)"
            else:
                names = [self._name(operand, operation == "^" and i == 1) for i, operand in enumerate(operands)]
                formula = _FORMS[operation].format(*names) if operation in _FORMS else f"{operation}({','.join(names)})"
            name = self._names[number] = f"q{len(self._text)}"
            self._write(f"{name}={formula}", self._tape.lines[number], node)

    def exception_in(self, message: str) -> Exception | None:
        """What the function raises on the path at which this failure points."""
        place = re.search(rf"{NAME}:(\d+):", message)
        node = self._origins[int(place[1]) - 1][1] if place else ("",)
        return self._tape.failures[node[1]] if node[0] == "failure" else None

    def explain(self, message: str, sensitivity: Mapping[str, str]) -> str:
        """In terms of the user's own code. `sensitivity` has the user's names for some inputs."""

        def variable(match: re.Match[str]) -> str:
            return f"y[{int(match[1]) // (1 + self._is_complex)}]"

        def line(number: str) -> Line:
            return self._origins[int(number) - 1][0]

        def derivative(match: re.Match[str]) -> str:
            by = match[2] if match[2].startswith("p") else match[2].removesuffix("(0)" if ")" in match[2] else "0")
            return f"d{variable(match)}/d{sensitivity.get(by, by)}"

        message = re.sub(r"\by(\d+)\b", variable, message)
        message = re.sub(r"\bdy(\d+)/d([py]\d+(?:\(0\))?)", derivative, message)
        if found := re.fullmatch(rf"{NAME}:(\d+): (.*)", message):
            return f"{found[2]}\n  {line(found[1])}"
        return re.sub(rf"{NAME}:(\d+): .*", lambda match: str(line(match[1])), message)

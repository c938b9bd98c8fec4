"""Compares a trace with the functions that it came from. Nothing computed here reaches the user."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .functions import ROWS, on_floats
from .tape import Tape, TraceError
from .trace import Functions, Trace

POINTS = 24
# As many more are chosen from so many, for the paths that they take.
_CANDIDATES = 24 * 64
# Each point is also evaluated so many times with noise in every operation. The spread tells how far
# rounding can move a value, which is far where terms cancel or a switch is near.
_SHAKES = 12
_NOISE = 1e-13
_MARGIN = 1000

_OPERATIONS: dict[str, Any] = {
    **{row: on_floats(name) for name, row in ROWS.items()},
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "neg": np.negative,
    "<": np.less,
    "index": np.less,
    "==": np.equal,
    "and": np.logical_and,
    "or": np.logical_or,
    "not": np.logical_not,
    "if": lambda condition, a, b: np.where(condition != 0, a, b),
}
# These have no rounding error.
_EXACT = frozenset("neg < index == and or not if floor ceil trunc rint sign abs min max".split())
_FACTORS = 1 + _NOISE * np.random.default_rng(0).standard_normal((61, 1 + _SHAKES, 1))
_FACTORS[:, 0] = 1


def _evaluate(
    tape: Tape, roots: list[int], rows: NDArray[np.float64], changes: Mapping[str, float], shakes: int
) -> dict[int, NDArray[np.float64]]:
    """For each node, a row for each shake and a column for each point."""
    blank = np.zeros((1 + shakes, len(rows)))
    values: dict[int, NDArray[np.float64]] = {}
    for number in tape.needed_by(roots):
        operation, *operands = tape.nodes[number]
        if operation in _OPERATIONS:
            values[number] = blank + _OPERATIONS[operation](*[values[i] for i in operands])
            if operation not in _EXACT:
                values[number] *= _FACTORS[number % len(_FACTORS), : 1 + shakes]
        elif operation in ("time", "state"):
            values[number] = blank + rows[:, operands[0] + (operation == "state")]
        elif operation == "parameter":
            values[number] = blank + changes.get(operands[0], tape.parameters[operands[0]])
        else:
            values[number] = blank + (operands[0] if operation == "number" else np.nan)
    return values


def _points(tape: Tape, rows: NDArray[np.float64], changes: Mapping[str, float]) -> NDArray[np.float64]:
    """On straight lines between the rows: evenly spread, and where the functions take a rare path."""

    def spread(count: int) -> NDArray[np.float64]:
        places = np.linspace(0, len(rows) - 1, count)
        before = np.minimum(places.astype(int), len(rows) - 2)
        share = (places - before)[:, None]
        points: NDArray[np.float64] = rows[before] * (1 - share) + rows[before + 1] * share
        return points

    # Also those whose two paths gave the same trace.
    comparisons = [number for number, node in enumerate(tape.nodes) if node[0] in ("<", "index")]
    if not comparisons:
        return spread(POINTS)
    candidates = spread(max(POINTS, min(_CANDIDATES, 10**7 // len(tape.nodes))))
    values = _evaluate(tape, comparisons, candidates, changes, 0)
    outcomes = np.array([values[number][0] for number in comparisons])
    # The middle of each stretch over which no comparison changes, from the shortest on.
    ends = np.r_[0, 1 + np.flatnonzero(np.diff(outcomes).any(axis=0)), len(candidates)]
    middles = ((ends[:-1] + ends[1:]) // 2)[np.argsort(np.diff(ends), kind="stable")]
    distinct = {outcomes[:, middle].tobytes(): middle for middle in middles}
    return np.vstack([spread(POINTS), candidates[list(distinct.values())[:POINTS]]])


def check(trace: Trace, functions: Functions, rows: NDArray[np.float64], changes: Mapping[str, float]) -> None:
    """Raises TraceError if a function differs from its trace, at points along the rows.

    Each row has a time and the states. `changes` has new values for numbers in `args`.
    """
    roots = [node for nodes in trace.values for node in nodes]
    if changes:
        functions = functions.with_args(lambda name, number, _: changes.get(name, number))
    with np.errstate(all="ignore"):
        if len(rows) > 1:
            rows = _points(trace.tape, rows, changes)
        values = _evaluate(trace.tape, roots, rows, changes, _SHAKES)
        for number, nodes in enumerate(trace.values):
            shaken = np.array([values[node] for node in nodes])
            traced = shaken[:, 0].T
            # A library's own arithmetic, such as an FFT, mixes the roundings of all values.
            spread = np.ptp(shaken, axis=1).T + _NOISE * np.abs(traced).max(axis=1, keepdims=True) / _MARGIN
            for row, expected, slack in zip(rows, traced, spread):
                if np.all(np.isfinite(expected)):
                    _compare(functions, number, row, expected, _MARGIN * slack, len(rows) == 1)


def _compare(
    functions: Functions,
    number: int,
    row: NDArray[np.float64],
    traced: NDArray[np.float64],
    slack: NDArray[np.float64],
    at_start: bool,
) -> None:
    try:
        plain = np.array(functions.on_floats(number, row[0], row[1:]), dtype=float)
    except OverflowError:  # the device has a wider range inside f
        return
    except (ArithmeticError, LookupError, ValueError):
        if at_start:
            raise
        return  # the point lies only near the solution, and can be just outside the domain
    wrong = np.abs(plain - traced) > slack + 1e-9 * np.abs(traced) + 1e-290
    wrong &= np.isfinite(plain)
    if not wrong.any():
        return
    i = int(np.argmax(wrong))
    place = "" if number else f" for y[{i // (1 + functions.is_complex)}]"
    raise TraceError(
        f"at t = {row[0]}, {functions.name(number)} gives {plain[i]}{place} on floats, "
        f"but its trace gives {traced[i]}\n"
        f"  {functions.line(number)}\n"
        "It must be a function of t, y and args alone: no random numbers, no memory of earlier calls, "
        "no tests of their types, no rounding to a narrower type, and no + between arrays of booleans."
    )

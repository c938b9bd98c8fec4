"""Choices that the device makes. It has no infinity, so one is carried here until it drops out again."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .scalars import COMPLEXES, Real, Symbol, as_truth, equals, is_truth, make_complex, record
from .tape import users_line


class _Cases(NamedTuple):
    """When a value is +inf, when it is -inf, and what it is otherwise: None if that never happens."""

    up: Any
    down: Any
    finite: Any


def may_be_infinite(value: Any) -> bool:
    return value.node in value.tape.cases if isinstance(value, Real) else abs(value) == math.inf


def _cases_of(value: Any) -> _Cases:
    if not may_be_infinite(value):
        return _Cases(False, False, value)
    if not isinstance(value, Real):
        return _Cases(value > 0, value < 0, None)
    cases: _Cases = value.tape.cases[value.node]
    return cases


def select(condition: Any, first: Any, second: Any) -> Any:
    if not isinstance(condition, Symbol):
        return first if condition else second
    if isinstance(first, COMPLEXES) or isinstance(second, COMPLEXES):
        return make_complex(select(condition, first.real, second.real), select(condition, first.imag, second.imag))
    if first is second or (not isinstance(first, Real) and equals(second, first)):
        return first
    condition = as_truth(condition)
    if is_truth(first) and is_truth(second):
        if isinstance(first, Real) or isinstance(second, Real):
            return record("if", condition, first, second) > 0.5
        return condition if first else ~condition
    result = record("if", condition, first, second)
    if may_be_infinite(first) or may_be_infinite(second):
        pairs = zip(_cases_of(first), _cases_of(second))
        result.tape.cases[result.node] = _Cases(
            *(b if a is None else a if b is None else select(condition, a, b) for a, b in pairs)
        )
    return result


def choose(x: Any, breaks: Sequence[Any], values: Sequence[Any], closed: Sequence[bool] = ()) -> Any:
    """values[i], where x lies between breaks[i - 1] and breaks[i], or on the latter if closed[i]."""
    if len(values) == 1:
        return values[0]
    half = len(values) // 2
    return select(
        x <= breaks[half - 1] if closed and closed[half - 1] else x < breaks[half - 1],
        choose(x, breaks[: half - 1], values[:half], closed[: half - 1]),
        choose(x, breaks[half:], values[half:], closed[half:]),
    )


def item(values: Sequence[Any], index: Real) -> Any:
    """values[index], without a path for each."""
    tape, count = index.tape, len(values)
    outside = Real(tape, tape.failure(IndexError(f"an index is out of bounds for {count} items"), users_line()))
    index = select(index < -0.5, index + count, index)
    return choose(index, [i - 0.5 for i in range(count + 1)], [outside, *values, outside])


def by_cases(function: Callable[[Any], Any], x: Real) -> Any:
    """function(x), for an x that may be infinite."""
    up, down, finite = _cases_of(x)
    cases = [(True, finite), (down, np.float64(-math.inf)), (up, np.float64(math.inf))]
    result = None
    for condition, value in cases:
        if value is not None and not equals(condition, False):
            result = function(value) if result is None else select(condition, function(value), result)
    return result


def by_samples(function: Callable[[float], Any], x: Real) -> Any:
    """function(x), where that is an operation between x and an infinity or a NaN.

    On each side of -1, 0 and 1, any such operation gives a constant, x or -x.
    """
    samples = (-2.3, -1.0, -0.3, 0.0, 0.3, 1.0, 2.3)
    values = [function(sample) for sample in samples]
    for sign, same in ((1, x), (-1, -x)):
        follows = [equals(value, sign * sample) for value, sample in zip(values, samples)]
        for i in range(0, len(samples), 2):
            if follows[i]:
                for j in range(max(i - 1, 0), min(i + 2, len(samples))):
                    values[j] = same if follows[j] else values[j]
    changes = [i for i in range(len(samples) - 1) if values[i] is not values[i + 1] and not _same(*values[i : i + 2])]
    kept = [values[0], *(values[i + 1] for i in changes)]
    return choose(x, [i // 2 - 1 for i in changes], kept, [i % 2 == 1 for i in changes])


def _same(a: Any, b: Any) -> bool:
    return not isinstance(a, Symbol) and not isinstance(b, Symbol) and np.array_equal(a, b, equal_nan=True)

"""Interpolation in tables, at a traced argument. Each break is a switch, at which a step ends."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from . import arrays as _arrays, functions as _functions
from .scalars import Real
from .tape import users_line


def _choose(x: Any, breaks: Sequence[Any], values: Sequence[Any], closed: bool = False) -> Any:
    """values[i], where x lies between breaks[i - 1] and breaks[i]; `closed` takes in the upper one."""
    if len(values) == 1:
        return values[0]
    half = len(values) // 2
    return _functions.select(
        x <= breaks[half - 1] if closed else x < breaks[half - 1],
        _choose(x, breaks[: half - 1], values[:half], closed),
        _choose(x, breaks[half:], values[half:], closed),
    )


def _polynomial(x: Any, knots: Sequence[Any], coefficients: Any) -> Any:
    """As scipy.interpolate.PPoly: a row for each power from the highest, and a column for each piece."""
    inner = knots[1:-1]
    offset = x - _choose(x, inner, knots[:-1])
    value = 0.0
    for row in coefficients:
        value = value * offset + _choose(x, inner, row.tolist())
    return value


def steps(x: Any, breaks: Any, origins: Any, scales: Any, coefficients: Any) -> Any:
    """Polynomials in (x - origin) / scale. The coefficients' axes are the piece, the state and the power."""

    def chosen(values: Any) -> Any:
        return _choose(x, breaks.tolist(), values.tolist())

    offset = (x - chosen(origins)) / chosen(scales)
    values = _arrays.lift(np.zeros(coefficients.shape[1]))
    degree = np.flatnonzero(coefficients.any(axis=(0, 1))).max(initial=0)
    for layer in coefficients.T[degree::-1]:
        values = values * offset + _arrays.lift([chosen(row) for row in layer])
    return values


def _lines(knots: Any, values: Any) -> Any:
    widths = np.diff(knots)
    widths = np.where(widths == 0, 1.0, widths)
    return np.stack([np.diff(values) / widths, values[:-1]])


def interp(x: Any, xp: Any, fp: Any, left: Any = None, right: Any = None, period: Any = None) -> Any:
    xp, fp = _arrays.lift(xp), _arrays.lift(fp)
    if period is not None:
        x, xp = np.mod(x, period), np.mod(_arrays.plain(xp), period)
        order = np.argsort(xp)
        xp, fp = xp[order], fp[order]
        xp = np.concatenate([xp[-1:] - period, xp, xp[:1] + period])
        fp = np.concatenate([fp[-1:], fp, fp[:1]])
    knots, lines = xp.tolist(), _lines(xp, fp)

    def at(point: Any) -> Any:
        inside = _polynomial(point, knots, lines) if len(knots) > 1 else fp[0]
        inside = _functions.select(point > knots[-1], fp[-1] if right is None else right, inside)
        return _functions.select(point < knots[0], fp[0] if left is None else left, inside)

    return _arrays.elementwise(at, x)


def searchsorted(a: Any, v: Any, side: str = "left") -> Any:
    breaks = _arrays.lift(a).tolist()
    return _arrays.elementwise(lambda x: _choose(x, breaks, range(len(breaks) + 1), side == "left"), v)


def item(values: Sequence[Any], index: Real) -> Any:
    """values[index], without a path for each."""
    tape, count = index.tape, len(values)
    outside = Real(tape, tape.failure(IndexError(f"an index is out of bounds for {count} items"), users_line()))
    index = _functions.select(index < -0.5, index + count, index)
    return _choose(index, [i - 0.5 for i in range(count + 1)], [outside, *values, outside])


def first_extreme(better: Callable[[Any, Any], Any], a: Any, axis: int | None = None) -> Any:
    """np.argmin or np.argmax, without paths."""
    a = _arrays.lift(a)
    rows = a.ravel() if axis is None else np.moveaxis(a, axis, 0)
    best, place = rows[0], 0
    for i in range(1, len(rows)):
        wins = better(rows[i], best)
        best, place = (
            _arrays.elementwise(_functions.select, wins, new, old) for new, old in ((rows[i], best), (i, place))
        )
    return place


def splev(x: Any, tck: Any, der: int = 0, ext: int = 0) -> Any:
    from scipy.interpolate import UnivariateSpline  # type: ignore[import-untyped]

    knots, coefficients, degree = getattr(tck, "tck", tck)
    spline = UnivariateSpline._from_tck((_arrays.plain(knots), _arrays.plain(coefficients), degree), ext)
    return Interpolant(spline)(x, der)


class Interpolant:
    """Stands in for an interp1d, a PPoly such as CubicSpline, or a B-spline of SciPy's."""

    KINDS = frozenset({"interp1d", "PPoly", "BSpline", "UnivariateSpline"})

    def __init__(self, original: Any) -> None:
        self._original = original

    def __getattr__(self, name: str) -> Any:
        return getattr(self._original, name)

    def __call__(self, x: Any, nu: int = 0) -> Any:
        if not _arrays.is_traced(x):
            return self._original(_arrays.plain(x), *[nu] * bool(nu))
        if np.ndim(x) > 0:
            return np.array([self(point, nu) for point in x], dtype=object).view(_arrays.Array)
        x = np.ravel(x)[0]
        original = self._original.derivative(nu) if nu else self._original
        knots, degree = _knots_of(original)
        if getattr(original, "extrapolate", None) == "periodic":
            x = knots[0] + (x - knots[0]) % (knots[-1] - knots[0])
        # One more piece at each end holds whatever the interpolant does outside its table.
        width = knots[-1] - knots[0]
        knots = np.concatenate([[knots[0] - width], knots, [knots[-1] + width]])
        pieces = _pieces_of(original, knots, degree)
        values = np.empty(pieces.shape[2:], dtype=object)
        for index in np.ndindex(values.shape):
            values[index] = _with_ends(x, knots, pieces[(slice(None), slice(None), *index)])
        return values.view(_arrays.Array) if values.ndim else values.item()


def _knots_of(original: Any) -> tuple[Any, int]:
    if hasattr(original, "get_knots"):
        return original.get_knots(), original._eval_args[2]
    spline = getattr(original, "_spline", original)
    if hasattr(spline, "k"):
        return np.unique(spline.t[spline.k : len(spline.t) - spline.k]), spline.k
    if hasattr(original, "c"):
        return np.unique(original.x), len(original.c) - 1
    points = np.unique(original.x).astype(float)
    if original._kind.startswith("nearest"):
        return np.concatenate([points[:1], (points[1:] + points[:-1]) / 2, points[-1:]]), 0
    return points, int(original._kind == "linear")


def _pieces_of(original: Callable[[Any], Any], knots: Any, degree: int) -> Any:
    """The coefficients, from the values at Chebyshev's points. A piece with no values has NaNs."""
    nodes = (1 - np.cos((np.arange(degree + 1) + 0.5) * math.pi / (degree + 1))) / 2
    widths = np.diff(knots)
    points = knots[:-1] + np.outer(nodes, widths)

    def sample(columns: Any) -> Any:
        values = np.asarray(original(columns.ravel()))
        values = np.moveaxis(values, getattr(original, "axis", 0), 0)
        return values.reshape(columns.shape + values.shape[1:])

    parts = [sample(points[:, 1:-1])]
    for place, columns in ((0, points[:, :1]), (2, points[:, -1:])):
        try:
            parts.insert(place, sample(columns))
        except ValueError:
            parts.insert(place, np.full_like(parts[0][:, :1], math.nan))
    values = np.concatenate(parts, axis=1)
    # Differences keep a constant piece exact.
    coefficients = np.tensordot(np.linalg.inv(np.vander(nodes)), values - values[0], 1)
    coefficients[-1] += values[0]
    scales = widths ** np.arange(degree, -1, -1)[:, None]
    return coefficients / scales.reshape(scales.shape + (1,) * (values.ndim - 2))


def _with_ends(x: Real, knots: Any, pieces: Any) -> Any:
    """The run fails beyond an end without values, but not on it."""
    first, last = (int(np.isnan(pieces[0, end])) for end in (0, -1))
    stop = pieces.shape[1] - last
    value = _polynomial(x, knots[first : stop + 1].tolist(), pieces[:, first:stop])
    margin = (knots[-2] - knots[1]) * 2.0**-30
    outside = np.logical_or(first and x < knots[1] - margin, last and x > knots[-2] + margin)
    if not isinstance(outside, Real):
        return value
    return _functions.select(outside, Real(x.tape, x.tape.number(math.nan)), value)

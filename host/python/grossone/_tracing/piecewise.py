"""Interpolation in tables, at a traced argument. Each break is a switch, at which a step ends."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from . import arrays
from .choices import choose, select


def _polynomial(x: Any, knots: Sequence[Any], coefficients: Any, closed: Sequence[bool] = ()) -> Any:
    """As scipy.interpolate.PPoly: a row for each power from the highest, and a column for each piece."""
    inner = knots[1:-1]
    offset = x - choose(x, inner, knots[:-1], closed)
    value = 0.0
    for row in coefficients:
        value = value * offset + choose(x, inner, row.tolist(), closed)
    return value


def steps(x: Any, breaks: Any, origins: Any, scales: Any, coefficients: Any) -> Any:
    """Polynomials in (x - origin) / scale. The coefficients' axes are the piece, the state and the power."""

    def chosen(values: Any) -> Any:
        return choose(x, breaks.tolist(), values.tolist())

    offset = (x - chosen(origins)) / chosen(scales)
    values = arrays.lift(np.zeros(coefficients.shape[1]))
    degree = np.flatnonzero(coefficients.any(axis=(0, 1))).max(initial=0)
    for layer in coefficients.T[degree::-1]:
        values = values * offset + arrays.lift([chosen(row) for row in layer])
    return values


def _lines(knots: Any, values: Any) -> Any:
    widths = np.diff(knots)
    widths = np.where(widths == 0, 1.0, widths)
    return np.stack([np.diff(values) / widths, values[:-1]])


def interp(x: Any, xp: Any, fp: Any, left: Any = None, right: Any = None, period: Any = None) -> Any:
    xp, fp = arrays.lift(xp), arrays.lift(fp)
    if period is not None:
        x, xp = np.mod(x, period), np.mod(arrays.plain(xp), period)
        order = np.argsort(xp)
        xp, fp = xp[order], fp[order]
        xp = np.concatenate([xp[-1:] - period, xp, xp[:1] + period])
        fp = np.concatenate([fp[-1:], fp, fp[:1]])
    knots, lines = xp.tolist(), _lines(xp, fp)

    def at(point: Any) -> Any:
        inside = _polynomial(point, knots, lines) if len(knots) > 1 else fp[0]
        end = fp[-1] if right is None else select(point > knots[-1], right, fp[-1])
        inside = select(point < knots[-1], inside, end)
        return select(point < knots[0], fp[0] if left is None else left, inside)

    return arrays.elementwise(at, x)


def searchsorted(a: Any, v: Any, side: str = "left") -> Any:
    breaks = arrays.lift(a).tolist()
    return arrays.elementwise(lambda x: choose(x, breaks, range(len(breaks) + 1), [side == "left"] * len(breaks)), v)


def first_extreme(better: Callable[[Any, Any], Any], a: Any, axis: int | None = None) -> Any:
    """np.argmin or np.argmax, without paths."""
    a = arrays.lift(a)
    rows = a.ravel() if axis is None else np.moveaxis(a, axis, 0)
    best, place = rows[0], 0
    for i in range(1, len(rows)):
        wins = better(rows[i], best)
        best, place = (arrays.elementwise(select, wins, new, old) for new, old in ((rows[i], best), (i, place)))
    return place


def splev(x: Any, tck: Any, der: int = 0, ext: int = 0) -> Any:
    from scipy.interpolate import UnivariateSpline  # type: ignore[import-untyped]

    knots, coefficients, degree = getattr(tck, "tck", tck)
    spline = UnivariateSpline._from_tck((arrays.plain(knots), arrays.plain(coefficients), degree), ext)
    return Interpolant(spline)(x, der)


class Interpolant:
    """Stands in for an interp1d, a PPoly such as CubicSpline, or a B-spline of SciPy's."""

    KINDS = frozenset({"interp1d", "PPoly", "BPoly", "BSpline", "UnivariateSpline"})

    def __init__(self, original: Any) -> None:
        self._original = original

    def __getattr__(self, name: str) -> Any:
        return getattr(self._original, name)

    def __call__(self, x: Any, *args: Any, **options: Any) -> Any:
        original = self._original
        if not arrays.is_traced(x):
            return original(arrays.plain(x), *args, **options)
        axis = getattr(original, "axis", 0)

        def sample(points: Any) -> Any:
            values = np.moveaxis(np.asarray(original(points.ravel(), *args, **options)), axis, 0)
            return values.reshape(points.shape + values.shape[1:])

        knots, degree = _knots_of(original)
        x = arrays.lift(x)
        width = knots[-1] - knots[0]
        if options.get("extrapolate", getattr(original, "extrapolate", None)) == "periodic":
            x = arrays.lift(knots[0] + (x - knots[0]) % width)
        # One more piece at each end holds whatever the interpolant does outside its table.
        knots = np.concatenate([[knots[0] - (width or 1)], knots, [knots[-1] + (width or 1)]])
        pieces, on_knots = _pieces_of(sample, knots, degree), sample(knots[1:-1])
        values = np.empty(x.shape + on_knots.shape[1:], dtype=object)
        for index in np.ndindex(on_knots.shape[1:]):
            curve = _Curve(knots, pieces[:, :, *index], on_knots[:, *index])
            for place in np.ndindex(x.shape):
                values[place + index] = curve.at(x[place])
        values = np.moveaxis(values, range(x.ndim), range(axis, axis + x.ndim))
        return values.view(arrays.Array) if values.ndim else values.item()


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
        return np.unique([points[0], *original.x_bds, points[-1]]), 0
    return points, int(original._kind == "linear")


def _pieces_of(sample: Callable[[Any], Any], knots: Any, degree: int) -> Any:
    """The coefficients, from the values at Chebyshev's points. A piece with no values has NaNs."""
    nodes = (1 - np.cos((np.arange(degree + 1) + 0.5) * math.pi / (degree + 1))) / 2
    widths = np.diff(knots)
    points = knots[:-1] + np.outer(nodes, widths)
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


class _Curve:
    """Pieces, of which the first and the last lie outside the table, and the values on the knots between them."""

    def __init__(self, knots: Any, pieces: Any, on_knots: Any) -> None:
        # An end without values is left off.
        lacks_first, lacks_last = np.isnan(pieces[0, [0, -1]])
        margin = (knots[-2] - knots[1]) * 2.0**-30
        self._low = knots[1] - margin if lacks_first else -math.inf
        self._high = knots[-2] + margin if lacks_last else math.inf
        # Each piece's start, whether that belongs to the piece before, and its coefficients.
        kept = [] if lacks_first else [(knots[0], False, pieces[:, 0])]
        ends = np.polyval(pieces, np.diff(knots))
        for i, value in enumerate(on_knots, 1):
            piece = pieces[:, i].copy()
            slack = 1e-12 * np.fmax.reduce(np.abs([pieces[-1, i - 1], value, ends[i]])) * (len(piece) > 1)
            starts_piece = abs(piece[-1] - value) <= slack
            if starts_piece:
                piece[-1] = value
            elif not abs(ends[i - 1] - value) <= slack:
                # The value is that of neither side, as at the end of a staircase.
                kept.append((knots[i], False, np.r_[np.zeros(len(piece) - 1), value]))
            if i < len(on_knots) or not lacks_last:
                kept.append((knots[i], not starts_piece, piece))
        self._starts, self._closed, columns = zip(*kept)
        self._coefficients = np.transpose(columns)

    def at(self, x: Any) -> Any:
        """The run fails beyond an end without values, but not on it."""
        value = _polynomial(x, [*self._starts, None], self._coefficients, self._closed[1:])
        return select(np.logical_or(x < self._low, x > self._high), math.nan, value)

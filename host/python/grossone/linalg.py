"""Linear algebra on numbers. Each call is one run of the device.

A matrix is a square array, or a list of rows, with at most 256 rows and no nested entry.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._numbers.functions import array, numbers_in
from ._numbers.number import Number

__all__ = ["cholesky", "det", "inv", "lu", "solve"]


def _matrix(a: object) -> list[list[Number]]:
    return numbers_in(a, 2, "a")


def solve(a: object, b: object) -> NDArray[np.object_]:
    """The x of a @ x == b, for a vector or a matrix b. Raises ZeroDivisionError if a is singular."""
    sides = np.asarray(b, dtype=object)
    columns = sides[:, None] if sides.ndim == 1 else sides
    return np.array(_core.solve(_matrix(a), numbers_in(columns, 2, "b")), np.object_).reshape(sides.shape)


def inv(a: object) -> NDArray[np.object_]:
    """The inverse. Raises ZeroDivisionError if a is singular."""
    return np.array(_core.inv(_matrix(a)), np.object_)


def det(a: object) -> Number:
    """The determinant."""
    return _core.det(_matrix(a))


def lu(a: object) -> tuple[NDArray[np.object_], NDArray[np.object_], NDArray[np.object_]]:
    """The p, l and u of a == p @ l @ u, with partial pivoting, as `scipy.linalg.lu` gives them."""
    rows, lower, upper = _core.lu(_matrix(a))
    return array(np.eye(len(rows), dtype=int)[:, rows]), np.array(lower, np.object_), np.array(upper, np.object_)


def cholesky(a: object) -> NDArray[np.object_]:
    """The l of a == l @ l.T, from the lower triangle. Raises ValueError unless a is positive definite."""
    return np.array(_core.cholesky(_matrix(a)), np.object_)

"""Linear algebra on traced arrays."""

from __future__ import annotations

import inspect
import math
from collections.abc import Callable
from typing import Any

import numpy as np

from . import arrays
from .choices import select
from .scalars import Complex


def _squared(z: Any) -> Any:
    return z.real * z.real + z.imag * z.imag


def norm(x: Any, ord: Any = None, axis: Any = None, keepdims: bool = False) -> Any:
    x = arrays.lift(x)
    of_vectors = x.ndim == 1 or isinstance(axis, int)
    if ord is None or ord == "fro" or (ord == 2 and of_vectors):
        return np.sqrt(np.sum(arrays.elementwise(_squared, x), axis=axis, keepdims=keepdims))
    if not of_vectors or ord <= 0:
        raise next(arrays.symbols_in(x)).tape.refuse(
            "the device has no such norm", "Write it with np.sum, np.abs and np.max."
        )
    if ord == math.inf:
        return np.max(np.abs(x), axis=axis, keepdims=keepdims)
    return np.sum(np.abs(x) ** ord, axis=axis, keepdims=keepdims) ** (1 / ord)


def cross(a: Any, b: Any, axisa: int = -1, axisb: int = -1, axisc: int = -1, axis: int | None = None) -> Any:
    """NumPy's own keeps a product in an array of floats if a zero has made that product plain."""
    if axis is not None:
        axisa = axisb = axisc = axis
    a, b = np.moveaxis(arrays.lift(a), axisa, -1), np.moveaxis(arrays.lift(b), axisb, -1)
    if a.shape[-1] == b.shape[-1] == 2:
        return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]
    return np.moveaxis(a[..., [1, 2, 0]] * b[..., [2, 0, 1]] - a[..., [2, 0, 1]] * b[..., [1, 2, 0]], -1, axisc)


def solve(a: Any, b: Any, **hints: Any) -> Any:
    """By Gaussian elimination, whose pivots the device chooses."""
    a, b = arrays.lift(a), arrays.lift(b)
    size = len(a)
    if a.shape != (size, size) or len(b) != size:
        raise np.linalg.LinAlgError(f"cannot solve a system of shapes {a.shape} and {b.shape}")
    if not arrays.is_traced(a):
        return np.linalg.inv(arrays.plain(a)) @ b
    rows = np.column_stack([a, b])
    for k in range(size):
        for i in range(k + 1, size):
            # The margin keeps entries of like size from changing places all the time.
            swap = _squared(rows[i, k]) > 17 * _squared(rows[k, k])
            pair = rows[[k, i], k:]
            rows[[k, i], k:] = arrays.elementwise(select, swap, pair[::-1], pair)
        rows[k, k + 1 :] /= rows[k, k]
        for i in range(k + 1, size):
            rows[i, k + 1 :] -= rows[i, k] * rows[k, k + 1 :]
    for k in reversed(range(size)):
        for i in range(k):
            rows[i, size:] -= rows[i, k] * rows[k, size:]
    return rows[:, size:].reshape(b.shape)


def det(a: Any) -> Any:
    """By minors, which need no division and so hold where the matrix is singular."""
    a = arrays.lift(a)
    minors: dict[frozenset[int], Any] = {frozenset(): 1.0}
    for row in a:
        larger: dict[frozenset[int], Any] = {}
        for columns, minor in minors.items():
            for j in set(range(len(a))) - columns:
                term = row[j] * minor
                odd = sum(column > j for column in columns) % 2
                total = larger.get(columns | {j}, 0.0)
                larger[columns | {j}] = total - term if odd else total + term
        minors = larger
    return minors.popitem()[1]


def by_matrix(function: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
    """A function that is linear in its traced argument, from its values for the unit vectors."""
    place, *others = [i for i, value in enumerate(args) if arrays.is_traced(value)] or [0]
    if others or arrays.is_traced(list(kwargs.values())):
        raise next(arrays.symbols_in([args, *kwargs.values()])).tape.refuse(
            f"only one argument of {function.__name__} can depend on t or y", "Write out the sums."
        )
    x = arrays.lift(args[place])
    before, after = arrays.plain(args[:place]), arrays.plain(args[place + 1 :])

    def part(values: Any, unit: complex) -> Any:
        images = [function(*before, unit * row.reshape(x.shape), *after, **kwargs) for row in np.eye(x.size)]
        matrix = np.array(images).reshape(x.size, -1).T
        return arrays.times_vector(matrix, values.ravel()).reshape(np.shape(images[0]))

    if any(isinstance(item, (Complex, complex)) for item in x.flat):
        return part(x.real, 1 + 0j) + part(x.imag, 1j)
    return part(x, 1.0)


def by_inverse(solver: Callable[..., Any], *args: Any, **kwargs: Any) -> Any:
    """One of SciPy's solvers of linear systems, whose last argument is the right-hand side."""
    if arrays.is_traced(args[:-1]):
        raise next(arrays.symbols_in(args)).tape.refuse(
            f"the matrix of {solver.__name__} cannot depend on t or y", "Use np.linalg.solve."
        )
    return by_matrix(solver, *args, **kwargs)


class Sparse:
    """Stands in for one of SciPy's sparse matrices, which cannot multiply traced values."""

    __array_ufunc__ = None

    def __init__(self, matrix: Any) -> None:
        self._matrix = matrix

    def __getattr__(self, name: str) -> Any:
        value = getattr(self._matrix, name)
        if inspect.ismethod(value):
            return lambda *args, **kwargs: self._like(value(*map(unwrapped, args), **kwargs))
        return self._like(value)

    def __getitem__(self, key: Any) -> Any:
        return self._like(self._matrix[key])

    def _like(self, value: Any) -> Any:
        return Sparse(value) if hasattr(value, "tocsr") else value

    def __matmul__(self, other: Any) -> Any:
        if not arrays.is_traced(other):
            return self._like(self._matrix @ getattr(other, "_matrix", arrays.plain(other)))
        other, matrix = arrays.lift(other), self._matrix.tocsr()
        if len(other) != matrix.shape[1]:
            raise ValueError(f"cannot multiply shapes {matrix.shape} and {other.shape}")
        if other.ndim == 1:
            return arrays.times_vector(matrix, other)
        return np.column_stack([arrays.times_vector(matrix, column) for column in other.T])

    dot = __matmul__

    def __rmatmul__(self, other: Any) -> Any:
        return (self.T @ np.transpose(other)).T

    def __mul__(self, other: Any) -> Any:
        if np.isscalar(other):
            return arrays.lift(self.toarray()) * other if arrays.is_traced(other) else Sparse(self._matrix * other)
        # Only for the older matrix classes is this a product of matrices.
        return self @ other if hasattr(self._matrix, "getrow") else self.toarray() * other

    def __rmul__(self, other: Any) -> Any:
        return self * other if np.isscalar(other) else (self.T * np.transpose(other)).T

    def __truediv__(self, other: Any) -> Any:
        return self * (1 / other)

    def __neg__(self) -> Sparse:
        return Sparse(-self._matrix)

    def __add__(self, other: Any) -> Any:
        return Sparse(self._matrix + other._matrix) if isinstance(other, Sparse) else self.toarray() + other

    def __sub__(self, other: Any) -> Any:
        return self + -other


def unwrapped(value: Any) -> Any:
    """SciPy's own matrices, for a call of SciPy."""
    if type(value) in (list, tuple):
        return type(value)(map(unwrapped, value))
    return value._matrix if isinstance(value, Sparse) else value


class Factors:
    """Stands in for what scipy.sparse.linalg.splu returns."""

    def __init__(self, original: Any) -> None:
        self._original = original

    def __getattr__(self, name: str) -> Any:
        return getattr(self._original, name)

    def solve(self, rhs: Any, trans: str = "N") -> Any:
        if arrays.is_traced(rhs):
            return by_matrix(self._original.solve, rhs, trans)
        return self._original.solve(arrays.plain(rhs), trans)

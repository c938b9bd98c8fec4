"""NumPy arrays whose elements may be traced."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from . import choices, functions
from .choices import select
from .scalars import Real, Symbol, is_truth

# NumPy's own loops for objects do these with the elements' operators.
_NATIVE = frozenset({"add", "subtract", "multiply", "negative", "matmul", "matvec", "vecmat"})


class Array(np.ndarray[Any, np.dtype[np.object_]]):
    """Holds objects: symbols, and plain numbers."""

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        return apply_ufunc(ufunc, method, inputs, options)

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        symbol = next(symbols_in([*args, *kwargs.values()]), None)
        return (call_untraced if symbol is None else symbol.tape.rules.call)(function, args, kwargs)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, Real) and self.ndim == 1 and not is_truth(key):
            return choices.item(self.tolist(), key)
        return super().__getitem__(_decided(key))

    def __setitem__(self, key: Any, value: Any) -> None:
        if _is_traced_mask(key) and key.shape == self.shape and np.ndim(value) == 0:
            key, value = ..., elementwise(select, key, value, self)
        if isinstance(value, (np.ndarray, list)) and np.size(value) == 1:
            value = np.ravel(value)[0]  # or the array itself would become the element
        super().__setitem__(_decided(key), value)

    def astype(self, dtype: Any, *args: Any, **kwargs: Any) -> Any:
        kind = np.dtype(dtype).kind
        if kind in "fcO":
            return self.copy()
        if not is_traced(self):
            return plain(self).astype(dtype)
        return self != 0 if kind == "b" else np.trunc(self)

    def argmin(self, *args: Any, **kwargs: Any) -> Any:
        return np.argmin(self if is_traced(self) else plain(self), *args, **kwargs)

    def argmax(self, *args: Any, **kwargs: Any) -> Any:
        return np.argmax(self if is_traced(self) else plain(self), *args, **kwargs)

    def dot(self, other: Any) -> Any:  # type: ignore[override]
        return np.dot(self, other)

    @property  # type: ignore[misc]
    def real(self) -> Any:
        return elementwise(lambda z: z.real, self)

    @property  # type: ignore[misc]
    def imag(self) -> Any:
        return elementwise(lambda z: z.imag, self)


def symbols_in(value: Any) -> Iterator[Symbol]:
    if isinstance(value, Symbol):
        yield value
    elif isinstance(value, (list, tuple)):
        for item in value:
            yield from symbols_in(item)
    elif isinstance(value, np.ndarray) and value.dtype == object:
        yield from symbols_in(value.tolist())


def is_traced(value: Any) -> bool:
    return next(symbols_in(value), None) is not None


def lift(value: Any) -> Array:
    """As np.asarray, and with room for symbols."""
    return np.asarray(value, dtype=object).view(Array)


def plain(value: Any) -> Any:
    """With ordinary arrays in place of ours, for a value that is not traced."""
    if type(value) in (list, tuple):
        return type(value)(map(plain, value))
    if not isinstance(value, Array):
        return value
    array = np.array(value.tolist()).reshape(value.shape)
    return array.astype(float) if array.dtype.kind == "i" else array


def _wrapped(result: Any) -> Any:
    if isinstance(result, tuple):
        return tuple(map(_wrapped, result))
    return result.view(Array) if isinstance(result, np.ndarray) and result.dtype == object else result


def _bare(value: Any) -> Any:
    """An operand that NumPy will not hand back to us."""
    return np.asarray(value, dtype=object)


def elementwise(function: Callable[..., Any], *operands: Any) -> Any:
    return _wrapped(np.frompyfunc(function, len(operands), 1)(*map(_bare, operands)))


def _is_traced_mask(key: Any) -> bool:
    return isinstance(key, np.ndarray) and is_traced(key) and all(map(is_truth, key.flat))


def _decided(key: Any) -> Any:
    """An index that NumPy can use. Each choice that depends on t or y makes a path."""
    if isinstance(key, tuple):
        return tuple(map(_decided, key))
    if not isinstance(key, np.ndarray) or key.dtype != object:
        return key
    decide = bool if all(map(is_truth, key.flat)) else operator.index
    return np.array([decide(item) for item in key.flat]).reshape(key.shape)


def times_vector(matrix: Any, vector: Any) -> Array:
    """A plain matrix, of which only the entries that are not zero take any time."""
    result = [0.0] * matrix.shape[0]
    items = vector.tolist()
    rows, columns = matrix.nonzero()
    entries = np.asarray(matrix[rows, columns]).ravel().tolist() if len(rows) else []
    for row, column, entry in zip(rows.tolist(), columns.tolist(), entries):
        result[row] = result[row] + entry * items[column]
    return lift(result)


def apply_ufunc(ufunc: np.ufunc, method: str, inputs: tuple[Any, ...], options: dict[str, Any]) -> Any:
    name = ufunc.__name__
    if not callable(ufunc):  # one of our own functions that NumPy lacks, such as erf
        return elementwise(partial(functions.apply, name), *inputs)

    def on_scalars(*operands: Any) -> Any:
        if is_traced(operands):
            return functions.apply(name, *operands)
        result = np.asarray(ufunc(*operands)).tolist()
        return tuple(result) if ufunc.nout > 1 else result

    if method == "__call__" and not options:
        if all(isinstance(item, (Symbol, float, int, np.generic)) for item in inputs):
            return on_scalars(*inputs)
        if name == "matmul" and np.ndim(inputs[0]) == 2 and np.shape(inputs[0])[1:] == np.shape(inputs[1]):
            if not is_traced(inputs[0]):
                return times_vector(np.asarray(plain(inputs[0])), lift(inputs[1]))

    (target,) = options.pop("out", (None,))
    options.pop("dtype", None)
    options.pop("casting", None)
    wanted = options.pop("where", True) if method == "__call__" else True
    if method == "at":
        if inputs[0].dtype != object:
            float(next(symbols_in(inputs), 0.0))
        operands = [np.asarray(inputs[0]), inputs[1], *map(_bare, inputs[2:])]
    else:
        operands = list(map(_bare, inputs))

    if method != "at" and not is_traced(inputs):
        result = getattr(ufunc, method)(*plain(inputs), **options)
        if isinstance(result, np.ndarray) and result.dtype.kind in "fc":
            result = lift(result)
    else:
        loop = ufunc
        if name not in _NATIVE:
            loop = np.frompyfunc(on_scalars, ufunc.nin, ufunc.nout, identity=ufunc.identity)
        result = _wrapped(getattr(loop, method)(*operands, **options))
    if target is None:
        return result
    if wanted is not True:
        result = elementwise(select, wanted, result, target)
    target[...] = result
    return target


def name_of(function: Any) -> str:
    """Such as "numpy.where" or "linalg.solve"."""
    path = (getattr(function, "__module__", None) or "numpy").split(".")
    package = path[1] if len(path) > 1 and path[1] in ("linalg", "fft", "ndimage", "signal", "interpolate") else path[0]
    return f"{package}.{getattr(function, '__name__', '')}"


def native(function: Any) -> Any:
    """NumPy's own code, without the dispatch that would lead back here."""
    return getattr(function, "_implementation", function)


def lifted(result: Any) -> Any:
    """With room for symbols in any array of floats."""
    if type(result) in (list, tuple):
        return type(result)(map(lifted, result))
    if type(result) is not np.ndarray or result.dtype.kind not in "fcO":
        return result
    return lift(result) if result.ndim else result.item()


# These change their argument or return a view of it, so they must not get a copy.
_SHARING = frozenset(
    f"numpy.{name}"
    for name in "asarray asanyarray at atleast_1d atleast_2d copyto fill_diagonal hsplit moveaxis place "
    "put putmask ravel reshape split squeeze swapaxes transpose vsplit".split()
)


def call_untraced(function: Any, args: tuple[Any, ...], kwargs: dict[str, Any]) -> Any:
    if name_of(function) not in _SHARING:
        args = plain(args)
        kwargs = {name: value if name == "out" else plain(value) for name, value in kwargs.items()}
    return lifted(native(function)(*args, **kwargs))

"""What takes the place of `np`, `math.sin`, `float` and the like while a function is traced.

A stand-in acts as its original does, except in the thread that is tracing.
"""

from __future__ import annotations

import builtins
import random
import threading
from functools import partial
from inspect import isroutine
from types import ModuleType
from typing import Any

import numpy as np

from . import arrays, library, linear, piecewise
from .scalars import Complex, Real
from .tape import Tape, is_library, is_library_module

_PACKAGES = frozenset({"numpy", "scipy", "math", "cmath"})
_GENERATORS = (random.Random, np.random.RandomState, np.random.Generator)


class _Thread(threading.local):
    # The one that is being recorded.
    tape: Tape | None = None


thread = _Thread()


class _Module:
    def __init__(self, original: ModuleType) -> None:
        self._original = original

    def __getattr__(self, name: str) -> Any:
        value = getattr(self._original, name)
        return stand_in(value) if thread.tape else value


class _Function:
    def __init__(self, original: Any) -> None:
        self._original = original

    def __getattr__(self, name: str) -> Any:
        value = getattr(self._original, name)
        return _Function(value) if callable(value) else value  # as in np.add.at

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        if not thread.tape:
            return self._original(*args, **kwargs)
        result = library.call(self._original, linear.unwrapped(args), kwargs)
        return stand_in(result) if _package_of(type(result).__module__) == "scipy" else result

    def __instancecheck__(self, value: Any) -> bool:
        return isinstance(linear.unwrapped(value), self._original)


class _Generator(_Function):
    """A source of random numbers, or one of its methods. A rare draw would escape the check on floats."""

    def __getattr__(self, name: str) -> Any:
        value = getattr(self._original, name)
        return _Generator(value) if callable(value) else value

    def __call__(self, *args: Any, **kwargs: Any) -> Any:
        if not thread.tape:
            return self._original(*args, **kwargs)
        raise thread.tape.refuse(
            "this line uses random numbers, so the function has no one value at t and y",
            "Draw them beforehand and use np.interp, or use an .ode file with `wiener` for white noise.",
        )


_real_import = builtins.__import__


def importer(name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0) -> Any:
    """For `import` inside a function, which has no dict of locals."""
    module = _real_import(name, globals, locals, fromlist, level)
    in_users_function = locals is None and globals is not None and not is_library(globals)
    return stand_in(module) if thread.tape and in_users_function else module


class _Conversion(type):
    """The type of the stand-ins for `float` and `int`, which must still serve as types."""

    original: Any
    dtype: np.dtype[Any]

    def __call__(cls, *args: Any, **kwargs: Any) -> Any:
        if not arrays.is_traced(args):
            return cls.original(*arrays.plain(args), **kwargs)
        value = arrays.lift(args[0])
        value = value.item() if value.size == 1 else value
        if cls.dtype.kind == "c":
            return value + 1j * (args[1] if len(args) > 1 else 0)
        return np.trunc(value) if cls.dtype.kind == "i" else value

    def __instancecheck__(cls, value: Any) -> bool:
        traced = {"f": Real, "c": Complex}.get(cls.dtype.kind, ())
        return isinstance(value, (cls.original, traced))

    def __getattr__(cls, name: str) -> Any:
        return getattr(cls.original, name)


_CONVERSIONS: dict[type, _Conversion] = {
    kind: _Conversion(kind.__name__, (), {"original": kind, "dtype": np.dtype(kind)})
    for kind in (float, int, complex, np.float64, np.complex128)
}

BUILTINS = {
    **{kind.__name__: _CONVERSIONS[kind] for kind in (float, int, complex)},
    **{builtin.__name__: partial(library.extreme, builtin) for builtin in (min, max)},
}


def _package_of(name: object) -> str:
    """Empty for a module of the user's that has the name of one of Python's."""
    package = name.partition(".")[0] if isinstance(name, str) else ""
    return "" if package in _PACKAGES and not is_library_module(package) else package


def stand_in(value: Any) -> Any:
    """The value itself, if it needs none."""
    if isinstance(value, ModuleType):
        return _Module(value) if value is random or _package_of(value.__name__) in _PACKAGES else value
    if isinstance(value, type):
        # What these classes make needs a stand-in.
        if value.__module__.startswith(("scipy.interpolate", "scipy.sparse")) and not issubclass(value, BaseException):
            return _Function(value)
        return _CONVERSIONS.get(value, value)
    if isinstance(value, _GENERATORS) or (
        isroutine(value) and isinstance(getattr(value, "__self__", None), _GENERATORS)
    ):
        return _Generator(value)
    package = _package_of(type(value).__module__)
    if package == "numba":
        return getattr(value, "py_func", value)
    if package == "scipy" and hasattr(value, "tocsr"):
        return linear.Sparse(value)
    if package == "scipy" and piecewise.Interpolant.KINDS & {base.__name__ for base in type(value).__mro__}:
        return piecewise.Interpolant(value)
    if type(value).__name__ == "SuperLU":
        return linear.Factors(value)
    if isinstance(value, np.vectorize):
        return partial(arrays.elementwise, value.pyfunc)
    if isinstance(value, np.ufunc) or (
        callable(value) and hasattr(value, "__name__") and _package_of(getattr(value, "__module__", None)) in _PACKAGES
    ):
        return _Function(value)
    return value

"""Everything outside a function that its code names: globals, closures, attributes and items."""

from __future__ import annotations

import builtins
import dis
import functools
import operator
import sys
from collections import deque
from collections.abc import Callable
from contextlib import ExitStack
from types import CellType, CodeType, FunctionType, MethodType, ModuleType
from typing import Any, NamedTuple

import numpy as np

from . import arrays, stand_ins
from .tape import Tape, is_library, is_library_module

_MISSING = object()
# Of a longer list or dict, the items are taken to be data.
_MOST_ITEMS = 256
# An installed package with more modules, such as pandas or SymPy, is a library and not a model.
_MOST_MODULES = 40


class _Place(NamedTuple):
    name: str
    get: Callable[[], Any]
    put: Callable[[Any], None]
    is_variable: bool = False


def _entry(holder: Any, key: Any, name: str) -> _Place:
    def get() -> Any:
        try:
            return holder[key]
        except LookupError:
            return _MISSING

    def put(value: Any) -> None:
        if value is _MISSING:
            holder.pop(key, None)
        else:
            holder[key] = value

    return _Place(name, get, put)


def _attribute(holder: Any, attribute: str, name: str) -> _Place:
    def get() -> Any:
        try:
            return vars(holder)[attribute] if isinstance(holder, type) else getattr(holder, attribute)
        except (ValueError, AttributeError):  # an empty cell or slot
            return _MISSING

    def put(value: Any) -> None:
        if value is not _MISSING:
            (type if isinstance(holder, type) else object).__setattr__(holder, attribute, value)

    return _Place(name, get, put)


class _Uses(NamedTuple):
    """What some code does, with the functions inside it."""

    names: frozenset[str]
    assigned: frozenset[str]
    imports: bool


@functools.lru_cache(maxsize=1024)
def _uses(code: CodeType) -> _Uses:
    inner = [_uses(constant) for constant in code.co_consts if isinstance(constant, CodeType)]
    steps = list(dis.get_instructions(code))
    assigned = {step.argval for step in steps if step.opname in ("STORE_ATTR", "STORE_GLOBAL", "STORE_DEREF")}
    return _Uses(
        frozenset(code.co_names).union(*(uses.names for uses in inner)),
        frozenset(assigned).union(*(uses.assigned for uses in inner)),
        any(step.opname == "IMPORT_NAME" for step in steps) or any(uses.imports for uses in inner),
    )


def _package_of(module: object) -> str:
    return str(module).partition(".")[0]


@functools.cache
def _is_large(package: str) -> bool:
    file = getattr(sys.modules.get(package), "__file__", None) or ""
    return "-packages/" in file and sum(_package_of(name) == package for name in list(sys.modules)) > _MOST_MODULES


def _replaced(value: Any, arrays_too: bool) -> Any:
    if isinstance(value, tuple) and len(value) <= _MOST_ITEMS:
        items = [_replaced(item, arrays_too) for item in value]
        if all(new is old for new, old in zip(items, value)):
            return value
        return getattr(value, "_make", tuple)(items)
    if arrays_too and type(value) is np.ndarray and value.dtype.kind in "fc":
        return arrays.lift(value)
    return stand_ins.stand_in(value)


class Surroundings:
    def __init__(self, roots: list[Any]) -> None:
        """Finds what the items of `roots` can reach, which are themselves among the places. The first
        is a tuple of the functions."""
        self._own_packages = {_package_of(getattr(function, "__module__", None)) for function in roots[0]}
        self._assigned: set[str] = set()
        self._places: list[_Place] = []
        self._globals: list[tuple[dict[str, Any], str]] = []
        self._collections: list[tuple[str, Any]] = []
        self._seen: set[Any] = set()
        self._names = {"__call__", "__getitem__"}
        self._objects: list[Any] = []
        self._imports = False
        self._visit(roots, "args")
        # An attribute counts once some function that was found uses its name.
        while True:
            count = len(self._seen)
            for holder in self._objects:
                self._visit_attributes(holder)
            if count == len(self._seen):
                break

    def _is_foreign(self, module: object) -> bool:
        return is_library_module(module) or self._is_installed_library(module)

    def _is_installed_library(self, module: object) -> bool:
        package = _package_of(module)
        return package not in self._own_packages and _is_large(package)

    def _is_new(self, key: Any) -> bool:
        return key not in self._seen and not self._seen.add(key)  # type: ignore[func-returns-value]

    def _add(self, place: _Place) -> None:
        self._places.append(place)
        self._visit(place.get(), place.name)

    def _visit(self, value: Any, name: str) -> None:
        if isinstance(value, (float, int, str)) or not self._is_new(id(value)):
            return
        if isinstance(value, (list, deque, dict, set, np.ndarray)):
            self._collections.append((name, value))
        if isinstance(value, (list, dict)) and len(value) <= _MOST_ITEMS:
            for key in list(value) if isinstance(value, dict) else range(len(value)):
                self._add(_entry(value, key, name))
        elif isinstance(value, tuple):
            for item in value[:_MOST_ITEMS]:
                self._visit(item, name)
        if isinstance(value, FunctionType):
            self._visit_function(value)
        elif isinstance(value, MethodType):
            self._visit(value.__func__, name)
            self._visit(value.__self__, name)
        elif isinstance(value, functools.partial):
            for part in (value.func, value.args, value.keywords):
                self._visit(part, name)
        elif isinstance(value, (staticmethod, classmethod, property, np.vectorize)):
            for inner in ("__func__", "fget", "pyfunc"):
                self._visit(getattr(value, inner, None), name)
        elif isinstance(value, (ModuleType, type)):
            if not self._is_foreign(value.__name__ if isinstance(value, ModuleType) else value.__module__):
                self._objects.append(value)
        elif type(value).__module__.startswith("numba"):
            self._visit(getattr(value, "py_func", None), name)
        elif type(value).__module__ == "types" or not self._is_foreign(type(value).__module__):
            self._objects.append(value)
            for base in type(value).__mro__:
                self._visit(base, name)

    def _visit_function(self, function: FunctionType) -> None:
        if is_library(function.__globals__) or self._is_installed_library(function.__globals__.get("__name__")):
            return
        names, assigned, imports = _uses(function.__code__)
        if "eval" in names:
            names = names.union(function.__globals__)
        self._names |= names
        self._assigned |= assigned
        self._imports |= imports
        for name in sorted(names):
            if self._is_new((id(function.__globals__), name)):
                self._globals.append((function.__globals__, name))
                self._add(_entry(function.__globals__, name, name)._replace(is_variable=True))
        cell: CellType
        for name, cell in zip(function.__code__.co_freevars, function.__closure__ or ()):
            if self._is_new(id(cell)):
                self._add(_attribute(cell, "cell_contents", name)._replace(is_variable=True))
        self._add(_attribute(function, "__defaults__", "a default argument"))
        self._visit(function.__kwdefaults__, "a default argument")
        self._objects.append(function)

    def _visit_attributes(self, holder: Any) -> None:
        members: Any = getattr(holder, "__dict__", None)
        if isinstance(members, dict):
            for name in sorted(self._names.intersection(members) | self._assigned):
                if self._is_new((id(members), name)):
                    self._add(_entry(members, name, name))
        others = members if isinstance(holder, type) else getattr(type(holder), "__slots__", ())
        for name in sorted(self._names.intersection(others)):
            if self._is_new((id(holder), name)):
                self._add(_attribute(holder, name, name))

    def replace(self, tape: Tape, arrays_too: bool, until: ExitStack) -> None:
        """Puts the stand-ins in place. With `arrays_too`, copies that can hold symbols stand in for
        arrays of floats."""
        changes = []
        for place in self._places:
            old = place.get()
            if (new := _replaced(old, arrays_too)) is not old:
                changes.append((place, old, new))
        for names, name in self._globals:
            if name in stand_ins.BUILTINS and name not in names:
                changes.append((_entry(names, name, name), _MISSING, stand_ins.BUILTINS[name]))
        if self._imports:
            changes.append((_entry(vars(builtins), "__import__", ""), builtins.__import__, stand_ins.importer))
        until.callback(setattr, stand_ins.thread, "tape", stand_ins.thread.tape)
        stand_ins.thread.tape = tape
        for place, old, new in changes:
            until.callback(place.put, old)
            place.put(new)

    def snapshot(self) -> Callable[[], list[str]]:
        """Returns a function that undoes every change since, and names what had changed."""
        values = [(place, place.get()) for place in self._places]
        collections = dict(((id(value), (name, value)) for name, value in self._collections))
        collections.update((id(value), (place.name, value)) for place, value in values if type(value) is arrays.Array)
        # A variable that the functions never assign can only have been changed by another thread.
        values = [(place, value) for place, value in values if not place.is_variable or place.name in self._assigned]
        contents = [(name, value, _contents(value)) for name, value in collections.values()]

        def undo() -> list[str]:
            changed = [name for name, value, old in contents if _refill(value, old)]
            for place, value in values:
                if place.get() is not value:
                    place.put(value)
                    changed.append(place.name)
            return changed

        return undo


def _contents(collection: Any) -> Any:
    if isinstance(collection, np.ndarray):
        return np.array(collection)
    return list(collection.items() if isinstance(collection, dict) else collection)


def _refill(collection: Any, old: Any) -> bool:
    """Whether it had changed. The items of a short list or dict are places, and are left to those."""
    if isinstance(collection, np.ndarray):
        changed: bool = np.asarray(collection).tobytes() != old.tobytes()
        if changed:
            np.asarray(collection)[...] = old
        return changed
    if len(collection) == len(old) and (not isinstance(collection, deque) or all(map(operator.is_, collection, old))):
        return False
    collection.clear()
    (collection.extend if isinstance(collection, (list, deque)) else collection.update)(old)
    return True

"""The numbers in `args` and `y0`, under the names that a function's own code has for them."""

from __future__ import annotations

import copy
import dataclasses
import inspect
from collections.abc import Callable, Collection, Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np

from . import arrays

# Gets a number's name, the number, and the size of the array or list that it is in.
Change = Callable[[str, Any, int], Any]


def argument_names(fun: Callable[..., Any], count: int) -> list[str]:
    try:
        parameters = list(inspect.signature(fun).parameters.values())[2:]
    except (TypeError, ValueError):
        parameters = []
    names = [p.name for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    return [names[i] if i < len(names) and names[i] not in ("y0", "args") else f"args[{i}]" for i in range(count)]


def state_names(size: int, is_complex: bool) -> list[str]:
    return [f"y0[{i}]{part}" for i in range(size) for part in ((".real", ".imag") if is_complex else ("",))]


def mapped(value: Any, name: str, change: Change, among: int = 1) -> Any:
    """With what `change` gives for each finite real number in it. What does not change is not copied."""
    if isinstance(value, (int, float, np.integer, np.floating)):
        return change(name, value, among) if not isinstance(value, bool) and abs(float(value)) < np.inf else value
    parts = _parts_of(value)
    new = [mapped(item, name + suffix, change, among * len(parts)) for suffix, item in parts]
    return value if all(item is old for item, (_, old) in zip(new, parts)) else _with_parts(value, new)


def _parts_of(value: Any) -> list[tuple[str, Any]]:
    """The items of a container, each with the code that takes it out."""
    if type(value) is np.ndarray and value.dtype.kind in "iuf":
        suffixes = [f"[{','.join(map(str, index))}]" if index else "" for index in np.ndindex(value.shape)]
        return list(zip(suffixes, value.ravel().tolist()))
    if type(value) in (list, tuple):
        return [(f"[{i}]", item) for i, item in enumerate(value)]
    if type(value) is dict:
        return [(f"[{key!r}]", item) for key, item in value.items()]
    return [(f".{field}", getattr(value, field)) for field in _fields_of(value)]


def _with_parts(value: Any, items: list[Any]) -> Any:
    if type(value) is np.ndarray:
        return (arrays.lift(items) if arrays.is_traced(items) else np.array(items)).reshape(value.shape)
    if isinstance(value, (list, tuple)):
        return getattr(value, "_make", type(value))(items)
    if type(value) is dict:
        return dict(zip(value, items))
    result = copy.copy(value)
    for field, item in zip(_fields_of(value), items):
        object.__setattr__(result, field, item)
    return result


def _fields_of(value: Any) -> list[str]:
    if isinstance(value, tuple):
        return list(getattr(value, "_fields", ()))
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return [field.name for field in dataclasses.fields(value) if hasattr(value, field.name)]
    return list(vars(value)) if type(value) is SimpleNamespace else []


def selected(wanted: str, arguments: Sequence[str], numbers: Collection[str], states: Sequence[str]) -> list[str]:
    """The names of the numbers that `wanted` stands for: one, or all in an array, in `args` or in `y0`."""
    name = wanted.replace('"', "'").replace(", ", ",")
    if name == "args" and numbers:
        return list(numbers)
    for i, argument in enumerate(arguments):
        if name.startswith(f"args[{i}]"):
            name = argument + name.removeprefix(f"args[{i}]")
    found = [each for each in (*numbers, *states) if each == name or each.startswith((f"{name}[", f"{name}."))]
    if not found:
        known = ", ".join(
            [*list(numbers)[:8], *["..."] * (len(numbers) > 8), *states[:2], *["..."] * (len(states) > 2)]
        )
        raise ValueError(
            f"'{wanted}' names no real number in `args` or `y0`, which have {known}. Pass it to `fun` through `args`."
        )
    return found

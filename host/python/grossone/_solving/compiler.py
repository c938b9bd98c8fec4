"""Compiles models with one solver's settings, and keeps the programs."""

from __future__ import annotations

import functools
import os
from dataclasses import dataclass, field
from typing import Any

from .. import _core
from .arguments import Options
from .model import FileText, Recipe

# A millionth of SciPy's default, which costs a Taylor method little.
_RTOL = 1e-9
# Where the device may expect so many steps, it does not give up on a run that an event may end early.
_ANY_NUMBER_OF_STEPS = 2**31 - 1


@functools.lru_cache(maxsize=32)
def _compile(model: FileText | Recipe, machine: str, settings: tuple[tuple[str, Any], ...]) -> _core.Program:
    """`machine` is the text of a machine file."""
    program = functools.partial(_core.Program, model.source(), _core.Machine.from_text(machine), **dict(settings))
    try:
        return program()
    except _core.CapacityError:
        if dict(settings)["method"] != "implicit":
            raise
    # SciPy's stiff methods never lack room, and `auto` solves the same problem without.
    return program(method="auto")


def _require_engine(engine: str, machine: _core.Machine) -> None:
    try:
        _core.try_device(engine, machine)
    except _core.InputError as error:
        if tool := {"cycle": "libsystemc-dev", "rtl": "verilator and zlib1g-dev"}.get(engine):
            hint = f"The package has this engine only if it was built with {tool} installed."
            raise _core.InputError(f"{error}\n{hint}") from None
        raise


@dataclass(frozen=True)
class Compiler:
    method: str
    options: Options
    dense_output: bool
    programs: dict[Any, _core.Program] = field(default_factory=dict)

    def program(self, model: FileText | Recipe, **settings: Any) -> _core.Program:
        """The settings are those of `_core.Program` that depend on the problem."""
        options = self.options
        is_traced = isinstance(model, Recipe)
        machine = _core.Machine(os.fspath(options.machine or "default"))
        max_step, first_step = options.step_limits()
        settings.update(
            may_grow=options.machine is None and options.engine != "rtl",
            method=self.method,
            tol=options.relative(_RTOL if is_traced else None, machine.precision),
            max_step=max_step,
            first_step=first_step,
            max_steps=options.max_steps or _ANY_NUMBER_OF_STEPS * any(settings["stops"]),
            seed=options.seed,
            pieces=self.dense_output,
        )
        key = (model, machine.text, tuple(settings.items()))
        if key not in self.programs:
            if options.engine != "fast":
                _require_engine(options.engine, machine)
            # A file's tables are files too, which may have changed since another solver read them.
            self.programs[key] = (_compile if is_traced else _compile.__wrapped__)(*key)
        return self.programs[key]

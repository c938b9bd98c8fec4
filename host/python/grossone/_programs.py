"""Runs a program of your own on the device."""

from __future__ import annotations

import operator
import os
from dataclasses import dataclass

from . import _core
from ._numbers.number import Number


@dataclass(frozen=True)
class ProgramResult:
    """What a program has sent to the host, and the device's counters.

    `outputs` has a Number for each `out` and an int for each `iout`. `counters` has "instructions",
    and on a timed engine "cycles" and the others.
    """

    outputs: list[Number | int]
    counters: dict[str, int]


class ProgramError(_core.RunError):
    """A program has trapped, or used up its instructions. `result` holds what came before."""

    result: ProgramResult


def run(
    program: str | os.PathLike[str],
    *,
    engine: str = "fast",
    machine: str | os.PathLike[str] = "default",
    max_instructions: int | None = None,
    allow_outside: bool = False,
) -> ProgramResult:
    """Builds a program and runs it until it halts.

    program: the path of device C++, assembly or an image; or the source itself, as a string of
        several lines.
    engine: "fast", "cycle" or "rtl".
    machine: "small", "default", "quad", "fpga", or the path of a machine file.
    allow_outside: whether it may include files from outside its folder.

    A mistake in the source raises InputError, and a failed run ProgramError. Both name the line.
    """
    most = 2**64 - 1 if max_instructions is None else operator.index(max_instructions)
    if not 0 <= most < 2**64:
        raise _core.InputError(f"max_instructions must be from 0 to 2**64 - 1, not {most}")
    is_text = isinstance(program, str) and "\n" in program
    outputs, counters, failure = _core.run_program(
        os.fspath(program), is_text, engine, _core.Machine(os.fspath(machine)), most, bool(allow_outside)
    )
    result = ProgramResult(list(outputs), counters)
    if failure is None:
        return result
    error = ProgramError(failure)
    error.result = result
    raise error

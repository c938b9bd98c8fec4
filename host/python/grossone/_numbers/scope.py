"""The choice of the device that computes a thread's numbers."""

from __future__ import annotations

import os

from .. import _core


class using:
    """Within `with using(...)`, this thread's numbers are computed on this engine and machine.

    engine: "fast", "cycle" or "rtl".
    machine: "small", "default", "quad", "fpga", or the path of a machine file.

    `instructions` and `cycles` count the device's work in the block; "fast" counts no cycles.
    """

    def __init__(self, engine: str = "fast", machine: str | os.PathLike[str] = "default") -> None:
        self._engine = engine
        self._machine = _core.Machine(os.fspath(machine))
        self._open: list[_core.NumberScope] = []
        self._last = (0, 0)

    def __enter__(self) -> using:
        scope = _core.NumberScope()
        scope.open(self._engine, self._machine)
        self._open.append(scope)
        return self

    def __exit__(self, *raised: object) -> None:
        self._last = self._counters()
        self._open.pop().close()

    def _counters(self) -> tuple[int, int]:
        return self._open[-1].counters() if self._open else self._last

    @property
    def instructions(self) -> int:
        return self._counters()[0]

    @property
    def cycles(self) -> int:
        return self._counters()[1]

"""The choice of the device that computes a thread's numbers."""

from __future__ import annotations

import operator
import os

from .. import _core


class using:
    """Within `with using(...)`, this thread's numbers are computed with these options.

    engine: "fast" at first, "cycle" or "rtl".
    machine: "small", "default" at first, "quad", "fpga", or the path of a machine file.
    terms: the most terms in a result, from 1 to 64; at first as many as the machine's records hold.
    zeroing: with False, no digit is taken for residue.

    What is left out stays as the enclosing scope has it. `instructions` and `cycles` count the
    device's work in the block; "fast" counts no cycles.
    """

    def __init__(
        self,
        engine: str | None = None,
        machine: str | os.PathLike[str] | None = None,
        *,
        terms: int | None = None,
        zeroing: bool | None = None,
    ) -> None:
        self._options = (
            engine,
            None if machine is None else _core.Machine(os.fspath(machine)),
            None if terms is None else max(0, min(operator.index(terms), 1 << 16)),
            None if zeroing is None else bool(zeroing),
        )
        self._open: list[_core.NumberScope] = []
        self._last = (0, 0)

    def __enter__(self) -> using:
        scope = _core.NumberScope()
        scope.open(*self._options)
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

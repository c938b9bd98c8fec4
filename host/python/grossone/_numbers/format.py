"""A number in an f-string."""

from __future__ import annotations

import re
from decimal import Decimal

_SPEC = re.compile(r"(?P<align>.?[<>^])?(?P<sign>[-+ ]?)(?P<flags>z?#?)(?P<width>\d*)(?P<rest>.*)", re.S)


def _digit(text: str) -> float | Decimal:
    """A Decimal only if a float would lose some of it."""
    return float(text) if Decimal(repr(float(text))) == Decimal(text) else Decimal(text)


def formatted(terms: list[tuple[str, str]], horizon: str | None, spec: str) -> str:
    """Each term is the text of its digit and of its unit."""
    parts = _SPEC.fullmatch(spec)
    assert parts is not None
    each = parts["flags"] + parts["rest"]
    if (each or parts["width"].startswith("0")) and horizon is None and all(unit == "1" for _, unit in terms):
        return format(_digit(terms[0][0]) if terms else 0.0, spec)
    text = ""
    for digit, unit in terms:
        size = digit.removeprefix("-")
        if size != digit:
            text += " - " if text else "-"
        else:
            text += " + " if text else parts["sign"].strip("-")
        size = format(_digit(size), each) if each else size
        text += size if unit == "1" else unit if size == "1" else f"{size}*{unit}"
    if horizon is not None:
        text += f" + O({horizon})" if text else f"O({horizon})"
    return format(text or "0", (parts["align"] or ">") + parts["width"].lstrip("0"))

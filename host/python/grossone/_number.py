"""What pickles name. They are stored data, so these names must stay in this module."""

from ._numbers.number import Handle, Number, Term, wrap

__all__ = ["Term", "_restore"]


def _restore(text: str) -> Number:
    return wrap(Handle.deserialize(text))

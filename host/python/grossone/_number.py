"""What pickles name. They are stored data, so these names must stay in this module."""

from ._numbers.number import Term, _restore

__all__ = ["Term", "_restore"]

"""The name under which a pickle finds the function that restores a Number."""

from ._numbers.number import _restore

_restore.__module__ = __name__

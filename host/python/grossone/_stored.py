"""What pickles name. They are stored data, so these names must go on leading here."""

import sys

from ._numbers.number import Term, _restore
from ._solving.dense import OdeSolution
from ._solving.ensemble import Ensemble
from ._solving.result import OdeResult

__all__ = ["Ensemble", "OdeResult", "OdeSolution", "Term", "_restore"]

for _module in ("_number", "_dense", "_ensemble", "_result"):
    sys.modules[f"grossone.{_module}"] = sys.modules[__name__]

"""The table of functions as Python has it, and numbers that the first release stored."""

import math
import pickle
from pathlib import Path

import numpy as np
import pytest
import scipy.special

import grossone as go
from grossone import G, Number

STORED = Path(__file__).parents[1] / "data" / "stored"


@pytest.mark.parametrize(
    ("name", "x"),
    [("atanh", -1 + 2**-40), ("asinh", 1e200), ("acosh", 1e300), ("erf", 0.75), ("erfc", 20.0), ("cbrt", -1e300)],
)
def test_a_function_is_the_same_for_numbers_and_when_traced(name: str, x: float) -> None:
    function, expected = getattr(go, name), getattr(math, name)(x)
    assert float(function(Number.exactly(x))) == pytest.approx(expected, rel=1e-15, abs=0)
    solution = go.solve_ivp(lambda t, y: [0, function(y[0]) / expected], (0, 1), [x, 0])
    assert solution.y[1, -1] == pytest.approx(1, rel=1e-14)


def test_numpy_and_scipy_reach_the_table() -> None:
    assert np.rint(Number(2.5)) == go.rint(2.5 - 1 / G) == 2
    assert np.arctanh(Number(0)) == scipy.special.erf(Number(0)) == 0
    assert scipy.special.erfc(G) > 0
    assert not {"abs", "pow", "min", "max"} & set(go.__all__)


def test_each_kind_of_failure_has_its_class() -> None:
    for kind, compute in [
        (ValueError, lambda: go.atanh(1)),
        (ValueError, lambda: go.log(-(2**G))),
        (ZeroDivisionError, lambda: G % 0),
        (go.Undecided, lambda: go.exp(G + go.big_o(1))),
    ]:
        with pytest.raises(kind):
            compute()


def test_a_move_to_another_engine_warns() -> None:
    with go.using("cycle"), pytest.warns(RuntimeWarning, match="engine 'fast', not 'cycle'"):
        go.diff(lambda x: (go.exp(x) - 1) / x, 1e-5, 3)


def test_pickles_of_the_first_release_open_whole() -> None:
    numbers, terms = pickle.loads((STORED / "numbers-1.pickle").read_bytes())
    rows = [line.split("\t") for line in (STORED / "numbers-1.tsv").read_text().splitlines()]
    assert [number.__reduce__()[1][0] for number in numbers] == [row[2] for row in rows]
    assert [str(number) for number in numbers] == [row[1] for row in rows]
    assert [(term.digit, term.power) for term in terms] == [(3, 2), (-0.1, -1)]

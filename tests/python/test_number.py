import copy
import doctest
import math
import pickle
import re
import threading
import traceback
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

import grossone as go
from grossone import G, Number, diff, limit, taylor

EPS = 1 / G


def test_every_engine_computes_plain_and_nested_values(engine):
    with go.using(engine) as device:
        assert str((G + 1) * (G - 1)) == "G^2 - 1"
        assert str((G**G - 1) * (G**G + 1)) == "G^(2*G) - 1"
        assert 2 ** (G + 1) == 2 * 2**G
        assert diff(lambda x: x**3, 2, 2) == 12
    assert device.instructions > 0
    assert (device.cycles > 0) == (engine != "fast")


def test_a_scope_chooses_the_machine_for_one_thread():
    others = []
    with go.using(machine="small"):
        with go.using(machine="quad"):
            assert str(Number(1) / 3).startswith("0." + 33 * "3")
            assert int(Number(3**70) + 1) == 3**70 + 1
        assert str(Number(1) / 3) == "0.33333334"
        thread = threading.Thread(target=lambda: others.append(str(Number(1) / 3)))
        thread.start()
        thread.join()
    assert others == [str(Number(1) / 3)] == [str(1 / 3)]
    for options in ({"engine": "slow"}, {"machine": "no such machine"}):
        with pytest.raises(go.InputError), go.using(**options):
            pass


@pytest.mark.parametrize("kind", [int, float, Fraction, Decimal, np.int8, np.uint64, np.float32, np.longdouble])
def test_other_numbers_mix_in_on_either_side(kind):
    two = kind(2)
    results = [G + two, two + G, G - two, two - G, G * two, two * G, G / two, two / G, G**two, two**G]
    texts = ["G + 2", "G + 2", "G - 2", "-G + 2", "2*G", "2*G", "0.5*G", "2*G^-1", "G^2", "2^G"]
    assert [repr(result) for result in results] == [f"Number({text!r})" for text in texts]
    assert two < G and G >= two and two == Number(2) and two != 2 + EPS
    assert divmod(G + 5, two) == (G / 2 + 2, 1)
    assert divmod(two, 1 + EPS) == (1, 1 - EPS)


def test_what_is_no_real_number_is_refused():
    for other in ("1", None, 1j):
        with pytest.raises(TypeError):
            G + other
        with pytest.raises(TypeError):
            sorted([G, other])
        assert G != other
    for value in (math.nan, math.inf, Decimal("nan"), "G <", "G < 1"):
        with pytest.raises(ValueError):
            Number(value)
    assert -math.inf < -(G**G) and G < math.inf and G != math.nan


def test_errors_are_those_of_a_float():
    for error, work in [
        (ZeroDivisionError, lambda: G / (Number(0.1) + 0.2 - 0.3)),
        (ZeroDivisionError, lambda: 2**G / 0),
        (ZeroDivisionError, lambda: G % 0),
        (ValueError, lambda: go.sqrt(-G)),
        (ValueError, lambda: go.log(-(2**G))),
        (OverflowError, lambda: go.exp(1000)),
        (OverflowError, lambda: G + 10**5000),
        (go.NumberError, lambda: go.sin(G)),
        (go.NumberError, lambda: float(1 + EPS)),
        (go.NumberError, lambda: int(G)),
    ]:
        with pytest.raises(error) as raised:
            work()
        assert isinstance(raised.value, go.NumberError)


def test_an_undecided_comparison_raises():
    one = 1 / (G - 1) * (G - 1)
    for work in (lambda: one == 1, lambda: one < 1, lambda: bool(one - 1), lambda: sorted([one, 1])):
        with pytest.raises(go.Undecided, match=r"O\(G\^-32\)"):
            work()
    assert (one.compare(1), one.compare(0), G.compare(G)) == (None, 1, 0)


def test_the_papers_chain():
    chain = [2 * G**2 + 2, 2**G - 1, 2**G, 2**G + 1, 10**G, G**G - 1, G**G, G**G + 1]
    assert sorted(reversed(chain)) == chain
    assert 1 < G**EPS < 2 < 1e300 < go.log(G) < G**0.001
    assert str(Fraction(8, 9) ** G) == str((8 / 9) ** G) == "(8/9)^G"


def test_terms_and_horizon():
    x = Number("3*G^1.5 - 2 + O(G^-2)")
    assert x.terms == [(3, 1.5, G**1.5), (-2, 0, 1)]
    assert (x.horizon, G.horizon, x.finite_part, x.digit(Fraction(3, 2))) == (G**-2, None, -2, 3)
    assert str(x.truncated(1)) == "3*G^1.5 + O(1)"
    assert "taken as zero" in (Number(0.1) + 0.2 - 0.3).remarks[0]


def test_whole_parts_are_ints_where_they_can_be():
    found = [math.floor(3 - EPS), math.ceil(3 + EPS), int(-3 + EPS), round(2.5 + EPS), round(Number(2.5))]
    assert found == [2, 4, -2, 3, 2] and {type(value) for value in found} == {int}
    assert math.floor(G + 0.5) == G and round(1 + go.big_o(EPS)) == 1
    assert (round(Number(1.256), 2), round(Number(1256), -2)) == (1.26, 1300)


@pytest.mark.parametrize("text", ["0", "-0.1", "G/3 + 1/7", "1/(3 - 1/G)", "0.3*G^(2^G) - log(G)", "tanh(G)"])
def test_text_and_pickles_read_back(text):
    x = Number(text)
    for other in (eval(repr(x)), Number(str(x)), pickle.loads(pickle.dumps(x)), copy.deepcopy(x)):
        assert str(other) == str(x)
        assert not (other - x).terms


def test_equal_numbers_have_one_hash():
    assert {Number(2): "a"}[2] == {0.1: "a"}[Number(0.1)] == {2**60: "a"}[Number(2**60)]
    assert len({0.3 * G, (Number(0.1) + 0.2) * G, 6**G, 2**G * 3**G, 1 / (G - 1)}) == 3


def test_a_format_applies_to_each_digit():
    assert f"{G / 3 - 2 + go.big_o(EPS):.2f}" == "0.33*G - 2.00 + O(G^-1)"
    assert f"{Number(-1) / 3:09.3f}|{G:>3}|{G:*<3}|{-(2**G):.3g}" == "-0000.333|  G|G**|-2^G"
    with go.using(machine="quad"):
        assert f"{Number.pi():.30f}" == "3.141592653589793238462643383280"


@pytest.mark.parametrize(
    "name", "sqrt cbrt exp exp2 expm1 log log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh atanh".split()
)
def test_functions_agree_with_math_and_with_numpy(name):
    own, plain = getattr(go, name), getattr(math, name)
    assert float(own(0.3)) == pytest.approx(plain(0.3), rel=2e-15)
    assert float(own(0.3 + EPS).digit(-1)) == pytest.approx((plain(0.30001) - plain(0.29999)) / 2e-5)
    numpys = getattr(np, re.sub("^a", "arc", name))
    assert str(numpys(0.3 + EPS)) == str(numpys(np.array([0.3 + EPS]))[0]) == str(own([0.3 + EPS])[0])


def test_arrays_of_numbers():
    a = np.array([[1, 2], [3, 4]]) + np.eye(2) * EPS
    assert a.dtype == object
    assert list(a @ np.array([G, 1.0])) == [G + 3, 3 * G + 4 + EPS]
    assert (a.sum(), a.mean(), a.max(), np.trace(a)) == (10 + 2 * EPS, 2.5 + EPS / 2, 4 + EPS, 5 + 2 * EPS)
    assert list(np.sort(np.array([G, -EPS, 2**G, 0]))) == [-EPS, 0, G, 2**G]
    assert (np.arange(3) < 1 + EPS).tolist() == [True, True, False]
    assert np.linalg.norm(go.array([3, 4]) * G) == 5 * G == np.hypot(3.0, Number(4)) * G
    assert np.exp(go.array([0, G])).tolist() == [1, go.exp(G)]
    assert np.isfinite(G) and not np.isnan(G)
    assert np.polyval([1, 0, -1], G) == G**2 - 1


def test_the_functions_serve_the_solver_too():
    found = go.solve_ivp(lambda t, y: go.exp(-y) * go.maximum(t, Number(1)), (0, 1), [0], rtol=1e-10, atol=1e-10)
    assert found.y[0, -1] == pytest.approx(math.log(2), abs=1e-9)


def test_derivatives_and_limits():
    assert diff(lambda x: (x + 1) / (x - 1), 3, 4) == 1.5
    assert diff(lambda x: np.sum(np.sin(np.arange(4) * x)), 0) == 6
    assert diff(lambda x: 7, 1) == 0
    assert diff(abs, 0, side="left") == -1
    assert taylor(go.exp, 0, 3) == [1, 1, Fraction(1, 2), Fraction(1, 6)]
    assert taylor(lambda x: go.sin(x) / x if x else 1, 0, 2) == [1, 0, Fraction(-1, 6)]
    assert limit(lambda x: (1 + 2 / x) ** x, math.inf) == math.exp(2)
    assert limit(lambda x: x * go.log(x), 0) == 0
    assert limit(lambda x: x * go.sin(1 / x), 0) == 0
    assert limit(go.exp, G) == G


def test_what_has_no_derivative_or_limit_says_why():
    for words, work in [
        ("choose a side", lambda: diff(abs, 0)),
        ("oscillates", lambda: limit(go.sin, G)),
        ("grossone's functions", lambda: diff(math.sin, 1)),
    ]:
        with pytest.raises(go.NumberError, match=words):
            work()
    with pytest.raises(go.AccuracyError) as raised:
        diff(lambda x: (go.exp(x) - 1) / x, 1e-9, 3)
    assert raised.value.values[0].error_bound > 1e-11
    with pytest.raises(TypeError, match="one real number"):
        diff(lambda x: [x, x], 0)
    with pytest.raises(go.InputError, match="side"):
        limit(abs, 0, side="up")


def test_scopes_set_terms_and_zeroing_and_inherit_the_rest():
    with go.using(machine="small"), go.using(terms=2):
        assert str(1 / (1 - EPS / 3)) == "1 + 0.33333334*G^-1 + O(G^-2)"
    with go.using(zeroing=False):
        led = (Number(0.1) + 0.2 - 0.3) * G + 1
    assert float(led.digit(1)) == 0.1 + 0.2 - 0.3
    assert go.denoise(led, 1e-15) == 1 and go.denoise([led, 1e-20], 1e-15).tolist() == [1, 0]
    with pytest.raises(go.InputError, match="from 1 to 64"), go.using(terms=10**30):
        pass


def test_linear_algebra():
    a = np.array([[0, 2], [G, 1]])
    assert go.linalg.solve(a, [4, G + 2]).tolist() == [1, 2]
    assert (go.linalg.solve(a, np.eye(2)) == go.linalg.inv(a)).all()
    assert (a @ go.linalg.inv(a) == np.eye(2)).all() and go.linalg.det(a) == -2 * G
    cycle = np.array([[0, 1, 0], [0, 0, 2], [G, 0, 0]])
    p, lower, upper = go.linalg.lu(cycle)
    assert (p @ lower @ upper == cycle).all()
    assert go.linalg.cholesky([[G**2, G], [G, 5]]).tolist() == [[G, 0], [1, 2]]
    for error, work in [
        (ZeroDivisionError, lambda: go.linalg.inv([[1, 2], [2, 4]])),
        (ValueError, lambda: go.linalg.cholesky([[-1]])),
        (go.InputError, lambda: go.linalg.det([[1, 2], [3]])),
        (go.InputError, lambda: go.linalg.solve(a, [1, 2, 3])),
        (TypeError, lambda: go.linalg.det([["1"]])),
    ]:
        with pytest.raises(error):
            work()


def test_derivatives_with_grossone_and_of_several_variables():
    assert diff(lambda x: x**2 / G + G * x, 3 * G) == G + 6
    assert diff(lambda x: G * x, 2) == G
    assert go.gradient(lambda v: G * v @ v, [1, EPS]).tolist() == [2 * G, 2]
    assert go.jacobian(lambda v: v * v[0], [2, G]).tolist() == [[4, 0], [G, 2]]
    assert go.hessian(lambda v: v[0] ** 3 * v[1], [1, G]).tolist() == [[6 * G, 3], [3, 0]]
    with pytest.raises(TypeError, match="one real number"):
        go.gradient(lambda v: v, [1, 2])


def test_an_error_in_the_function_keeps_its_traceback():
    def broken(x):
        return x / 0

    with pytest.raises(ZeroDivisionError) as raised:
        diff(broken, 1)
    assert "broken" in [frame.name for frame in traceback.extract_tb(raised.tb)]
    with pytest.raises(KeyError):
        diff(lambda x: {}[0], 1)


@pytest.mark.parametrize("page", ["number-type.md", "nested.md", "linear-algebra.md"])
def test_the_manuals_examples(page):
    text = (Path(__file__).parents[2] / "docs" / page).read_text().replace("```", "")
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page, page, 0))
    assert outcome.attempted > 0 and outcome.failed == 0

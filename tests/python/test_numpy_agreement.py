"""Traced values give what NumPy gives, also where rounding, a knot or an infinity decides."""

import itertools
import math
from collections.abc import Callable
from typing import Any

import numpy as np
import pytest
import scipy.integrate
from numpy.testing import assert_allclose, assert_array_equal
from scipy import interpolate, special

import grossone
from grossone import Solver, solve_ivp

Function = Callable[..., Any]


def of_arguments(function: Function, *operands: Any) -> Any:
    """Its values as slopes, with the operands as a Solver's open arguments."""
    count = np.size(function(*operands))
    solver = Solver(lambda t, y, *x: np.ravel(function(*x)), (0, 1), np.zeros(count), args=operands, first_step=1)
    return solver.solve().y[:, -1]


def of_states(function: Function, *operands: Any) -> Any:
    """The same, with the operands as states that stand still."""
    start, count = np.ravel(operands), np.size(function(*operands))

    def slopes(t: float, y: Any) -> Any:
        values = function(*np.split(y[count:], len(operands)))
        return np.concatenate([np.ravel(values), np.zeros(len(start))])

    return solve_ivp(slopes, (0, 1), np.r_[np.zeros(count), start], first_step=1).y[:count, -1]


@pytest.fixture(params=[of_arguments, of_states])
def traced(request: pytest.FixtureRequest) -> Any:
    return request.param


def signed(*pairs: tuple[float, float]) -> Any:
    return np.array([(s * a, r * b) for a, b in pairs for s, r in itertools.product((1, -1), repeat=2)]).T


DIVISIONS = {
    "//": lambda a, b: a // b,
    "%": lambda a, b: a % b,
    "fmod": np.fmod,
    "np.divmod": np.divmod,
    "divmod": lambda a, b: list(map(divmod, a, b)),
    "reflected": lambda a, b: [divmod(1.0, each) for each in b],
    "math.fmod": lambda a, b: [math.fmod(x, y) for x, y in zip(a, b)],
}


@pytest.mark.parametrize("name", DIVISIONS)
def test_division_with_a_remainder(traced: Function, name: str) -> None:
    operands = signed((1, 0.1), (0.3, 0.1), (6, 0.2), (6, 2), (0, 3), (1e-20, 1), (1e15, 0.3), (7.5, 2))
    assert_allclose(traced(DIVISIONS[name], *operands), np.ravel(DIVISIONS[name](*operands)), rtol=1e-14)


def test_floor_division_of_many_decimals() -> None:
    random = np.random.default_rng(1)
    solver = Solver(lambda t, y, a, b: a // b, (0, 1), np.zeros(50), first_step=1)
    for _ in range(20):
        b = random.integers(1, 100, 50) / 100 * random.choice([-1, 1], 50)
        a = np.round(b * random.integers(-1000, 1000, 50), 2)
        assert_array_equal(solver.solve(args=(a, b)).y[:, -1], a // b)
        assert_array_equal(of_states(np.floor_divide, a[:10], b[:10]), a[:10] // b[:10])
    assert solver.compilations == 1


@pytest.mark.parametrize("by_state", [False, True])
def test_a_quotient_that_moves_is_a_staircase(by_state: bool) -> None:
    result = solve_ivp(lambda t, y: [1, (y[0] if by_state else t) // 0.1], (-0.5, 2), [-0.5, 0])
    assert_allclose(result.y[1, -1], 0.1 * sum(range(-5, 20)), rtol=1e-9)


def test_a_solution_can_slide_along_a_step_of_a_quotient() -> None:
    with pytest.warns(RuntimeWarning, match="slides"):
        result = solve_ivp(lambda t, y: 2.5 - y // 0.7, (0, 3), [1])
    assert result.success and result.y[0, -1] == pytest.approx(2.1)


def test_a_sensitivity_passes_the_steps_of_a_quotient() -> None:
    # Without the time in it, the derivative by y0 is the last slope over the first.
    result = solve_ivp(lambda t, y: 3 + y // 0.37, (0, 1), [1], sensitivity="y0")
    assert_allclose(result.sensitivity[0, 0, -1], (3 + result.y[0, -1] // 0.37) / 5)


@pytest.mark.parametrize("decimals", [0, 1, 2, -1, -5])
def test_rounding(traced: Function, decimals: int) -> None:
    x = np.array([0.5, 1.5, 2.5, 0.49999999999999994, 0.15, 0.25, 2.675, 1.005, 15, 25, 35, 25e4, 35e4, 2.0**52 + 1])
    x = np.r_[x, -x]
    for function in (lambda x: np.round(x, decimals), lambda x: x.round(decimals)):
        assert_allclose(traced(function, x), np.round(x, decimals), rtol=1e-14 if decimals else 0)


def test_an_argument_is_rounded_as_python_does() -> None:
    assert of_arguments(lambda x: round(x, 1), 0.15) == pytest.approx([0.1])


@pytest.mark.parametrize("function", [np.rint, np.ceil, np.trunc, np.fix, np.modf])
def test_whole_parts(traced: Function, function: Function) -> None:
    x = np.array([-2.5, -2, -0.5, -1e-30, 0, 0.75, 1, 3.5])
    assert_array_equal(traced(function, x), np.ravel(function(x)))


@pytest.mark.parametrize(
    "function, x",
    [
        (np.arctanh, [-1 + 1e-12, 1 - 1e-12, 1e-20]),
        (np.arcsinh, [1e200, -1e200, 1e-20, 0]),
        (np.arccosh, [1 + 1e-12, 1e200]),
        (np.log1p, [1e-20, -1 + 1e-12]),
        (np.expm1, [1e-20, -50]),
        (np.log2, [8, 1e-300]),
        (np.exp2, [-3, 0.5]),
        (np.cbrt, [-27, 1e-200]),
        (lambda x: np.hypot(x, x), [1e200, 1e-200]),
        (special.erf, [1e-20, -0.5, 7]),
        (special.erfc, [-1, 0.5, 20]),
        (lambda x: [math.erf(x[0]), grossone.erf(x[0]), *grossone.erfc(x)], [0.5]),
    ],
)
def test_the_functions_of_the_table_at_their_extremes(traced: Function, function: Function, x: list[float]) -> None:
    assert_allclose(traced(function, np.array(x)), np.array(function(np.array(x)), dtype=float), rtol=1e-13)


INFINITIES = {
    "product": lambda t, y, m: -y - y / (m * (1 + t)),
    "sum": lambda t, y, m: -y + 1 / (y + m) + 1 / (t - m) ** 2,
    "decay": lambda t, y, m: np.exp(-m * (1 + y**2)) - y,
    "step": lambda t, y, m: np.tanh(m * (t - 0.7)) + special.expit(m * (y - 0.9)) + np.arctan(m * y),
    "power": lambda t, y, m: 1 / (1 + (t / 0.7) ** m) - m ** -(1 + t),
    "limit": lambda t, y, m: np.clip(m * (0.7 - t), -1, 2) + np.minimum(m * y, -y / 9) + t % m / 9,
    "comparison": lambda t, y, m: (y < m * (t - 0.7)) * ((m * y > 0) & (t < 1.5)) + 2 * np.isinf(m * y),
    "branch": lambda t, y, m: y if m * (t - 0.7) > 3 else -y,
    "choice": lambda t, y, m: -y / np.where(t < 0.7, 2, m),
    "nearest": lambda t, y, m: np.min(np.where(np.arange(30) / 10 > t - 0.05, np.arange(30.0), m)) - y,
    "nan": lambda t, y, m: np.fmin(-y, m - m) + (y < m - m),
}


@pytest.mark.parametrize("name", INFINITIES)
def test_an_infinity_may_drop_out_again(name: str) -> None:
    problem = INFINITIES[name], (0, 2), [1.0]
    theirs = scipy.integrate.solve_ivp(*problem, args=(np.inf,), rtol=1e-10, atol=1e-10)
    for ours in (solve_ivp(*problem, args=(np.inf,)), Solver(*problem, args=(np.inf,)).solve()):
        assert ours.success, ours.message
        assert_allclose(ours.y[:, -1], theirs.y[:, -1], rtol=1e-6)


def test_an_infinity_that_stays_ends_the_run() -> None:
    result = solve_ivp(lambda t, y: np.maximum(np.inf * (t - 1), -1), (0, 2), [0])
    assert not result.success and result.t[-1] == pytest.approx(1)


KNOTS = np.array([0, 1, 2.5, 3, 4])
VALUES = np.array([2, 0, -1, 5, 3.0])
INSIDE = np.sort(np.r_[KNOTS, (KNOTS[1:] + KNOTS[:-1]) / 2, 0.1])
EVERYWHERE = np.r_[-1, INSIDE, 4.5]


def assert_same_values(traced: Function, interpolant: Function, x: Any) -> None:
    x = x[np.isfinite(interpolant(x)).reshape(-1, len(x)).all(axis=0)]
    assert_allclose(traced(lambda x: interpolant(x), x), np.ravel(interpolant(x)), atol=1e-11)


@pytest.mark.parametrize("kind", ["previous", "next", "zero", "nearest", "nearest-up", "linear", "slinear", "cubic"])
@pytest.mark.parametrize("fill", [np.nan, 0, (7, 8), "extrapolate"])
def test_interp1d_on_its_knots(kind: str, fill: Any) -> None:
    table = interpolate.interp1d(KNOTS, VALUES, kind, bounds_error=False, fill_value=fill)
    assert_same_values(of_arguments, table, EVERYWHERE)


INTERPOLANTS = {
    "bounded": (interpolate.interp1d(KNOTS, VALUES, "previous"), INSIDE),
    "rows": (interpolate.interp1d(KNOTS, [VALUES, -KNOTS], "next"), INSIDE),
    "jump": (interpolate.interp1d([0, 1, 1, 4], [0, 1, 5, 2], fill_value="extrapolate"), EVERYWHERE),
    "np.interp": (lambda x: np.interp(x, [0, 1, 1, 4, 4], VALUES, 7, 8), EVERYWHERE),
    "pchip": (interpolate.PchipInterpolator(KNOTS, VALUES, extrapolate=False), INSIDE),
    "periodic": (interpolate.CubicSpline(KNOTS, VALUES, extrapolate="periodic"), EVERYWHERE),
    "falling": (interpolate.PPoly([VALUES[1:], VALUES[:-1]], KNOTS[::-1]), EVERYWHERE),
    "bernstein": (interpolate.BPoly([VALUES[1:], VALUES[:-1]], KNOTS), EVERYWHERE),
    "zeros outside": (interpolate.UnivariateSpline(KNOTS, VALUES, s=0, ext=1), EVERYWHERE),
    "slope": (lambda x: interpolate.make_interp_spline(KNOTS, VALUES, 1)(x, 1), EVERYWHERE),
}


@pytest.mark.parametrize("name", INTERPOLANTS)
def test_other_interpolants_on_their_knots(traced: Function, name: str) -> None:
    assert_same_values(traced, *INTERPOLANTS[name])


@pytest.mark.parametrize("kind, area", [("previous", 6.5), ("zero", 6.5), ("next", 4), ("nearest", 5.25)])
@pytest.mark.parametrize("span, fill", [((0, 4), {}), ((4, 0), {}), ((0, 5), {"bounds_error": False, "fill_value": 0})])
def test_a_run_may_start_and_end_on_a_knot(kind: str, area: float, span: Any, fill: Any) -> None:
    table = interpolate.interp1d(KNOTS, VALUES, kind, **fill)
    result = solve_ivp(lambda t, y: table(t), span, [0])
    assert result.success
    assert_allclose(result.y[0, -1], area * np.sign(span[1] - span[0]))

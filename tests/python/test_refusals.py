"""What cannot be traced is never solved in silence."""

import collections
import functools
import itertools
import math
import random

import numpy as np
import pytest
import scipy.integrate
from numpy.testing import assert_allclose
from scipy import interpolate, special

from grossone import TraceError, solve_ivp


def no_such_function(t, y):
    return special.j0(t) - y  # here


def the_same_in_math(t, y):
    return math.lgamma(1 + t) - y  # here


def a_solver_inside(t, y):
    return scipy.integrate.quad(np.cos, 0, t)[0] - y  # here


def eigenvalues(t, y):
    return np.linalg.eigvalsh(np.diag(y))  # here


def a_dict(t, y):
    return {0.0: 1}.get(t, 0) - y  # here


def a_swallowed_error(t, y):
    try:
        return special.gamma(1 + t) - y  # here
    except TypeError:
        return -y


def too_many_paths(t, y):
    return sum(1 if np.sin(k * t) > 0 else y[0] for k in range(1, 10))  # here


def an_endless_loop(t, y):
    while t > 0.25:  # here
        t = t - 0.25
    return t - y


def noise(t, y):
    return (random.random() < 1e-6) - y  # here


def a_test_of_types(t, y):  # here
    return -y if y.dtype == np.float64 or t < 0.5 else y


def a_brief_test_of_types(t, y):  # here
    return y if 0.51 < t < 0.513 and y.dtype == np.float64 else -y


def bits(t, y):
    return (int(4 * t) & 2) - y  # here


def hidden_memory(t, y, calls=itertools.count()):  # here
    return next(calls) * t - y


def clamped(t, y):  # here
    y[y < 0] = 0
    return -1


def scaled_through_a_view(t, y):  # here
    if t > 0.5:
        first = y[:1]
        first *= 2
    return -y


def clipped_in_place(t, y):  # here
    return -np.maximum(y, 0.5, out=y)


class Thermostat:
    heating = False

    def slope(self, t, y):  # here
        if y[0] < 0.5:
            self.heating = True
        elif y[0] > 2:
            self.heating = False
        return 3 * self.heating - y


def running_mean(t, y, recent=collections.deque([0.0], maxlen=1)):  # here
    before = recent[0]
    recent.append(y[0])
    return -(before + y) / 2


def integrator(t, y, state={"sum": 0.0}):  # here
    state["sum"] += 1e-30 * y[0]
    return state["sum"] - y


@pytest.mark.parametrize(
    "fun, problem",
    [
        (no_such_function, "no function 'j0'"),
        (the_same_in_math, "no function 'lgamma'"),
        (a_solver_inside, "plain number"),
        (eigenvalues, "not for a traced"),
        (a_dict, "dict"),
        (a_swallowed_error, "no function 'gamma'"),
        (too_many_paths, "more than 256 paths"),
        (an_endless_loop, "more than 256"),
        (noise, "random numbers"),
        (a_test_of_types, "on floats, but its trace"),
        (a_brief_test_of_types, "on floats, but its trace"),
        (bits, "only for the results of comparisons"),
        (hidden_memory, "on floats, but its trace"),
        (clamped, "assigns to its argument y"),
        (scaled_through_a_view, "assigns to its argument y"),
        (clipped_in_place, "assigns to its argument y"),
        (Thermostat().slope, "earlier calls, through 'heating'"),
        (running_mean, "earlier calls, through"),
        (integrator, "earlier calls, through"),
    ],
)
def test_a_refusal_has_the_problem_the_line_and_the_way_out(fun, problem):
    with pytest.raises(TraceError, match=problem) as caught:
        solve_ivp(fun, (0, 1), [1.0])
    *_, line, way_out = str(caught.value).splitlines()
    assert __file__ in line and line.endswith("# here") and way_out.endswith(".")


def test_an_event_cannot_set_a_switch_for_the_function():
    valve = {"open": 0}

    def opener(t, y):
        if t > 0.5:
            valve["open"] = 1
        return t - 0.5

    with pytest.raises(TraceError, match=r"fun depends on earlier calls of events\[0\], through 'valve'"):
        solve_ivp(lambda t, y: valve["open"], (0, 1), [0], events=opener)


def test_a_cache_is_refused():
    with pytest.raises(TraceError, match="cache"):
        solve_ivp(lambda t, y: functools.cache(abs)(t), (0, 1), [1.0])


def test_an_exception_is_raised_only_if_the_solution_takes_its_path():
    def drain(t, y):
        if y[0] < 0:
            raise ArithmeticError("the tank is empty")
        return [-1]

    assert_allclose(solve_ivp(drain, (0, 0.5), [1]).y[0, -1], 0.5)
    with pytest.raises(ArithmeticError, match="empty"):
        solve_ivp(drain, (0, 2), [1])


def test_a_table_ends_where_its_values_do():
    ramp = interpolate.interp1d([0, 1], [0, 1])
    assert_allclose(solve_ivp(lambda t, y: ramp(t), (0, 1), [0]).y[0, -1], 0.5)
    result = solve_ivp(lambda t, y: ramp(t), (0, 2), [0])
    assert not result.success and result.t[-1] == pytest.approx(1)


def test_a_log_is_harmless_but_gets_a_warning():
    log = []

    def logged(t, y):
        log.append(t)
        return y if t < 1 else -y

    with pytest.warns(UserWarning, match="'log' is changed"):
        assert_allclose(solve_ivp(logged, (0, 2), [1]).y[0, -1], 1, rtol=1e-8)
    assert all(type(t) is float for t in log)


def test_a_copy_of_y_may_be_changed():
    def drain(t, y):
        y = y.copy()
        y[y < 0] = 0
        z = np.nan_to_num(y)
        z += 1
        return -z

    assert_allclose(solve_ivp(drain, (0, 2), [1]).y[0, -1], math.log(2) - 2)


def test_an_index_beyond_the_samples_is_raised():
    samples = np.ones(300)
    with pytest.raises(IndexError, match="out of bounds"):
        solve_ivp(lambda t, y: samples[int(t)], (298, 301), [0])


def test_a_complex_slope_needs_a_complex_start():
    with pytest.raises(ValueError, match="y0 must be complex"):
        solve_ivp(lambda t, y: 1j * y, (0, 1), [1])

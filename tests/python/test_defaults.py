"""What a call without options gives, and how a process ends while it solves."""

import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from grossone import solve_ensemble, solve_ivp


@pytest.mark.parametrize("options", [{}, {"rtol": 1e-6}, {"method": "Radau"}])
def test_a_state_that_was_small_keeps_its_digits(options):
    result = solve_ivp(lambda t, y: (t - 10) * y, (0, 20), [1.0], **options)
    assert_allclose(result.y[0, -1], 1, rtol=1e-4 if "rtol" in options else 1e-6)


def test_a_failure_names_the_users_line_and_variable():
    def fun(t, y):
        return [1, np.sqrt(1 - t)]

    result = solve_ivp(fun, (0, 2), [0, 0])
    assert result.status == -1 and f"{__file__}:" in result.message and "np.sqrt(1 - t)" in result.message


def test_an_infinite_slope_is_called_one():
    result = solve_ivp(lambda t, y: [np.inf if t > 1 else 1.0], (0, 2), [0])
    assert result.message.startswith("at t = 1: the slope is an infinity or a NaN")


def test_parameters_that_differ_only_in_case():
    runs = solve_ensemble(lambda t, y, k, K: [k + 10 * K], (0, 1), [0], args=(0, 0), vary={"k": [1], "K": [2]})
    assert_allclose(runs[0].y[0, -1], 21)


@pytest.mark.parametrize(
    "call",
    [
        "solve_ivp(f, (0, 1e9), [0, 1], t_eval=[], args=(1,), max_steps=2**31 - 1)",
        "solve_ivp(f, (0, 1), [0, 1], args=(1,), dense_output=True).sol(0.5)",
        "solve_ensemble(f, (0, 9), [0, 1], args=(1,), vary={'w': range(999)})",
    ],
)
def test_the_process_ends_cleanly_while_daemon_threads_solve(call):
    script = f"""
import threading, time
from grossone import *
def f(t, y, w): return [w * y[1], -w * y[0]]
def work():
    while True: {call}
for _ in range(3): threading.Thread(target=work, daemon=True).start()
time.sleep(0.3)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, timeout=120)
    assert (done.returncode, done.stderr) == (0, "")


def test_results_that_the_first_release_pickled_still_open():
    runs = pickle.loads((Path(__file__).parents[1] / "data/stored/ensemble-1.pickle").read_bytes())
    assert_allclose(runs.y[:, 0, 0], np.exp([-1, -2]), rtol=1e-8)
    assert_allclose(runs[1].sol(0.25), np.exp(-0.5), rtol=1e-8)

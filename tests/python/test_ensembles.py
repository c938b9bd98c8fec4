"""Grids of values, against closed forms."""

import signal
import threading

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from grossone import TraceError, solve_ensemble


def decay(t, y, k):
    return -k * y


@pytest.mark.parametrize("kind", ["function", "file"])
def test_members_come_in_the_grids_order(kind, tmp_path):
    path = tmp_path / "decay.ode"
    path.write_text("par k=1\nx'=-k*x\n")
    fun, name, options = (
        (decay, "y0[0]", {"args": (1,)}) if kind == "function" else (path, "x0", {"parameters": {"k": 9}})
    )
    calls = []
    vary = {"k": np.linspace(0, 2, 5), name: [1, 2, 3]}
    runs = solve_ensemble(
        fun,
        (0, 1),
        [7],
        t_eval=[0.5, 1],
        vary=vary,
        sensitivity="k",
        threads=3,
        progress=lambda *done: calls.append(done),
        **options,
    )
    k, x0 = np.repeat(vary["k"], 3), np.tile(vary[name], 5)
    assert runs.shape == (5, 3) and runs.success.all() and runs[4].varied == {"k": 0.5, name: 2}
    assert_array_equal([runs.varied["k"], runs.varied[name]], [k, x0])
    assert_allclose(runs.y[:, 0], x0[:, None] * np.exp(-np.outer(k, runs.t)), rtol=1e-8)
    assert_allclose([run.sensitivity[0, 0, -1] for run in runs], -x0 * np.exp(-k), rtol=1e-7)
    assert calls == [(done, 15) for done in range(1, 16)]


def test_engines_threads_and_shards_change_no_bit(engine):
    def ends(**options):
        return solve_ensemble(
            decay, (0, 1), [1], t_eval=[1], args=(1,), vary={"k": [0.1, 0.2, 0.3, 0.4]}, rtol=1e-5, **options
        ).y

    assert_array_equal(ends(engine=engine, threads=2, shard="2/2"), ends(threads=1)[1::2])
    assert len(ends(shard="5/5")) == 0


def test_a_member_that_fails_is_reported_and_the_rest_go_on():
    with pytest.warns(RuntimeWarning, match=r"1 of 3 members failed. The first has y0\[0\]=2.0: .*blows up"):
        runs = solve_ensemble(lambda t, y: y**2, (0, 1), [0], t_eval=[0.25, 1], vary={"y0[0]": [0.5, 2, -1]})
    assert_array_equal(runs.success, [True, False, True])
    assert_allclose(runs.y[:, 0], [[4 / 7, 1], [4, np.nan], [-0.8, -0.5]], rtol=1e-7)


def test_an_exception_fails_only_the_members_that_reach_it():
    def fun(t, y, k):
        if k < 0:
            raise ValueError("a negative rate")
        return -k * y

    with pytest.warns(RuntimeWarning, match="a negative rate"):
        runs = solve_ensemble(fun, (0, 1), [1], args=(1,), vary={"k": [-1, 1]})
    assert [run.status for run in runs] == [-1, 0]


def test_a_value_that_a_file_cannot_start_from(tmp_path):
    path = tmp_path / "root.ode"
    path.write_text("par a=1\nx'=1\nx(0)=sqrt(a)\n@ total=1, dt=1, xppaut=0\n")
    with pytest.warns(RuntimeWarning, match="a=-1.0: .*square root"):
        runs = solve_ensemble(path, vary={"a": [-1, 4]}, dense_output=True)
    assert_allclose(runs.y[:, 0], [[np.nan, np.nan], [2, 3]])


def test_each_member_has_its_own_events_and_dense_output():
    def ground(t, y, g):
        return y[0]

    ground.terminal = True
    runs = solve_ensemble(
        lambda t, y, g: [y[1], -g],
        (0, np.inf),
        [1, 0],
        events=ground,
        args=(1,),
        dense_output=True,
        vary={"g": [0.02, 2, 8]},
    )
    assert_allclose([run.t_events[0][0] for run in runs], [10, 1, 0.5])
    assert_allclose([run.sol(0.5)[0] for run in runs], [0.9975, 0.75, 0], atol=1e-14)
    with pytest.raises(ValueError, match="t_eval"):
        _ = runs.y


def test_the_trace_is_checked_with_the_members_values():
    with pytest.raises(TraceError, match="on floats"):
        solve_ensemble(
            lambda t, y, k: -y if k < 2 or y.dtype == np.float64 else y, (0, 1), [1], args=(1,), vary={"k": [1, 3]}
        )


@pytest.mark.parametrize(
    "options, problem",
    [
        ({"vary": {}}, "at least one name"),
        ({"vary": {"c": [1]}}, "names no"),
        ({"vary": {"k": []}}, "finite real numbers"),
        ({"vary": {"k": [np.nan]}}, "finite real numbers"),
        ({"vary": {"y0": [1]}}, "single numbers"),
        ({"vary": {"k": [1], "args[0]": [1]}}, "twice"),
        ({"shard": "0/2"}, "I/N"),
        ({"threads": 0}, "positive"),
        ({"engine": "slow"}, "no engine"),
    ],
)
def test_a_mistake(options, problem):
    with pytest.raises(ValueError, match=problem):
        solve_ensemble(decay, (0, 1), [1, 2], args=(1,), **{"vary": {"k": [1]}, **options})


def test_an_interrupt_ends_every_thread():
    before = threading.active_count()

    def interrupt(done, count):
        signal.default_int_handler(signal.SIGINT, None)

    # Every member but the first would take many minutes.
    with pytest.raises(KeyboardInterrupt):
        solve_ensemble(
            lambda t, y, w: [w * y[1], -w * y[0]],
            (0, 1),
            [0, 1],
            t_eval=[],
            args=(1,),
            vary={"w": [1, 1e9, 2e9, 3e9]},
            threads=3,
            progress=interrupt,
            max_steps=2**31 - 1,
        )
    assert threading.active_count() == before

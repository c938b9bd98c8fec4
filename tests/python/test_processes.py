"""What surrounds a program: its locale, its own modules, and forks."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import grossone


def output_of(script: str, folder: Path, **environment: str) -> str:
    (folder / "main.py").write_text(script)
    environment["PYTHONPATH"] = str(Path(grossone.__file__).parents[1])
    command = [sys.executable, folder / "main.py"]
    return subprocess.check_output(command, env={**os.environ, **environment}, text=True, timeout=300)


def test_numbers_have_a_point_in_every_locale(tmp_path: Path) -> None:
    subprocess.run(["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8"], check=True)
    script = """
import locale
from grossone import G, Number, using
locale.setlocale(locale.LC_ALL, "de_DE.UTF-8")
assert locale.str(0.5) == "0,5"
print(2.5**G)
with using(machine="quad"):
    print(G / 2, Number("1234.5"), Number("-1.25e-7"), Number("0.00125"), Number("1.5e40"), Number("1200"))
"""
    printed = output_of(script, tmp_path, LOCPATH=str(tmp_path))
    assert printed == "2.5^G\n0.5*G 1234.5 -1.25e-07 0.00125 1.5e+40 1200\n"


@pytest.mark.parametrize("name", ["wave", "sched", "cmath"])
def test_a_users_module_may_have_the_name_of_one_of_pythons(tmp_path: Path, name: str) -> None:
    (tmp_path / "model.py").write_text("""
import math

class Drive:
    def at(self, t):
        return math.cos(t)

def slope(t, y, drive=Drive()):
    return drive.at(t)

def refused(t, y):
    return math.lgamma(1 + t)
""")
    script = f"""
import importlib.util, math, sys
from grossone import TraceError, solve_ivp
spec = importlib.util.spec_from_file_location("{name}", "{tmp_path}/model.py")
model = sys.modules["{name}"] = importlib.util.module_from_spec(spec)
spec.loader.exec_module(model)
print(round(solve_ivp(lambda t, y: model.slope(t, y), (0, math.pi / 2), [0]).y[0, -1], 6))
try:
    solve_ivp(model.refused, (0, 1), [0])
except TraceError as error:
    print(error)
"""
    printed = output_of(script, tmp_path)
    assert printed.startswith("1.0\n") and "model.py:12: return math.lgamma" in printed


def test_a_child_can_solve_though_its_parent_was_tracing(tmp_path: Path) -> None:
    script = """
import math, os, signal, threading
from grossone import solve_ivp
tracing, forked = threading.Event(), threading.Event()

def slow(t, y):
    tracing.set()
    forked.wait()
    return math.cos(t)

thread = threading.Thread(target=solve_ivp, args=(slow, (0, 1), [0]))
thread.start()
tracing.wait()
if os.fork() == 0:
    signal.alarm(100)
    print(type(math).__name__, solve_ivp(lambda t, y: 2, (0, 1), [0]).y[0, -1], flush=True)
    os._exit(0)
forked.set()
thread.join()
os.wait()
"""
    assert output_of(script, tmp_path) == "module 2.0\n"

"""grossone.run, on programs whose outputs follow from algebra."""

import _thread
import pickle
import threading

import pytest

import grossone
from grossone import G, InputError, Number, ProgramError

START = "#include <grossone/kernel.hpp>\nusing namespace grossone::kernel;\n"
SQUARE = START + "int main() {\n  out((G + 1) * (G + 1));\n  iout(-7);\n}\n"
ENDLESS = START + "int main() {\n  for (Record x = 0;; x = 1 - x) {}\n}\n"


def test_outputs_are_numbers_and_ints():
    done = grossone.run(SQUARE)
    assert done.outputs == [G**2 + 2 * G + 1, -7]
    assert [type(output) for output in done.outputs] == [Number, int]
    assert list(done.counters) == ["instructions"]


def test_a_timed_engine_counts_cycles():
    done = grossone.run(SQUARE, engine="cycle")
    assert done.outputs == [G**2 + 2 * G + 1, -7]
    assert done.counters["cycles"] > done.counters["instructions"] > 0


def test_an_output_keeps_the_digits_and_the_horizon_of_its_machine():
    source = START + "int main() {\n  out(Record(1) / 3);\n  out(1 / (1 - 1 / G));\n}\n"
    third, series = grossone.run(source, machine="small").outputs
    assert float(third) == 11184811 / 2**25
    assert series.horizon == G**-8
    assert str(grossone.run(source, machine="quad").outputs[0]).startswith("0." + "3" * 33)


def test_files_and_assembly(tmp_path):
    (tmp_path / "two.hpp").write_text("constexpr int kTwo = 2;\n")
    path = tmp_path / "main.cpp"
    path.write_text(START + '#include "two.hpp"\nint main() { out(kTwo * G); }\n')
    assert grossone.run(path).outputs == grossone.run(str(path)).outputs == [2 * G]
    assert grossone.run("ld r1, =3G\nout r1\nhalt").outputs == [3 * G]


def test_a_file_outside_the_folder_needs_leave(tmp_path):
    (tmp_path / "two.hpp").write_text("constexpr int kTwo = 2;\n")
    (tmp_path / "inner").mkdir()
    path = tmp_path / "inner/main.cpp"
    path.write_text(START + '#include "../two.hpp"\nint main() { iout(kTwo); }\n')
    with pytest.raises(InputError, match="leads outside"):
        grossone.run(path)
    assert grossone.run(path, allow_outside=True).outputs == [2]


def test_bad_input(tmp_path):
    with pytest.raises(InputError, match="<text>:3:17: device C.. has no pointers"):
        grossone.run(START + "int main() { int* p; }")
    with pytest.raises(InputError, match="absent.cpp"):
        grossone.run(tmp_path / "absent.cpp")
    with pytest.raises(InputError, match="max_instructions"):
        grossone.run(SQUARE, max_instructions=-1)


def test_a_trap_names_the_line_and_keeps_the_outputs():
    with pytest.raises(ProgramError, match=r"(?s)not real.*<text>:5: out\(sqrt\(-G\)\);") as raised:
        grossone.run(START + "int main() {\n  out(G);\n  out(sqrt(-G));\n}\n")
    assert pickle.loads(pickle.dumps(raised.value)).result.outputs == [G]


def test_a_budget_ends_a_run():
    with pytest.raises(ProgramError, match="budget") as raised:
        grossone.run(ENDLESS, max_instructions=1000)
    assert raised.value.result.counters["instructions"] == 1000


def test_another_thread_can_interrupt_a_run():
    with pytest.raises(KeyboardInterrupt):
        threading.Timer(0.3, _thread.interrupt_main).start()
        grossone.run(ENDLESS)

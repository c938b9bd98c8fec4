"""What a model's file may reach."""

from pathlib import Path

import pytest

import grossone


def test_a_table_outside_the_folder_needs_the_option(tmp_path: Path) -> None:
    (tmp_path / "f.csv").write_text("x,y\n0,2\n1,4\n")
    model = tmp_path / "download" / "model.ode"
    model.parent.mkdir()
    model.write_text("table f ../f.csv\nx'=f(t)\n")
    assert grossone.solve_ivp(model, (0, 1), allow_outside=True).y[0, -1] == pytest.approx(3)
    with pytest.raises(ValueError, match="outside the folder"):
        grossone.solve_ivp(model, (0, 1))

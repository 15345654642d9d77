"""A program written against the first release keeps working."""

import json
import math
import runpy
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent


def test_a_program_of_the_first_release_runs(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["program", str(HERE / "format-1")])
    runpy.run_path(str(HERE / "program_format_1.py"), run_name="__main__")
    found = json.loads(capsys.readouterr().out.splitlines()[-1])
    assert found["complete"] and found["feasible"] and found["passes"]
    assert (found["rows"], found["names"], found["problems"]) == ([3, 0], [0, 0], 1)
    assert found["trains"][0] == "planetary"
    assert found["named"] == ["pair", "planetary", "star"]
    assert found["ratios"] == pytest.approx([5] * len(found["ratios"]), rel=0.0401)
    assert found["safeties"][0] == found["safeties"][1]
    assert {"sigma_h0_mpa", "k_h_beta", "y_f", "contact_safety", "given"} <= set(found["mesh"])
    assert "ISO 6336:2006" in found["sheet"]
    discs = math.pi / 4 * 7850 * 0.03 * (0.06**2 + 0.12**2)
    assert found["pair"] == pytest.approx([-2, discs])

"""Files as the second release stored them. They are never regenerated."""

import csv
import json
import math
import shutil
from pathlib import Path

import pytest

from gearfront import load_result, load_study, rate, run
from optimizer.inputs.front import read_front
from optimizer.inputs.study import study_from_data

RUNS = [("study.toml", "results"), ("motor-study.toml", "motor-results")]


@pytest.fixture
def stored(tmp_path):
    return Path(shutil.copytree(Path(__file__).parent / "format-2", tmp_path / "stored"))


def rows_of(path):
    with path.open(encoding="utf-8") as stream:
        return list(csv.DictReader(stream))


@pytest.mark.parametrize(("study", "folder"), RUNS)
def test_a_study_still_gives_every_column_and_key(stored, study, folder):
    result = run(stored / study)
    record = json.loads((stored / folder / "run.json").read_text(encoding="utf-8"))
    for table, name in ((result.front, "pareto.csv"), (result.shortlist, "shortlist.csv")):
        columns = list(rows_of(stored / folder / name)[0])
        assert [column for column in table if column in columns] == columns
    assert set(record) - {"files"} <= set(result.record)
    again = study_from_data(record["study"], "run.json")
    assert again.alternatives == load_study(stored / study).alternatives


@pytest.mark.parametrize("name", ["pareto.csv", "pareto.xlsx", "pareto-semicolon.csv"])
def test_a_front_opens_whole(stored, name):
    front, rows = read_front(stored / "results" / name), rows_of(stored / "results" / "pareto.csv")
    assert list(front) == list(rows[0])
    assert list(front["design"]) == [row["design"] for row in rows]
    assert list(front["backlash_arcmin"]) == pytest.approx(
        [float(row["backlash_arcmin"]) for row in rows], rel=1e-14
    )


@pytest.mark.parametrize("folder", ["results", "motor-results"])
def test_a_shortlisted_row_is_picked_without_its_data_files_and_keeps_its_id(stored, folder):
    for name in ("log.txt", "motion.csv", "curve.csv"):
        (stored / name).unlink()
    result = load_result(stored / folder)
    ids = [row["design"] for row in rows_of(stored / folder / "shortlist.csv")]
    assert [rate(result.pick(design))["design"] for design in ids] == ids


@pytest.mark.parametrize("name", ["design.toml", "motor-design.toml"])
def test_a_picked_design_keeps_its_id(stored, name):
    assert f'"{rate(stored / name)["design"]}"' in (stored / name).read_text(encoding="utf-8")


def test_stated_parts_and_units_keep_their_meaning(stored):
    rated = rate(stored / "stated-design.toml")
    parts = {part["name"]: part for part in rated["parts"]}
    assert sum(parts[f"s1_housing_{half}"]["mass_kg"] for half in (1, 2)) == pytest.approx(1.2)
    assert parts["s1_carrier_shaft"]["outer_diameter_mm"] == pytest.approx(30)
    assert parts["s1_sun_bearing_1"]["capacity_n"] == 9950
    assert parts["s1_sun"]["length_mm"] == pytest.approx(0.875 * 25.4)
    assert rated["s1_module_mm"] == pytest.approx(25.4 / 16)
    speed = 300 * (1 + 91 / 23) * math.pi / 30
    assert rated["input_torque_nm"] == pytest.approx(3 * 745.69987 / speed)
    assert "AGMA 2101" in rated.sheet


def test_a_plastic_of_ones_own_and_durations_keep_their_meaning(stored):
    rated = rate(stored / "plastic-design.toml")
    pinion, ring = rated["stages"][0]["gears"]
    assert (pinion["treatment"], pinion["bending_limit_mpa"]) == ("plastic", 40)
    assert ring["material"] == "PA12-printed"
    rows = [(row["input_torque_nm"], row["time_share"]) for row in rated["duty"]["spectrum"]]
    assert rows == [pytest.approx((0.3, 0.75)), pytest.approx((-0.1, 0.25))]


@pytest.mark.parametrize("method", ["exact", "nsga2"])
def test_a_checkpoint_resumes(stored, method):
    study = load_study(stored / "study.toml")
    resumed = run(study, method=method, checkpoint=stored / f"{method}.npz", resume=True)
    assert resumed.front.equals(run(study, method=method).front)

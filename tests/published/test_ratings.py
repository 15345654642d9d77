"""Published ratings, through design files and `gearfront rate --json`.

The figures and their sources are in optimizer/validation/ratings.toml.
"""

import json

import numpy as np
import pytest
import tomli_w

from optimizer.validation.ratings import case_comparisons, rating_cases

CASES = {case["source"]: case for case in rating_cases()}


def figures(record, key):
    return np.ravel([mesh[key] for mesh in record["stages"][0]["meshes"]]).tolist()


def published(source, key):
    return [float(text) for text in CASES[source]["published"][key].split()]


def test_iso_example_1(gearfront, studies):
    outcome = gearfront("rate", studies / "designs/iso-6336-30-example1.toml", "--json")
    record, source = json.loads(outcome.out), "ISO/TR 6336-30 ex. 1"
    assert outcome.status == 0
    for key in CASES[source]["published"]:
        assert figures(record, key) == pytest.approx(published(source, key), rel=1e-3), key
    assert figures(record, "contact_safety") == pytest.approx([1.02853, 1.08696], rel=5e-3)


def test_iso_example_1_with_unrounded_tips(gearfront, studies, tmp_path):
    lines = (studies / "designs/iso-6336-30-example1.toml").read_text("utf-8").splitlines()
    path = tmp_path / "design.toml"
    path.write_text("\n".join(line for line in lines if "tip_diameter" not in line), "utf-8")
    record = json.loads(gearfront("rate", path, "--json").out)
    assert figures(record, "sigma_h0_mpa") == pytest.approx([1206.484], rel=1e-5)


def test_nrel_stage_1(gearfront, studies):
    outcome = gearfront("rate", studies / "designs/nrel-5mw-stage1.toml", "--json")
    record = json.loads(outcome.out)
    for key, expected, tolerance in (
        ("sigma_h0_mpa", [759.92, 588.62], 0.001),
        ("sigma_f0_mpa", [113.46, 108.94, 95.70, 95.32], 0.005),
        ("contact_safety", [1.37, 1.41, 1.80, 0.96], 0.02),
        ("bending_safety", [3.33, 2.48, 2.71, 2.79], 0.02),
        ("loss_kw", [9.272, 8.986], 0.15),
        ("load_cycles", [1124.7e6, 419.0e6, 419.0e6, 381.6e6], 0.001),
    ):
        assert figures(record, key) == pytest.approx(expected, rel=tolerance), key
    assert (outcome.status, record["passes"]) == (1, False)
    (broken,) = (c for c in record["limits"] if not c["passes"] and not c["advisory"])
    assert broken["name"] == "min_contact_safety"
    assert broken["where"] == ["stage 1 ring against the planet"]


@pytest.mark.parametrize("source", CASES)
def test_every_published_figure(gearfront, tmp_path, source):
    case, path = CASES[source], tmp_path / "design.toml"
    path.write_text(tomli_w.dumps(case["design"]), "utf-8")
    record = json.loads(gearfront("rate", path, "--json").out)
    assert [row for row in case_comparisons(case, record) if not row.agrees] == []

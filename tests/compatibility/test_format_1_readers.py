"""Files of format 1 stay readable, however they were saved. Never regenerate the fixtures."""

import math
from pathlib import Path

import pytest

from optimizer import load_design, load_study
from optimizer.decision.saved_run import SavedRun
from optimizer.inputs.front import read_front
from optimizer.inputs.lumped import lumped_from_data
from optimizer.inputs.reading.document import read_document
from optimizer.inputs.spectra import load_reference

FOLDER = Path(__file__).parent / "format-1" / "readers"


def test_study():
    study = load_study(FOLDER / "study.toml")
    duty = study.conditions.duty
    assert [train.name for train in study.trains] == ["planetary", "star"]
    assert (duty.input_speed, duty.peak_torque) == pytest.approx((50 * math.pi, 90))
    assert [case.torque for case in duty.spectrum] == [40, 60]
    assert [point.study.conditions.duty.life / 3600 for point in study.sweep] == [5000, 10000]


def test_design():
    (stage,) = load_design(FOLDER / "design.toml").gearbox.stages
    assert (stage.teeth["ring"][0], stage.centre_distance[0]) == pytest.approx((56, 0.863))


def test_results():
    front = read_front(FOLDER / "results/pareto.csv")
    assert (front["ratio"] == 1 + front["s1_z_ring"] / front["s1_z_sun"]).all()
    run = SavedRun.load(FOLDER / "results")
    assert run.study.conditions == load_study(FOLDER / "study.toml").conditions


@pytest.mark.parametrize("name", ["planetary-model.toml", "torsional-model.toml"])
def test_lumped_models(write, saved_as, name):
    clean = lumped_from_data(read_document(FOLDER / name), name)
    shouted = (FOLDER / name).read_text().upper().replace("PLANETS = 3", 'planets = "3.0"')
    assert clean.planets == 3
    assert lumped_from_data(read_document(write(saved_as(shouted))), name) == clean


@pytest.mark.parametrize("german", [False, True])
def test_measured_spectra(write, saved_as, german):
    text = (FOLDER / "measured.csv").read_text()
    if german:
        text = "Einlauf\n\n" + text.upper().replace(",", ";").replace(".", ",") + ";\n"
    spectrum = load_reference(write(saved_as(text), "m.csv"), None, [])
    assert spectrum.frequency.tolist() == [100, 200.5, 1500]
    assert spectrum.amplitude.tolist() == [0.25, 1.5, 0.125]

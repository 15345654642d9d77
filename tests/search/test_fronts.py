"""Every row of a front, checked from its own columns."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from optimizer import run_study
from problems.gears import series


def check_rows(front, ratio, tolerance):
    assert front["design"].is_unique
    assert front["inertia_kg_m2"].is_monotonic_increasing
    assert (abs(front["ratio"].abs() / ratio - 1) <= tolerance + 1e-9).all()
    assert (front["contact_safety"] >= 1.1).all() and (front["bending_safety"] >= 1.5).all()
    assert front["efficiency"].between(0.9, 1).all() and (front["reverse_efficiency"] > 0).all()
    assert front["s1_module_mm"].isin(series.MODULES_FIRST).all()
    assert front["s1_psi_ba"].isin(series.PSI_BA).all()
    width = front["s1_psi_ba"] * front["s1_centre_distance_mm"]
    assert front["s1_face_width_mm"].to_numpy() == pytest.approx(width.to_numpy(), rel=1e-10)
    costs = front[["inertia_kg_m2", "mass_kg", "efficiency", "frequency_hz"]].to_numpy() * [
        1,
        1,
        -1,
        -1,
    ]
    for row in costs:
        assert not np.any(np.all(costs <= row, axis=1) & np.any(costs < row, axis=1))


@settings(max_examples=12)
@given(
    train=st.sampled_from(["planetary", "star"]),
    ratio=st.floats(3.2, 8),
    torque=st.floats(0, 5),
    helix=st.sampled_from([0, 12]),
)
def test_every_planetary_row_assembles_and_meets_its_limits(study, train, ratio, torque, helix):
    duty = {"input_torque_nm": 10**torque, "input_speed_rpm": 300, "ratio_tolerance": 0.02}
    front = run_study(study(train, ratio, duty, space={"helix_deg": helix})).front
    assert len(front)
    check_rows(front, ratio, 0.02)
    sun, planet, ring, count = (
        front[f"s1_{key}"].to_numpy() for key in ("z_sun", "z_planet", "z_ring", "planets")
    )
    module, centre = front["s1_module_mm"].to_numpy(), front["s1_centre_distance_mm"].to_numpy()
    transverse = module / math.cos(math.radians(helix))
    assert np.all(ring == sun + 2 * planet) and np.all((sun + ring) % count == 0)
    assert centre == pytest.approx(transverse * (sun + planet) / 2)
    assert np.all(2 * centre * np.sin(np.pi / count) > transverse * planet + 2 * module)
    assert np.all(np.minimum(sun, planet) >= 17)
    expected = 1 + ring / sun if train == "planetary" else -ring / sun
    assert front["ratio"].to_numpy() == pytest.approx(expected)


@pytest.mark.parametrize(
    ("helix", "low", "high"), [(0, 0.125, 0.25), (12, 0.25, 0.5), (30, 0.5, 1)]
)
def test_a_pair_has_its_forms_widths_and_the_closed_form_mass(study, helix, low, high):
    front = run_study(study("pair", 3.15, space={"helix_deg": helix})).front
    check_rows(front, 3.15, 0.025)
    assert front["s1_psi_ba"].between(low, high).all()
    module = front["s1_module_mm"] * 1e-3 / math.cos(math.radians(helix))
    constant = math.pi * 7850 * front["s1_psi_ba"] * module**3 / 8
    first, second = front["s1_z_pinion"], front["s1_z_wheel"]
    mass = constant * ((1 + second / first) * first**3 + (1 + first / second) * second**3)
    assert front["mass_kg"].to_numpy() == pytest.approx(mass.to_numpy(), rel=1e-12)


@pytest.mark.parametrize("train", ["pair", "planetary", "star"])
@pytest.mark.parametrize(("torque", "speed"), [(1, 5000), (1e3, 1500), (1e6, 50)])
@pytest.mark.parametrize("end", ["input", "output"])
def test_the_defaults_follow_the_load(study, train, torque, speed, end):
    duty = {f"{end}_torque_nm": torque, "input_speed_rpm": speed}
    assert len(run_study(study(train, 4, duty)).front) > 3


@pytest.mark.parametrize("train", ["pair", "planetary", "closed-differential"])
def test_a_ratio_below_one_steps_up(study, train):
    ratio = 1 / 20 if train == "closed-differential" else 1 / 4
    duty = {"input_torque_nm": 500, "input_speed_rpm": 50}
    front = run_study(study(train, ratio, duty, space={"teeth": [18, 24, 30, 36, 72]})).front
    assert len(front)
    assert front["ratio"].abs().to_numpy() == pytest.approx(ratio, rel=0.041)
    assert (front["output_torque_nm"] < 500 * ratio * 1.041).all()


def test_competing_trains_share_one_front(study):
    trains = ["planetary", "star", "pair", "coaxial-2aa-19"]
    space = {"teeth": [18, 21, 24, 27, 30, 36, 72], "module_mm": [1, 1.5, 2], "psi_ba": [0.25, 0.4]}
    result = run_study(study(trains, 4, space=space))
    check_rows(result.front, 4, 0.025)
    alone = [
        run_study(study(train, 4, space=space | {"material": "18CrNiMo7-6"}))
        for train in trains[:3]
    ]
    assert set(result.front["design"]) <= {d for r in alone for d in r.front["design"]}
    verdicts = {train["train"]: train["verdict"] for train in result.record["trains"]}
    assert "circulate power" in verdicts["coaxial-2aa-19"]
    assert result.front["s1_z_sun"].isna().equals(result.front["train"] == "pair")


def test_a_flywheel_study_starts_with_the_lightest_gears_that_will_do(study):
    front = run_study(
        study("pair", 3, flywheel={"energy_swing_j": 50, "speed_fluctuation": 0.05})
    ).front
    assert (front["inertia_kg_m2"] >= 50 / (0.05 * (1000 * math.pi / 30) ** 2)).all()
    assert len(front) and front["mass_kg"].is_monotonic_increasing


def test_a_sweep_is_its_points_one_after_another(study):
    result = run_study(study("planetary", 5, sweep={"ratio": [4, 40, 6]}))
    assert [point["designs"] > 0 for point in result.record["sweep"]] == [True, False, True]
    for ratio in (4, 6):
        part = result.front[result.front["sweep_ratio"] == ratio].drop(columns="sweep_ratio")
        assert part.reset_index(drop=True).equals(run_study(study("planetary", ratio)).front)

"""The larger example studies, on a small budget. The benchmarks run them in full."""

from dataclasses import replace

import pytest

from optimizer import load_study, run_study


@pytest.fixture
def brief(studies):
    def run(name):
        study = load_study(studies / f"{name}.toml")
        search = replace(study.search, method="nsga2", population=200, generations=8)
        return run_study(replace(study, search=search))

    return run


def test_the_hoist_compares_four_trains(brief):
    result = brief("hoist")
    assert {"closed-differential", "planetary+planetary"} <= set(result.front["train"])
    assert result.front["ratio"].abs().between(26 * 0.98, 26 * 1.02).all()
    assert (result.front["static_bending_safety"] >= 1.25).all()
    assert len(result.record["trains"]) == 4


def test_the_propeller_drive_shares_its_torque_within_the_limit(brief):
    front = brief("coaxial-propeller").front
    first, second = front["output1_torque_nm"], front["output2_torque_nm"]
    assert len(front) and (abs(first / second - 1) <= 0.2 + 1e-12).all()
    delivered = front["input_torque_nm"] * front["ratio"] * front["efficiency"]
    assert (first + second).to_numpy() == pytest.approx(delivered.to_numpy())


def test_the_self_braking_actuator_holds_its_load(studies):
    front = run_study(load_study(studies / "self-braking-actuator.toml")).front
    assert len(front) and (front["reverse_efficiency"] == 0).all()
    assert front["efficiency"].between(0.2, 0.6).all()


def test_the_flywheel_pair_has_the_inertia_that_its_swing_needs(studies):
    front = run_study(load_study(studies / "flywheel-pair.toml")).front
    assert len(front) and (front["inertia_kg_m2"] >= 60 / (0.05 * 151.8436**2)).all()

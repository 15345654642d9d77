"""`modes`, `response` and `run-in`, as a user runs them."""

import csv
import json
import math

import pytest

from optimizer.inputs.vibration.subject import load_subject

DESIGN, RABA = "designs/wheel-reducer.toml", "models/raba-wheel-reducer.toml"
TEN_MASS = "models/ten-mass.toml"


@pytest.fixture
def command(gearfront, studies, tmp_path):
    def run(name, file, *options):
        return gearfront(name, studies / file, *options, "--out", tmp_path / "out")

    return run


@pytest.fixture
def undrawn(monkeypatch):
    """Drawing takes most of a command's time, and one test of each command covers it."""
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda *_, **__: None)


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8").splitlines()))


def test_modes_of_a_design(command, gearfront, studies, tmp_path):
    outcome = command("modes", DESIGN, "--json", "--shapes", 2)
    record, rated = (
        json.loads(outcome.out),
        json.loads(gearfront("rate", studies / DESIGN, "--json").out),
    )
    assert outcome.status == 0
    assert record["frequency_hz"] == rated["frequency_hz"]
    found = record["frequencies_hz"]
    assert (len(found), found[0], found) == (18, 0, sorted(found))
    assert found[1] == pytest.approx(rated["frequency_hz"], rel=1e-9)
    orders = {source["name"]: source["order"] for source in record["campbell"]["excitations"]}
    assert orders["s1 mesh ×2"] == pytest.approx(2 * 24 * 90 / 114)
    assert orders["s1 planet-pass"] == pytest.approx(3 * 24 / 114)
    ratios = [25 * order / hertz for order in orders.values() for hertz in found[1:]]
    assert record["resonance_margin"] == pytest.approx(min(abs(ratio - 1) for ratio in ratios))
    speeds = sorted({1500 / ratio for ratio in ratios if 1500 / ratio <= 2000})
    listed = [float(row["speed_rpm"]) for row in rows(tmp_path / "out/crossings.csv")]
    assert listed == pytest.approx(speeds)
    assert (tmp_path / "out/campbell.png").read_bytes().startswith(b"\x89PNG")


def test_the_study_keeps_its_margin_and_modes_repeats_its_frequency(
    command, gearfront, tmp_path, undrawn
):
    assert command("run", "wheel-reducer.toml").status == 0
    front = rows(tmp_path / "out/pareto.csv")
    assert min(float(row["resonance_margin"]) for row in front) >= 0.05
    gearfront("pick", tmp_path / "out", "--design", front[0]["design"], "-o", tmp_path / "d.toml")
    record = json.loads(gearfront("modes", tmp_path / "d.toml", "--json").out)
    assert record["frequency_hz"] == float(front[0]["frequency_hz"])


def test_derived_parameters_read_back_as_a_lumped_model(command, tmp_path, undrawn):
    outcome = command("modes", "designs/nrel-5mw-stage1.toml", "--parameters", "--json")
    again = load_subject(tmp_path / "out/lumped.toml").modes
    expected = [mode["frequency_hz"] for mode in json.loads(outcome.out)["modes"]]
    assert [mode.hertz for mode in again] == pytest.approx(expected, rel=1e-9)


def test_a_broken_margin_exits_1_and_a_name_stays_text(gearfront, studies, tmp_path, undrawn):
    text = (studies / DESIGN).read_text().replace("margin = 0.05", "margin = 0.5")
    (tmp_path / "d.toml").write_text(text.replace("Wheel reducer", "[red] $x_1 =1+1"))
    outcome = gearfront("modes", tmp_path / "d.toml")
    assert outcome.status == 1
    assert outcome.out.startswith("[red] $x_1 =1+1: ") and "min_resonance_margin" in outcome.out
    assert (tmp_path / "d-modes/modes.csv").exists()


def test_a_sweep_finds_the_cracked_ring(command, undrawn):
    outcome = command("modes", RABA, "--sweep", "ring.torsion_n_per_m=1e5:1e7:3", "--json")
    points = json.loads(outcome.out)["sweep"]["points"]
    lowest = [2 * math.pi * point["frequency_hz"] for point in points[:2]]
    assert lowest == pytest.approx([190, 337], rel=0.004)


def test_a_sweep_goes_on_past_planet_counts_that_do_not_assemble(command, undrawn):
    points = json.loads(command("modes", DESIGN, "--sweep", "planets=2:4", "--json").out)["sweep"][
        "points"
    ]
    assert ["problem" in point for point in points] == [False, False, True]  # 114/4 is not whole


def test_response_of_a_design_to_every_kind_of_input(command, tmp_path):
    options = ("--harmonic-um", "2,2,2", "--tolerance-um", 8, "--samples", 200, "--damping", "3 %")
    outcome = command("response", DESIGN, *options, "--load-ripple-nm", 20, "--json")
    record = json.loads(outcome.out)
    assert outcome.status == 0
    base_radius = 0.048 * math.cos(math.radians(20))
    assert record["meshes"][0]["mean_n"] == pytest.approx(1000 / 3 / base_radius)
    assert record["inputs"]["harmonics"][0]["order"] == pytest.approx(90 / 114)
    sharing = sorted(float(row["load_sharing"]) for row in rows(tmp_path / "out/random.csv"))
    assert record["random"]["load_sharing"] == [sharing[rank - 1] for rank in (10, 100, 190, 198)]


def test_an_invalid_response_leaves_no_result_behind(command, tmp_path, undrawn):
    assert "1.0562" in command("response", TEN_MASS).out
    (tmp_path / "out/random.csv").write_text("mine")
    for options, problem in (
        (("--harmonic-rad", "1e-5", "--speed-rpm", 1001.9 * 30 / math.pi), "Undamped resonance"),
        (("--interference-rad", "-0.02"), "Contact is lost"),
    ):
        outcome = command("response", TEN_MASS, *options, "--json")
        record = json.loads(outcome.out)
        assert (outcome.status, record["load_sharing"], record["meshes"]) == (1, None, None)
        assert record["problems"][0].startswith(problem)
    assert {(r["state"], r["load_sharing"]) for r in rows(tmp_path / "out/speed.csv")} == {
        ("contact lost", "")
    }
    assert not (tmp_path / "out/time.csv").exists()
    assert (tmp_path / "out/random.csv").read_text() == "mine"


@pytest.mark.parametrize(
    ("unit", "status", "grade"), [("good", 0, "satisfactory"), ("faulty", 1, "unsatisfactory")]
)
def test_run_in_of_the_sample_units(command, studies, unit, status, grade):
    files = (
        studies / f"data/run-in-{unit}.csv",
        "--reference",
        studies / "data/run-in-reference.csv",
    )
    outcome = command("run-in", DESIGN, *files, "--json")
    record = json.loads(outcome.out)
    assert (outcome.status, record["grade"]) == (status, grade)
    labels = {peak["frequency_hz"]: peak["labels"][0] for peak in record["peaks"]}
    assert (labels[25], labels[474]) == ("input shaft", "s1 mesh")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("modes", "actuator.toml"), "this is a study"),
        (
            ("modes", RABA, "--sweep", "ring.torsoin_n_per_m=1:2"),
            "Did you mean ring.torsion_n_per_m?",
        ),
        (("modes", RABA, "--sweep", "bearing_n_per_m=1:2"), "Give it in full"),
        (("modes", RABA, "--sweep", "planets=3:5:401"), "400"),
        (("modes", RABA, "--sweep", "sun.mass_kg=-2:-1"), "no value will do"),
        (("modes", RABA, "--sweep", "sun.mass_kg=1,5"), "ambiguous"),
        (("modes", DESIGN, "--speed-range-rpm", "900:100"), "--speed-range-rpm: min 900"),
        (("response", RABA), "takes a planetary or star"),
        (("response", TEN_MASS, "--damping", "3"), "Did you mean 3 percent"),
        (("response", TEN_MASS, "--torque-nm", "nan"), "--torque-nm"),
        (("response", TEN_MASS, "--interference-rad", "0,001"), "ambiguous"),
        (("response", TEN_MASS, "--interference-rad", "0.1,0.2"), "there are 2 values"),
        (("response", TEN_MASS, "--tolerance-um", "5"), "in rad"),
        (("response", TEN_MASS, "--seed", "5"), "this needs --tolerance-rad"),
        (("response", TEN_MASS, "--samples", "1e9"), "100,000"),
        (("response", "designs/nrel-5mw-stage1.toml", "--motor-ripple-nm", "5"), "motor_inertia"),
        (("run-in", RABA, "none.csv"), "a design is needed"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(command, tmp_path, arguments, message):
    outcome = command(*arguments)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
    assert not (tmp_path / "out").exists()

import json

import pytest


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_it_works_with_no_arguments(gearfront, tmp_path):
    outcome = gearfront("split")
    assert (outcome.status, outcome.err) == (0, "")
    assert "best u" in outcome.out
    assert (tmp_path / "split.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("options", "optima"),
    [
        ("--carrier-factor 5", (3.8886, 3.7593, 3.6592)),
        ("--train Star --planets 4 --planets 2,3", (3.4713, 3.4034, 3.3463)),
        ("--ratio -26.04 --carrier-factor 5 --pi-h 2 --pi-b 0.5", (7.266, 7.167, 7.091)),
        (
            "--train closed-differential --sizing bending --ratio 26.04 --carrier-factor 5 "
            "--pi-f 4 --pi-z 0.5 --pi-b 0.5",
            (6.999, 6.836, 6.722),
        ),
        ("--sizing kinematic --ratio 26.04 --sun-ratio 1", (4.032, 3.967, 3.922)),
    ],
)
def test_the_corrected_optima(gearfront, options, optima):
    found = json.loads(gearfront("split", *options.split(), "--json", "-o", "s.svg").out)
    assert [row["u"] for row in found["optima"]] == pytest.approx(optima, abs=5e-4)


def test_it_says_when_an_optimum_is_on_a_bound_or_not_buildable(gearfront):
    outcome = gearfront("split", "--sizing", "kinematic", "--carrier-factor", 20, "--planets", 3)
    assert "lies on the bound of the formula's range and is not buildable" in outcome.out
    assert "No split of this ratio" in gearfront("split", "--ratio", 500, "--planets", 5).out


def test_an_option_without_effect_gets_a_warning(gearfront):
    outcome = gearfront("split", "--train", "star", "--pi-h", 2, "--planets", 3)
    assert outcome.status == 0 and "--pi-h has no effect" in outcome.err


def test_every_bad_option_is_listed_and_nothing_is_written(gearfront, tmp_path):
    bad = "--train pair --sizing x --planets 1,2.5 --star-planets 40 --ratio 3 --pi-b nan"
    outcome = gearfront("split", *bad.split(), "--carrier-factor", -1)
    assert (outcome.status, outcome.out) == (2, "")
    assert outcome.err.count("error: --") == 8
    assert gearfront("split", "-o", "plot.bmp").status == 2
    assert not list(tmp_path.iterdir())

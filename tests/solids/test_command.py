import csv
import json
import sys

import pytest
import tomli_w

import gearfront as library
from tests.solids.designs import PAIR, SIMPLE, read_stl, tables


@pytest.fixture
def unit(write):
    return write(tomli_w.dumps(tables("stepped+pair", [*tables("stepped")["stage"], PAIR])))


def test_the_parts_list_sums_to_the_mass_and_holds_the_gear_data(gearfront, unit, tmp_path):
    outcome = gearfront("export", unit, "--parts-list", tmp_path / "parts.csv")
    assert outcome.status == 0 and "over pins" in outcome.out
    with (tmp_path / "parts.csv").open(encoding="utf-8-sig", newline="") as stream:
        rows = {row["name"]: row for row in csv.DictReader(stream)}
    rating = library.rate(unit)
    assert list(rows) == [part["name"] for part in rating["parts"]]
    mass = sum(int(row["count"]) * float(row["mass_kg"]) for row in rows.values())
    assert mass == pytest.approx(rating["mass_kg"], rel=1e-5)
    planet = rows["s1_planet"]
    assert (planet["count"], planet["teeth"], planet["second_teeth"]) == ("3", "24", "18")
    assert rows["s1_ring"]["span_max_mm"] == "" != rows["s1_ring"]["over_pins_max_mm"]


def test_the_command_and_the_library_write_the_same(gearfront, unit, tmp_path):
    files = "-o", tmp_path / "a.STL", "--parts-list", tmp_path / "a.csv"
    outcome = gearfront("export", unit, *files, "--part", "s2_wheel", "--json")
    found = library.export(unit, tmp_path / "a.STL", part="s2_wheel", parts_list=tmp_path / "a.csv")
    assert json.loads(outcome.out) == found
    assert found["solids"] == {"s2_wheel": 1}
    assert read_stl((tmp_path / "a.STL").read_bytes()).is_volume


def test_one_stage_has_only_its_parts(gearfront, unit, tmp_path):
    found = json.loads(
        gearfront("export", unit, "-o", tmp_path / "a.3mf", "--stage", 2, "--json").out
    )
    assert {name[:3] for name in found["solids"]} == {"s2_"}


def test_without_the_extra_step_says_how_to_install_it(gearfront, unit, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "build123d", None)
    outcome = gearfront(
        "export", unit, "-o", tmp_path / "a.step", "--parts-list", tmp_path / "a.csv"
    )
    assert outcome.status == 2 and 'pip install ".[solid]"' in outcome.err
    assert not list(tmp_path.glob("a.*"))
    assert gearfront("export", unit, "-o", tmp_path / "a.stl", "--part", "s1_sun").status == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("", "nothing to write"),
        ("-o a.iges", ".step for solids"),
        ("-o a.csv", "--parts-list FILE.csv"),
        ("--parts-list a.xlsx", "End the name in .csv"),
        ("-o a.stl --part s1_snu", "Did you mean s1_sun?"),
        ("-o a.stl --part s1_sun --stage 2", "in stage 2"),
        ("-o a.svg --part s1_sun", "--part is for"),
        ("-o a.zip --assembled", "--assembled is for"),
        ("-o a.stl --clearance-mm nan", "from 0 to 2 mm"),
        ("-o a.stl --clearance-mm -1", "from 0 to 2 mm"),
        ("-o a.stl --clearance-mm 2", "Lower --clearance-mm"),
        ("-o a.stl --backlash-mm 5", "from 0 to 0.75 mm"),
    ],
)
def test_bad_options(gearfront, unit, tmp_path, monkeypatch, options, message):
    monkeypatch.chdir(tmp_path)
    outcome = gearfront("export", unit, *options.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err
    assert not list(tmp_path.glob("a.*"))


def test_a_carrier_of_gears_only_is_refused_with_the_remedy():
    with pytest.raises(library.InputError, match='scope = "gearbox"'):
        library.export(tables("planetary", [SIMPLE], format=1), "a.stl", part="s1_carrier")

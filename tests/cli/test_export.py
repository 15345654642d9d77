import json
import sys

import ezdxf
import numpy as np
import pytest

HEAD = 'train = "{}"\n[duty]\ninput_speed_rpm = 1000\ninput_torque_nm = 1\n'
STAGE = "[[stage]]\nmodule_mm = 2\nface_width_mm = 20\n"
PLANETARY = STAGE + "teeth = { sun = 24, planet = 36, ring = 96 }\n"
PAIR = STAGE + "teeth = { pinion = 20, wheel = 40 }\n"


@pytest.fixture
def design(tmp_path):
    def write(train="planetary+pair", stages=PLANETARY + PAIR):
        path = tmp_path / "редуктор 1.toml"
        path.write_text(HEAD.format(train) + stages, encoding="utf-8")
        return path

    return write


def test_the_summary_gives_dimensions_backlash_and_relief(gearfront, design, tmp_path):
    outcome = gearfront("export", design(), "-o", tmp_path / "g.SVG", "--backlash-mm", 0.08)
    assert (outcome.status, outcome.err) == (0, "")
    assert "ring's tips are chamfered" in outcome.out
    assert "bind" not in outcome.out
    outcome = gearfront("export", design(), "-o", tmp_path / "g.svg", "--json")
    found = json.loads(outcome.out)
    assert [gear["tip_diameter_mm"] for gear in found["gears"]] == [52, 76, 188, 44, 84]
    assert [gear["root_diameter_mm"] for gear in found["gears"]] == [43, 67, 197, 35, 75]
    assert [mesh["backlash_mm"] for mesh in found["meshes"]] == [0, 0, 0]
    assert found["meshes"][2]["contact_ratio"] == pytest.approx(1.6352, abs=1e-4)
    assert any("bind" in note for note in found["notes"])


def test_one_stage_is_drawn_about_the_origin(gearfront, design, tmp_path):
    assert gearfront("export", design(), "-o", tmp_path / "g.dxf", "--stage", 2).status == 0
    lines = ezdxf.readfile(tmp_path / "g.dxf").modelspace().query("LWPOLYLINE")
    assert [line.dxf.layer for line in lines] == ["s2_pinion", "s2_wheel"]
    centres = [np.mean(line.get_points("xy"), axis=0) for line in lines]
    np.testing.assert_allclose(centres, [(0, 0), (60, 0)], atol=1e-6)


def test_stated_tip_diameters_and_the_rim_are_drawn(gearfront, studies, tmp_path):
    gearfront("export", studies / "designs" / "nrel-5mw-stage1.toml", "-o", tmp_path / "g.dxf")
    sheet = ezdxf.readfile(tmp_path / "g.dxf").modelspace()
    sun, ring = (
        2 * np.hypot(*np.transpose(sheet.query(f'LWPOLYLINE[layer=="{name}"]')[0].get_points("xy")))
        for name in ("s1_sun", "s1_ring")
    )
    assert (sun.max(), ring.min()) == pytest.approx((978.808, 2475.118), abs=1e-5)
    assert 2 * sheet.query("CIRCLE")[0].dxf.radius == pytest.approx(ring.max() + 2 * 3.5 * 45)


def test_undercut_teeth_are_drawn_with_a_warning(gearfront, design, tmp_path):
    small = design("pair", PAIR.replace("pinion = 20", "pinion = 9"))
    outcome = gearfront("export", small, "-o", tmp_path / "g.svg")
    assert outcome.status == 0
    assert "undercut" in outcome.err and "contact ratio" in outcome.err


@pytest.mark.parametrize(
    ("train", "stages", "reason"),
    [
        (
            "pair",
            STAGE + "teeth = { pinion = 10, wheel = 40 }\nshift = { pinion = 0.9, wheel = -0.9 }",
            "come to a point",
        ),
        (
            "internal-pair",
            STAGE + "teeth = { pinion = 40, ring = 41 }",
            "teeth interfere",
        ),
    ],
)
def test_teeth_that_cannot_work_are_refused(gearfront, design, tmp_path, train, stages, reason):
    outcome = gearfront("export", design(train, stages), "-o", tmp_path / "g.svg")
    assert outcome.status == 2
    assert reason in outcome.err and "stage[1]" in outcome.err
    assert not (tmp_path / "g.svg").exists()


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("g.iges", (), ".dxf or .svg"),
        ("g.svg", ("--stage", 3), "Give 1 or 2"),
        ("g.svg", ("--stage", 0), "Give 1 or 2"),
        ("g.svg", ("--backlash-mm", -0.1), "from 0 to 1 mm"),
        ("g.svg", ("--backlash-mm", "nan"), "from 0 to 1 mm"),
        ("g.svg", ("--backlash-mm", 50), "from 0 to 1 mm"),
        ("g.xlsx", ("--stage", 1), "are for outlines"),
    ],
)
def test_bad_options(gearfront, design, tmp_path, name, options, message):
    outcome = gearfront("export", design(), "-o", tmp_path / name, *options)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_results_are_not_a_design(gearfront, tmp_path):
    outcome = gearfront("export", tmp_path, "-o", tmp_path / "g.dxf")
    assert outcome.status == 2 and "gearfront pick" in outcome.err


def test_without_ezdxf_the_remedy_is_given_and_svg_works(gearfront, design, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ezdxf", None)
    outcome = gearfront("export", design(), "-o", tmp_path / "g.dxf")
    assert outcome.status == 2 and "pip install ezdxf" in outcome.err
    assert gearfront("export", design(), "-o", tmp_path / "g.svg").status == 0


def test_a_front_goes_to_a_spreadsheet(gearfront, tmp_path):
    (tmp_path / "pareto.csv").write_text(
        "design,train,ratio,inertia_kg_m2,mass_kg,efficiency,frequency_hz\n"
        "d1,pair,-4.5,0.25,1.5,0.99,120.5\n"
    )
    assert gearfront("export", tmp_path, "-o", tmp_path / "front.csv").status == 0
    assert "d1;pair;-4,5;0,25" in (tmp_path / "front.csv").read_text(encoding="utf-8-sig")
    assert gearfront("export", tmp_path / "pareto.csv", "-o", tmp_path / "front.xlsx").status == 0

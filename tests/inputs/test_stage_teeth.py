"""Stated thinning, widths, pitches and centres, from a design's keys to its rating and drawing."""

import math

import pytest

import gearfront

ALPHA = math.radians(20)
PAIR = {"module_mm": 2, "teeth": {"pinion": 20, "wheel": 50}, "face_width_mm": 20}
PLANETARY = PAIR | {"teeth": {"sun": 24, "planet": 36, "ring": 96}}
STOCK = PAIR | {"module_mm": 1.27, "teeth": {"pinion": 14, "wheel": 50}, "pressure_angle_deg": 14.5}


def design(stage=PAIR, tables=None, **keys):
    given = {key: value for key, value in (stage | keys).items() if value is not None}
    return {
        "train": "planetary" if "sun" in given["teeth"] else "pair",
        "duty": {"input_speed_rpm": 1000, "input_torque_nm": 0.5},
        "stage": [given],
        **(tables or {}),
    }


def rated(*stage, **keys):
    return gearfront.rate(design(*stage, **keys))["stages"][0]


def warnings(*stage, **keys):
    return " ".join(gearfront.rate(design(*stage, **keys))["warnings"])


def test_wide_centres_are_backlash():
    """j_t = d_1·2·(inv α_w − inv α)·(z_1 + z_2)/(2·z_1), along the reference circle."""
    mesh = rated(centre_distance_mm=70.15)["meshes"][0]
    working = math.acos(70 * math.cos(ALPHA) / 70.15)
    opened = math.tan(working) - working - math.tan(ALPHA) + ALPHA
    rolls = sum(math.sqrt((r + 2) ** 2 - (r * math.cos(ALPHA)) ** 2) for r in (20, 50))
    assert mesh["backlash_mm"] == pytest.approx(140 * opened)
    ratio = (rolls - 70.15 * math.sin(working)) / (2 * math.pi * math.cos(ALPHA))
    assert mesh["contact_ratio"] == pytest.approx(ratio)
    assert "backlash" not in warnings(centre_distance_mm=70.15)
    assert "backlash" in warnings(centre_distance_mm=70.5)


def test_thinned_teeth_are_those_of_a_smaller_shift_with_the_same_tips(tmp_path):
    thinning = {"pinion": 0.1, "wheel": 0.06}
    thin = rated(thinning_mm=thinning)
    shifted = rated(
        shift={gear: -size / (4 * math.tan(ALPHA)) for gear, size in thinning.items()},
        tip_diameter_mm={"pinion": 44, "wheel": 104},
        centre_distance_mm=70,
    )
    for key in ("root_thickness_mm", "y_f", "y_s", "contact_ratio"):
        assert thin["meshes"][0][key] == pytest.approx(shifted["meshes"][0][key])
    for key in ("tip_thickness_mm", "root_diameter_mm"):
        assert thin["gears"][0][key] == pytest.approx(shifted["gears"][0][key])
    assert thin["meshes"][0]["sigma_f0_mpa"][0] > 1.03 * rated()["meshes"][0]["sigma_f0_mpa"][0]
    drawn = gearfront.export(design(thinning_mm=thinning), tmp_path / "g.svg")["meshes"][0]
    assert [thin["meshes"][0]["backlash_mm"], drawn["backlash_mm"]] == pytest.approx([0.16] * 2)


def test_thinning_makes_room_for_planets_that_sit_further_out(refusal):
    """That opens the sun's mesh and closes the ring's, each by about 2·Δa·tan α."""
    message = refusal(rated, PLANETARY, centre_distance_mm=60.1)
    assert "centre_distance_mm: the planet/ring" in message and "of at least 0.07" in message
    meshes = rated(PLANETARY, centre_distance_mm=60.1, thinning_mm=0.05)["meshes"]
    assert [mesh["backlash_mm"] for mesh in meshes] == pytest.approx([0.173, 0.027], abs=1e-3)


def test_each_mesh_touches_over_its_narrower_gear_and_a_wider_root_bears_more():
    stage = rated(PLANETARY, face_width_mm={"sun": 30, "planet": 22, "ring": 20})
    assert [gear["face_width_mm"] for gear in stage["gears"]] == pytest.approx([30, 22, 20])
    for index, (width, roots) in enumerate([(22, [26, 22]), (20, [22, 20])]):
        mesh, plain = stage["meshes"][index], rated(PLANETARY, face_width_mm=width)["meshes"][index]
        assert mesh["sigma_h0_mpa"] == pytest.approx(plain["sigma_h0_mpa"])
        expected = [s * width / b for s, b in zip(plain["sigma_f0_mpa"], roots, strict=True)]
        assert mesh["sigma_f0_mpa"] == pytest.approx(expected)


def test_a_diametral_pitch_is_a_module():
    assert rated(STOCK, module_mm=None, diametral_pitch=20) == rated(STOCK)


def test_undercut_is_rated_as_it_is_and_passes_only_if_allowed(tmp_path):
    forbidden = gearfront.rate(design(STOCK))
    broken = {limit["name"] for limit in forbidden["limits"] if not limit["passes"]}
    assert {"undercut", "involute_interference"} <= broken
    allowed = design(
        STOCK, {"limits": {"undercut": "allow", "min_contact_ratio": 1.1}}, material="16MnCr5"
    )
    assert gearfront.rate(allowed)["passes"]
    assert not gearfront.export(allowed, tmp_path / "g.svg")["warnings"]


@pytest.mark.parametrize(("form", "taken"), [(1, "herringbone"), (2, "helical")])
def test_a_steep_helix_is_never_silently_a_herringbone(form, taken):
    record = gearfront.rate(design(tables={"format": form}, helix_deg=30))
    assert record["stages"][0]["tooth_form"] == taken
    assert any("herringbone" in text for text in record["warnings"]) == (form == 1)


def test_printed_gears_are_drawn_with_the_backlash_that_a_printer_needs(tmp_path):
    printed = design(material="PLA-printed", thinning_mm=0.03)
    drawn = gearfront.export(printed, tmp_path / "g.svg")
    assert drawn["meshes"][0]["backlash_mm"] == pytest.approx(0.2)
    assert any("0.07 mm thinner than rated" in note for note in drawn["notes"])
    tight = gearfront.export(printed, tmp_path / "g.svg", backlash_mm=0.05)
    assert any("0.2 mm that its materials need" in text for text in tight["warnings"])


def test_a_stated_cutter_that_is_too_large_is_replaced_with_a_warning():
    assert "90 is too large for the ring, so 84 is used" in warnings(PLANETARY, cutter_teeth=90)
    assert rated(PLANETARY, cutter_teeth=90)["gears"][2]["cutter_teeth"] == 84


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"centre_distance_mm": 69.9}, "it jams"),
        ({"centre_distance_mm": 71}, "too loose"),
        (PLANETARY | {"pressure_angle_deg": 29, "cutter_shift": 1}, "comes to a point"),
        ({"thinning_mm": 50}, "Give from 0 to 1 mm"),
        ({"thinning_mm": {"sun": 0.1}}, "has no sun"),
        ({"face_width_mm": {"pinion": 20}}, "add the face width of wheel"),
        ({"diametral_pitch": 20}, "Keep one"),
        ({"module_mm": None}, "or diametral_pitch"),
    ],
)
def test_refusals(refusal, keys, cause):
    assert cause in refusal(rated, **keys)

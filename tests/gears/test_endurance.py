import math

import pytest

from problems.gears.rating.iso.stress import ring_rim_factor

MINUTE = 1 / 60  # h


def test_static_limits_of_each_treatment(pair):
    """Under 1000 cycles no factor of lubrication, size or surface is left."""
    ductility = 0.82 * (300 / 700) ** 0.25
    for material, flank, root in (
        ("16MnCr5", 1.6 * 1500, lambda y_s: 2.5 * 850 * (0.44 * y_s + 0.12)),
        ("31CrMoV9", 1.3 * 1250, lambda y_s: 1.6 * 840 * (0.2 * y_s + 0.6)),
        (
            "40X",
            1.6 * 740.64,
            lambda y_s: 2.5 * 612 * (1 + ductility * (y_s - 1)) / (1 + ductility),
        ),
    ):
        mesh = pair(material=material, life=MINUTE / 2)
        assert mesh["sigma_hg_mpa"] == pytest.approx([flank, flank])
        assert mesh["sigma_fg_mpa"] == pytest.approx([root(y_s) for y_s in mesh["y_s"]])


def test_limited_life_follows_the_standards_interpolation(pair):
    """The standard writes it with rounded exponents: 0.3705 for flanks, 0.2876 for hard roots."""
    mesh = pair(life=500 * MINUTE)  # 5e5 cycles of the pinion
    flank = 1500 * mesh["z_l"] * mesh["z_v"] * mesh["z_r"]
    expected = flank * (5e7 / 5e5) ** (0.3705 * math.log10(2400 / flank))
    assert mesh["sigma_hg_mpa"][0] == pytest.approx(expected, rel=1e-4)
    root = 860 * mesh["y_delta_rel_t"][0] * mesh["y_r_rel_t"][0]
    static = 2.5 * 860 * (0.44 * mesh["y_s"][0] + 0.12)
    expected = root * (3e6 / 5e5) ** (0.2876 * math.log10(static / root))
    assert mesh["sigma_fg_mpa"][0] == pytest.approx(expected, rel=1e-4)
    assert mesh["sigma_hg_interpolated"] == mesh["sigma_fg_interpolated"] == [True, True]


def test_beyond_the_knee_a_limit_is_the_product_of_its_factors(pair):
    mesh = pair(module_mm=8, material={"pinion": "16MnCr5", "wheel": "34CrNiMo6"})
    flank = 700 * mesh["z_l"] * mesh["z_v"] * mesh["z_r"] * mesh["z_w"][1] * mesh["z_nt"][1]
    root = 580 * math.prod(mesh[key][1] for key in ("y_delta_rel_t", "y_r_rel_t", "y_x", "y_nt"))
    assert mesh["contact_safety"][1] == pytest.approx(flank / mesh["sigma_h_mpa"][1])
    assert mesh["bending_safety"][1] == pytest.approx(root / mesh["sigma_f_mpa"][1])
    assert mesh["y_x"] == pytest.approx([0.97, 0.982])


def test_the_film_factors_are_one_at_the_test_gears_conditions(pair):
    mesh = pair(speed=10 / 0.030 * 30 / math.pi, model={"oil": {"viscosity_40_mm2_s": 167.5}})
    assert [mesh["z_l"], mesh["z_v"]] == pytest.approx([1, 1])


def test_a_harder_pinion_hardens_a_soft_wheel(pair):
    assert pair(material="40X")["z_w"] == [1, 1]
    mesh = pair(material={"pinion": "42CrMo4", "wheel": "C45"})
    assert mesh["z_w"] == pytest.approx([1, 1 + (0.00898 * 300 / 190 - 0.00829) * (2 - 1)])


def test_a_thin_ring_rim_raises_the_root_stress():
    assert ring_rim_factor(3.5) == 1
    assert ring_rim_factor(3.49) == pytest.approx(1, abs=1e-3)
    assert ring_rim_factor(1.75) == pytest.approx(1.79, abs=5e-3)

"""Bearings, shafts and drag against catalogue rows and worked examples."""

import numpy as np
import pytest

from problems.arrays import MM, RPM, one
from problems.trains import rolling
from problems.unit import bearing, drag
from problems.unit.bearing_sizes import BearingDuty, choose_bearing, standard_bearings
from problems.unit.shafts import goodman_diameter

# SKF's catalogue: the size in mm, C and C_0 in kN, and the mass in kg.
CATALOGUE = {
    "608": (8, 22, 7, 3.45, 1.37, 0.012),
    "6004": (20, 42, 12, 9.95, 5.0, 0.069),
    "61808": (40, 52, 7, 4.94, 3.45, 0.034),
    "61908": (40, 62, 12, 13.8, 10, 0.12),
    "6208": (40, 80, 18, 32.5, 19, 0.37),
    "6308": (40, 90, 23, 42.3, 24, 0.63),
    "6020": (100, 150, 24, 63.7, 54, 1.25),
    "NJ204": (20, 47, 14, 25.1, 22, 0.11),
    "NJ208": (40, 80, 18, 62, 53, 0.37),
    "NJ220": (100, 180, 34, 285, 305, 3.4),
    "NJ1080": (400, 600, 90, 1380, 2320, 92.5),
    "32008": (40, 68, 19, 52.8, 71, 0.27),
    "32020": (100, 150, 32, 172, 280, 1.9),
}


@pytest.mark.parametrize("name", CATALOGUE)
def test_a_standard_bearing_is_near_its_catalogue_row(name):
    """Nine in ten catalogue bearings lie within 30 % of the fits that cap these ratings."""
    table, names = standard_bearings()
    row, (*size, dynamic, static, mass) = names.index(name), CATALOGUE[name]
    bore, outer, width = (column[row] for column in (table.bore, table.outer, table.width))
    assert [bore, outer, width] == pytest.approx(np.array(size) * MM)
    assert 0.8 < table.capacity[row] / (1000 * dynamic) < 1.15
    assert 0.8 < table.static_capacity[row] / (1000 * static) < 1.3
    ring = 7850 * np.pi / 4 * (outer**2 - bore**2) * width
    assert ring * bearing.FILL[table.type[row]] == pytest.approx(mass, rel=0.25)


def test_iso_281_and_76_give_the_ratings_of_two_known_geometries():
    assert rolling.ball_ratings(one(9), one(7.94), one(39.04)) == pytest.approx(
        (14.0e3, 7.89e3), rel=0.005
    )
    assert rolling.roller_ratings(one(16), one(6), one(5.6), one(42.5)) == pytest.approx(
        (20.2e3, 20.3e3), rel=0.005
    )


@pytest.mark.parametrize(
    ("gamma", "ball", "roller"), [(0.01, 29.1, 52.1), (0.1, 55.5, 84.2), (0.3, 56.0, 83.8)]
)
def test_f_c_follows_the_table_of_iso_281(gamma, ball, roller):
    unit, pitch = one(1), one(1 / gamma)
    assert rolling.ball_ratings(unit, unit, pitch)[0] / 1.3 == pytest.approx(ball, abs=0.1)
    assert rolling.roller_ratings(unit, unit, unit, pitch)[0] / 1.1 == pytest.approx(
        roller, abs=0.1
    )


def test_the_life_of_skfs_example():
    assert rolling.rating_life(one(55.3), one(10), 3) / (3000 * 60) == pytest.approx(940, abs=1)


def test_the_stiffness_of_rosss_example():
    stiffness = bearing.ball_stiffness(one(8), one(0.03), 500, np.radians(30))
    assert stiffness == pytest.approx(1.009e8, rel=0.001)


def test_friction_gives_the_reference_speed_of_an_nj_220():
    """ISO 15312 balances it against 0.016 W/mm² at 12 mm²/s and 0.05·C_0. KRW prints 3600 rpm."""
    roller = bearing.Bearing.rated(bearing.ROLLER, *(one(size * MM) for size in (100, 180, 34)))
    load, speeds = one(0.05 * 305e3), np.arange(3000, 4000) * RPM
    torque = bearing.viscous_torque(roller.drag_volume, speeds, 12e-6)
    lost = (torque + load * roller.friction_arm(load)) * speeds
    shed = 0.016 * np.pi * (100 + 180) * 34
    assert np.interp(shed, lost, speeds / RPM) == pytest.approx(3600, rel=0.03)


def test_goodman_gives_the_shaft_of_shigleys_example_7_1():
    safety = 1.62
    bending, shear = 29_300 / (1.58 * safety), 105_000 / (np.sqrt(3) * 1.39 * safety)
    assert goodman_diameter(one(1260), one(1100), bending, shear) == pytest.approx(1.1, abs=0.002)


def test_drag_follows_its_sources():
    speed, gear = 1500 * RPM, (one(114 * MM), one(20 * MM))
    assert drag.seal_torque(one(40 * MM)) * 3000 * RPM == pytest.approx(36.9, abs=0.05)
    # Changenet and Velex give 15.2 W at 1500 rpm and 3.54 W at 600 rpm.
    for share, watts in ((1, 15.2), (0.4, 3.54)):
        torque = drag.churning_torque(drag.churning_volume(*gear), share * speed, 60e-6)
        assert torque * share * speed == pytest.approx(watts, rel=0.02)
    # Anderson and Loewenthal's formula, by hand for a radius of 54 mm.
    assert drag.windage(one(108 * MM), gear[1], one(10_000 * RPM), 0.03) == pytest.approx(
        118, abs=1
    )


def test_the_first_bearing_that_lasts_is_chosen():
    random, count = np.random.default_rng(13), 200
    bore, load, turns = (
        10 ** random.uniform(*span, count) for span in ((-2.4, -1), (1, 5), (6, 10))
    )
    none, speed = np.zeros(count), np.full(count, 100.0)
    chosen = choose_bearing(bore, BearingDuty(load, none, 2 * load, none, turns, speed), thin=True)
    table = standard_bearings()[0]
    exponent = np.where(table.type == bearing.BALL, 3, 10 / 3)
    for row, least, force, wanted in zip(chosen.row, bore, load, turns, strict=True):
        lasts = 1e6 * (table.capacity / force) ** exponent >= wanted
        lasts &= (table.static_capacity >= 2 * force) & (table.bore >= least)
        assert row == lasts.argmax()

"""Closed formulas of the tooth's shape, against the geometry that they stand for."""

import math

import numpy as np
import pytest
from scipy.optimize import brentq

from problems.gears import geometry
from problems.gears.build import Rack
from problems.gears.geometry import Helix
from problems.gears.root_form import largest_ring_fillet
from problems.gears.shift import balanced_shift

ALPHA = math.radians(20)


def split(first, second, total, helix_deg=0):
    helix = Helix.of(np.radians([helix_deg]), ALPHA)
    teeth = np.array([first], dtype=float), np.array([second], dtype=float)
    centre = geometry.centre_distance(sum(teeth), np.array([total]), helix)
    return float(balanced_shift(teeth, (Rack(), Rack()), centre, helix, second < 0)[0])


@pytest.mark.parametrize(
    ("first", "second", "total", "helix_deg"),
    [(20, 60, 0, 0), (17, 103, 0.3, 15), (14, 31, 0.6, 0), (40, 22, 0.2, 0), (30, 30, 0.5, 0)],
)
def test_the_shift_rule_balances_specific_sliding(first, second, total, helix_deg):
    shift = split(first, second, total, helix_deg)
    cos = math.cos(math.radians(helix_deg))
    angle = math.atan(math.tan(ALPHA) / cos)
    wanted = math.tan(angle) - angle + 2 * total * math.tan(ALPHA) / (first + second)
    working = min(np.linspace(0.2, 0.6, 40001), key=lambda a: abs(math.tan(a) - a - wanted))
    bases = [z / cos / 2 * math.cos(angle) for z in (first, second)]
    tips = first / cos / 2 + 1 + shift, second / cos / 2 + 1 + total - shift
    own, other = (math.sqrt(tip**2 - base**2) for tip, base in zip(tips, bases, strict=True))
    line = sum(bases) * math.tan(working)
    at_first_root = 1 - other * first / ((line - other) * second)
    at_second_root = 1 - own * second / ((line - own) * first)
    assert at_first_root == pytest.approx(at_second_root, rel=2e-3)


def test_the_shift_rule_avoids_undercut():
    assert split(10, 12, 0.8) >= 1 - 10 * math.sin(ALPHA) ** 2 / 2 - 1e-4


@pytest.mark.parametrize(("teeth", "shift"), [(17, 0), (12, 0.5), (40, -0.3), (150, 0.8)])
def test_root_section_against_the_envelope_of_the_cutter(pair, teeth, shift):
    """Roll the rack's rounded corner past the blank, and find the 30° tangent of its envelope."""
    radius, pitch = 0.38, teeth / 2
    along = math.pi / 4 + (1.25 - radius) * math.tan(ALPHA) + radius / math.cos(ALPHA)
    height = shift - 1.25 + radius
    # The corner's centre, seen from the pitch point; the tooth's centre line is the real axis.
    centre = height + 1j * np.linspace(-4, 4, 400001) * height
    turn = np.exp(1j * (along - centre.imag) / pitch)
    fillet = (pitch + centre - radius * np.sign(centre.real) * centre / abs(centre)) * turn
    step = np.gradient(fillet)
    slope = np.angle(step * np.sign(step.real))
    index = np.argmin(abs(slope + math.pi / 6))
    near = [index - 100, index + 100]
    curvature = abs(np.diff(slope[near])[0] / np.diff(fillet[near])[0])
    mesh = pair(module_mm=1, teeth={"pinion": teeth, "wheel": 60}, shift={"pinion": shift})
    assert mesh["root_thickness_mm"][0] == pytest.approx(2 * fillet[index].imag, rel=1e-4)
    assert mesh["fillet_radius_mm"][0] == pytest.approx(1 / curvature, rel=1e-3)


def test_loss_factor_against_an_integral_along_the_path_of_contact(pair):
    """Two pairs in contact share the load equally."""
    bases = np.array([10, 20]) * math.cos(ALPHA)
    recess, approach = np.sqrt(np.array([11, 21]) ** 2 - bases**2) - bases * math.tan(ALPHA)
    pitch = math.pi * math.cos(ALPHA)
    path = np.linspace(-approach, recess, 200001)
    share = np.where((path + pitch < recess) | (path - pitch > -approach), 0.5, 1)
    sliding = abs(path) * (1 / bases).sum()
    expected = np.trapezoid(share * sliding, path) / pitch
    assert pair()["loss_factor"] == pytest.approx(expected, rel=1e-4)


def test_contact_stress_is_hertzs_at_the_inner_point_of_single_contact(pair):
    mesh = pair()
    line = 90 * math.sin(ALPHA)
    own = math.sqrt(33**2 - (30 * math.cos(ALPHA)) ** 2) - 3 * math.pi * math.cos(ALPHA)
    load = 200e3 / (30 * math.cos(ALPHA)) / 30
    hertz = math.sqrt(load * line / (own * (line - own)) * 206000 / (2 * math.pi * 0.91))
    assert mesh["sigma_h0_mpa"] * mesh["z_b_d"][0] / mesh["z_epsilon"] == pytest.approx(hertz)


def ring(teeth, shift):
    helix, teeth, shift = Helix.of(np.zeros(1), ALPHA), np.array([-teeth]), np.array([shift])
    tip = geometry.full_tip_diameter(teeth, shift, Rack(), helix)
    return geometry.gear(teeth, shift, tip, Rack(), helix, internal=True)


def test_a_huge_ring_has_the_fillet_room_of_its_rack():
    """KISSsoft gives 0.472 as the largest root radius of this rack."""
    assert largest_ring_fillet(ring(1e6, 0), ALPHA) == pytest.approx(0.472, abs=5e-4)


@pytest.mark.parametrize(("teeth", "shift"), [(56, -0.5), (96, 0), (105, -1.9)])
def test_fillet_room_of_a_ring_against_a_circle_set_into_its_tooth_space(teeth, shift):
    """A circle on the space's centre line is as far from an involute as their rolls differ."""
    base, root = teeth / 2 * math.cos(ALPHA), teeth / 2 + 1.25 - shift
    at_base = (math.pi / 2 - 2 * shift * math.tan(ALPHA)) / teeth + math.tan(ALPHA) - ALPHA

    def gap(radius):
        angle = math.acos(base / (root - radius))
        return base * (at_base - math.tan(angle) + angle) - radius

    room = largest_ring_fillet(ring(teeth, shift), ALPHA)
    assert room == pytest.approx(brentq(gap, 0, 1), abs=0.01)

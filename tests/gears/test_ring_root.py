"""A ring's root, against a simulated pinion cutter and published figures."""

import numpy as np
import pytest
import shapely
from scipy.optimize import brentq

from problems.gears.build import Build
from problems.gears.outline import outline
from problems.gears.pinion_cutter import ring_cut
from problems.trains.catalogue import INTERNAL_PAIR
from problems.trains.cut_set import cut_set
from problems.trains.form import set_form
from problems.trains.single import build_stage

ALPHA = np.radians(20)


def internal(teeth, shifts, helix_deg=0, **build):
    stage = build_stage(
        INTERNAL_PAIR,
        teeth=dict(zip(INTERNAL_PAIR.gears, teeth, strict=True)),
        shift=dict(zip(INTERNAL_PAIR.gears, shifts, strict=True)),
        module=1,
        face_width=10,
        helix=np.radians(helix_deg),
        build=Build(**build),
    )
    return stage, set_form(stage)


def ring_root(*gears, **build):
    return internal(*gears, **build)[1].meshes[0].roots[1]


@pytest.mark.parametrize(
    ("teeth", "shifts", "radius", "thickness", "rise", "substitute_radius"),
    [
        ((36, 96), (-0.1, 0.3), 0.372, 2.716, 1.011, 0.391),
        ((36, 96), (0, 0), 0.349, 2.740, 1.062, 0.406),
        ((21, 60), (0, 0), 0.333, 2.787, 1.104, 0.423),
        ((21, 60), (0.2, -0.6), 0.302, 2.949, 1.229, 0.502),
    ],
)
def test_the_section_of_a_separate_simulation(
    teeth, shifts, radius, thickness, rise, substitute_radius
):
    cut, old = ring_root(teeth, shifts), ring_root(teeth, shifts, ring_root="substitute-rack")
    assert cut.section.fillet_radius[0] == pytest.approx(radius, abs=6e-4)
    assert cut.section.thickness[0] == pytest.approx(thickness, abs=6e-4)
    assert old.section.fillet_radius[0] == pytest.approx(substitute_radius, abs=6e-4)
    stress = cut.form_factor * cut.stress_correction / (old.form_factor * old.stress_correction)
    assert stress[0] == pytest.approx(rise, rel=2e-3)


def test_the_notch_of_kisssofts_nrel_ring():
    """KISSsoft 2020 saves Y_δrelT = 1.013759 for the first stage's ring, which is q_s = 4.136."""
    root = ring_root((17, 56), (0.802, -0.5011747), cutter_tip_radius=0.3552368)
    assert root.section.notch[0] == pytest.approx(4.136, rel=2e-3)


def test_the_factors_by_the_formulas_of_iso_6336_2019():
    """Worked separately, in the standard's own variables."""
    root = ring_root((25, 75), (0, 0), cutter_teeth=30, cutter_tip_radius=0.2)
    found = root.section.thickness, root.section.fillet_radius, root.arm
    found += root.form_factor, root.stress_correction
    assert np.ravel(found) == pytest.approx([2.7540, 0.2692, 1.1222, 0.8862, 3.2489], abs=1e-4)


def inv(angle):
    return np.tan(angle) - angle


def cutter_tooth(teeth, shift, tip, radius, helix):
    """An involute tooth along x, whose corners are the trace of a ball that follows the helix."""
    transverse, pitch = np.arctan(np.tan(ALPHA) / np.cos(helix)), teeth / 2 / np.cos(helix)
    base = pitch * np.cos(transverse)

    def flank(r):
        on_base = (np.pi / 2 + 2 * shift * np.tan(ALPHA)) / teeth + inv(transverse)
        return on_base - inv(np.arccos(base / r))

    up, around = np.meshgrid(np.linspace(-1, 1, 61), np.linspace(-0.3, 1.7, 201))
    ball = tip - radius + radius * np.cos(up) * np.exp(1j * around)
    ball = (ball * np.exp(1j * radius * np.sin(up) * np.tan(helix) / pitch)).ravel()
    gaps = flank(np.abs(ball)) - np.angle(ball)
    below = np.linspace(base, np.abs(ball[gaps.argmin()]), 150)
    side = np.concatenate([ball * np.exp(1j * gaps.min()), below * np.exp(1j * flank(below))])
    points = np.concatenate([side, side.conj()])
    return shapely.convex_hull(shapely.linestrings(points.real, points.imag))


RINGS = [
    ((21, 60), (0.2, -0.6), 0),
    ((36, 96), (0, 0.3), 0),
    ((24, 72), (0, 0), 30),
    ((24, 72), (0.4, -0.9), 20),
    ((18, 40), (0, 0), 0),  # too small for the usual cutter
    ((22, 52), (0, 0.45), 0),  # and with too much shift for an unshifted one
]


@pytest.mark.parametrize(("teeth", "shifts", "helix_deg"), RINGS)
def test_a_ring_is_what_a_rolling_cutter_leaves(teeth, shifts, helix_deg):
    """The cutter comes to every point of a space below the chamfer, and goes no further."""
    stage, form = internal(teeth, shifts, helix_deg)
    helix, z, x = np.radians(helix_deg), teeth[1], shifts[1]
    used = ring_cut(form.gears["ring"], form.meshes[0].contact.helix, stage.build).cutter
    z0, x0 = used.teeth[0], used.shift[0]
    transverse = np.arctan(np.tan(ALPHA) / np.cos(helix))
    wanted = inv(transverse) - 2 * (x + x0) * np.tan(ALPHA) / (z - z0)
    cutting = brentq(lambda angle: inv(angle) - wanted, 0, 1)
    centre = (z - z0) / 2 / np.cos(helix) * np.cos(transverse) / np.cos(cutting)
    root = z / 2 / np.cos(helix) + 1.25 - x
    cutter = cutter_tooth(z0, x0, root - centre, used.tip_radius[0], helix)
    shapely.prepare(cutter)

    tooth = cut_set(stage, form, 0).teeth["ring"]
    points = outline(tooth, 2e-3) * np.exp(-1j * np.pi / z)
    points = points[(np.abs(np.angle(points)) < 3 * np.pi / z) & (points.imag > 0)]
    turn = np.linspace(-1.6, 1.6, 1601)[:, None]
    seen = (points * np.exp(1j * turn * z0 / z) - centre) * np.exp(-1j * turn)
    assert not shapely.contains_xy(cutter.buffer(-2e-4), seen.real, seen.imag).any()
    space = (np.angle(points) < np.pi / z) & (np.abs(points) > tooth.flank_end + 0.1)
    reached = shapely.contains_xy(cutter.buffer(3e-4), seen.real, seen.imag).any(axis=0)
    assert space.sum() > 8 and reached[space].all()
    assert np.abs(points).max() == pytest.approx(root)


@pytest.mark.parametrize(("teeth", "shifts", "helix_deg"), RINGS)
def test_the_rated_section_is_the_normal_section_of_the_drawn_fillet(teeth, shifts, helix_deg):
    stage, form = internal(teeth, shifts, helix_deg)
    radius, angle = cut_set(stage, form, 0).teeth["ring"].fillet(np.linspace(0, 1, 4001))
    helix, turned = np.radians(helix_deg), angle
    for _ in range(40):  # along the helix, into the plane that is normal to the tooth
        turned = angle - 2 * np.cos(helix) * np.tan(helix) ** 2 * radius * np.sin(turned) / teeth[1]
    points = radius * (np.cos(turned) + 1j * np.sin(turned) / np.cos(helix))
    slope = np.angle(-np.gradient(points))
    at = np.argmin(np.abs(slope - np.pi / 3))
    curvature = abs(slope[at + 5] - slope[at - 5]) / abs(points[at + 5] - points[at - 5])
    section = form.meshes[0].roots[1].section
    tolerance = 0.01 if helix_deg else 5e-4  # the virtual spur gear is an approximation
    assert section.thickness[0] == pytest.approx(2 * points[at].imag, rel=tolerance)
    assert section.fillet_radius[0] == pytest.approx(1 / curvature, rel=tolerance)


def test_a_ring_too_cramped_for_a_rounded_cutter_is_flagged():
    roomy, cramped = (internal((21, 60), (0.8, x))[1].checks for x in (-0.8, -1.7))
    assert roomy["ring_tooth_space"].margin[0] > 0 > cramped["ring_tooth_space"].margin[0]

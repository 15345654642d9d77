"""Tooth shapes against a simulated cutter and gauge, and the interference checks against them."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import assume, given, reject, settings
from hypothesis import strategies as st

from problems.arrays import one
from problems.gears import geometry, interference
from problems.gears.build import Build, Rack
from problems.gears.outline import Tooth, outline
from problems.gears.pinion_cutter import ring_cut
from problems.gears.root_fillet import Flank, rack_fillet, ring_fillet
from problems.trains.catalogue import INTERNAL_PAIR, PAIR, SIMPLE
from problems.trains.cut_set import cut_set
from problems.trains.form import balanced_shifts, set_form
from problems.trains.single import AssemblyError, build_stage

ALPHA = np.radians(20)
# Teeth, shift and helix angle in degrees.
GEARS = [(30, 0, 0), (17, 0, 0), (9, 0, 0), (14, -0.3, 0), (25, 1.0, 0), (10, 0, 25), (21, 0.4, 35)]


def pinion(teeth, shift, helix_deg):
    stage = build_stage(
        PAIR,
        teeth={"pinion": teeth, "wheel": 60},
        shift={"pinion": shift, "wheel": -shift},
        module=1e-3,
        face_width=0.01,
        helix=np.radians(helix_deg),
    )
    form = set_form(stage)
    return cut_set(stage, form, 0).teeth["pinion"], form


def ring_of(points):
    return shapely.linearrings(points.real, points.imag)


def inv(angle):
    return np.tan(angle) - angle


@pytest.mark.parametrize(("teeth", "shift", "helix_deg"), GEARS)
def test_a_tooth_space_is_what_a_rolling_rack_cuts(teeth, shift, helix_deg):
    """The rack of ISO 53 profile A comes to every point of the space, and goes no further."""
    cos = np.cos(np.radians(helix_deg))
    wide = np.pi / 4 + np.array([2, -1.25]) * np.tan(ALPHA)
    sharp = shapely.Polygon([(2, wide[0]), (-1.25, wide[1]), (-1.25, -wide[1]), (2, -wide[0])])
    rack = shapely.get_coordinates(sharp.buffer(-0.38).buffer(0.38, quad_segs=32))
    radius = teeth / cos / 2
    cuts = []
    for travel in np.linspace(-5, 5, 601):
        points = radius + shift + rack[:, 0] + 1j * (rack[:, 1] / cos + travel)
        cuts.append(
            shapely.Polygon(ring_of(points * np.exp(1j * (np.pi / teeth - travel / radius))))
        )
    swept = shapely.union_all(cuts).exterior

    tooth, _ = pinion(teeth, shift, helix_deg)
    points = outline(tooth, 1e-4)
    points = points[np.abs(np.angle(points) - np.pi / teeth) < np.pi / teeth]
    points = points[np.abs(points) < tooth.tip - 1e-6]
    assert shapely.distance(swept, shapely.points(points.real, points.imag)).max() < 3e-4
    assert tooth.root == pytest.approx(radius - 1.25 + shift)
    assert tooth.tip == pytest.approx(radius + 1 + shift)


@pytest.mark.parametrize(("teeth", "shift", "spanned"), [(30, 0, 4), (25, 0.6, 4), (19, 0.2, 3)])
def test_the_span_over_teeth_is_that_of_the_handbook(teeth, shift, spanned):
    points = outline(pinion(teeth, shift, 0)[0], 1e-6) * np.exp(-1j * np.pi * (spanned - 1) / teeth)
    between_jaws = points[np.abs(np.angle(points)) < np.pi * spanned / teeth]
    span = np.cos(ALPHA) * ((spanned - 0.5) * np.pi + teeth * inv(ALPHA))
    on_flanks = between_jaws[np.abs(between_jaws) > teeth / 2 + shift - 0.5]
    assert np.ptp(on_flanks.imag) == pytest.approx(span + 2 * shift * np.sin(ALPHA), abs=3e-6)


@pytest.mark.parametrize(("teeth", "shift", "helix_deg"), GEARS[:5])
def test_the_root_is_as_thick_as_iso_6336_takes_it_to_be(teeth, shift, helix_deg):
    tooth, form = pinion(teeth, shift, helix_deg)
    radius, angle = tooth.fillet(np.linspace(0, 1, 20001))
    points = radius * np.exp(1j * angle)
    at_30_degrees = np.argmin(np.abs(np.angle(np.diff(points)) + np.pi / 6))
    rated = form.meshes[0].roots[0].section.thickness[0]
    assert 2 * points[at_30_degrees].imag == pytest.approx(rated, abs=2e-4)


def planetary(sun, planet, ring, span=None):
    """With balanced shifts if a centre distance is given, as in a search."""
    counts = {"sun": sun, "planet": planet, "ring": ring}
    stage = replace(
        STAGE,
        teeth={gear: one(count) for gear, count in counts.items()},
        spans=(one(span or (sun + planet) / 2),),
    )
    return replace(stage, shift=balanced_shifts(stage)) if span else stage


STAGE = build_stage(
    SIMPLE, teeth={"sun": 24, "planet": 36, "ring": 96}, module=1e-3, face_width=0.01
)


@pytest.mark.parametrize("gear", ["sun", "ring"])
def test_chords_keep_to_the_tolerance(gear):
    tooth = cut_set(STAGE, set_form(STAGE), 5e-5).teeth[gear]
    fine = outline(tooth, 1e-6)
    fine = fine[np.abs(np.angle(fine)) < np.pi / tooth.flank.teeth]
    gaps = shapely.distance(ring_of(outline(tooth, 1e-3)), shapely.points(fine.real, fine.imag))
    assert 3e-4 < gaps.max() <= 1e-3


def test_a_ring_fillet_runs_smoothly_from_root_circle_to_flank():
    tooth = cut_set(STAGE, set_form(STAGE), 0).teeth["ring"]
    points = outline(tooth, 1e-6)
    bends = np.abs(np.angle(np.diff(points)[1:] / np.diff(points)[:-1]))
    assert bends[np.abs(points[1:-1]) > 47.5].max() < 0.01
    assert np.abs(points).max() == pytest.approx(48 + 1.25)
    assert np.abs(points).min() == pytest.approx(48 - 1)


def collide(first, second, centre, play=2e-4, steps=40):
    """Whether two outlines, each thinned by `play` a side, cross while turning through a pitch."""
    teeth = (first, second)
    shapes = [outline(replace(t, thinning=t.thinning + play / t.tip), play / 4) for t in teeth]
    z1, z2, side = first.flank.teeth, second.flank.teeth, second.flank.side
    for pitches in np.arange(steps) / steps:
        own = shapes[0] * np.exp(2j * np.pi * pitches / z1)
        other = side * (centre - shapes[1] * np.exp(-2j * np.pi * side * (pitches + 0.5) / z2))
        if ring_of(own).intersects(ring_of(other)):
            return True
    return False


def test_random_designs_that_pass_the_checks_need_only_a_small_chamfer():
    random, tried = np.random.default_rng(6), 0
    while tried < 10:
        sun, planet, extra = random.integers((12, 12, -1), (32, 32, 3))
        stage = planetary(sun, planet, sun + 2 * planet + extra, (sun + planet + extra / 2) / 2)
        form = set_form(stage)
        if any(check.margin[0] < 0 for check in form.checks.values()):
            continue
        tried += 1
        teeth, span = cut_set(stage, form, 0).teeth, stage.spans[0][0]
        assert max(tooth.chamfer for tooth in teeth.values()) < 0.25
        assert not collide(teeth["sun"], teeth["planet"], span, steps=12)
        assert not collide(teeth["planet"], teeth["ring"], span, steps=12)


def test_the_chamfer_is_needed_and_little_more_than_needed():
    stage = planetary(24, 21, 66)
    teeth = cut_set(stage, set_form(stage), 0).teeth
    planet, ring = teeth["planet"], teeth["ring"]
    assert planet.chamfer == teeth["sun"].chamfer == 0
    assert not collide(planet, ring, 22.5)
    assert collide(planet, replace(ring, chamfer=ring.chamfer - 0.04), 22.5)


def internal_mesh(planet, ring, addendum):
    """Unshifted, with the planet's tips at full height and the ring's at the given one."""
    helix, rack = geometry.Helix.of(one(0), ALPHA), Rack()
    inner = geometry.gear(one(planet), one(0), one(planet + 2), rack, helix, False)
    outer = geometry.gear(one(-ring), one(0), one(2 * addendum - ring), rack, helix, True)
    teeth = (
        Tooth(Flank.of(inner, helix), rack_fillet(inner, helix), planet / 2 + 1),
        Tooth(
            Flank.of(outer, helix),
            ring_fillet(ring_cut(outer, helix, Build())),
            ring / 2 - addendum,
        ),
    )
    return geometry.contact(inner, outer, one((planet - ring) / 2), helix), teeth


@pytest.mark.parametrize("difference", [5, 6, 7, 8, 9, 12])
def test_the_tip_interference_check_agrees_with_the_outlines(difference):
    contact, teeth = internal_mesh(40, 40 + difference, 0.7)
    assert interference.fillet_reach(contact, 0)[0] < 0
    assert collide(*teeth, difference / 2) == (interference.tip_passing_gap(contact)[0] < 0)


@pytest.mark.parametrize("addendum", [0.7, 0.85, 0.95, 1.0, 1.1])
def test_the_fillet_interference_check_agrees_with_the_outlines(addendum):
    contact, teeth = internal_mesh(24, 72, addendum)
    assert collide(*teeth, 24) == (interference.fillet_reach(contact, 0)[0] > 0)


def involute_extent(tooth, teeth, shift, alpha, helix):
    """The least and greatest roll among the outline's corners that lie on the true involute."""
    transverse = np.arctan(np.tan(alpha) / np.cos(helix))
    base = abs(teeth) / 2 / np.cos(helix) * np.cos(transverse)
    points = outline(tooth, 1e-3)
    points = points[(np.abs(np.angle(points)) < np.pi / abs(teeth)) & (np.abs(points) >= base)]
    pressure = np.arccos(base / np.abs(points))
    angle = (np.pi / 2 + 2 * shift * np.tan(alpha)) / teeth + inv(transverse) - inv(pressure)
    rolls = base * np.tan(pressure[np.abs(np.abs(np.angle(points)) - np.abs(angle)) < 1e-6])
    return np.sort(np.sign(teeth) * np.array([rolls.min(), rolls.max()])), np.sign(teeth) * base


SHIFTS = st.sampled_from([0, 0, 0, -0.3, 0.2, 0.6])


@settings(max_examples=120)
@given(
    kind=st.sampled_from([PAIR, INTERNAL_PAIR, SIMPLE]),
    counts=st.tuples(st.integers(8, 30), st.integers(12, 70)),
    shifts=st.tuples(SHIFTS, SHIFTS),
    angles=st.tuples(st.sampled_from([14.5, 20, 25]), st.sampled_from([0, 0, 15, 30])),
    thinning=st.sampled_from([0, 0.08]),
)
def test_the_rated_contact_ratio_is_that_of_the_outlines(kind, counts, shifts, angles, thinning):
    (a, b), (x, y), (alpha, helix) = counts, shifts, np.radians(angles)
    teeth, shift = {
        PAIR: ((a, b), (x, y)),
        INTERNAL_PAIR: ((a, a + b), (x, -y)),
        SIMPLE: ((b, a, b + 2 * a), (y, x, -y - 2 * x)),
    }[kind]
    teeth, shift = (dict(zip(kind.gears, values, strict=True)) for values in (teeth, shift))
    try:
        stage = build_stage(
            kind,
            teeth=teeth,
            shift=shift,
            module=1,
            face_width=10,
            planets=2,
            helix=helix,
            thinning=dict.fromkeys(teeth, thinning),
            build=Build(alpha, dict.fromkeys(teeth, Rack(root_radius=0.3))),
        )
    except AssemblyError:
        reject()
    form = set_form(stage)
    assume(all(check.margin[0] >= 0 for check in form.checks_under("allow").values()))
    drawn = cut_set(stage, form, 0).teeth
    for mesh, rated in zip(kind.meshes, form.meshes, strict=True):
        (own, base), (other, mate_base) = (
            involute_extent(
                drawn[gear],
                -teeth[gear] if gear == "ring" else teeth[gear],
                shift[gear] - thinning / (2 * np.tan(alpha)),
                alpha,
                helix,
            )
            for gear in mesh.gears
        )
        line = np.sign(mate_base) * np.sqrt(stage.spans[0][0] ** 2 - (base + mate_base) ** 2)
        path = min(own[1], line - other[0]) - max(own[0], line - other[1])
        ratio = path * teeth[mesh.first] / (2 * np.pi * base)
        assert rated.contact.ratio[0] == pytest.approx(ratio, abs=0.01)


@pytest.mark.parametrize(("kind", "teeth"), [(PAIR, (9, 80)), (INTERNAL_PAIR, (11, 40))])
def test_undercut_pinions_turn_in_their_mates(kind, teeth):
    stage = build_stage(
        kind, teeth=dict(zip(kind.gears, teeth, strict=True)), module=1, face_width=9
    )
    assert not collide(*cut_set(stage, set_form(stage), 0).teeth.values(), stage.spans[0][0])

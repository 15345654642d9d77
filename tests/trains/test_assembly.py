"""The assembly rule against trying every tooth, and the advice when a set does not assemble."""

import re
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

from problems.trains.assembly import spaces_equally
from problems.trains.catalogue import AA, SIMPLE, STEPPED, WOLFROM
from problems.trains.form import set_form
from problems.trains.phasing import place_gears
from problems.trains.single import AssemblyError, build_stage

every_kind = pytest.mark.parametrize("kind", [SIMPLE, STEPPED, AA, WOLFROM], ids=lambda k: k.name)


def goes_in(kind, z, planets):
    """Whether a copy of the first planet can be turned to mesh at every other pin.

    Each pin sees a central gear some pitches further on. The planet must show the same fraction
    of a pitch in every mesh at once; it is tried in each position that suits the sun.
    """

    def meshes(pin, turn):
        return all(
            (pin * z[m.central] + (1 if m.internal else -1) * turn * z[m.mate]).denominator == 1
            for m in kind.meshes
        )

    return all(
        any(meshes(pin, (pin * z["sun"] + tooth) / z["planet"]) for tooth in range(z["planet"]))
        for pin in (Fraction(index, planets) for index in range(1, planets))
    )


def random_teeth(kind, random):
    """The rule does not depend on coaxiality. Common factors of the planets are its hard case."""
    factor = int(random.choice([1, 1, 2, 3, 4, 6]))
    return {
        gear: int(random.integers(3, 14) * factor if "planet" in gear else random.integers(12, 140))
        for gear in kind.gears
    }


@every_kind
def test_the_spacing_rule_equals_a_trial_of_every_tooth(kind):
    random = np.random.default_rng(1)
    verdicts = []
    for _ in range(600):
        z, planets = random_teeth(kind, random), int(random.integers(2, 8))
        batch = {gear: np.array([float(count)]) for gear, count in z.items()}
        verdicts.append(goes_in(kind, z, planets))
        assert spaces_equally(kind, batch, np.array([planets]))[0] == verdicts[-1], (z, planets)
    assert 30 < sum(verdicts) < 400


def build(kind, teeth, planets, module2):
    return build_stage(
        kind, teeth=teeth, module=2e-3, module2=module2, face_width=0.02, planets=planets
    )


@every_kind
def test_the_counts_suggested_in_a_refusal_assemble(kind):
    random = np.random.default_rng(2)
    suggested = 0
    for _ in range(25):
        sun, planet, planet2 = (int(z) for z in random.integers((24, 17, 17), (60, 40, 24)))
        module2 = float(random.choice([2e-3, 2.5e-3])) if kind.steps == 2 else None
        span = round((sun + planet) * 2e-3 / (module2 or 2e-3)) + int(random.integers(-1, 2))
        z = {"sun": sun, "planet": planet, "planet2": planet2}
        z |= {"sun2": span - planet2, "ring2": span + planet2}
        z["ring"] = z["ring2"] if kind is STEPPED else sun + 2 * planet + int(random.integers(2))
        planets = int(random.integers(3, 7))
        try:
            build(kind, z, planets, module2)
        except AssemblyError as refusal:
            for counts in re.findall(r"\d+(?:/\d+){2,}", str(refusal)):
                other = dict(zip(kind.gears, map(int, counts.split("/")), strict=True))
                build(kind, other, planets, module2)
                assert goes_in(kind, other, planets)
                suggested += 1
            for counts in re.findall(r"take ([\d or]+) planets", str(refusal)):
                for count in map(int, counts.split(" or ")):
                    build(kind, z, count, module2)
                    assert goes_in(kind, z, count)
    assert suggested >= 30


@pytest.mark.parametrize(
    ("teeth", "planets", "reason"),
    [
        ((24, 36, 97), 3, "not coaxial"),
        ((25, 36, 97), 3, "cannot be spaced equally"),
        ((24, 36, 96), 5, "neighbouring planets overlap"),  # 60·sin 36° = 35.3 < 38
        ((24, 36, 30), 3, "more teeth"),
    ],
)
def test_a_refusal_gives_its_reason(teeth, planets, reason):
    with pytest.raises(AssemblyError, match=reason):
        build(SIMPLE, dict(zip(SIMPLE.gears, teeth, strict=True)), planets, None)


def refusal(kind, counts, **keys):
    with pytest.raises(AssemblyError) as error:
        teeth = dict(zip(kind.gears, counts, strict=True))
        build_stage(kind, teeth=teeth, **{"module": 1e-3, "face_width": 0.01} | keys)
    return str(error.value)


def test_no_suggested_wolfrom_set_is_singular():
    suggested = re.findall(r"\d+(?:/\d+){4}", refusal(WOLFROM, (24, 24, 72, 24, 75)))
    for _, planet, ring, planet2, ring2 in (map(int, counts.split("/")) for counts in suggested):
        assert ring * planet2 != ring2 * planet
    assert len(suggested) == 3


def test_a_refusal_names_the_keys_that_would_do_and_counts_for_rounded_modules():
    text = refusal(WOLFROM, (10, 23, 56, 21, 52), module=0.5e-3, module2=0.532258e-3)
    assert "9/24/57/22/53" in text and "planets_clocked = true" in text
    # 32 of 126 places.
    assert '"any" they go in at 0°, 91.429°, 180°' in refusal(SIMPLE, (27, 36, 99), planets=4)
    assert "spacing" not in refusal(SIMPLE, (24, 37, 98), planets=7)


@every_kind
@pytest.mark.parametrize("clocked", [False, True])
def test_every_placed_planet_meshes_with_every_central_gear(kind, clocked):
    random = np.random.default_rng(3)
    for _ in range(40):
        z, planets = random_teeth(kind, random), int(random.integers(2, 8))
        poses = place_gears(kind, z, planets, 1.0, clocked)
        for mesh in kind.meshes:
            for pose in poses[mesh.mate]:
                # Where the line of centres crosses the mesh, a tooth must face a space.
                pin = np.angle(pose.centre)
                own = (pin + np.pi * (not mesh.internal) - pose.turn) * z[mesh.mate]
                other = (pin - poses[mesh.central][0].turn) * z[mesh.central]
                assert np.cos(own + (-other if mesh.internal else other)) == pytest.approx(-1)
        if kind.steps == 2 and not clocked:
            assert poses["planet"] == poses["planet2"]
        elif clocked and kind in (STEPPED, AA):
            centres = [pose.centre for pose in poses["planet"]]
            assert centres == pytest.approx(np.exp(2j * np.pi * np.arange(planets) / planets))


def test_the_gap_and_the_imbalance_are_those_of_the_placed_planets():
    for sun, planets in product(range(40, 52), (3, 4, 5, 6)):
        z = {"sun": sun, "planet": 20, "ring": sun + 40}
        stage = build_stage(SIMPLE, teeth=z, module=1, face_width=9, planets=planets, spacing="any")
        centres = np.array([p.centre for p in place_gears(SIMPLE, z, planets, 1.0)["planet"]])
        checks = set_form(stage).checks
        gap = np.abs(centres - np.roll(centres, 1)).min() * (sun + 20) / 2 - 22
        assert checks["planet_clearance"].value[0] == pytest.approx(gap)
        assert checks["planet_imbalance"].value[0] == pytest.approx(abs(centres.sum()), abs=1e-12)
        strays = np.angle(centres * np.exp(-2j * np.pi * np.arange(planets) / planets))
        assert np.abs(strays).max() <= np.pi / (2 * sun + 40) + 1e-12

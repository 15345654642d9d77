"""The assembly rule against trying every tooth, and the advice when a set does not assemble."""

import re
from fractions import Fraction

import numpy as np
import pytest

from problems.trains.assembly import spaces_equally
from problems.trains.catalogue import AA, SIMPLE, STEPPED, WOLFROM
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

"""Where each gear of a set sits, and how far it is turned, so that all its teeth mesh."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from problems.arrays import one
from problems.trains.assembly import Spacing, meshing_places
from problems.trains.catalogue import Mesh, SetKind
from problems.trains.gearbox import Stage


@dataclass(frozen=True)
class Pose:
    centre: complex
    turn: float  # the direction of one tooth's centre line, in radians


def place_gears(
    kind: SetKind,
    teeth: Mapping[str, int],
    planets: int,
    centre_distance: float,
    clocked: bool = False,
) -> dict[str, tuple[Pose, ...]]:
    """Every copy of each gear, with any backlash shared equally between the flanks.

    The first planet, or a pair's wheel or ring, lies on the x axis. Planets that do not go in at
    equal angles take the nearest that mesh. Unless they are `clocked`, both gears of a stepped
    planet get the same pose, so all planets are one part, with one tooth of each gear in line.
    """
    poses: dict[str, tuple[Pose, ...]] = dict.fromkeys(kind.gears, ())
    for pin in _pins(kind, teeth, planets, clocked):
        angle = math.tau * pin
        centre = centre_distance * complex(math.cos(angle), math.sin(angle))
        for gear, turn in _planet_turns(kind, teeth, pin).items():
            poses[gear] += (Pose(centre, math.tau * ((pin + turn) % 1)),)
    for mesh in kind.meshes:
        # The first mate points a tooth outwards, and so also inwards if its count is even.
        faces_a_tooth = teeth[mesh.mate] % 2 == 0 or (mesh.internal and kind.has_planets)
        half_pitch = math.pi / teeth[mesh.central]
        # A pinion meets its ring on the side away from the ring's centre.
        towards = math.pi if mesh.internal and not kind.has_planets else 0.0
        poses[mesh.central] = (Pose(0j, towards + half_pitch * faces_a_tooth),)
    return poses


def clocking_angles(stage: Stage) -> list[float]:
    """By planet of one stepped set: how far a tooth of planet2 leads one of planet, in radians.

    It is counter-clockwise as drawn, and between the two teeth that are most nearly in line.
    """
    teeth = {gear: int(count[0]) for gear, count in stage.teeth.items()}
    pins = _pins(stage.kind, teeth, int(stage.planets[0]), stage.planets_clocked)
    turns = (_planet_turns(stage.kind, teeth, pin) for pin in pins)
    return [math.tau * (turn["planet2"] - turn["planet"]) for turn in turns]


def _pins(kind: SetKind, teeth: Mapping[str, int], planets: int, clocked: bool) -> list[Fraction]:
    """The planets' angles, in turns."""
    places = meshing_places(kind, {gear: np.array([z]) for gear, z in teeth.items()}, clocked)
    parts = max(int(places[0]), 1) * planets
    angles = Spacing(places, one(planets)).angles()
    return [Fraction(round(angle / math.tau * parts), parts) for angle in angles]


def _planet_turns(kind: SetKind, teeth: Mapping[str, int], pin: Fraction) -> dict[str, Fraction]:
    """How far each gear of a planet is turned on its pin, in turns, compared with the first."""

    def passed(mesh: Mesh) -> Fraction:
        """The central gear's teeth between the first pin and this one."""
        return pin * teeth[mesh.central] * (-1 if mesh.internal else 1)

    first, last = kind.meshes[0], kind.meshes[-1]

    def lead(turn: Fraction) -> Fraction:
        return (passed(last) / teeth[last.mate] - turn) % Fraction(1, teeth[last.mate])

    count = teeth[first.mate]
    turn = min(((passed(first) % 1 + tooth) / count for tooth in range(count)), key=lead)
    return {last.mate: turn + lead(turn), first.mate: turn}

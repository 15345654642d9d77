"""Where each gear of a set sits, and how far it is turned, so that all its teeth mesh."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from problems.trains.catalogue import Mesh, SetKind, is_planet


@dataclass(frozen=True)
class Pose:
    centre: complex
    turn: float  # the direction of one tooth's centre line, in radians


def place_gears(
    kind: SetKind, teeth: Mapping[str, int], planets: int, centre_distance: float
) -> dict[str, tuple[Pose, ...]]:
    """Every copy of each gear, with any backlash shared equally between the flanks.

    The first planet, or the wheel, lies on the x axis. Both gears of a stepped planet get the same
    pose, so all planets are one part, with one tooth of each gear in line.
    """
    mates = []
    for index in range(planets):
        pin = math.tau * index / planets
        centre = centre_distance * complex(math.cos(pin), math.sin(pin))
        mates.append(Pose(centre, (pin + _planet_turn(kind, teeth, index, planets)) % math.tau))
    poses = {gear: tuple(mates) for gear in kind.gears if is_planet(gear) or gear == "wheel"}
    for mesh in kind.meshes:
        # The first mate points a tooth outwards, and so also inwards if its count is even.
        faces_a_tooth = mesh.internal or teeth[mesh.mate] % 2 == 0
        poses[mesh.central] = (Pose(0j, math.pi / teeth[mesh.central] if faces_a_tooth else 0.0),)
    return {gear: poses[gear] for gear in kind.gears}


def _planet_turn(kind: SetKind, teeth: Mapping[str, int], index: int, planets: int) -> float:
    """How far a planet is turned on its pin, compared with the first planet."""

    def passed(mesh: Mesh) -> int:
        """The central gear's teeth between the first pin and this one, times `planets`."""
        return index * teeth[mesh.central] * (-1 if mesh.internal else 1)

    first = kind.meshes[0]
    whole_turn = planets * teeth[first.mate]
    for turn in range(passed(first) % planets, whole_turn, planets):
        if all(
            (passed(mesh) * teeth[first.mate] - turn * teeth[mesh.mate]) % whole_turn == 0
            for mesh in kind.meshes
        ):
            return math.tau * turn / whole_turn
    raise ValueError(f"{planets} identical planets do not go in at equal angles")

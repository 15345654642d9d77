"""Speeds and loss-free torques of any train, for unit speed and unit torque at the input.

The bodies are the train's shafts and then each set's planet. A mesh of central gear c and planet
gear p on carrier H is the constraint z_c·(ω_c − ω_H) + z_p·ω_p = 0, with ω_p relative to the
carrier and z_c negative in a ring's mesh. The constraint's multiplier is the mesh's *effort*: times
a tooth count, it gives the torque on that gear, summed over all planets.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from problems.arrays import Array, Batch, total
from problems.trains.catalogue import Train
from problems.trains.gearbox import Teeth, signed
from problems.trains.null_vector import null_vector

Row = dict[int, Array]


@dataclass(frozen=True)
class SetMotion(Batch):
    """One set's part in the train's motion."""

    speeds: dict[str, Array]  # of each link
    mate_speed: Array  # of the planets relative to their carrier, or of a pair's wheel or ring
    efforts: tuple[Array, ...]  # by mesh
    reduction: Array  # the whole train's ratio magnitude, which refers output torque to the input


@dataclass(frozen=True)
class Motion(Batch):
    ratio: Array  # signed; with two outputs, to the one that turns with the input
    singular: Array  # the input or the output cannot turn; the other fields are then placeholders
    speeds: tuple[Array, ...]  # of each body
    sets: tuple[SetMotion, ...]

    @property
    def efforts(self) -> list[Array]:
        return [effort for part in self.sets for effort in part.efforts]


def mate_body(train: Train, index: int) -> int:
    """The body that is a set's planet, or a pair's wheel or ring."""
    if train.sets[index].has_planets:
        return len(train.shafts) + sum(kind.has_planets for kind in train.sets[:index])
    wheel = train.shaft_of((index, train.sets[index].mate_family))
    assert wheel is not None
    return wheel


def constraints(
    train: Train, teeth: Sequence[Teeth], gains: Sequence[Array] | None = None
) -> list[Row]:
    """Each mesh's coefficients by body. A gain scales the torque on the mesh's planet or wheel."""
    rows: list[Row] = []
    for index, kind in enumerate(train.sets):
        for mesh in kind.meshes:
            central, mate = teeth[index][mesh.central], teeth[index][mesh.mate]
            central = -central if mesh.internal else central
            row = {mate_body(train, index): mate if gains is None else mate * gains[len(rows)]}
            for link, coefficient in ((mesh.central, central), ("carrier", -central)):
                if (shaft := train.shaft_of((index, link))) is not None:
                    row[shaft] = coefficient
            rows.append(row)
    return rows


def raw_speeds(train: Train, teeth: Sequence[Teeth]) -> list[Array]:
    """The bodies' speeds to an arbitrary scale. Each is linear in every single tooth count."""
    rows = constraints(train, teeth)
    if len(train.outputs) == 2:
        rows.append({1: np.ones(1), 2: np.ones(1)})
    return null_vector(rows)


def raw_efforts(train: Train, rows: Sequence[Row]) -> list[Array]:
    """Efforts, to an arbitrary scale, that balance every body with no outside torque."""
    outer = 1 + len(train.outputs)
    inner = range(outer, outer + len(rows) - 1)
    return null_vector(
        [{mesh: row[body] for mesh, row in enumerate(rows) if body in row} for body in inner]
    )


def torque_on(body: int, rows: Sequence[Row], efforts: Sequence[Array]) -> Array:
    """The torque that the meshes put on a body."""
    return total(row[body] * e for row, e in zip(rows, efforts, strict=True) if body in row)


def nonzero(values: Array) -> Array:
    """A divisor that is safe in rows whose result is thrown away."""
    return np.where(values == 0, 1.0, values)


def solve_motion(train: Train, teeth: Sequence[Teeth]) -> Motion:
    raw = raw_speeds(train, teeth)
    rows = constraints(train, teeth)
    efforts = raw_efforts(train, rows)
    driving = -torque_on(0, rows, efforts)
    singular = (raw[0] == 0) | (raw[1] == 0) | (driving == 0)
    ratio = nonzero(raw[0]) / nonzero(raw[1])
    ratio = np.where(singular, 1.0, np.abs(ratio) if len(train.outputs) == 2 else ratio)
    scale, driving = nonzero(raw[0]), nonzero(driving)
    speeds = tuple(speed / scale for speed in raw)
    remaining = iter(efforts)
    sets = []
    for index, kind in enumerate(train.sets):
        shafts = {link: train.shaft_of((index, link)) for link in kind.links}
        sets.append(
            SetMotion(
                speeds={k: np.zeros(1) if s is None else speeds[s] for k, s in shafts.items()},
                mate_speed=speeds[mate_body(train, index)],
                efforts=tuple(next(remaining) / driving for _ in kind.meshes),
                reduction=np.abs(ratio),
            )
        )
    return Motion(ratio, singular, speeds, tuple(sets))


def basic_ratio(train: Train, index: int, teeth: Teeth) -> Array:
    """i0 of a set with two meshes: sun speed over the other central gear's, carrier held."""
    first, second = train.sets[index].meshes
    return (teeth[first.mate] * signed(teeth, second.central)) / (
        teeth[first.central] * teeth[second.mate]
    )


def joint_share(train: Train, teeth: Sequence[Teeth], motion: Motion) -> Array:
    """The lesser set's share of the torque on the outer joint: negative if power circulates."""
    body = train.shafts.index(train.joint)
    rows, efforts, split = constraints(train, teeth), motion.efforts, len(train.sets[0].meshes)
    return lesser_share(
        torque_on(body, rows[:split], efforts[:split]),
        torque_on(body, rows[split:], efforts[split:]),
    )


def output_share(train: Train, teeth: Sequence[Teeth], motion: Motion) -> Array:
    """The lesser output's share of the loss-free power: negative if that output is braked."""
    rows = constraints(train, teeth)
    return lesser_share(
        *(torque_on(body, rows, motion.efforts) * motion.speeds[body] for body in (1, 2))
    )


def lesser_share(first: Array, second: Array) -> Array:
    """The smaller magnitude over the sum of both, and negative if their signs differ."""
    sizes = np.abs(first), np.abs(second)
    return np.sign(first * second) * np.minimum(*sizes) / nonzero(sizes[0] + sizes[1])

"""The ratios by which tooth sets are sorted and matched. Each is 0 for a set that cannot turn."""

from dataclasses import dataclass

import numpy as np

from problems.arrays import Array
from problems.trains import kinematics
from problems.trains.catalogue import SetKind, Train
from problems.trains.gearbox import Teeth, signed
from problems.trains.kinematics import nonzero


@dataclass(frozen=True)
class Key:
    """The train's own ratio if it has one set, and the basic ratio if it couples two."""

    train: Train

    def fraction(self, teeth: Teeth) -> tuple[Array, Array]:
        """Its numerator and denominator, with signs. Both are linear in the counts of one mesh."""
        if len(self.train.sets) == 1:
            driving, driven = kinematics.raw_speeds(self.train, [teeth])[:2]
            return driving, driven
        first, second = self.train.sets[0].meshes
        above = teeth[first.mate] * signed(teeth, second.central)
        return above, teeth[first.central] * teeth[second.mate]

    def __call__(self, teeth: Teeth) -> Array:
        above, below = self.fraction(teeth)
        turns = below != 0 if len(self.train.sets) == 1 else above != below
        return np.abs(above / nonzero(below)) * turns


def fraction_windows(
    at_zero: tuple[Array, Array], at_one: tuple[Array, Array], wanted: tuple[float, float], q: Array
) -> tuple[Array, Array]:
    """Where |(a + b·q)/(c + d·q)| is in the wanted range, given both parts at q = 0 and q = 1.

    Returns for each fraction a row of starts and a row of stops, which index the ascending `q`.
    """
    a, c, b, d = (part[:, None] for part in np.broadcast_arrays(*at_zero, *at_one))
    b, d = b - a, d - c
    low, high = wanted
    ends, beyond = np.array([-high, -low, low, high]), 2 * q[-1]
    edges = np.zeros((len(a), 6))
    edges[:, 1:5] = np.sort(np.clip((ends * c - a) / nonzero(b - ends * d), 0, beyond))
    edges[:, 5] = beyond
    middle = (edges[:, 1:] + edges[:, :-1]) / 2
    above, below = np.abs(a + b * middle), np.abs(c + d * middle)
    inside = (above >= low * below) & (above <= high * below) & (below > 0)
    cuts = np.searchsorted(q, edges)
    return cuts[:, :-1], np.where(inside, cuts[:, 1:], cuts[:, :-1])


def expand(starts: Array, counts: Array) -> tuple[Array, Array]:
    """For ranges given by start and length: each member's range, and the member."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + np.repeat(starts - (np.cumsum(counts) - counts), counts)


def teeth_of_basic_ratio(kind: SetKind, basic: Array) -> Teeth:
    """Stand-in tooth counts that give a set this magnitude of basic ratio."""
    return {gear: np.ones(1) for gear in kind.gears} | {kind.gears[-1]: basic}

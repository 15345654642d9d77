"""The ratios by which tooth sets are sorted and matched. Each is 0 for a set that cannot turn."""

from collections.abc import Callable

import numpy as np

from problems.arrays import Array
from problems.trains import kinematics
from problems.trains.catalogue import SetKind, Train
from problems.trains.gearbox import Teeth

Key = Callable[[Teeth], Array]


def set_key(train: Train) -> Key:
    """The train's own ratio if it has one set, and the basic ratio if it couples two."""

    def own(teeth: Teeth) -> Array:
        driving, driven = kinematics.raw_speeds(train, [teeth])[:2]
        return np.abs(driving / kinematics.nonzero(driven)) * (driven != 0)

    def basic(teeth: Teeth) -> Array:
        ratio = kinematics.basic_ratio(train, 0, teeth)
        return np.abs(ratio) * (ratio != 1)

    return own if len(train.sets) == 1 else basic


def teeth_of_basic_ratio(kind: SetKind, basic: Array) -> Teeth:
    """Stand-in tooth counts that give a set this magnitude of basic ratio."""
    return {gear: np.ones(1) for gear in kind.gears} | {kind.gears[-1]: basic}

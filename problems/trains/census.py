"""Which ways of coupling two AA sets make a coaxial drive, after Kladova and Shebanov (2006).

Nothing here is listed: each verdict and ratio comes from the general solver. A set's sign is that
of i = 1 − i0, which is negative if the planet gear on its first sun is the larger of the two.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from problems.arrays import Array
from problems.trains import kinematics
from problems.trains.catalogue import SCHEMES, Train, find_train, link_name, outer_shafts
from problems.trains.gearbox import Teeth

VERDICTS = ("usable", "circulating", "braking")
PLANET_COUNTS = (3, 4, 5, 6)
# The paper's range for the larger planet gear's diameter over the smaller's.
PLANET_STEPS = (1.2, 2.2)


@dataclass(frozen=True)
class Variant:
    scheme: int
    train: Train
    signs: tuple[int, int]
    verdict: str

    def ratio_range(self, planets: int) -> tuple[float, float]:
        """Over PLANET_STEPS in each set, with planets so large that they just touch.

        The ratio of a usable variant is monotonic in each set's i0, so the corners bound it.
        """
        steps = np.array(list(product(PLANET_STEPS, repeat=2))).T
        teeth = [touching_set(planets, *part) for part in zip(steps, self.signs, strict=True)]
        ratio = kinematics.solve_motion(self.train, teeth).ratio
        return float(ratio.min()), float(ratio.max())


def touching_set(planets: int, step: Array, sign: int) -> Teeth:
    """Pitch radii at unit centre distance, which the solver takes in place of tooth counts."""
    large = np.full_like(step, np.sin(np.pi / planets))
    first, second = (large, large / step) if sign < 0 else (large / step, large)
    return {"sun": 1 - first, "planet": first, "planet2": second, "sun2": 1 - second}


def census() -> list[Variant]:
    """Every scheme, driven at each of its three outer shafts, with each pair of signs."""
    variants = []
    for scheme in SCHEMES:
        for shaft in outer_shafts(scheme):
            train = find_train(f"coaxial-2aa-{scheme}", link_name(shaft[0]))
            for first, second in product((-1, 1), repeat=2):
                signs = first, second
                variants.append(Variant(scheme, train, signs, _verdict(train, signs)))
    return variants


def _verdict(train: Train, signs: tuple[int, int]) -> str:
    """The signs alone decide, so any sizes will do at which the train is not singular."""
    teeth = [
        touching_set(4, np.array([step]), sign)
        for step, sign in zip((1.37, 1.91), signs, strict=True)
    ]
    motion = kinematics.solve_motion(train, teeth)
    if kinematics.joint_share(train, teeth, motion)[0] < 0:
        return "circulating"
    return "braking" if kinematics.output_share(train, teeth, motion)[0] < 0 else "usable"

"""The ratios that a train really gives, found from the tooth sets that assemble."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from problems.space import defaults
from problems.space.keys import Key, teeth_of_basic_ratio
from problems.space.options import Space
from problems.space.reach import Range, ratio_reach
from problems.space.tooth_sets import ToothSets, every_set, module_ratios
from problems.trains.catalogue import Train, find_train
from problems.trains.kinematics import raw_speeds


@dataclass
class _Scan:
    """The least and greatest key among the blocks of tooth sets seen so far."""

    blocks: Iterator[ToothSets]
    low: float = math.inf
    high: float = 0.0

    def advance(self) -> bool:
        block = next(self.blocks, None)
        if block is not None:
            self.low = min(self.low, float(block.key.min()))
            self.high = max(self.high, float(block.key.max()))
        return block is not None


class Survey:
    """Tells whether one ratio lies between a train's extremes. Trains share their stages' scans.

    A scan stops as soon as the answer is yes, so only a ratio out of reach costs a whole listing.
    """

    def __init__(self, space: Space, ratio: float, tolerance: float) -> None:
        self._space, self._ratio = space, ratio
        self._wanted = ratio * (1 - tolerance - 1e-9), ratio * (1 + tolerance + 1e-9)
        self._scans: dict[object, _Scan] = {}

    def reaches(self, train: Train) -> bool:
        bounds = ratio_reach(train, self._space)
        return self._covers(bounds) and self._covers(self._within(train, *bounds))

    def reach(self, train: Train) -> Range:
        """The extremes of the ratio's magnitude, or a part of that range if it covers the ratio.

        If no tooth set assembles these are the outer bounds, and the search is left to say why.
        """
        return self._within(train, *ratio_reach(train, self._space))

    def _within(self, train: Train, least: float, greatest: float) -> Range:
        scans = self._scans_of(train)
        if not all(scan.high or scan.advance() for scan in scans):
            return least, greatest
        while True:
            low, high = self._combined(train, scans)
            found = max(low, least), min(high, greatest)
            if self._covers(found) or not sum(scan.advance() for scan in scans):
                return found

    def _covers(self, reach: Range) -> bool:
        return max(reach[0], self._wanted[0]) <= min(reach[1], self._wanted[1])

    def _scans_of(self, train: Train) -> list[_Scan]:
        parts = [find_train(name, step_up=train.step_up) for name in train.stages] or [train]
        return [self._scan(part, self._ratio ** (1 / len(parts))) for part in parts]

    def _scan(self, part: Train, share: float) -> _Scan:
        kind, space = part.sets[0], self._space
        counts = defaults.teeth(kind, space, share)
        ratios = module_ratios(kind, defaults.possible_modules(space), space)
        fresh = _Scan(every_set(kind, counts, ratios, space, Key(part)))
        return self._scans.setdefault((part.name, part.step_up, counts), fresh)

    @staticmethod
    def _combined(train: Train, scans: list[_Scan]) -> Range:
        if train.stages or len(train.sets) == 1:
            return math.prod(s.low for s in scans), math.prod(s.high for s in scans)
        # Both speeds are linear in each basic ratio, so the extremes lie at the corners, unless
        # a speed passes through zero between them.
        corners = np.array(list(product((scans[0].low, scans[0].high), repeat=2))).T
        teeth = [teeth_of_basic_ratio(*pair) for pair in zip(train.sets, corners, strict=True)]
        driving, driven = np.broadcast_arrays(*raw_speeds(train, teeth)[:2])
        stands = [speed.min() <= 0 <= speed.max() for speed in (driving, driven)]
        ratios = np.abs(driving[driven != 0] / driven[driven != 0])
        return (
            0.0 if stands[0] else float(ratios.min(initial=math.inf)),
            math.inf if stands[1] else float(ratios.max()),
        )

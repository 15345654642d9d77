"""A long history of torque and speed as a short spectrum that does the same damage."""

from dataclasses import dataclass

import numpy as np

from problems.arrays import Array

MOST_BINS = 100
_FEW_CELLS = 16  # so few distinct loads are not merged at all
# Damage is Σ n·(K_V·T)^p. These are its measures as (p, the rise of K_V up to the top speed): from
# bearings, through the slopes of ISO 6336's life curves, to their flat part beyond the knee.
_MEASURES = np.array([*((p, 0) for p in (1, 3, 6.6, 9, 17, 30, 50, 84)), (6.6, 0.3)])
# A bin is split until the errors sum to less than the first, and their magnitudes than the second.
_NET_ERROR, _GROSS_ERROR = 0.01, 0.04
_TORQUE_STEP = 0.002  # of the finest cells, in the logarithm
_TORQUE_CELLS, _SPEED_CELLS = 4000, 48


@dataclass(frozen=True)
class _Bin:
    cells: Array
    row: tuple[float, float, float]  # torque, speed and time, as parts of the greatest
    errors: Array  # in each measure, as a part of the whole history's


class _Cells:
    """The samples summed in a fine grid of torque and speed, which bins are then made of."""

    def __init__(self, torque: Array, speed: Array, time: Array, singles: Array) -> None:
        load, pace = np.abs(torque), np.abs(speed)
        level = np.minimum(-np.log(load + 1e-300) / _TORQUE_STEP, _TORQUE_CELLS).astype(np.int64)
        group = (3 * np.sign(torque) + np.sign(speed) + 4).astype(np.int64)
        group[singles] = 9 + np.arange(len(singles))
        places = (group, level, (pace * _SPEED_CELLS).astype(np.int64))
        shape = (9 + len(singles), _TORQUE_CELLS + 1, _SPEED_CELLS + 1)
        keys, cell = np.unique(np.ravel_multi_index(places, shape), return_inverse=True)
        self.group, *self.places = np.unravel_index(keys, shape)
        self.time, self.turns = np.bincount(cell, time), np.bincount(cell, time * speed)
        self.impulse = np.bincount(cell, time * torque)
        # The last measure is a motor's heat, which goes by time and not by turns.
        damage = [
            np.bincount(cell, time * pace * (load * (1 + k * pace)) ** p) for p, k in _MEASURES
        ]
        self.sums = np.column_stack([*damage, np.bincount(cell, time * load**2)])
        self.totals = np.maximum(self.sums.sum(axis=0), 1e-300)

    def bin(self, cells: Array) -> _Bin:
        """It keeps the time and the turns. Its torque suits the measures that it matters to."""
        time, sums = self.time[cells].sum(), self.sums[cells].sum(axis=0)
        speed = self.turns[cells].sum() / time
        slopes, rises = _MEASURES.T
        factors = np.append(time * abs(speed) * (1 + rises * abs(speed)) ** slopes, time)
        slopes = np.append(slopes, 2)
        weights = (sums / self.totals * slopes) ** 2
        equivalent = (sums / np.maximum(factors, 1e-300)) ** (1 / slopes)
        load = weights @ equivalent / weights.sum() if weights.any() else 0.0
        # The mean speed can call for a torque above all of the bin's own.
        load = min(load, np.abs(self.impulse[cells] / self.time[cells]).max())
        errors = (factors * load**slopes - sums) / self.totals
        return _Bin(cells, (load * np.sign(self.impulse[cells].sum()), speed, time), errors)

    def halves(self, whole: _Bin) -> list[_Bin]:
        """The best of a few cuts by torque and by speed."""
        options = []
        harm = self.sums[whole.cells] / self.totals
        for place in (axis[whole.cells] for axis in self.places):
            centres = (place @ harm) / np.maximum(harm.sum(axis=0), 1e-300)
            cuts = np.clip(
                [*centres, (place.min() + place.max()) / 2], place.min(), place.max() - 1
            )
            for cut in np.unique(cuts.astype(int)) if place.min() < place.max() else ():
                options.append(
                    [self.bin(whole.cells[side]) for side in (place <= cut, place > cut)]
                )
        return min(options, key=lambda two: np.sqrt(sum(np.abs(b.errors) for b in two)).sum())


def binned(torque: Array, speed: Array, time: Array) -> list[tuple[float, float, float]]:
    """Rows of torque, speed and share of the time, from samples that each last for their `time`.

    No row mixes directions of torque or speed. The samples with the greatest torque in each
    direction, the greatest speed and the greatest power keep rows of their own.
    """
    scales = np.abs(torque).max() or 1, np.abs(speed).max() or 1
    torque, speed = torque / scales[0], speed / scales[1]
    extremes = (torque, -torque, np.abs(speed), np.abs(torque * speed))
    singles = np.unique([values.argmax() for values in extremes if values.max() > 0]).astype(int)
    # An instant without duration still counts as a peak.
    cells = _Cells(torque, speed, np.maximum(time / time.sum(), 1e-14), singles)
    groups = cells.group if len(cells.group) > _FEW_CELLS else np.arange(len(cells.group))
    bins = [cells.bin(np.flatnonzero(groups == group)) for group in np.unique(groups)]
    while len(bins) < MOST_BINS:
        errors = np.array([each.errors for each in bins])
        excess = np.maximum(
            np.abs(errors.sum(axis=0)) / _NET_ERROR, np.abs(errors).sum(axis=0) / _GROSS_ERROR
        )
        worst = np.abs(errors[:, excess.argmax()]) * [len(each.cells) > 1 for each in bins]
        if excess.max() <= 1 or not worst.any():
            break
        bins += cells.halves(bins.pop(int(worst.argmax())))
    # A single sample may have the very values of a bin.
    rows: dict[tuple[float, float], float] = {}
    for *point, share in (each.row for each in bins):
        load, pace = (
            float(f"{v * scale:.9g}") + 0.0 for v, scale in zip(point, scales, strict=True)
        )
        rows[load, pace] = rows.get((load, pace), 0.0) + share
    return [(*point, float(f"{rows[point]:.9g}")) for point in sorted(rows, reverse=True)]

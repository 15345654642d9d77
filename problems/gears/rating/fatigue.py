"""S-N curves, and Miner's rule on them as in ISO 6336-6."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Protocol

import numpy as np

from problems.arrays import Array, Batch, least, one

# ISO's curves fall to this share of the reference strength at this many cycles, then stay level.
LAST_SHARE = 0.85
LAST_CYCLES = 1e10
_LARGEST_LOG = 200.0
_PRECISION = 1e-12


class LifeCurve(Protocol):
    """Two-dimensional arrays hold a row for each load case of a spectrum."""

    def strength(self, cycles: Array) -> Array:
        """The stress that lasts this many cycles."""

    def damage(self, stress: Array, cycles: Array) -> Array:
        """The share of the life that each load case uses up."""

    def safety(self, stress: Array, cycles: Array) -> Array:
        """The factor on all stresses at which the damage sums to 1."""


@dataclass(frozen=True)
class Curve(Batch):
    """Level at `static`, then straight on log scales to `reference` and on to LAST_CYCLES."""

    static: Array
    static_cycles: Array
    reference: Array
    reference_cycles: Array
    last_share: Array = field(default_factory=lambda: one(LAST_SHARE))

    def scaled(self, static: Array, reference: Array) -> "Curve":
        """The curve with its two levels multiplied."""
        return replace(self, static=self.static * static, reference=self.reference * reference)

    def strength(self, cycles: Array) -> Array:
        beyond = np.log(np.clip(cycles, self.static_cycles, LAST_CYCLES) / self.reference_cycles)
        steep, shallow = self._slopes()
        return self.reference * np.exp(-beyond * np.where(beyond < 0, steep, shallow))

    def _slopes(self) -> tuple[Array, Array]:
        """The fall of log stress per log cycles, before and after the knee."""
        rise = np.maximum(np.log(self.static / self.reference), 1e-9)
        return (
            rise / np.log(self.reference_cycles / self.static_cycles),
            -np.log(self.last_share) / np.log(LAST_CYCLES / self.reference_cycles),
        )

    def damage(self, stress: Array, cycles: Array) -> Array:
        """It is over 1 above `static`."""
        excess = np.log(stress / self.reference)
        counted = np.where(stress > self.static, np.maximum(cycles, self.static_cycles), cycles)
        steep, shallow = self._slopes()
        rise = np.minimum(excess / np.where(excess > 0, steep, shallow), _LARGEST_LOG)
        return counted / self.reference_cycles * np.exp(rise) * (excess > np.log(self.last_share))

    def safety(self, stress: Array, cycles: Array) -> Array:
        if max(stress.ndim, cycles.ndim) == 1:
            return self.strength(cycles) / stress
        low, high = bracket(self, stress, cycles)
        level = np.log(stress / self.reference)
        # A case does no damage until the log of the safety passes its onset.
        onset = np.log(self.last_share) - level
        rows = np.flatnonzero((onset < high).any(axis=1))
        if not len(rows):
            return np.exp(high)
        steep, shallow = (1 / slope for slope in self._slopes())
        level, onset, share, steep = (
            _rows(values, rows) for values in (level, onset, cycles / self.reference_cycles, steep)
        )

        def damage_at(factor: Array, shares: Array) -> tuple[Array, Array]:
            excess = level + factor
            exponent = np.where(excess > 0, steep, shallow)
            return shares * np.exp(np.minimum(excess * exponent, _LARGEST_LOG)), exponent

        # The sum jumps at each onset, so first find the two onsets between which it passes 1.
        ordered, columns = np.sort(onset, axis=0), np.arange(onset.shape[1])
        first, last = (ordered <= low).sum(axis=0), (ordered < high).sum(axis=0)
        while (undecided := first < last).any():
            middle = np.minimum((first + last) // 2, len(rows) - 1)
            trial = ordered[middle, columns]
            lasts = damage_at(trial, share * (onset < trial))[0].sum(axis=0) <= 1
            up, down = undecided & lasts, undecided & ~lasts
            low, first = np.where(up, trial, low), np.where(up, middle + 1, first)
            high, last = np.where(down, trial, high), np.where(down, middle, last)
        counted = share * (onset < high)
        return solve_miner(lambda factor: damage_at(factor, counted), low, high)


def bracket(curve: LifeCurve, stress: Array, cycles: Array) -> tuple[Array, Array]:
    """Logs of two safeties: no case could use up the life at the first, even with all the cycles,
    and one alone does at the second."""
    high = np.log((curve.strength(cycles) / stress).min(axis=0))
    return np.log((curve.strength(cycles.sum(axis=0)) / stress).min(axis=0)), high


def solve_miner(
    damage_at: Callable[[Array], tuple[Array, Array]], low: Array, high: Array
) -> Array:
    """The safety at which a continuous damage sums to 1, by Newton's method on logarithms.

    `damage_at` takes the safety's log, and gives each case's damage and its logarithmic slope.
    If the sum does not pass 1 between `low` and `high`, the nearer of those is the answer.
    """
    guess, fresh = high, np.ones(1, dtype=bool)  # fresh: `low` has not been tried
    done = high - low < _PRECISION
    for _ in range(60):
        if done.all():
            break
        damage, slope = damage_at(guess)
        used = damage.sum(axis=0) + 1e-300
        lasts = used <= 1
        low, high = np.where(lasts, guess, low), np.where(lasts, high, guess)
        fresh = fresh & (guess > low)
        step = np.log(used) * used / ((damage * slope).sum(axis=0) + 1e-300)
        done = done | (np.abs(step) < _PRECISION) & (used > 0.5) | (high - low < _PRECISION)
        aim = guess - step
        fallback = np.where(fresh, low, (low + high) / 2)
        guess = np.where(done, guess, np.where((aim > low) & (aim < high), aim, fallback))
    return np.exp(guess)


def _rows(values: Array, rows: Any) -> Array:
    return values[rows] if values.ndim == 2 else values


def _cases(curve: Any, stress: Array, cycles: Array, rows: list[int]) -> tuple[Any, Array, Array]:
    parts = {part.name: _rows(getattr(curve, part.name), rows) for part in fields(curve)}
    return replace(curve, **parts), stress[rows], cycles[rows]


def least_safety(
    curve: LifeCurve, stress: Array, cycles: Array, directions: Sequence[list[int]]
) -> Array:
    """The safety of the worse flank or fillet, each under the load cases of its own direction."""
    if not directions:
        return curve.safety(stress, cycles)
    parts = (_cases(curve, stress, cycles, rows) for rows in directions)
    return least(own.safety(*load) for own, *load in parts)


def damage_shares(
    curve: LifeCurve, stress: Array, cycles: Array, directions: Sequence[list[int]]
) -> Array:
    """For one design, each case's share of the damage to the worse side, at its safety."""
    safety = least_safety(curve, stress, cycles, directions)
    # Just past the safety, since on a level part of the curve damage sets in only there.
    damage = np.ravel(curve.damage(stress * safety * (1 + 1e-8), cycles)).copy()
    if directions:
        damage[min(directions, key=lambda rows: damage[rows].sum())] = 0
    return damage / damage.sum()

"""S-N curves of ISO 6336, and Miner's rule on them as in ISO 6336-6."""

from dataclasses import dataclass

import numpy as np

from problems.arrays import Array, Batch

# The curves fall to this share of the reference strength at this many cycles, and then stay level.
LAST_SHARE = 0.85
LAST_CYCLES = 1e10


@dataclass(frozen=True)
class Curve(Batch):
    """Level at `static`, then straight on log scales to `reference` and on to LAST_CYCLES."""

    static: Array
    static_cycles: Array
    reference: Array
    reference_cycles: Array

    def strength(self, cycles: Array) -> Array:
        """The stress that lasts this many cycles: σ_HG or σ_FG."""
        beyond = np.log(np.clip(cycles, self.static_cycles, LAST_CYCLES) / self.reference_cycles)
        steep, shallow = self._slopes()
        return self.reference * np.exp(-beyond * np.where(beyond < 0, steep, shallow))

    def _slopes(self) -> tuple[Array, Array]:
        """The fall of log stress per log cycles, before and after the knee."""
        rise = np.maximum(np.log(self.static / self.reference), 1e-9)
        return (
            rise / np.log(self.reference_cycles / self.static_cycles),
            -np.log(LAST_SHARE) / np.log(LAST_CYCLES / self.reference_cycles),
        )

    def damage(self, stress: Array, cycles: Array) -> Array:
        """The share of the life that each load case uses up. It is over 1 above `static`."""
        excess = np.log(stress / self.reference)
        counted = np.where(stress > self.static, np.maximum(cycles, self.static_cycles), cycles)
        return _damage(excess, counted / self.reference_cycles, self._exponents())

    def _exponents(self) -> tuple[Array, Array]:
        steep, shallow = self._slopes()
        return 1 / steep, 1 / shallow

    def safety(self, stress: Array, cycles: Array) -> Array:
        """The factor on all stresses at which the damage sums to 1.

        Two-dimensional arguments hold a row for each load case of a spectrum.
        """
        alone = self.strength(cycles) / stress
        if alone.ndim == 1:
            return alone
        # At `high` one case uses up the whole life; at `low` none could, even with all the cycles.
        high = np.log(alone.min(axis=0))
        low = np.log((self.strength(cycles.sum(axis=0)) / stress).min(axis=0))
        level = np.log(stress / self.reference)
        share = cycles / self.reference_cycles
        exponents = self._exponents()
        for _ in range(32):
            middle = (low + high) / 2
            lasts = _damage(level + middle, share, exponents).sum(axis=0) <= 1
            low, high = np.where(lasts, middle, low), np.where(lasts, high, middle)
        return np.exp(low)


def _damage(excess: Array, share: Array, exponents: tuple[Array, Array]) -> Array:
    """n/N, from the log of stress over the knee's, and the cycles over the knee's."""
    damage = share * np.exp(np.minimum(excess * np.where(excess > 0, *exponents), 200))
    return damage * (excess > np.log(LAST_SHARE))

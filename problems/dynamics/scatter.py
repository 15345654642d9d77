"""Load sharing when each planet's constant error is drawn at random from a tolerance."""

from dataclasses import dataclass

import numpy as np

from problems.arrays import Array
from problems.dynamics.forced import Response

PERCENTILES = (5, 50, 95, 99)
DISTRIBUTIONS = ("uniform", "normal")


@dataclass(frozen=True)
class Tolerance:
    half_width: float  # the bound of a uniform error, or three standard deviations of a normal one
    samples: int
    seed: int
    distribution: str = "uniform"

    def draw(self, planets: int) -> Array:
        """A row of errors for each sample."""
        random, shape = np.random.default_rng(self.seed), (self.samples, planets)
        if self.distribution == "normal":
            return random.normal(0, self.half_width / 3, shape)
        return random.uniform(-self.half_width, self.half_width, shape)


def percentiles(response: Response, values: Array) -> Array:
    """The PERCENTILES of a value over the samples.

    A sample that loses contact has no value. It ranks above all that have, and a percentile
    that falls among such samples is infinite.
    """
    ranked = np.sort(np.where(response.valid, values, np.inf))
    return ranked[-(np.array(PERCENTILES) * -len(ranked) // 100) - 1]

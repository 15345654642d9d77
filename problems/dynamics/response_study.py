"""A forced response worked out at the running speed, over time, over speed and over samples."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from problems.arrays import Array
from problems.dynamics.forced import RESONANCE_BAND, Resonance, Response, Solver
from problems.dynamics.scatter import Tolerance, percentiles

SPEED_POINTS = 400
MOST_TIME_POINTS = 5000
MOST_SAMPLES_OVER_SPEED = 1000


@dataclass(frozen=True)
class ResponseStudy:
    solver: Solver
    speed: float
    speed_range: tuple[float, float]
    tolerance: Tolerance | None

    @cached_property
    def running(self) -> Response:
        return self.solver.at(np.array([self.speed]))

    @cached_property
    def resonances(self) -> list[Resonance]:
        low, high = self.speed_range
        return [found for found in self.solver.resonances() if low <= found.speed <= high]

    @cached_property
    def speeds(self) -> Array:
        """Even steps, and closer ones around each resonance so that no peak is stepped over."""
        low, high = self.speed_range
        damping = self.solver.forcing.damping
        steps = damping * np.array([0.25, 0.5, 1, 2, 4]) if damping else []
        offsets = np.array([*steps, 0.999 * RESONANCE_BAND, 1.001 * RESONANCE_BAND])
        around = np.outer(
            [found.speed for found in self.resonances], 1 + np.r_[0, offsets, -offsets]
        )
        speeds = np.unique(np.r_[np.linspace(low, high, SPEED_POINTS + 1), around.ravel()])
        return speeds[(speeds > 0) & (speeds >= low) & (speeds <= high)]

    @cached_property
    def over_speed(self) -> Response:
        return self.solver.at(self.speeds)

    def spans(self, chosen: Array) -> list[tuple[float, float]]:
        """The first and last speed of each run of chosen points."""
        edges = np.flatnonzero(np.diff(np.r_[False, chosen, False])).reshape(-1, 2)
        return [(float(self.speeds[first]), float(self.speeds[end - 1])) for first, end in edges]

    @cached_property
    def times(self) -> Array:
        """Two cycles of the slowest harmonic, or as much as shows the fastest in full."""
        orders = [harmonic.order for harmonic in self.solver.forcing.harmonics] or [1.0]
        steps = min(round(200 * max(orders) / min(orders)), MOST_TIME_POINTS)
        return np.arange(steps + 1) * 2 * np.pi / (100 * max(orders) * self.speed)

    @cached_property
    def history(self) -> tuple[Array, Array]:
        return self.solver.history(self.speed, self.times)

    @cached_property
    def errors(self) -> Array:
        """Each sample's random errors."""
        assert self.tolerance is not None
        return self.tolerance.draw(len(self.solver.forcing.errors))

    @cached_property
    def samples(self) -> Response:
        return self.running.shifted(self.solver.static_change(self.errors))

    @cached_property
    def sharing_over_speed(self) -> Array:
        """The percentiles of load sharing in the first samples, in a row for each speed."""
        change = self.solver.static_change(self.errors[:MOST_SAMPLES_OVER_SPEED])
        if not self.solver.forcing.harmonics:
            found = percentiles(self.samples, self.samples.load_sharing)
            return np.tile(found, (len(self.speeds), 1))
        rows = []
        for speed in self.speeds:
            samples = self.solver.at(np.array([speed])).shifted(change)
            rows.append(percentiles(samples, samples.load_sharing))
        return np.array(rows)

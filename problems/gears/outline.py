"""A tooth as it is cut, and the closed outline of its gear. Lengths are in normal modules."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from problems.arrays import Array
from problems.gears.root_fillet import Curve, Flank


@dataclass(frozen=True)
class Tooth:
    flank: Flank
    fillet: Curve
    tip: float  # a radius
    thinning: float = 0.0  # the angle taken off each side, for backlash
    chamfer: float = 0.0  # the height taken off each corner of the tip

    @cached_property
    def _fillet_points(self) -> tuple[Array, Array]:
        return self.fillet(np.linspace(0, 1, 600))

    @property
    def root(self) -> float:
        return float(self._fillet_points[0][0])

    @property
    def flank_start(self) -> float:
        """The radius at which the involute leaves the fillet."""
        return float(self._fillet_points[0][-1])

    @property
    def flank_end(self) -> float:
        return self.tip - self.flank.side * self.chamfer

    @property
    def flank_height(self) -> float:
        return self.flank.side * (self.flank_end - self.flank_start)

    @property
    def neck_angle(self) -> float:
        """Half the angle that the tooth takes up where its fillets come closest."""
        return float(self._fillet_points[1].min()) - self.thinning

    @property
    def tip_angle(self) -> float:
        """Half the angle of the top land. A chamfer is as wide as it is high, if there is room."""
        full = float(self.flank.angle(self.tip)) - self.thinning
        return full - min(self.chamfer / self.tip, max(full, 0) / 2)

    def half_angle(self, radius: Array) -> Array:
        """Half the angle that the tooth takes up on a circle between its root and its tip."""
        side, (radii, angles) = self.flank.side, self._fillet_points
        in_fillet = side * radius < side * self.flank_start
        fillet = np.interp(side * radius, side * radii, angles)
        angle = np.where(in_fillet, fillet, self.flank.angle(radius)) - self.thinning
        if not self.chamfer:
            return angle
        along = (radius - self.flank_end) / (side * self.chamfer)
        corner = self.flank.angle(self.flank_end) - self.thinning
        return np.where(along > 0, corner + along * (self.tip_angle - corner), angle)

    def curves(self) -> list[Curve]:
        """One side, from the middle of a space to the middle of the top land."""
        flank, foot = self.flank, float(self._fillet_points[1][0]) - self.thinning
        first, last = flank.roll(self.flank_start), flank.roll(self.flank_end)

        def fillet(t: Array) -> tuple[Array, Array]:
            radius, angle = self.fillet(t)
            return radius, angle - self.thinning

        def involute(t: Array) -> tuple[Array, Array]:
            radius = np.hypot(flank.base, first + t * (last - first))
            return radius, flank.angle(radius) - self.thinning

        corner = self.flank_end, float(flank.angle(self.flank_end)) - self.thinning
        return [
            _between((self.root, np.pi / flank.teeth), (self.root, foot)),
            fillet,
            involute,
            _between(corner, (self.tip, self.tip_angle)),
            _between((self.tip, self.tip_angle), (self.tip, 0.0)),
        ]


def outline(tooth: Tooth, tolerance: float) -> Array:
    """The corners of a gear's polygon as complex numbers, anticlockwise, with a tooth along x.

    Each lies on the true curve, and no chord strays from it by more than the tolerance.
    """
    side = np.concatenate([_corners(curve, tolerance) for curve in tooth.curves()])
    side = side[np.append(True, np.abs(np.diff(side)) > tolerance / 50)]
    one_pitch = np.concatenate([side.conj(), side[-2:0:-1]])
    turns = np.exp(2j * np.pi * np.arange(tooth.flank.teeth) / tooth.flank.teeth)
    return np.outer(turns, one_pitch).ravel()


def _between(start: tuple[float, float], end: tuple[float, float]) -> Curve:
    return lambda t: (start[0] + t * (end[0] - start[0]), start[1] + t * (end[1] - start[1]))


def _corners(curve: Curve, tolerance: float) -> Array:
    """Halve each chord until it is close enough to the curve."""

    def points(t: Array) -> Array:
        radius, angle = curve(t)
        return radius * np.exp(1j * angle)

    steps = np.linspace(0, 1, 2)
    while True:
        corners, lengths = points(steps), np.diff(steps)
        inner = points(steps[:-1] + np.array([[0.25], [0.5], [0.75]]) * lengths)
        across = (inner - corners[:-1]) * np.exp(-1j * np.angle(np.diff(corners)))
        # The widest gap may lie between the three points that are tried.
        coarse = np.abs(across.imag).max(axis=0) > 0.85 * tolerance
        if not coarse.any():
            return corners
        steps = np.sort(np.concatenate([steps, (steps[:-1] + lengths / 2)[coarse]]))

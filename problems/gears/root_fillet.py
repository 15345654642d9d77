"""The curve from a gear's root circle to its involute flank, in the transverse section.

Lengths are in normal modules and radii are positive, for rings too. A point of a tooth's side is a
radius and its angle from the tooth's centre line.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from problems.arrays import Array
from problems.gears.geometry import Gear, Helix, involute

# Radii and angles, for a parameter that runs from 0 to 1.
Curve = Callable[[Array], tuple[Array, Array]]


@dataclass(frozen=True)
class Flank:
    """The involute of one gear. Inside the base circle it goes on as a radial line."""

    teeth: int
    side: int  # 1 for an external gear, −1 for a ring
    base: float
    base_angle: float  # half the angle that a tooth takes up on the base circle

    @classmethod
    def of(cls, gear: Gear, helix: Helix) -> "Flank":
        teeth, side = abs(int(gear.teeth[0])), -1 if gear.internal else 1
        thickness = np.pi / 2 + 2 * gear.cut_shift[0] * np.tan(helix.normal_angle)
        angle = thickness / teeth + side * involute(helix.transverse_angle)[0]
        return cls(teeth, side, abs(float(gear.base[0])) / 2, float(angle))

    def roll(self, radius: Array | float) -> Array:
        return np.sqrt(np.maximum(np.square(radius) - self.base**2, 0))

    def angle(self, radius: Array | float) -> Array:
        tangent = self.roll(radius) / self.base
        return self.base_angle - self.side * (tangent - np.arctan(tangent))


def rack_fillet(gear: Gear, helix: Helix) -> Curve:
    """The envelope of the rack's rounded tip, up to where it meets the involute.

    A point of the rack cuts when its normal passes through the pitch point. A helical rack's
    transverse section is its normal section stretched by 1/cos β.
    """
    flank, alpha, cos = Flank.of(gear, helix), helix.normal_angle, float(helix.cos[0])
    largest = gear.rack.largest_root_radius(alpha)
    rho, pitch = min(gear.rack.root_radius, largest), float(gear.reference[0]) / 2
    half_land = (largest - rho) * (1 - np.sin(alpha)) / np.cos(alpha)
    centre_depth = gear.rack.dedendum - rho - float(gear.cut_shift[0])

    def cut(slope: Array | float) -> tuple[Array, Array]:
        along, depth = (half_land + rho * np.sin(slope)) / cos, centre_depth + rho * np.cos(slope)
        aside = depth * np.tan(slope) * cos
        from_space = np.arctan2(aside, pitch - depth) - (aside - along) / pitch
        return np.hypot(aside, pitch - depth), np.pi / flank.teeth - from_space

    def undercut(slope: float) -> float:
        radius, angle = cut(slope)
        return float(flank.angle(radius) - angle)

    end = np.pi / 2 - alpha
    if gear.form_roll[0] < 0 and cut(0.0)[0] < flank.base < cut(end)[0]:
        at_base = brentq(lambda slope: cut(slope)[0] - flank.base, 0, end)
        # The faintest undercut is lost in rounding, and ends at the base circle.
        end = brentq(undercut, at_base, end) if undercut(at_base) > 0 > undercut(end) else at_base
    return lambda t: cut(t * end)


def ring_fillet(flank: Flank, root: float, size: float) -> Curve:
    """An arc of radius `size` that touches a ring's flank and its root circle."""
    centre, tangent = _arc_centre(flank, root, size)
    start, end = np.angle(centre), tangent - np.pi / 2

    def arc(t: Array) -> tuple[Array, Array]:
        points = centre + size * np.exp(1j * (start + t * (end - start)))
        return np.abs(points), np.angle(points)

    return arc


def largest_ring_fillet(flank: Flank, root: float) -> float:
    """The radius at which a space's two fillets meet; zero if its flanks meet before its root."""

    def land(size: float) -> float:
        return float(np.pi / flank.teeth - np.angle(_arc_centre(flank, root, size)[0]))

    largest = root - flank.base
    if largest <= 0 or land(0) <= 0:
        return 0.0
    return largest if land(largest) >= 0 else float(brentq(land, 0, largest))


def _arc_centre(flank: Flank, root: float, size: float) -> tuple[complex, float]:
    """The centre, and the angle at which the flank's normal through it touches the base circle."""
    roll = float(flank.roll(root - size))
    tangent = flank.base_angle + (roll + size) / flank.base
    return complex((flank.base - 1j * roll) * np.exp(1j * tangent)), tangent

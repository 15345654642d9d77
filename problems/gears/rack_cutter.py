"""What a rack or hob leaves of an external gear's root, in the transverse section.

Lengths are in normal modules. A point of the rack cuts when its normal passes through the pitch
point. A helical rack's transverse section is its normal section stretched by 1/cos β.
"""

from dataclasses import replace

import numpy as np

from problems.arrays import Array, take
from problems.gears.geometry import Gear, Helix, base_half_angle, involute_at, sin_cos

# Of the range of slopes, which leaves the crossing within 1e-6 radians.
_QUARTERINGS = 10


def fillet_point(gear: Gear, helix: Helix, slope: Array) -> tuple[Array, Array]:
    """The radius of a point of the fillet, and its angle from the tooth's centre line.

    `slope` is that of the rack's rounded tip where it cuts: 0 on the root circle, and 90° − α_n
    where the straight flank begins.
    """
    alpha, pitch = helix.normal_angle, gear.reference / 2
    largest = gear.rack.largest_root_radius(alpha)
    rho = min(gear.rack.root_radius, largest)
    half_land = (largest - rho) * (1 - np.sin(alpha)) / np.cos(alpha)
    sin, cos = sin_cos(slope)
    along = (half_land + rho * sin) / helix.cos
    depth = gear.rack.dedendum - rho - gear.cut_shift + rho * cos
    aside = depth * sin / cos * helix.cos
    from_space = np.arctan2(aside, pitch - depth) - (aside - along) / pitch
    return np.sqrt(aside**2 + (pitch - depth) ** 2), np.pi / gear.teeth - from_space


def crossing_slope(gear: Gear, helix: Helix) -> Array:
    """The slope at which an undercut gear's fillet comes out through its involute."""
    base, on_base = gear.base / 2, base_half_angle(gear.teeth, gear.cut_shift, helix)
    low, step = np.zeros(1), np.pi / 2 - helix.normal_angle
    for _ in range(_QUARTERINGS):
        step /= 4
        radius, angle = fillet_point(gear, helix, low + step * np.array([[1], [2], [3]]))
        within = (radius < base) | (angle < on_base - involute_at(radius, base))
        low = low + step * within.sum(axis=0)
    return low + step / 2


def with_undercut(gear: Gear, helix: Helix) -> Gear:
    """The gear with its involute starting above any undercut."""
    rows = np.flatnonzero(gear.form_roll < 0)
    if not len(rows):
        return gear
    part, angles = take((gear, helix), rows)
    radius, _ = fillet_point(part, angles, crossing_slope(part, angles))
    foot = gear.form_roll.copy()
    foot[rows] = np.sqrt(np.maximum(radius**2 - part.base**2 / 4, 0))
    return replace(gear, foot_roll=foot)

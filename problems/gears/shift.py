"""The rule that splits a mesh's shift sum between its gears."""

import numpy as np

from problems.arrays import Array
from problems.gears import geometry
from problems.gears.build import Rack
from problems.gears.geometry import Helix

# A ring mesh slides little whatever the split, so its planet is not pushed towards a pointed tip.
LARGEST_INTERNAL_SHIFT = 0.5


def balanced_shift(
    teeth: tuple[Array, Array],
    racks: tuple[Rack, Rack],
    centre: Array,
    helix: Helix,
    internal: bool,
) -> Array:
    """x_1 for equal specific sliding at both roots, moved just enough to avoid undercut.

    Rounded to four decimals. Signs and units are those of `geometry`.
    """
    first, second = teeth
    total = geometry.shift_sum(first + second, centre, helix)
    line = centre * np.sin(geometry.working_angle(first + second, centre, helix))
    bases = [z / helix.cos * np.cos(helix.transverse_angle) for z in teeth]

    def tip_roll(index: int, shift: Array) -> Array:
        tip = geometry.full_tip_diameter(teeth[index], shift, racks[index], helix)
        return geometry.roll_at(tip, bases[index])

    shift, step = np.full_like(total, 0.25), 0.625
    for _ in range(16):
        own, other = tip_roll(0, shift), tip_roll(1, total - shift)
        first_slides_more = (line - other) * own * second**2 < (line - own) * other * first**2
        shift = shift + np.where(first_slides_more, step, -step)
        step /= 2
    if internal:
        shift = np.minimum(shift, LARGEST_INTERNAL_SHIFT)
    else:
        shift = np.minimum(shift, total - geometry.least_shift(second, racks[1], helix))
    return np.round(np.maximum(shift, geometry.least_shift(first, racks[0], helix)), 4) + 0.0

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
    line = centre * geometry.sin_cos(geometry.working_angle(first + second, centre, helix))[0]
    # Each tip's radius at x_1 = 0, and its base radius squared.
    tips = [
        geometry.full_tip_diameter(z, x, rack, helix) / 2
        for z, x, rack in zip(teeth, (np.zeros(1), total), racks, strict=True)
    ]
    squares = [(z / (2 * helix.cos) * helix.transverse_cos) ** 2 for z in teeth]
    weight, side = (second / first) ** 2, -1 if internal else 1
    shift, step = np.full_like(total, 0.25), 0.625
    for _ in range(16):
        own = np.sqrt(np.maximum((tips[0] + shift) ** 2 - squares[0], 0))
        other = side * np.sqrt(np.maximum((tips[1] - shift) ** 2 - squares[1], 0))
        first_slides_more = (line - other) * own * weight < (line - own) * other
        shift += first_slides_more * (2 * step) - step
        step /= 2
    if internal:
        shift = np.minimum(shift, LARGEST_INTERNAL_SHIFT)
    else:
        shift = np.minimum(shift, total - geometry.least_shift(second, racks[1], helix))
    return np.round(np.maximum(shift, geometry.least_shift(first, racks[0], helix)), 4) + 0.0

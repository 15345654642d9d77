"""What the path of contact fixes of a mesh's loss and stiffness, at any size and load."""

import numpy as np

from problems.arrays import N_PER_MM_UM, Array
from problems.gears.geometry import Contact


def loss_factor(mesh: Contact) -> Array:
    """Ohlendorf's H_V = π·(1/z_1 + 1/z_2)·(1 − ε_α + ε_1² + ε_2²)/cos β_b."""
    first, second = mesh.gears
    sliding = 1 - mesh.ratio + mesh.tip_ratios[0] ** 2 + mesh.tip_ratios[1] ** 2
    return np.pi * (1 / first.teeth + 1 / second.teeth) * sliding / mesh.helix.base_cos


def theoretical_stiffness(mesh: Contact) -> Array:
    """c′_th of one pair of teeth. It holds for shift sums from −0.5 to 2.

    Gear 1 of the formula is the one with fewer teeth. A ring counts as a rack with its own shift.
    """
    first, second = mesh.gears
    inverse = 1 / first.virtual_teeth, np.maximum(1 / second.virtual_teeth, 0)
    swap = inverse[1] > inverse[0]
    x1, x2 = np.where(swap, second.shift, first.shift), np.where(swap, first.shift, second.shift)
    flexibility = (
        0.04723
        + (0.15551 - 0.11654 * x1) * np.maximum(*inverse)
        + (0.25791 - 0.24188 * x2) * np.minimum(*inverse)
        + (0.00529 * x1 - 0.00635) * x1
        + (0.00182 * x2 - 0.00193) * x2
    )
    return N_PER_MM_UM / np.maximum(flexibility, 0.01)

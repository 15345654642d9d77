"""Tooth stiffness per unit face width by ISO 6336-1:2006 method B, in N/m²."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from problems.arrays import MM, MPA, UM, Array
from problems.gears.geometry import Contact

if TYPE_CHECKING:
    from problems.gears.mesh import SizedMesh

N_PER_MM_UM = 1 / (MM * UM)
# Below this line load, flanks touch over less than their whole width.
FULL_LINE_LOAD = 100 / MM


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


def single_stiffness(mesh: SizedMesh, line_load: Array) -> Array:
    """c′ = c′_th·C_M·C_R·C_B·cos β, corrected for the material and for a light load F_t·K_A/b."""
    angle = np.degrees(mesh.build.pressure_angle)
    dedendum = sum(gear.rack.dedendum for gear in mesh.contact.gears) / 2
    rack_factor = (1 + 0.5 * (1.2 - dedendum)) * (1 - 0.02 * (20 - angle))
    first, second = (steel.young_modulus for steel in mesh.steels)
    material = 2 * first * second / (first + second) / (206000 * MPA)
    constant = 0.8 * mesh.given.get("c_r", 1.0) * rack_factor * material
    light = np.sqrt(np.sqrt(np.minimum(line_load / FULL_LINE_LOAD, 1)))
    return mesh.form.theoretical_stiffness * mesh.contact.helix.cos * constant * light


def mesh_stiffness(single: Array, contact_ratio: Array) -> Array:
    """c_γα, the mean stiffness of all teeth in contact."""
    return single * (0.75 * contact_ratio + 0.25)

"""I and J to AGMA 908-B89. Lengths are in normal modules.

Checked against the standard's tables for external spur and helical teeth. The internal I, and an
overlap ratio between 0 and 1, are only transcribed.
"""

import numpy as np

from problems.arrays import Array
from problems.gears.friction import least_contact_length
from problems.gears.geometry import Contact, involute
from problems.gears.mesh import SizedMesh

# Keeps the formulas finite for teeth too deformed to pass the geometric checks.
_LEAST = 0.01


def is_full_helix(mesh: SizedMesh) -> Array:
    """m_F > 1. Below that, AGMA rates helical teeth nearly as spur ones."""
    return mesh.overlap_ratio > 1


def load_sharing_ratio(mesh: SizedMesh) -> Array:
    """m_N: the face width over the least length of contact, or 1 up to an overlap ratio of 1."""
    length = least_contact_length(mesh.contact.ratio, mesh.overlap_ratio)
    return np.where(is_full_helix(mesh), mesh.contact.helix.base_cos / length, 1)


def _swapped(contact: Contact) -> Array:
    """Where the second gear is the pinion, as AGMA calls the smaller one."""
    first, second = contact.gears
    return (second.teeth > 0) & (second.teeth < first.teeth)


def _working_cos(contact: Contact) -> Array:
    """cos φ_r."""
    radius = contact.gears[0].base / 2
    return radius / np.sqrt(radius**2 + contact.pitch_rolls[0] ** 2)


def operating_diameter(contact: Contact) -> Array:
    """d, the pinion's."""
    first, second = contact.gears
    return np.where(_swapped(contact), second.base, first.base) / _working_cos(contact)


def _end_radius(contact: Contact, side: int) -> Array:
    """R_o, as far as the flank makes contact. A ring's is negative."""
    base = contact.gears[side].base
    return np.copysign(np.sqrt(base**2 / 4 + contact.end_rolls[side] ** 2), base)


def pitting_factors(mesh: SizedMesh) -> tuple[Array, Array]:
    """I = cos φ_r·C_ψ²/((1/ρ_1 ± 1/ρ_2)·d·m_N), and C_ψ.

    The radii are those at the pinion's lowest point of single contact, or with m_F > 1 at the
    middle of its working depth.
    """
    contact, swap = mesh.contact, _swapped(mesh.contact)

    def product(roll: Array) -> Array:
        return np.maximum(roll * (contact.line - roll) / contact.line, _LEAST)

    ends = contact.end_rolls
    single = product(np.where(swap, *ends[::-1]) - contact.base_pitch)
    scale = _working_cos(contact) / operating_diameter(contact)
    if not mesh.overlap_ratio.any():
        return scale * single, np.ones(1)
    bases = [gear.base / 2 for gear in contact.gears]
    tips = _end_radius(contact, 0), _end_radius(contact, 1)
    middle = (np.where(swap, tips[1] - tips[0], tips[0] - tips[1]) + contact.centre) / 2
    mean = product(np.sqrt(np.maximum(middle**2 - np.where(swap, *bases[::-1]) ** 2, 0)))
    full = is_full_helix(mesh)
    partial = 1 - mesh.overlap_ratio * (1 - mean / single * contact.ratio / contact.helix.base_cos)
    square = np.where(full, 1, np.maximum(partial, _LEAST))
    return scale * np.where(full, mean, single) * square / load_sharing_ratio(mesh), np.sqrt(square)


def _load_roll(mesh: SizedMesh, side: int, teeth: Array, working_sin: Array) -> Array:
    """The virtual spur gear's radius of curvature where it is loaded."""
    contact, alpha = mesh.contact, mesh.contact.helix.normal_angle
    virtual = teeth / (2 * contact.gears[side].teeth)
    bases = [gear.teeth * virtual * np.cos(alpha) for gear in contact.gears]

    def end_roll(index: int) -> Array:
        gear = contact.gears[index]
        tip = gear.teeth * virtual + _end_radius(contact, index) - gear.reference / 2
        return np.copysign(np.sqrt(np.maximum(tip**2 - bases[index] ** 2, 0)), tip)

    line = (bases[0] + bases[1]) * working_sin / np.sqrt(1 - working_sin**2)
    highest_single, tip = line - end_roll(1 - side) + np.pi * np.cos(alpha), end_roll(side)
    at_tip = is_full_helix(mesh) | (mesh.build.agma_spur_load == "tip")
    return np.where(at_tip, tip, np.minimum(highest_single, tip))


def _lewis_section(
    teeth: Array, g: Array, e: float, rho: float, load: Array
) -> tuple[Array, Array]:
    """s_F and h_F: where the parabola from the radius `load` touches the fillet that a rack cuts.

    `g` and `e` are ISO 6336-3's G and E. Newton's method finds the fillet's parameter.
    """
    radius, slope, offset = teeth / 2, 2 * g / teeth, (np.pi - 2 * e) / teeth
    theta = np.clip(1.15 - offset + 1.5 * slope, 0.3, 1.3)
    for last in (False, False, False, True):
        tan = np.tan(theta)
        secant = np.sqrt(1 + tan**2)
        sin = np.sin(np.minimum(theta - slope * tan + offset, np.pi / 2))
        cos, q = np.sqrt(1 - sin**2), g * secant - rho
        across, along = (sin - cos * tan) * radius / secant, (cos + sin * tan) * radius / secant
        half, height = across + q * sin, load - along - q * cos
        if not last:
            turning = 1 - slope * secant**2
            widening = along * (turning - 1) + g * secant * tan * sin + q * cos * turning
            change = widening * sin - (half * cos + 2 * height * sin) * turning
            step = (2 * height * cos - half * sin) / np.minimum(change, -0.1)
            theta = np.clip(theta - np.clip(step, -0.4, 0.4), 0.01, 1.5)
    return np.maximum(2 * half, _LEAST), np.maximum(height, _LEAST)


def bending_factor(mesh: SizedMesh, side: int, overlap_factor: Array) -> Array:
    """J = Y·C_ψ/(K_f·m_N) of an external gear. The standard has none for a ring."""
    contact, gear, helix = mesh.contact, mesh.contact.gears[side], mesh.contact.helix
    alpha, rho, depth = helix.normal_angle, gear.rack.root_radius, gear.rack.dedendum
    teeth = gear.teeth / (helix.cos * helix.cos * helix.cos)
    working_cos = _working_cos(contact)
    base, working_sin = teeth / 2 * np.cos(alpha), helix.base_cos * np.sqrt(1 - working_cos**2)
    half_angle = (np.pi / 2 + 2 * gear.cut_shift * np.tan(alpha)) / teeth + involute(
        np.array(alpha)
    )
    angle = np.clip(_load_roll(mesh, side, teeth, working_sin) / base - half_angle, -1.4, 1.4)
    cos = np.cos(angle)
    e = np.pi / 4 - depth * np.tan(alpha) - rho * (1 - np.sin(alpha)) / np.cos(alpha)
    g = rho - depth + gear.cut_shift
    thickness, height = _lewis_section(teeth, g, e, rho, base / cos)
    fillet = rho + g**2 / np.maximum(teeth / 2 - g, _LEAST)
    notch = (thickness / fillet) ** (0.324 - 0.492 * alpha)
    k_f = 0.331 - 0.436 * alpha + notch * (thickness / height) ** (0.261 + 0.545 * alpha)
    c_h = k_psi = m_n = np.ones(1)
    if (full := is_full_helix(mesh)).any():
        tilt = np.degrees(np.arctan(np.sqrt(1 / helix.cos**2 - 1) * np.sin(alpha))) / 100
        c_h = np.where(full, 1 / (1 - np.sqrt(tilt * (1 - tilt))), 1)
        steepness = (1 / helix.base_cos**2 - 1) / working_cos**2
        k_psi, m_n = np.where(full, helix.cos / np.sqrt(1 + steepness), 1), load_sharing_ratio(mesh)
    bending = np.maximum(6 * height / (thickness**2 * c_h) - np.tan(angle) / thickness, _LEAST)
    return k_psi * np.sqrt(1 - working_sin**2) * overlap_factor / (cos * bending * k_f * m_n)

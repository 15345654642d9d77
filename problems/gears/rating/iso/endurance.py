"""What flanks and roots can bear: the permissible stresses of ISO 6336-2 and -3:2006, method B."""

from dataclasses import dataclass

import numpy as np

from problems.arrays import MM, MPA, UM, Array, Batch
from problems.gears.build import Oil
from problems.gears.materials import Steel
from problems.gears.mesh import SizedMesh
from problems.gears.rating.fatigue import Curve

TEST_GEAR_STRESS_CORRECTION = 2.0  # Y_ST
REVERSED_BENDING = 0.7  # Y_M


@dataclass(frozen=True)
class FlankEndurance(Batch):
    """The factors at the curves' knee, and each gear's curve. No pitting is allowed; Z_X is 1."""

    z_l: Array
    z_v: Array
    z_r: Array
    z_w: tuple[Array, ...]
    curves: tuple[Curve, ...]


@dataclass(frozen=True)
class RootEndurance(Batch):
    """The factors at the knee of one gear's curve, and the curve."""

    y_delta_rel_t: Array
    y_r_rel_t: Array
    y_x: Array
    y_m: float
    curve: Curve


def flank_life_curve(steel: Steel) -> Curve:
    """Z_NT against load cycles."""
    return Curve(
        static=np.where(steel.nitrided, 1.3, 1.6),
        static_cycles=np.array([1e5]),
        reference=np.ones(1),
        reference_cycles=np.where(steel.nitrided, 2e6, 5e7),
    )


def root_life_curve(steel: Steel) -> Curve:
    """Y_NT against load cycles."""
    return Curve(
        static=np.where(steel.nitrided, 1.6, 2.5),
        static_cycles=np.where(steel.soft, 1e4, 1e3),
        reference=np.ones(1),
        reference_cycles=np.array([3e6]),
    )


def _scaled(life: Curve, static: Array, reference: Array) -> Curve:
    return Curve(life.static * static, life.static_cycles, reference, life.reference_cycles)


def _work_hardening(
    mesh: SizedMesh, index: int, radius_mm: Array, speed: Array, oil: Oil
) -> tuple[Array, Array]:
    """Z_W at the knee and at static load, of a soft flank that runs against a harder one."""
    own, mate = mesh.steels[index], mesh.steels[1 - index]
    if not own.soft.any():
        return np.ones(1), np.ones(1)
    hard, soft = mesh.flank_roughness(1 - index) / UM, mesh.flank_roughness(index) / UM
    film = oil.viscosity_40 * 1e6 * speed / 1500
    roughness = np.clip(hard * (10 / (radius_mm * film)) ** 0.33 * (hard / soft) ** 0.66, 3, 16)
    above_least = np.clip(own.hardness, 130, 470) - 130
    polished = (1.2 - above_least / 1700) * (3 / roughness) ** 0.15
    harder = np.minimum(mate.hardness / own.hardness, 1.7)
    ratio = np.clip(mesh.diameter(index) / mesh.diameter(1 - index), 1, 20)
    both_soft = np.where(harder < 1.2, 1, 1 + (0.00898 * harder - 0.00829) * (ratio - 1))
    return (
        np.where(own.soft, np.where(mate.soft, both_soft, polished), 1),
        np.where(own.soft & ~mate.soft, 1.05 - above_least / 6800, 1),
    )


def flank_endurance(mesh: SizedMesh, speed: Array, oil: Oil) -> FlankEndurance:
    """The lubricant film's factors follow the softer of the two materials."""
    softer = np.clip(np.minimum(*(steel.contact_limit for steel in mesh.steels)) / MPA, 850, 1200)
    c_zl = 0.83 + 0.08 * (softer - 850) / 350
    z_l = c_zl + 4 * (1 - c_zl) / (1.2 + 134 / (oil.viscosity_40 * 1e6)) ** 2
    z_v = c_zl + 0.02 + 2 * (0.98 - c_zl) / np.sqrt(0.8 + 32 / speed)
    radius_mm = mesh.contact.curvature_radius * mesh.module / MM
    roughness = (mesh.flank_roughness(0) + mesh.flank_roughness(1)) / (2 * UM)
    z_r = (3 / (roughness * np.cbrt(10 / radius_mm))) ** (0.32 - 0.0002 * softer)
    hardening = [_work_hardening(mesh, index, radius_mm, speed, oil) for index in (0, 1)]
    film = z_l * z_v * z_r
    curves = tuple(
        _scaled(flank_life_curve(s), s.contact_limit * static, s.contact_limit * film * z_w)
        for s, (z_w, static) in zip(mesh.steels, hardening, strict=True)
    )
    return FlankEndurance(z_l, z_v, z_r, tuple(z_w for z_w, _ in hardening), curves)


def _notch_sensitivity(steel: Steel, notch: Array, correction: Array) -> tuple[Array, Array]:
    """Y_δrelT at the knee, from q_s, and at static load, from Y_S."""
    proof = steel.yield_strength / MPA
    tempered = np.interp(
        proof, [300, 400, 500, 600, 800, 1000], [0.0833, 0.0445, 0.0281, 0.0194, 0.0064, 0.0014]
    )
    slip_layer = np.where(steel.soft, tempered, np.where(steel.nitrided, 0.1005, 0.003))
    reference = (1 + np.sqrt(slip_layer * (1 + 2 * notch) / 5)) / (1 + np.sqrt(slip_layer * 1.2))
    ductility = 0.82 * (300 / proof) ** 0.25
    # All three of the standard's lines are 1 at the test gear's Y_S of 2.
    slope = np.where(steel.soft, ductility / (1 + ductility), np.where(steel.nitrided, 0.2, 0.44))
    return reference, 1 + slope * (correction - 2)


def root_endurance(mesh: SizedMesh, index: int, bends_both_ways: bool) -> RootEndurance:
    steel, root = mesh.steels[index], mesh.form.roots[index]
    notch, static_notch = _notch_sensitivity(steel, root.section.notch, root.stress_correction)
    roughness = max(mesh.build.root_rz(mesh.names[index]) / UM, 1) + 1
    surface = np.where(
        steel.nitrided, 4.299 - 3.259 * roughness**0.0058, 1.674 - 0.529 * roughness**0.1
    )
    module = mesh.module / MM
    size = np.where(
        steel.soft, np.clip(1.03 - 0.006 * module, 0.85, 1), np.clip(1.05 - 0.01 * module, 0.8, 1)
    )
    y_m = mesh.given.get("y_m", REVERSED_BENDING) if bends_both_ways else 1.0
    limit = steel.bending_limit * TEST_GEAR_STRESS_CORRECTION * y_m
    curve = _scaled(root_life_curve(steel), limit * static_notch, limit * notch * surface * size)
    return RootEndurance(notch, surface, size, y_m, curve)

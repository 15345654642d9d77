"""One design's factors, stresses and safeties to ISO 6336, as plain data."""

from collections.abc import Mapping

import numpy as np

from problems.arrays import MM, MPA, N_PER_MM_UM, UM, Array, highest, scalar, scalars
from problems.gears.mesh import SizedMesh
from problems.gears.rating.fatigue import Curve
from problems.gears.rating.interface import Figures, MeshRating
from problems.gears.rating.iso.endurance import (
    TEST_GEAR_STRESS_CORRECTION,
    flank_life_curve,
    root_life_curve,
)
from problems.gears.rating.iso.stress import MeshStress


def figures(mesh: SizedMesh, rating: MeshRating, minima: Mapping[str, float]) -> Figures:
    """With a spectrum, single figures are those of the row that does the most damage.

    That is judged on whichever of the mesh's flanks and roots is nearest its limit.
    """
    stress = rating.workings.stress
    flanks = _damage(
        rating.workings.flank.curves, stress.sigma_h, rating.contact_safety, rating.duty.cycles
    )
    root_curves = tuple(root.curve for root in rating.workings.roots)
    roots = _damage(root_curves, stress.sigma_f, rating.bending_safety, rating.duty.cycles)
    spare = [
        scalar(safety, minima[name])
        for name in ("contact_safety", "bending_safety")
        for safety in getattr(rating, name)
    ]
    case = int(np.argmax([*flanks, *roots][int(np.argmin(spare))]))
    return {
        "given": _given(mesh, rating),
        "line_load_n_per_mm": scalar(stress.factors.line_load, 1 / MM, case),
        **_load_factors(stress, case),
        "load_cycles": scalars(rating.duty.cycles, case=case),
        "total_load_cycles": [float(np.sum(cycles)) for cycles in rating.duty.cycles],
        **_pitting(mesh, rating, case),
        **_bending(mesh, rating, case),
        **_static(rating),
        "spectrum_row": case,
        "spectrum": _spectrum(rating, flanks, roots),
    }


def _given(mesh: SizedMesh, rating: MeshRating) -> list[str]:
    """The keys whose values come from the file. K_Fα follows a given K_Hα."""
    given = set(mesh.given) | ({"k_f_alpha"} if "k_h_alpha" in mesh.given else set())
    if all(root.y_m != mesh.given.get("y_m") for root in rating.workings.roots):
        given.discard("y_m")
    return sorted(given)


def _damage(
    curves: tuple[Curve, ...],
    stresses: tuple[Array, ...],
    safeties: tuple[Array, ...],
    cycles: tuple[Array, ...],
) -> list[Array]:
    """For each gear, each load case's share of the damage when the stresses reach the safety."""
    shares = []
    for curve, stress, safety, count in zip(curves, stresses, safeties, cycles, strict=True):
        # Just past the safety, since on a level part of the curve damage sets in only there.
        damage = np.ravel(curve.damage(stress * safety * (1 + 1e-8), count))
        shares.append(damage / damage.sum())
    return shares


def _load_factors(stress: MeshStress, case: int) -> Figures:
    factors = stress.factors
    names = ("k_a", "k_gamma", "k_v", "k_h_beta", "k_f_beta", "k_h_alpha", "k_f_alpha")
    return {
        "single_stiffness_n_per_mm_um": scalar(factors.single_stiffness, N_PER_MM_UM, case),
        "mesh_stiffness_n_per_mm_um": scalar(factors.mesh_stiffness, N_PER_MM_UM, case),
        "resonance_ratio": scalar(factors.resonance_ratio, case=case),
        "misalignment_um": scalar(factors.misalignment, UM, case),
        **{name: scalar(getattr(factors, name), case=case) for name in names},
    }


def _strengths(curves: list[Curve], rating: MeshRating, unit: float, case: int) -> list[float]:
    pairs = zip(curves, rating.duty.cycles, strict=True)
    return scalars((curve.strength(cycles) for curve, cycles in pairs), unit, case)


def _before_knee(curves: list[Curve], rating: MeshRating, case: int) -> list[bool]:
    pairs = zip(curves, rating.duty.cycles, strict=True)
    return [scalar(cycles, case=case) < scalar(curve.reference_cycles) for curve, cycles in pairs]


def _pitting(mesh: SizedMesh, rating: MeshRating, case: int) -> Figures:
    stress, flank = rating.workings.stress, rating.workings.flank
    lives = [flank_life_curve(steel) for steel in mesh.steels]
    return {
        "z_e": scalar(stress.z_e, MPA**0.5),
        "z_epsilon": scalar(stress.z_epsilon),
        "z_beta": scalar(stress.z_beta),
        "z_b_d": scalars(stress.z_single),
        "sigma_h0_mpa": scalar(stress.sigma_h0, MPA, case),
        "sigma_h_mpa": scalars(stress.sigma_h, MPA, case),
        "z_l": scalar(flank.z_l),
        "z_v": scalar(flank.z_v, case=case),
        "z_r": scalar(flank.z_r),
        "z_w": scalars(flank.z_w, case=case),
        "z_x": 1.0,
        "z_nt": _strengths(lives, rating, 1, case),
        "sigma_hg_mpa": _strengths(list(flank.curves), rating, MPA, case),
        "sigma_hg_interpolated": _before_knee(lives, rating, case),
        "contact_safety": scalars(rating.contact_safety),
    }


def _bending(mesh: SizedMesh, rating: MeshRating, case: int) -> Figures:
    stress, roots = rating.workings.stress, rating.workings.roots
    lives = [root_life_curve(steel) for steel in mesh.steels]
    factors = ("y_delta_rel_t", "y_r_rel_t", "y_x", "y_m")
    return {
        "y_beta": scalar(stress.y_beta),
        "y_b": scalars(stress.y_b),
        "y_dt": 1.0,
        "sigma_f0_mpa": scalars(stress.sigma_f0, MPA, case),
        "sigma_f_mpa": scalars(stress.sigma_f, MPA, case),
        "y_st": TEST_GEAR_STRESS_CORRECTION,
        **{name: scalars(getattr(root, name) for root in roots) for name in factors},
        "y_nt": _strengths(lives, rating, 1, case),
        "sigma_fg_mpa": _strengths([root.curve for root in roots], rating, MPA, case),
        "sigma_fg_interpolated": _before_knee(lives, rating, case),
        "bending_safety": scalars(rating.bending_safety),
    }


def _static(rating: MeshRating) -> Figures:
    peak = rating.workings.peak
    if peak is None:
        return {}
    return {
        "peak_tangential_force_n": scalar(highest(peak.force)),
        "peak_sigma_h_mpa": scalars(map(highest, peak.sigma_h), MPA),
        "static_sigma_hg_mpa": scalars(
            (curve.static for curve in rating.workings.flank.curves), MPA
        ),
        "static_contact_safety": scalars(rating.static_contact_safety),
        "peak_sigma_f_mpa": scalars(map(highest, peak.sigma_f), MPA),
        "static_sigma_fg_mpa": scalars((root.curve.static for root in rating.workings.roots), MPA),
        "static_bending_safety": scalars(rating.static_bending_safety),
    }


def _spectrum(rating: MeshRating, flanks: list[Array], roots: list[Array]) -> list[Figures]:
    stress, factors = rating.workings.stress, rating.workings.stress.factors
    return [
        {
            "tangential_force_n": scalar(stress.force, case=case),
            "pitch_speed_m_per_s": scalar(stress.speed, case=case),
            "k_v": scalar(factors.k_v, case=case),
            "k_h_beta": scalar(factors.k_h_beta, case=case),
            "k_h_alpha": scalar(factors.k_h_alpha, case=case),
            "load_cycles": scalars(rating.duty.cycles, case=case),
            "sigma_h_mpa": scalars(stress.sigma_h, MPA, case),
            "sigma_f_mpa": scalars(stress.sigma_f, MPA, case),
            "contact_damage_share": scalars(flanks, case=case),
            "bending_damage_share": scalars(roots, case=case),
        }
        for case in range(len(flanks[0]))
    ]

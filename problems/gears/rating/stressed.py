"""What all methods share: a stress against a life curve, its safeties, and their figures."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from problems.arrays import MPA, Array, Batch, highest, lowest, scalar, scalars
from problems.gears.rating.fatigue import LifeCurve, damage_shares, least_safety
from problems.gears.rating.interface import Figures, Line, MeshDuty, MeshRating

SAFETIES = ("contact_safety", "bending_safety", "static_contact_safety", "static_bending_safety")
STRESS_LINES = {
    "Stresses and safeties": (
        Line("contact stress, MPa", "sigma_H", "sigma_h_mpa", 1),
        Line("flank limit, MPa", "sigma_HG", "sigma_hg_mpa", 1),
        Line("flank safety", "S_H", "contact_safety", 3),
        Line("root stress, MPa", "sigma_F", "sigma_f_mpa", 1),
        Line("root limit, MPa", "sigma_FG", "sigma_fg_mpa", 1),
        Line("root safety", "S_F", "bending_safety", 3),
    ),
    "Static strength at the peak, without K_A": (
        Line("tangential force, N", "F_t", "peak_tangential_force_n"),
        Line("contact stress, MPa", "sigma_H", "peak_sigma_h_mpa", 1),
        Line("flank limit, MPa", "sigma_HG", "static_sigma_hg_mpa", 1),
        Line("flank safety", "S_H", "static_contact_safety", 3),
        Line("root stress, MPa", "sigma_F", "peak_sigma_f_mpa", 1),
        Line("root limit, MPa", "sigma_FG", "static_sigma_fg_mpa", 1),
        Line("root safety", "S_F", "static_bending_safety", 3),
    ),
}


@dataclass(frozen=True)
class Stressed(Batch):
    """One gear's flank or root. Its stresses and its limits come from the same method."""

    curve: LifeCurve
    stress: Array  # by load case
    static_limit: Array
    peak_stress: Array | None


@dataclass(frozen=True)
class Workings(Batch):
    flanks: tuple[Stressed, ...]
    roots: tuple[Stressed, ...]
    factors: Any  # the method's own


def rating_of(
    duty: MeshDuty,
    flanks: tuple[Stressed, ...],
    roots: tuple[Stressed, ...],
    flank_factor: Array,
    factors: Any,
) -> MeshRating:
    def fatigue(parts: Sequence[Stressed]) -> tuple[Array, ...]:
        return tuple(
            least_safety(part.curve, part.stress, duty.cycles[side], duty.directions(side))
            for side, part in enumerate(parts)
        )

    def static(parts: Sequence[Stressed]) -> tuple[Array, ...]:
        return tuple(
            lowest(part.static_limit / part.peak_stress)
            for part in parts
            if part.peak_stress is not None
        )

    safeties = fatigue(flanks), fatigue(roots), static(flanks), static(roots)
    return MeshRating(duty, *safeties, Workings(flanks, roots, factors), flank_factor)


def _shares(parts: Sequence[Stressed], duty: MeshDuty) -> list[Array]:
    return [
        damage_shares(part.curve, part.stress, duty.cycles[side], duty.directions(side))
        for side, part in enumerate(parts)
    ]


def stress_figures(rating: MeshRating, minima: Mapping[str, float]) -> Figures:
    """One design's stresses, limits and safeties, under the keys that every method has.

    With a spectrum, single figures are those of the row that does the most damage. That is judged
    on whichever of the mesh's flanks and roots is nearest its limit.
    """
    duty, flanks, roots = rating.duty, rating.workings.flanks, rating.workings.roots
    contact, bending = _shares(flanks, duty), _shares(roots, duty)
    spare = [
        scalar(safety, minima[name])
        for name in ("contact_safety", "bending_safety")
        for safety in getattr(rating, name)
    ]
    worst = int(np.argmax([*contact, *bending][int(np.argmin(spare))]))

    def loads(case: int) -> Figures:
        return {
            "load_cycles": scalars(duty.cycles, case=case),
            "sigma_h_mpa": scalars((part.stress for part in flanks), MPA, case),
            "sigma_f_mpa": scalars((part.stress for part in roots), MPA, case),
        }

    def limits(parts: Sequence[Stressed]) -> list[float]:
        pairs = zip(parts, duty.cycles, strict=True)
        return scalars((part.curve.strength(cycles) for part, cycles in pairs), MPA, worst)

    return {
        **loads(worst),
        "total_load_cycles": [float(np.sum(cycles)) for cycles in duty.cycles],
        "sigma_hg_mpa": limits(flanks),
        "sigma_fg_mpa": limits(roots),
        "contact_safety": scalars(rating.contact_safety),
        "bending_safety": scalars(rating.bending_safety),
        **_static_figures(rating),
        "spectrum_row": worst,
        "spectrum": [
            {
                "tangential_force_n": scalar(duty.load.force, case=case),
                "pitch_speed_m_per_s": scalar(duty.load.speed, case=case),
                **loads(case),
                "contact_damage_share": scalars(contact, case=case),
                "bending_damage_share": scalars(bending, case=case),
            }
            for case in range(len(contact[0]))
        ],
    }


def _static_figures(rating: MeshRating) -> Figures:
    peak, flanks, roots = rating.duty.peak, rating.workings.flanks, rating.workings.roots
    if peak is None:
        return {}
    return {
        "peak_tangential_force_n": scalar(highest(peak.force)),
        "peak_sigma_h_mpa": scalars((highest(part.peak_stress) for part in flanks), MPA),
        "static_sigma_hg_mpa": scalars((part.static_limit for part in flanks), MPA),
        "static_contact_safety": scalars(rating.static_contact_safety),
        "peak_sigma_f_mpa": scalars((highest(part.peak_stress) for part in roots), MPA),
        "static_sigma_fg_mpa": scalars((part.static_limit for part in roots), MPA),
        "static_bending_safety": scalars(rating.static_bending_safety),
    }

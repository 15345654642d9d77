"""Safeties to ISO 6336: each stress against its curve."""

from dataclasses import dataclass

from problems.arrays import Batch
from problems.gears.mesh import SizedMesh
from problems.gears.rating.interface import MeshDuty, MeshLoad, MeshRating
from problems.gears.rating.iso.editions import Edition
from problems.gears.rating.iso.endurance import (
    FlankEndurance,
    RootEndurance,
    flank_endurance,
    root_endurance,
)
from problems.gears.rating.iso.stress import MeshStress, mesh_stress
from problems.gears.rating.stressed import Stressed, rating_of


@dataclass(frozen=True)
class Factors(Batch):
    edition: Edition
    stress: MeshStress
    flank: FlankEndurance
    roots: tuple[RootEndurance, ...]


def stresses(
    edition: Edition, mesh: SizedMesh, duty: MeshDuty, optimistic: bool
) -> tuple[MeshStress, MeshStress | None]:
    """Under the load with K_A, and at the peak without."""

    def stress_at(load: MeshLoad, k_a: float) -> MeshStress:
        rim = duty.ring_rim_modules
        return mesh_stress(mesh, load.force, load.speed, k_a, rim, optimistic, edition)

    peak = stress_at(duty.peak, 1.0) if duty.peak else None
    return stress_at(duty.load, duty.application_factor), peak


def stressed_root(
    side: int, root: RootEndurance, stress: MeshStress, peak: MeshStress | None
) -> Stressed:
    return Stressed(
        root.curve, stress.sigma_f[side], root.curve.static, peak.sigma_f[side] if peak else None
    )


def rate(edition: Edition, mesh: SizedMesh, duty: MeshDuty, optimistic: bool) -> MeshRating:
    stress, peak = stresses(edition, mesh, duty, optimistic)
    flank = flank_endurance(mesh, duty.load.speed, duty.oil)
    roots = tuple(root_endurance(mesh, side, duty.reversed_share(side)) for side in (0, 1))
    return rating_of(
        duty,
        flanks=tuple(
            Stressed(
                curve, stress.sigma_h[side], curve.static, peak.sigma_h[side] if peak else None
            )
            for side, curve in enumerate(flank.curves)
        ),
        roots=tuple(stressed_root(side, root, stress, peak) for side, root in enumerate(roots)),
        flank_factor=stress.factors.flank,
        factors=Factors(edition, stress, flank, roots),
    )

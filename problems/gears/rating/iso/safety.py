"""Safeties to ISO 6336: each stress against its curve."""

from dataclasses import dataclass

from problems.arrays import Batch, lowest
from problems.gears.mesh import SizedMesh
from problems.gears.rating.interface import MeshDuty, MeshLoad, MeshRating
from problems.gears.rating.iso.endurance import (
    FlankEndurance,
    RootEndurance,
    flank_endurance,
    root_endurance,
)
from problems.gears.rating.iso.stress import MeshStress, mesh_stress


@dataclass(frozen=True)
class Workings(Batch):
    stress: MeshStress
    flank: FlankEndurance
    roots: tuple[RootEndurance, ...]
    peak: MeshStress | None  # without K_A


def rate(mesh: SizedMesh, duty: MeshDuty, optimistic: bool) -> MeshRating:
    def stress_at(load: MeshLoad, k_a: float) -> MeshStress:
        return mesh_stress(mesh, load.force, load.speed, k_a, duty.ring_rim_modules, optimistic)

    stress, cycles = stress_at(duty.load, duty.application_factor), duty.cycles
    peak = None if duty.peak is None else stress_at(duty.peak, 1.0)
    flank = flank_endurance(mesh, duty.load.speed, duty.oil)
    roots = tuple(root_endurance(mesh, side, duty.bends_both_ways[side]) for side in (0, 1))
    peak_h, peak_f = (peak.sigma_h, peak.sigma_f) if peak else ((), ())
    return MeshRating(
        duty=duty,
        contact_safety=tuple(flank.curves[i].safety(stress.sigma_h[i], cycles[i]) for i in (0, 1)),
        bending_safety=tuple(roots[i].curve.safety(stress.sigma_f[i], cycles[i]) for i in (0, 1)),
        static_contact_safety=tuple(
            lowest(flank.curves[i].static / s) for i, s in enumerate(peak_h)
        ),
        static_bending_safety=tuple(
            lowest(roots[i].curve.static / s) for i, s in enumerate(peak_f)
        ),
        workings=Workings(stress, flank, roots, peak),
    )

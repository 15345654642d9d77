"""The strength of one set over its life and at its peak: teeth, shafts and planet bearings."""

from dataclasses import dataclass

import numpy as np

from problems.arrays import Array, Batch, least
from problems.conditions import Conditions
from problems.gears.endurance import FlankEndurance, RootEndurance, flank_endurance, root_endurance
from problems.gears.mesh import SizedMesh
from problems.gears.stress import MeshStress, mesh_stress
from problems.trains.bearings import PlanetBearing, planet_bearing
from problems.trains.catalogue import is_planet
from problems.trains.form import SetForm
from problems.trains.gearbox import Stage
from problems.trains.loads import SetLoad

# The shear stress allowed in a shaft as thick as its gear's root circle. The shares leave room
# for a spline or shoulder and for some bending.
SHAFT_FATIGUE_SHARE = 0.25  # of σ_Flim
SHAFT_STATIC_SHARE = 0.4  # of the yield strength


@dataclass(frozen=True)
class MeshRating(Batch):
    """Tuples hold a value for each gear. With a spectrum, arrays have a row for each load case."""

    stress: MeshStress
    flank: FlankEndurance
    roots: tuple[RootEndurance, ...]
    cycles: tuple[Array, ...]
    contact_safety: tuple[Array, ...]
    bending_safety: tuple[Array, ...]
    peak: MeshStress | None  # without K_A
    static_contact_safety: tuple[Array, ...]  # empty without a peak
    static_bending_safety: tuple[Array, ...]


@dataclass(frozen=True)
class SetRating(Batch):
    load: SetLoad
    meshes: tuple[MeshRating, ...]
    bearings: tuple[PlanetBearing, ...]
    shaft_safety: Array


def lowest(values: Array) -> Array:
    """The least over the load cases."""
    return values.min(axis=0) if values.ndim == 2 else values


def highest(values: Array) -> Array:
    return values.max(axis=0) if values.ndim == 2 else values


def _cycles(stage: Stage, index: int, side: int, mesh: SizedMesh, load: SetLoad) -> Array:
    """How often one flank is loaded. A reversing drive is counted as if it kept to one flank."""
    turns = load.speeds[index] * load.seconds / (np.pi * mesh.diameter(side))
    if mesh.names[side] == "planet" and len(stage.kind.meshes) == 3:
        # A Wolfrom's sun and first ring may push on the same flank of the planet.
        return turns * np.where(load.flanks[0] == load.flanks[1], 1, 2)
    return turns * mesh.contacts[side]


def _rate_mesh(
    stage: Stage,
    index: int,
    mesh: SizedMesh,
    load: SetLoad,
    peak: SetLoad | None,
    conditions: Conditions,
    optimistic: bool,
) -> MeshRating:
    duty, rim = conditions.duty, conditions.model.ring_rim_modules
    speed = load.speeds[index]
    stress = mesh_stress(mesh, load.forces[index], speed, duty.application_factor, rim, optimistic)
    flank = flank_endurance(mesh, speed, conditions.model.oil)
    idlers = [sum(name in other.gears for other in stage.kind.meshes) > 1 for name in mesh.names]
    roots = tuple(root_endurance(mesh, side, idlers[side] or duty.reverses) for side in (0, 1))
    cycles = tuple(_cycles(stage, index, side, mesh, load) for side in (0, 1))
    at_peak = None
    static_contact: tuple[Array, ...] = ()
    static_bending: tuple[Array, ...] = ()
    if peak is not None:
        at_peak = mesh_stress(mesh, peak.forces[index], peak.speeds[index], 1.0, rim, optimistic)
        static_contact = tuple(lowest(flank.curves[i].static / at_peak.sigma_h[i]) for i in (0, 1))
        static_bending = tuple(lowest(roots[i].curve.static / at_peak.sigma_f[i]) for i in (0, 1))
    return MeshRating(
        stress=stress,
        flank=flank,
        roots=roots,
        cycles=cycles,
        contact_safety=tuple(flank.curves[i].safety(stress.sigma_h[i], cycles[i]) for i in (0, 1)),
        bending_safety=tuple(roots[i].curve.safety(stress.sigma_f[i], cycles[i]) for i in (0, 1)),
        peak=at_peak,
        static_contact_safety=static_contact,
        static_bending_safety=static_bending,
    )


def _shaft_safety(
    stage: Stage, form: SetForm, load: SetLoad, peak: SetLoad | None, k_a: float
) -> Array:
    """The least safety in torsion of the suns, or of a pair's gears, at their root circles."""
    safeties = []
    for index, mesh in enumerate(stage.kind.meshes):
        for name in mesh.gears:
            if is_planet(name) or form.gears[name].internal:
                continue
            root, steel = form.gears[name].root * stage.module_of(name), stage.steel[name]
            per_force = 8 * stage.planets * stage.diameter(name) / (np.pi * root**2 * root)
            shear = per_force * highest(load.forces[index]) * k_a
            safeties.append(SHAFT_FATIGUE_SHARE * steel.bending_limit / shear)
            if peak is not None:
                shear = per_force * highest(peak.forces[index])
                safeties.append(SHAFT_STATIC_SHARE * steel.yield_strength / shear)
    return least(safeties)


def rate_set(
    stage: Stage,
    form: SetForm,
    meshes: tuple[SizedMesh, ...],
    load: SetLoad,
    peak: SetLoad | None,
    conditions: Conditions,
    optimistic: bool = False,
) -> SetRating:
    """`optimistic` gives tooth safeties that no higher load can exceed."""
    k_a = conditions.duty.application_factor
    ratings = tuple(
        _rate_mesh(stage, index, mesh, load, peak, conditions, optimistic)
        for index, mesh in enumerate(meshes)
    )
    factor = k_a * ratings[0].stress.factors.k_gamma
    bearings = tuple(
        planet_bearing(stage, form, gear, load, factor, conditions.model)
        for gear in filter(is_planet, stage.kind.gears)
    )
    return SetRating(load, ratings, bearings, _shaft_safety(stage, form, load, peak, k_a))

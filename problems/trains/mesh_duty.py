"""What each mesh of a set must bear, as a rating method takes it."""

import numpy as np

from problems.arrays import Array
from problems.conditions import Conditions
from problems.gears.mesh import SizedMesh
from problems.gears.rating.interface import MeshDuty, MeshLoad
from problems.trains.gearbox import Stage
from problems.trains.loads import SetLoad


def _cycles(stage: Stage, index: int, side: int, mesh: SizedMesh, load: SetLoad) -> Array:
    """How often one flank is loaded. A reversing drive is counted as if it kept to one flank."""
    turns = load.speeds[index] * load.seconds / (np.pi * mesh.diameter(side))
    if mesh.names[side] == "planet" and len(stage.kind.meshes) == 3:
        # A Wolfrom's sun and first ring may push on the same flank of the planet.
        return turns * np.where(load.flanks[0] == load.flanks[1], 1, 2)
    return turns * mesh.contacts[side]


def mesh_duty(
    stage: Stage,
    index: int,
    mesh: SizedMesh,
    load: SetLoad,
    peak: SetLoad | None,
    conditions: Conditions,
) -> MeshDuty:
    duty, model = conditions.duty, conditions.model
    idlers = [sum(name in other.gears for other in stage.kind.meshes) > 1 for name in mesh.names]
    return MeshDuty(
        load=MeshLoad(load.forces[index], load.speeds[index]),
        peak=None if peak is None else MeshLoad(peak.forces[index], peak.speeds[index]),
        cycles=tuple(_cycles(stage, index, side, mesh, load) for side in (0, 1)),
        bends_both_ways=tuple(idler or duty.reverses for idler in idlers),
        application_factor=duty.application_factor,
        ring_rim_modules=model.ring_rim_modules,
        oil=model.oil,
    )

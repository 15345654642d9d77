"""Where a rating uses a formula outside the range that it was made for."""

from problems.arrays import MM, Array
from problems.conditions import Conditions
from problems.gears import friction
from problems.gears.load_sharing import load_sharing, sharing_ranges
from problems.gears.mesh import SizedMesh
from problems.gears.rating.methods import find_method
from problems.stage_result import RunningStage
from problems.trains.losses import MeshLoss
from problems.trains.strength import SetRating

_LIGHT_LINE_LOAD = 50 / MM


def _friction_ranges(
    mesh: SizedMesh, loss: MeshLoss, force: Array, speed: Array
) -> dict[str, Array]:
    load = force * load_sharing(mesh) / mesh.width
    return {
        "the friction formula is extrapolated to a line load below 50 N/mm": load
        < _LIGHT_LINE_LOAD,
        "the friction coefficient is held at its value for a rolling speed of 50 m/s": (
            friction.sum_speed(mesh, speed) > friction.LARGEST_SUM_SPEED
        ),
        "the friction coefficient is held at 0.2, the top of its formula's range": (
            loss.friction >= friction.LARGEST_FRICTION
        ),
    }


def range_warnings(
    running: RunningStage, losses: tuple[MeshLoss, ...], rating: SetRating, conditions: Conditions
) -> dict[str, Array]:
    """Each warning's text, and the designs that it applies to."""
    found: dict[str, Array] = {}
    model, load = conditions.model, running.nominal
    for index, mesh in enumerate(running.meshes):
        ranges = find_method(model.standard).ranges(mesh, rating.meshes[index]) | sharing_ranges(
            mesh
        )
        if model.basic_loss is None and model.friction is None:
            force = load.forces[index] * conditions.duty.application_factor
            ranges |= _friction_ranges(mesh, losses[index], force, load.speeds[index])
        for text, applies in ranges.items():
            found[text] = found.get(text, False) | applies
    return found

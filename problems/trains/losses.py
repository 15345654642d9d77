"""The load-dependent losses of a set, as an efficiency for each mesh."""

from dataclasses import dataclass

import numpy as np

from problems.arrays import Array, Batch, total
from problems.conditions import Conditions
from problems.gears.friction import mean_friction
from problems.gears.load_sharing import load_sharing
from problems.gears.mesh import SizedMesh
from problems.trains.bearings import bearing_load, bearing_room, pin_diameter
from problems.trains.catalogue import is_planet
from problems.trains.form import SetForm
from problems.trains.gearbox import Stage
from problems.trains.loads import SetLoad

# Only teeth that fail the geometric checks lose this much.
_LARGEST_LOSS = 0.9


@dataclass(frozen=True)
class MeshLoss(Batch):
    """Shares of the power that the mesh passes relative to the carrier."""

    friction: Array  # μ; zero when a basic loss is given
    sliding: Array  # μ·H_V
    bearing: Array  # this mesh's part of its planet bearing's loss

    @property
    def efficiency(self) -> Array:
        return 1 - np.minimum(self.sliding + self.bearing, _LARGEST_LOSS)


def _bearing_loss(stage: Stage, form: SetForm, gear: str, load: SetLoad, friction: float) -> Array:
    """The drag torque μ·F·d/2 over the torques of the gear's meshes, which share it."""
    pin = pin_diameter(bearing_room(stage, form, gear))
    pushing = total(
        force
        for force, mesh in zip(load.forces, stage.kind.meshes, strict=True)
        if mesh.mate == gear
    )
    return friction * bearing_load(stage, form, gear, load) * pin / (pushing * stage.diameter(gear))


def set_losses(
    stage: Stage,
    form: SetForm,
    meshes: tuple[SizedMesh, ...],
    load: SetLoad,
    conditions: Conditions,
) -> tuple[MeshLoss, ...]:
    """At the loss-free nominal load."""
    model, none = conditions.model, np.zeros(1)
    if model.basic_loss is not None:
        # Power passes two meshes on its way between any two central gears.
        kept = (1 - model.basic_loss) ** (0.5 if stage.kind.has_planets else 1)
        return tuple(MeshLoss(none, np.array([1 - kept]), none) for _ in meshes)
    bearings = {
        gear: _bearing_loss(stage, form, gear, load, model.bearing_friction)
        for gear in filter(is_planet, stage.kind.gears)
    }
    losses = []
    for index, mesh in enumerate(meshes):
        if model.friction is None:
            force = load.forces[index] * conditions.duty.application_factor * load_sharing(mesh)
            friction = mean_friction(mesh, force / mesh.width, load.speeds[index], model.oil)
        else:
            friction = np.array([model.friction])
        bearing = bearings.get(stage.kind.meshes[index].mate, none)
        losses.append(MeshLoss(friction, friction * mesh.form.loss_factor, bearing))
    return tuple(losses)

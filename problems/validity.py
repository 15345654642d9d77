"""Where a rating uses a formula outside the range that it was made for."""

import numpy as np

from problems.arrays import MM, UM, Array
from problems.conditions import Conditions
from problems.gears import accuracy, friction, load_factors
from problems.gears.fatigue import LAST_CYCLES
from problems.gears.mesh import SizedMesh
from problems.stage_result import RunningStage
from problems.trains.losses import MeshLoss
from problems.trains.strength import MeshRating, SetRating, highest

_LIGHT_LINE_LOAD = 50 / MM


def _outside(values: Array | float, low: float, high: float) -> Array:
    return np.atleast_1d((values < low * (1 - 1e-9)) | (values > high * (1 + 1e-9)))


def _tooth_ranges(mesh: SizedMesh, rating: MeshRating, conditions: Conditions) -> dict[str, Array]:
    contact, factors = mesh.contact, rating.stress.factors
    first, second = contact.gears
    ratio = factors.resonance_ratio
    resonant = (ratio > load_factors.resonance_start(factors.line_load)) & (ratio <= 1.15)
    cycles = np.maximum(*(n.sum(axis=0) if n.ndim == 2 else n for n in rating.cycles))
    notches = [_outside(root.section.notch, 1, 8) for root in mesh.form.roots]
    untabled = (
        _outside(mesh.module, *accuracy.MODULES[[0, -1]])
        | _outside(mesh.helix_width, *accuracy.WIDTHS[[0, -1]])
        | _outside(mesh.diameter(0), *accuracy.DIAMETERS[[0, -1]])
        | _outside(mesh.diameter(1), *accuracy.DIAMETERS[[0, -1]])
    )
    roughest = max(mesh.build.root_rz(name) for name in mesh.names)
    return {
        "the transverse contact ratio is outside 1 to 2.5, the range of ISO 6336": _outside(
            contact.ratio, 1, 2.5
        ),
        "the helix angle is above 30°, where ISO 6336 is not confirmed": _outside(
            np.degrees(contact.helix.angle), 0, 30
        ),
        "the pressure angle is outside 15° to 25°, where ISO 6336 is not confirmed": _outside(
            np.degrees(mesh.build.pressure_angle), 15, 25
        ),
        "a root's notch parameter q_s is outside 1 to 8, the range of Y_S": notches[0] | notches[1],
        "a shift sum is outside -0.5 to 2, the range of the tooth stiffness formula": (
            np.abs(first.shift + second.shift - 0.75) > 1.25 + 1e-9
        ),
        "a size is outside ISO 1328-1 (module 0.5 to 70, diameter 5 to 10000, width 4 to "
        "1000 mm), so the nearest tolerances were taken": untabled,
        "a mesh runs in its main resonance range, where K_v is uncertain": (
            highest(resonant) & ("k_v" not in mesh.given)
        ),
        "a gear sees over 1e10 load cycles, where the life curves end": cycles > LAST_CYCLES,
        "the oil's viscosity at 40 °C is outside 10 to 500 mm²/s, the range of Z_L": _outside(
            conditions.model.oil.viscosity_40, 10e-6, 500e-6
        ),
        "a root is rougher than Rz 40 µm, the end of Y_RrelT's range": _outside(
            roughest, 0, 40 * UM
        ),
        "K_γ for more than 7 planets is an extrapolation": (
            (np.maximum(*mesh.contacts) > load_factors.MOST_QUOTED_PLANETS)
            & ("k_gamma" not in mesh.given)
        ),
    }


def _friction_ranges(
    mesh: SizedMesh, loss: MeshLoss, force: Array, speed: Array
) -> dict[str, Array]:
    load = force * load_factors.load_sharing(mesh) / mesh.width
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
        ranges = _tooth_ranges(mesh, rating.meshes[index], conditions)
        if model.basic_loss is None and model.friction is None:
            force = load.forces[index] * conditions.duty.application_factor
            ranges |= _friction_ranges(mesh, losses[index], force, load.speeds[index])
        for text, applies in ranges.items():
            found[text] = found.get(text, False) | applies
    return found

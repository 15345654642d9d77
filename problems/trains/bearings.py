"""Planet bearings: their load, the capacity that they need, and the capacity that would fit.

Each planet gear has its own roller bearing, which runs directly in the gear's bore.
"""

from dataclasses import dataclass

import numpy as np

from problems.arrays import MM, MPA, Array, Batch
from problems.conditions import Model
from problems.trains.bodies import gear_body
from problems.trains.form import SetForm
from problems.trains.gearbox import Stage
from problems.trains.loads import SetLoad

RIM_DEPTHS = 1.2  # the thinnest rim for which ISO 6336-3 has Y_B = 1, in tooth depths
ROLLER_SHARE = 0.15  # roller diameter over the bearing's outside diameter
ROLLERS = 14  # which fill four fifths of their pitch circle
ROLLER_LENGTH_SHARE = 0.8  # of the face width
LIFE_EXPONENT = 10 / 3
# Where the pin slides this fast, a plain bearing with forced oil is the usual choice. It has no
# fatigue life, and is sized by its load over the pin's projected area.
PLAIN_BEARING_SPEED = 10.0
PLAIN_BEARING_PRESSURE = 15 * MPA


@dataclass(frozen=True)
class PlanetBearing(Batch):
    gear: str
    room: Array  # the largest outside diameter
    load: Array  # the equivalent radial load over the life, with K_A and K_γ
    speed: Array  # the mean speed relative to the carrier, rad/s
    revolutions: Array
    needed_capacity: Array  # C for the life as L_10, by ISO 281
    fitting_capacity: Array
    sliding_speed: Array  # at the pin, were the bearing plain
    pressure: Array  # likewise, under the highest load

    @property
    def safety(self) -> Array:
        """That of rollers, or of a plain bearing where one would do better."""
        plain = (self.sliding_speed >= PLAIN_BEARING_SPEED) * PLAIN_BEARING_PRESSURE / self.pressure
        return np.maximum(self.fitting_capacity / self.needed_capacity, plain)


def bearing_room(stage: Stage, form: SetForm, gear: str) -> Array:
    """The bore that leaves a planet gear a full rim. At least a tenth of a module is assumed."""
    teeth = form.gears[gear]
    return np.maximum(teeth.root - 2 * RIM_DEPTHS * teeth.depth, 0.1) * stage.module_of(gear)


def pin_diameter(room: Array) -> Array:
    return (1 - 2 * ROLLER_SHARE) * room


def fitting_capacity(room: Array, width: Array) -> Array:
    """C = b_m·f_c·L^(7/9)·Z^(3/4)·D^(29/27) by ISO 281, in mm and N, with b_m 1.1 and f_c 88.8."""
    length, roller = ROLLER_LENGTH_SHARE * width / MM, ROLLER_SHARE * room / MM
    return 1.1 * 88.8 * ROLLERS**0.75 * length ** (7 / 9) * roller ** (29 / 27)


def bearing_load(
    stage: Stage,
    form: SetForm,
    gear: str,
    load: SetLoad,
    factor: Array | float = 1.0,
    outward: Array | float = 0.0,
) -> Array:
    """The radial load from a planet gear's meshes, times `factor`, and from an `outward` force.

    The axial forces of a single helix tilt the planet. Two rows of rollers, half the face width
    apart, take that moment, and the load returned is twice that of the more loaded row.
    """
    along = across = tilt = np.zeros(1)
    for index, mesh in enumerate(stage.kind.meshes):
        if mesh.mate == gear:
            contact, force = form.meshes[index].contact, load.forces[index] * factor
            normal = force / np.cos(contact.helix.transverse_angle)
            along = along + load.flanks[index] * normal * np.cos(contact.working_angle)
            across = across + (-normal if mesh.internal else normal) * np.sin(contact.working_angle)
            tilt = tilt + load.flanks[index] * force
    lever = np.where(stage.herringbone, 0, np.tan(stage.helix)) * stage.diameter(gear) / 2
    across = np.abs(across + outward) + 4 * np.abs(tilt) * lever / stage.width_of(gear)
    return np.sqrt(along**2 + across**2)


def planet_bearing(
    stage: Stage, form: SetForm, gear: str, load: SetLoad, factor: Array, model: Model
) -> PlanetBearing:
    """One bearing over the whole life. `factor` is K_A·K_γ; centrifugal force is included."""
    outward = gear_body(stage, gear, model).mass * load.carrier_speed**2 * stage.centre_distance
    force = np.maximum(bearing_load(stage, form, gear, load, factor, outward), 1e-9)
    turns, seconds = load.mate_speed * load.seconds / (2 * np.pi), load.seconds.sum()
    highest = force.max(axis=0) if force.ndim == 2 else force
    if force.ndim == 2:
        damage, turns = (turns * force**LIFE_EXPONENT).sum(axis=0), turns.sum(axis=0)
        force = (damage / turns) ** (1 / LIFE_EXPONENT)
    room = bearing_room(stage, form, gear)
    speed, pin = 2 * np.pi * turns / seconds, pin_diameter(room)
    return PlanetBearing(
        gear=gear,
        room=room,
        load=force,
        speed=speed,
        revolutions=turns,
        # Under a million revolutions the rating life would allow a load above C itself.
        needed_capacity=force * np.maximum(turns / 1e6, 1) ** (1 / LIFE_EXPONENT),
        fitting_capacity=fitting_capacity(room, stage.width_of(gear)),
        sliding_speed=speed * pin / 2,
        pressure=highest / (pin * stage.width_of(gear)),
    )

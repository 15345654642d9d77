"""The frequencies at which a running train shakes itself, and their distance from resonance."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from problems.arrays import Array
from problems.trains.assembly import Spacing
from problems.trains.catalogue import link_name
from problems.trains.gearbox import Gearbox
from problems.trains.kinematics import Motion


@dataclass(frozen=True)
class Excitation:
    name: str
    kind: str  # "shaft", "planet-pass" or "mesh"
    harmonic: int
    order: Array  # cycles for each turn of the input


def excitations(gearbox: Gearbox, motion: Motion, harmonics: int) -> list[Excitation]:
    """Each shaft's speed, and each planet-pass and mesh frequency with its harmonics.

    Planets pass the set's last central gear: its ring, or its second sun. If they are spaced
    unequally, their pattern as a whole passes it less often.
    """
    train = gearbox.train
    names = ["input", *(["output"] if len(train.outputs) == 1 else ["outputs", None])]
    names += [link_name(shaft[0]).replace("_", " ") for shaft in train.inner]
    found = [
        Excitation(f"{name} shaft", "shaft", 1, np.abs(speed))
        for name, speed in zip(names, motion.speeds, strict=False)
        if name
    ]
    for number, (stage, part) in enumerate(zip(gearbox.stages, motion.sets, strict=True), 1):
        kind = stage.kind
        orders = {}
        if kind.has_planets:
            passing = part.speeds[kind.meshes[-1].central] - part.speeds["carrier"]
            orders["planet-pass"] = stage.planets * np.abs(passing)
            spacing = Spacing.of(stage)
            if spacing.unequal.any():
                repeats = np.gcd(spacing.places, stage.planets.astype(np.int64))
                orders["planet-pass pattern"] = repeats * np.abs(passing)
        for mesh in kind.meshes:
            orders["mesh 2" if mesh.step else "mesh"] = stage.teeth[mesh.mate] * np.abs(
                part.mate_speed
            )
        for name, order in orders.items():
            for harmonic in range(1, harmonics + 1):
                label = f"s{number} {name}" + (f" ×{harmonic}" if harmonic > 1 else "")
                found.append(Excitation(label, name.split()[0], harmonic, harmonic * order))
    return found


def resonance_margin(
    frequencies: Array, sources: Sequence[Excitation], input_speeds: Sequence[Array | float]
) -> Array:
    """The least |f_excitation − f_natural|/f_natural at any of the input speeds, in rad/s."""
    margin = np.ones(len(frequencies))
    for speed in input_speeds:
        for source in sources:
            exciting = (source.order * speed / (2 * np.pi))[:, None]
            margin = np.minimum(margin, np.abs(exciting / frequencies - 1).min(axis=1))
    return margin

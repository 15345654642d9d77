"""An upper bound on a series' first frequency, from a chain with one spring for each stage.

A stage is condensed onto its two shafts (Guyan), which can only raise the frequencies. With x the
angle of its input and y that of its output times its ratio, it then adds

    (spring + λ·coupling)·(x − y)² − λ·(inner·x² + outer·y²)

to the quadratic form of K − λM. Each term is a square, so the greatest spring and coupling and
the least inertias of a group of options bound every one of them, in any mode.
"""

from collections.abc import Hashable, Mapping, Sequence

import numpy as np

from problems.arrays import Array
from problems.conditions import Dynamics
from problems.dynamics import families
from problems.dynamics.network import Network
from problems.dynamics.parameters import LumpedSet
from problems.trains.catalogue import Link, Train

HIGHEST = ("spring", "coupling")
LOWEST = ("inner", "outer")


def link_values(
    train: Train, index: int, lumped: LumpedSet, ratio: Array, dynamics: Dynamics
) -> dict[str, Array]:
    """A stage's four terms, given its signed ratio."""
    ends = [(index, link) for link in train.ends(index)]
    network = Network({link: np.zeros(1) for link in ends})
    nodes: dict[Link, Hashable] = {}
    for link in ((index, name) for name in lumped.kind.links):
        nodes[link] = None if link in train.held and dynamics.held_support is None else link
        network.add_mass(nodes[link], 0.0)
        if link in train.held and dynamics.held_support is not None:
            network.add_spring(dynamics.held_support, {link: 1.0})
    families.add_rotating_set(network, nodes, index, lumped)
    stiffness, mass = network.condensed(2)
    coupling = mass.get((0, 1), 0.0) / ratio
    return {
        "spring": stiffness[0, 0],
        "coupling": coupling,
        "inner": mass[0, 0] + coupling,
        "outer": mass[1, 1] / ratio**2 + coupling,
    }


def has_mode_below(
    stages: Sequence[Mapping[str, Array]], dynamics: Dynamics, eigenvalue: Array
) -> Array:
    """Whether each chain surely has an elastic mode below the eigenvalue (Sylvester's count).

    From the load to the motor, `resisting` bounds from above the dynamic stiffness of all that
    lies beyond. Each stage also has the least and greatest logarithm of its ratio.
    """
    count = np.zeros(len(eigenvalue), dtype=np.int8)

    def through(spring: Array | float | None, beyond: Array) -> Array:
        if spring is None:
            return beyond
        pivot = spring + beyond
        count[:] += pivot < 0
        return spring * beyond / np.where(pivot == 0, 1e-30, pivot)

    resisting = through(dynamics.output_shaft, -eigenvalue * dynamics.load_inertia)
    for stage in reversed(stages):
        if stage is not stages[-1]:
            resisting = through(dynamics.coupling_shaft, resisting)
        ratio = np.where(resisting > 0, stage["least ratio"], stage["most ratio"])
        resisting = resisting * np.exp(-2 * ratio) - eigenvalue * stage["outer"]
        resisting = through(stage["spring"] + eigenvalue * stage["coupling"], resisting)
        resisting = resisting - eigenvalue * stage["inner"]
    resisting = through(dynamics.input_shaft, resisting)
    if dynamics.motor_inertia is not None:
        # A free train also turns as a whole, which is not an elastic mode.
        count += (resisting < eigenvalue * dynamics.motor_inertia).astype(np.int8) - 1
    return (count > 0) & (eigenvalue > 0)

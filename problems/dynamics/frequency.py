"""The natural frequencies of a whole train, from its families of modes."""

from collections.abc import Iterator, Sequence

import numpy as np

from problems.arrays import Array, take
from problems.conditions import Dynamics
from problems.dynamics import families
from problems.dynamics.network import Network, modes_below
from problems.dynamics.parameters import LumpedSet
from problems.trains.catalogue import Train

# A singular train has one more rigid-body mode than its kind. This keeps its placeholder positive.
_LEAST_EIGENVALUE = 1e-24


def hertz(eigenvalue: Array) -> Array:
    return np.sqrt(np.maximum(eigenvalue, _LEAST_EIGENVALUE)) / (2 * np.pi)


def _translational(lumped: LumpedSet, size: int) -> Iterator[tuple[Array, Network]]:
    """The rows with three planets or more, then those with two, each with their network."""
    if not lumped.kind.has_planets:
        return
    many = np.broadcast_to(lumped.planets > 2, size)
    for chosen, family in (
        (many, families.translational),
        (~many, families.two_planet_translational),
    ):
        rows = np.flatnonzero(chosen)
        if len(rows):
            yield rows, family(lumped if len(rows) == size else take(lumped, rows))


def lowered_by_set(lumped: LumpedSet, ceiling: Array) -> Array:
    """The lesser of `ceiling` and the lowest eigenvalue of the modes that stay within one set.

    The planet family is a part of the translational matrix, and a pair's motion across its line
    of action is like a part of the rotational one, so neither can hold the lowest.
    """
    lowest = ceiling.copy()
    for rows, network in _translational(lumped, len(lowest)):
        below = modes_below(network.stiffness(), network.mass(), lowest[rows]) > network.rigid_modes
        if below.any():
            found = take(network, np.flatnonzero(below)).eigenvalues()[:, 0]
            lowest[rows[below]] = np.minimum(found, lowest[rows[below]])
    return lowest


def first_frequency(train: Train, sets: Sequence[LumpedSet], dynamics: Dynamics) -> Array:
    """The lowest elastic natural frequency, in Hz."""
    lowest = families.rotational(train, sets, dynamics).eigenvalues()[:, 0]
    for lumped in sets:
        lowest = lowered_by_set(lumped, lowest)
    return hertz(lowest)


def elastic_frequencies(train: Train, sets: Sequence[LumpedSet], dynamics: Dynamics) -> Array:
    """Every distinct elastic frequency in Hz, in a row for each design, in no order.

    A design with fewer modes than its row is long repeats its first rotational one.
    """
    blocks = [families.rotational(train, sets, dynamics).eigenvalues()]
    size = len(blocks[0])

    def add(rows: Array, network: Network) -> None:
        values = network.eigenvalues()
        block = np.repeat(blocks[0][:, :1], values.shape[1], axis=1)
        block[rows] = values
        blocks.append(block)

    for lumped in sets:
        if not lumped.kind.has_planets:
            add(np.arange(size), families.across_line_of_action(lumped))
        for rows, network in _translational(lumped, size):
            add(rows, network)
        rows = np.flatnonzero(np.broadcast_to(lumped.planets > 3, size))
        if len(rows):
            add(rows, families.planet_family(take(lumped, rows)))
    return hertz(np.hstack(blocks))

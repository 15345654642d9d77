"""How close a gear's tips come to its mate, and the chamfer that keeps them out of its fillets.

Lengths are in normal modules, with the signs of `geometry`.
"""

from dataclasses import replace

import numpy as np

from problems.arrays import Array
from problems.gears.geometry import Contact, Gear, involute, involute_at


def chamfered(gear: Gear, mate: Gear, line: Array) -> Gear:
    """The gear with its involute ending where the mate's cutter stopped making room for it.

    An external tip may run on into an undercut, as far along the line of action as the rack's
    straight flank did. A ring's tip sweeps wider than a rack, and stops at the mate's involute.
    """
    cleared = mate.foot_roll if gear.internal else mate.form_roll
    return replace(gear, top_roll=np.minimum(gear.top_roll, line - cleared))


def tip_clearance(mesh: Contact) -> Array:
    """The smaller of the two gaps between a tip and the other gear's root."""
    first, second = mesh.gears
    return mesh.centre - np.maximum(first.tip + second.root, second.tip + first.root) / 2


def tip_reach(mesh: Contact, index: int) -> Array:
    """The roll at which a flank would meet its mate's tip corner, were that not chamfered."""
    return mesh.line - mesh.gears[1 - index].tip_roll


def fillet_reach(mesh: Contact, index: int) -> Array:
    """How far that corner would reach radially into the root fillet of an external gear."""
    own = mesh.gears[index]
    square = own.base**2 / 4
    form = np.sqrt(square + np.maximum(own.form_roll, 0) ** 2)
    return form - np.sqrt(square + np.maximum(tip_reach(mesh, index), 0) ** 2)


def tip_passing_gap(mesh: Contact) -> Array:
    """The arc by which a planet's tip misses the ring's tip as it leaves the mesh.

    Negative where they collide (trochoid interference).
    """
    planet, ring = mesh.gears
    inner, outer, centre = planet.tip / 2, -ring.tip / 2, -mesh.centre
    planet_angle = np.arccos(
        np.clip((outer**2 - inner**2 - centre**2) / (2 * centre * inner), -1, 1)
    )
    ring_angle = np.arccos(np.clip((outer**2 - inner**2 + centre**2) / (2 * centre * outer), -1, 1))
    working = involute(mesh.working_angle)
    planet_tip, ring_tip = (involute_at(g.tip, g.base) for g in mesh.gears)
    turned = (planet_angle + planet_tip - working) * planet.teeth / -ring.teeth
    return (turned + working - ring_tip - ring_angle) * outer

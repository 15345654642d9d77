"""The teeth of one gear set as they are to be cut: thinned for backlash, and clear of each other.

Lengths are in each gear's normal modules. Backlash is circumferential, on the reference circle.
"""

from dataclasses import dataclass, replace

import numpy as np

from problems.gears import geometry, tip_relief
from problems.gears.geometry import Contact
from problems.gears.outline import Tooth
from problems.gears.root_fillet import Flank, largest_ring_fillet, rack_fillet, ring_fillet
from problems.gears.tip_relief import Pairing
from problems.trains.catalogue import Mesh
from problems.trains.form import SetForm
from problems.trains.gearbox import Stage

_LEAST_RING_FILLET = 0.02


class CuttingError(ValueError):
    """The teeth cannot be made, or would collide. The message gives the remedy."""


@dataclass(frozen=True)
class RingFillet:
    radius: float
    rated_radius: float  # ρ_F of the root's rating


@dataclass(frozen=True)
class CutMesh:
    backlash: float
    contact_ratio: float  # ε_α of the involutes that are left


@dataclass(frozen=True)
class CutSet:
    teeth: dict[str, Tooth]
    meshes: tuple[CutMesh, ...]
    ring_fillets: dict[str, RingFillet]


def cut_set(stage: Stage, form: SetForm, backlash: float) -> CutSet:
    """For a batch of one. Each gear is thinned by half of `backlash`, which is in metres.

    Where rounded shifts make a mesh slightly too tight, its gears share that excess as well.
    """
    contacts = dict(zip(stage.kind.meshes, (mesh.contact for mesh in form.meshes), strict=True))
    helix = form.meshes[0].contact.helix
    own = {mesh: _own_backlash(contact) for mesh, contact in contacts.items()}
    thinned = {
        name: backlash / float(stage.module_of(name)[0]) / 2
        + max(0, *(-own[mesh] / 2 for mesh in own if name in mesh.gears))
        for name in form.gears
    }
    gaps = {mesh: max(own[mesh] + thinned[mesh.first] + thinned[mesh.second], 0) for mesh in own}
    pairings = {
        mesh: Pairing(abs(float(contact.centre[0])), gaps[mesh] * float(helix.cos[0]) / np.pi)
        for mesh, contact in contacts.items()
    }
    teeth: dict[str, Tooth] = {}
    fillets = {}
    for name, gear in sorted(form.gears.items(), key=lambda item: item[1].internal):
        flank, root = Flank.of(gear, helix), abs(float(gear.root[0])) / 2
        tooth = Tooth(
            flank,
            ring_fillet(flank, root, 0) if gear.internal else rack_fillet(gear, helix),
            tip=abs(float(gear.tip[0])) / 2,
            thinning=thinned[name] / abs(float(gear.reference[0])),
        )
        if gear.internal:
            index, mesh = next((i, m) for i, m in enumerate(contacts) if m.second == name)
            rated = float(form.meshes[index].roots[1].section.fillet_radius[0])
            radius = _ring_fillet_radius(name, tooth, rated, teeth[mesh.first], pairings[mesh])
            tooth = replace(tooth, fillet=ring_fillet(flank, root, radius))
            fillets[name] = RingFillet(radius, rated)
        _check_shape(name, tooth, backlash)
        teeth[name] = tooth
    for mesh, pairing in pairings.items():
        _relieve(teeth, mesh, pairing)
    meshes = tuple(
        CutMesh(gaps[mesh], _contact_ratio(contact, teeth[mesh.first], teeth[mesh.second]))
        for mesh, contact in contacts.items()
    )
    return CutSet({name: teeth[name] for name in form.gears}, meshes, fillets)


def _own_backlash(contact: Contact) -> float:
    """What the design's shifts leave at its centre distance; negative if they are too large."""
    (first, second), helix = contact.gears, contact.helix
    closing = geometry.shift_sum(first.teeth + second.teeth, contact.centre, helix)
    spare = np.round(closing - first.shift - second.shift, 9)
    return float((2 * spare * np.tan(helix.transverse_angle))[0])


def _ring_fillet_radius(
    name: str, ring: Tooth, rated: float, planet: Tooth, pairing: Pairing
) -> float:
    """The rated radius, or the largest that fits the space and clears the planet's tip."""
    radius = min(rated, largest_ring_fillet(ring.flank, ring.root))
    if radius < _LEAST_RING_FILLET:
        raise CuttingError(
            f"the {name}'s tooth spaces close before they reach its root circle. "
            "Bring its shift nearer to zero, or lessen its rack's dedendum."
        )
    sharp = max(tip_relief.overlap(planet, ring, pairing), 0) + tip_relief.TOUCHING / 2
    while radius > _LEAST_RING_FILLET:
        rounded = replace(ring, fillet=ring_fillet(ring.flank, ring.root, radius))
        if tip_relief.overlap(planet, rounded, pairing) <= sharp:
            break
        radius -= 0.005
    return radius


def _check_shape(name: str, tooth: Tooth, backlash: float) -> None:
    or_thicken = ", or ask for less backlash" if backlash else ""
    if tooth.tip_angle <= 0:
        raise CuttingError(
            f"the {name}'s teeth come to a point below its tip circle. "
            f"Lower its shift or shorten its tip with tip_diameter_mm{or_thicken}."
        )
    if tooth.neck_angle <= 0 or tooth.flank_height <= 0:
        raise CuttingError(
            f"the root fillets leave the {name} no usable teeth. "
            f"Give it more teeth or another shift{or_thicken}."
        )


def _relieve(teeth: dict[str, Tooth], mesh: Mesh, pairing: Pairing) -> None:
    """A ring goes first, since its planet's tip also works against the sun."""
    for name, mate in (mesh.gears[::-1], mesh.gears):
        tooth = tip_relief.relieved(teeth[name], teeth[mate], pairing)
        if tooth is None:
            raise CuttingError(
                f"the teeth interfere: the {name}'s tips run into the {mate}, and a chamfer of "
                f"{tip_relief.LARGEST_CHAMFER:g} modules does not clear them. Change the shifts "
                f"or tooth counts, or shorten the {name}'s tip with tip_diameter_mm."
            )
        teeth[name] = tooth


def _contact_ratio(contact: Contact, first: Tooth, second: Tooth) -> float:
    """The stretch of the line of action on which both flanks are involutes, in base pitches."""
    line, side = float((contact.pitch_rolls[0] + contact.pitch_rolls[1])[0]), second.flank.side
    start = max(
        first.flank.roll(first.flank_start), line - side * second.flank.roll(second.flank_end)
    )
    end = min(
        first.flank.roll(first.flank_end), line - side * second.flank.roll(second.flank_start)
    )
    return max(float((end - start) / contact.base_pitch[0]), 0.0)

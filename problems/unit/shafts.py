"""A link's shaft with its bearings and seal, each the least that lasts."""

from dataclasses import dataclass

import numpy as np

from problems.arrays import MM, MPA, Array, Batch, one
from problems.trains.assembly import Spacing
from problems.unit.bearing import TAPER
from problems.unit.bearing_sizes import BearingDuty, choose_bearing
from problems.unit.parts import NONE
from problems.unit.roles import Exit
from problems.unit.seat import Seat, as_stated, stated_type
from problems.unit.site import Site, stepped

# What a quenched and tempered steel shaft bears at a shoulder or spline, with a safety of 2:
# σ_u = 900 MPa with K_fs = 3, and σ_e = 360 MPa with K_f = 2. These are our estimates.
SHEAR_STRESS = 900 * MPA / (np.sqrt(3) * 3 * 2)
BENDING_STRESS = 360 * MPA / (2 * 2)
_HOLLOW_FROM = 120 * MM  # a carrier's or ring's shaft is then bored to half its diameter


@dataclass(frozen=True)
class Shaft(Batch):
    way: Exit
    diameter: Array
    bore: Array
    seat: Seat
    span: Array  # between two bearings in one wall
    seal: Array | None  # its width
    extension: Array  # beyond the housing
    strength: Array  # over what it needs
    mesh_force: Array  # the radial load that the gears put on it, for unit torque at the input
    outer_force: Array  # the user's loads, summed over its bearings


def goodman_diameter(moment: Array, torque: Array, bending: float, shear: float) -> Array:
    """d³ = 16/π·(2·M/σ + T/τ): Goodman's line for rotating bending and steady torque.

    With a safety S, σ = σ_e/(K_f·S) and τ = σ_u/(√3·K_fs·S), as in Shigley's chapter 7.
    """
    return np.cbrt(16 / np.pi * (2 * moment / bending + torque / shear))


def _seal_width(diameter: Array) -> Array:
    return stepped(np.minimum(2 * MM + diameter / 6, 8 * MM + diameter / 40), MM)


def _extension(diameter: Array) -> Array:
    return stepped(np.minimum(1.5 * diameter, 60 * MM + 0.8 * diameter), MM)


def _overhang(diameter: Array) -> Array:
    """From the nearer bearing to the middle of the shaft's end."""
    return _extension(diameter) / 2 + _seal_width(diameter) + diameter / 4


def mesh_loads(site: Site, link: str) -> tuple[Array, Array]:
    """The radial and axial force of the gears on a link, for unit torque at the input.

    Planets balance each other but for their unequal shares and places.
    """
    stage = site.stage
    index = next((i for i, mesh in enumerate(stage.kind.meshes) if link in mesh.gears), None)
    if index is None:
        radial, axial = site.torques[link] / (stage.centre_distance * stage.planets), NONE
    else:
        force, contact = site.forces[index], site.form.meshes[index].contact
        radial = force / np.cos(contact.helix.transverse_angle)
        axial = NONE
        if stage.helix.any():
            axial = np.where(stage.herringbone, 0, np.tan(stage.helix)) * force * stage.planets
    if stage.kind.has_planets:
        radial = radial * (site.sharing - 1 + Spacing.of(stage).imbalance)
    return radial, axial


def size_shaft(
    site: Site,
    way: Exit,
    bore: Array = NONE,
    around: str | None = None,
    straddle: Array | None = None,
    reach: Array | None = None,
) -> Shaft:
    """`around` is the link within which it runs, if not the housing.

    A pair's gear sits between bearings whose inner faces are `straddle` apart, or overhangs them
    by `reach`. Bearings in one wall stand as far apart as their loads overhang.
    """
    link, service, duty, rules = way.link, site.service, site.conditions.duty, site.rules
    radial, axial = mesh_loads(site, link)
    pull, push = (
        (duty.output_radial_load, duty.output_axial_load) if way.role == "output" else (0, 0)
    )
    torque = site.torques[link] * service.sizing
    arm = straddle / 4 if straddle is not None else NONE if reach is None else reach
    moment = radial * service.sizing * arm
    usual = min(rules.shaft_stress, SHEAR_STRESS) if way.external else SHEAR_STRESS
    solid = goodman_diameter(moment, torque, BENDING_STRESS, usual)
    for _ in range(3 if pull else 0):
        solid = goodman_diameter(moment + pull * _overhang(solid), torque, BENDING_STRESS, usual)
    hollow = not bore.any() and link.startswith(("carrier", "ring"))
    if hollow:
        solid = np.where(solid < _HOLLOW_FROM, solid, 1.03 * solid)
    elif bore.any():
        solid = np.maximum(np.cbrt(solid**3 + bore**3), 1.1 * bore + 2 * MM)
    stated, stated_bearing = site.stated(f"{link}_shaft"), site.stated(f"{link}_bearing")
    least = one(stated.diameter) if stated.diameter else solid

    rows = 1 if way.shared and straddle is None and reach is None else 2
    if straddle is None:
        mesh_share, pull_share = 1.0 if reach is None else 2.0, float(rows)
        nearer = radial * mesh_share
    else:
        distance = straddle + 0.4 * least
        nearer = radial / 2 + axial * site.stage.diameter(link) / (2 * distance)
        pull_share = 1 + _overhang(least) / distance if pull else 1.0  # type: ignore[assignment]
    speed = np.abs(site.motion.speeds[link] - (site.motion.speeds[around] if around else 0))
    steady, safety = pull * pull_share, rules.bearing_static_safety
    wanted = BearingDuty(
        radial=nearer * service.lasting + steady,
        axial=axial * service.lasting + push,
        peak_radial=(nearer * service.peak + steady) * safety,
        peak_axial=(axial * service.peak + push) * safety,
        revolutions=speed * service.revolutions * site.life_scale,
        speed=speed * service.top_speed / site.lubricant.bearing_speed,
    )
    thin = not way.external or bool(bore.any())
    bearing = choose_bearing(least, wanted, thin, stated_type(stated_bearing))
    bearing = as_stated(bearing, stated_bearing)
    diameter = bearing.bore
    if hollow:
        bore = np.where(diameter < _HOLLOW_FROM, 0, diameter / 2)
    overhang = _overhang(diameter) if way.external else NONE
    span = overhang if reach is None else np.maximum(overhang, reach + diameter / 4)
    section = diameter**2 * diameter - bore**2 * bore**2 / diameter
    needed = 16 / np.pi * (2 * (moment + pull * overhang) / BENDING_STRESS + torque / SHEAR_STRESS)
    return Shaft(
        way=way,
        diameter=diameter,
        bore=bore,
        seat=Seat(site.name(f"{link}_bearing"), bearing, wanted, one(rows), speed),
        span=stepped(np.maximum(span, bearing.width * np.where(bearing.type == TAPER, 1.5, 1))),
        seal=_seal_width(diameter) if way.external and site.sealed else None,
        extension=_extension(diameter) / (2 if way.shared else 1) if way.external else NONE,
        strength=section / np.maximum(needed, 1e-30),
        mesh_force=radial * (3 if reach is not None else 1),
        outer_force=one(2) * steady - pull + push,
    )

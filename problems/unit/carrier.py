"""Planets on their pins, between two cheeks that posts hold together."""

from dataclasses import replace

import numpy as np

from problems.arrays import MM, Array, greatest, least
from problems.trains.assembly import Spacing
from problems.trains.catalogue import is_planet, is_ring
from problems.unit.layout import Layout
from problems.unit.parts import NONE, Ring
from problems.unit.planets import Planet
from problems.unit.site import Site, stepped
from problems.unit.stock import STEEL, gear_stock

_LEAST_POST = 2 * MM


def cheek_diameter(site: Site, planet: Planet) -> Array:
    return stepped(2 * site.stage.centre_distance + planet.pin + 2 * planet.cheek)


def add_planets(
    layout: Layout, planet: Planet, starts: dict[str, Array], width: Array
) -> Ring | None:
    """Returns the neck between a stepped planet's gears."""
    site = layout.site
    stage, centre, beyond = site.stage, site.stage.centre_distance, site.gap + planet.cheek
    for gear, seat in planet.seats.items():
        layout.add_gear(gear, planet.bore, starts[gear], centre)
        length = seat.bearing.width
        start = starts[gear] + (stage.width_of(gear) - length) / 2
        ring = Ring(planet.pin, planet.bore, start, length, orbit=centre)
        layout.add_bearing(f"{gear}_bearing", "carrier", seat.bearing, ring)
    pin = Ring(NONE, planet.pin, -beyond, width + 2 * beyond, orbit=centre)
    layout.add("pin", "pin", STEEL, "carrier", pin)
    layout.rooms["planet_bearing"] = least(site.roots[g] for g in planet.seats) / (
        planet.bore + 2 * greatest(stage.modules)
    )
    if len(planet.seats) == 1:
        return None
    start = least(starts[gear] + stage.width_of(gear) for gear in planet.seats)
    length = greatest(starts[gear] for gear in planet.seats) - start
    outer = least(site.roots[gear] for gear in planet.seats)
    neck = Ring(planet.bore, outer, start, length, orbit=centre)
    layout.add("planet", "gear", gear_stock(stage, "planet2"), "planet", neck)
    return neck


def post(site: Site, planet: Planet, start: Array, length: Array) -> Ring:
    """The largest round post that clears all teeth, up to twice the pin's diameter."""
    stage, centre, tips = site.stage, site.stage.centre_distance, site.tips
    clear = {gear: tips[gear] / 2 + (-site.gap if is_ring(gear) else site.gap) for gear in tips}
    edge = least([cheek_diameter(site, planet) / 2, *(clear[g] for g in tips if is_ring(g))])
    sun = greatest(clear[gear] for gear in tips if gear.startswith("sun"))
    near = greatest(clear[gear] for gear in filter(is_planet, tips))
    along = centre * np.cos(np.pi / Spacing.of(stage).crowding)
    # The circle that touches the cheek's edge from within, and a planet on either side.
    radius = (edge**2 + centre**2 - 2 * edge * along - near**2) / (2 * (edge + near - along))
    diameter = np.floor(2 * least([radius, (edge - sun) / 2, planet.pin]) / MM) * MM
    diameter = np.where(diameter < _LEAST_POST, 0, diameter)
    return Ring(NONE, diameter, start, length, orbit=edge - diameter / 2, between=True)


def add_disc(layout: Layout, disc: Ring, hole: Array) -> None:
    """A cheek, or the web between two planes, with a hole at each planet."""
    site = layout.site
    holes = [replace(disc, inner=NONE, outer=hole, orbit=site.stage.centre_distance)]
    layout.add("carrier", "carrier", site.frame, "carrier", disc, holes=holes)
    room = (2 * site.stage.centre_distance - hole) / np.maximum(disc.inner, MM)
    layout.rooms["carrier"] = np.minimum(layout.rooms.get("carrier", room), room)

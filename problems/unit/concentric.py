"""The layout of a stage in a round housing: any set with planets, and the internal pair.

On each side of the gears come, in turn: the carrier's cheek, a turning ring's bell, and the wall
with its bearings. Shafts that leave on one side run one within the other.
"""

from dataclasses import dataclass, field

import numpy as np

from problems.arrays import MM, Array, greatest, one, total
from problems.trains.catalogue import is_planet, is_ring
from problems.unit import carrier
from problems.unit.bearing_sizes import BearingDuty, choose_bearing
from problems.unit.layout import Layout, Side
from problems.unit.parts import NONE, Ring
from problems.unit.planets import size_planet
from problems.unit.roles import LEFT, RIGHT
from problems.unit.seat import Seat, as_stated
from problems.unit.shafts import Shaft, mesh_loads, size_shaft
from problems.unit.site import Site, stepped
from problems.unit.stock import gear_stock


def _is_sun(link: str) -> bool:
    return link.startswith("sun") or link == "pinion"


def _side_of(site: Site, link: str) -> int:
    """Where a link leads. A held one goes to the wall that the other central gear leaves free."""
    if side := site.roles.side_of(link):
        return side
    other = "sun" if link == "sun2" else next(filter(is_ring, site.stage.kind.links))
    return -(site.roles.side_of(other) or LEFT)


def _first_plane(site: Site) -> int:
    """The plane on the left. A sun is next to its side, unless it runs within the other."""
    if site.stage.kind.steps == 1:
        return 0
    side = _side_of(site, "sun")
    suns = [way.link for way in site.roles.on(side) if _is_sun(way.link)]
    return int((side == LEFT) != (suns[-1] == "sun"))


def _has_web(site: Site) -> bool:
    """Whether the carrier's shaft runs within a sun, to a web between the planes."""
    if (side := site.roles.side_of("carrier")) is None:
        return False
    links = [way.link for way in site.roles.on(side)]
    links += [link for link in site.roles.held if _is_sun(link) and _side_of(site, link) == side]
    return any(map(_is_sun, links[links.index("carrier") :]))


@dataclass
class _Stage(Layout):
    starts: dict[str, Array] = field(default_factory=dict)  # of each gear
    width: Array = field(default_factory=lambda: NONE)  # of all planes
    web: Ring | None = None
    moving: list[Array] = field(default_factory=list)  # diameters that the shell must clear
    walls: dict[int, tuple[Array, Array]] = field(default_factory=dict)  # distance, boss length

    def size_shafts(self) -> None:
        site = self.site
        overhung = None if self.planet else site.stage.plane_widths[0] / 2 + 2 * site.gap
        for side in (LEFT, RIGHT):
            ways, bore = site.roles.on(side), NONE
            for way, outer in zip(ways, (*ways[1:], None), strict=False):
                shaft = size_shaft(site, way, bore, outer.link if outer else None, reach=overhung)
                self.shafts[way.link], bore = shaft, shaft.seat.bearing.outer

    def place_planes(self) -> None:
        site, stage = self.site, self.site.stage
        first, widths = _first_plane(site), stage.plane_widths
        between = site.gap
        if self.planet and _has_web(site):
            between = 2 * site.gap + self.planet.cheek
            self.web = Ring(NONE, NONE, widths[first] + site.gap, self.planet.cheek)
        self.width = widths[0] if len(widths) == 1 else total(widths) + between
        for gear in stage.kind.gears:
            step = stage.kind.step_of(gear)
            start = NONE if step == first else widths[first] + between
            self.starts[gear] = start + (widths[step] - stage.width_of(gear)) / 2

    def inset(self, side: Side, start: Array, length: Array) -> Array:
        """How far within the side's face something ends."""
        return start if side.sign == LEFT else self.width - start - length

    def gear_inset(self, side: Side, gear: str) -> Array:
        return self.inset(side, self.starts[gear], self.site.stage.width_of(gear))

    def lay_out_side(self, side: Side) -> None:
        site, gap, planet = self.site, self.site.gap, self.planet
        shafts = [self.shafts[way.link] for way in site.roles.on(side.sign)]
        held = [k for k in site.roles.held if not is_ring(k) and _side_of(site, k) == side.sign]
        bell = next((shaft for shaft in shafts if is_ring(shaft.way.link)), None)
        cheek_face = gap + planet.cheek if planet else NONE
        disc = site.wall_of(site.frame) * 1.5
        near = cheek_face + gap
        if bell and site.roles.idle:
            near = self.add_pilot(side, bell, cheek_face)
        disc_face, flanged = near, any(map(_is_sun, held))
        if bell or flanged:
            near = near + disc + (gap if bell else 0)

        stem = NONE  # the thickest that passes through the cheek
        for shaft in shafts:
            link, bore = shaft.way.link, stem + 2 * gap if stem.any() else NONE
            if _is_sun(link):
                stem = self.add_sun(side, link, shaft.diameter, bore, near)
                if bore.any():
                    self.add_flange(side, link, bore, shaft, near)
            elif link == "carrier" and self.web:
                stem, inset = shaft.diameter, self.inset(side, self.web.start, self.web.length)
                self.add_shaft(
                    link, side.ring(shaft.bore, stem, -inset, inset + near), inset + near
                )
            elif link == "carrier":
                length = near - cheek_face
                self.add_shaft(
                    link, side.ring(shaft.bore, shaft.diameter, cheek_face, length), length
                )
        for link in filter(_is_sun, held):
            bore = stem + 2 * gap
            stem = self.add_sun(side, link, stepped(1.5 * bore + site.rim(link)), bore, disc_face)
            outer = np.maximum(stem, shafts[-1].seat.bearing.outer + 2 * site.wall)
            self.add_shaft(link, side.ring(bore, outer, disc_face, disc))
            self.moving.append(outer)
        # A sun goes in through the cheek, since the carrier is one piece.
        suns = filter(_is_sun, (*(shaft.way.link for shaft in shafts), *held))
        stem = greatest([stem, *(site.tips[sun] for sun in suns)])
        cheek = self.add_cheek(side, stem, near if "carrier" in held else None) if planet else NONE
        if bell:
            # A shaft that is bored only to save mass is shut, or the lubricant would run out.
            bore = NONE if bell is shafts[0] else bell.bore
            self.add_bell(side, bell, bore, cheek, disc_face, disc)
        self.add_journals(side, shafts, near)

    def add_sun(self, side: Side, link: str, diameter: Array, bore: Array, near: Array) -> Array:
        stem = self.mount_gear(link, diameter, bore, self.starts[link])
        inset = self.gear_inset(side, link)
        ring = side.ring(bore, stem, -inset, inset + near, self.axes.get(link, NONE))
        self.add_shaft(link, ring, ring.length + self.site.stage.width_of(link) / 2)
        return stem

    def add_flange(self, side: Side, link: str, bore: Array, shaft: Shaft, near: Array) -> None:
        """Widen a hollow sun's stem to its journal, which holds the inner shaft's bearings."""
        part = self.parts.pop(f"{link}_shaft")
        *rest, stem = part.shapes
        assert isinstance(stem, Ring)
        thick = self.site.gap / 2
        shorter = side.ring(bore, stem.outer, near - stem.length, stem.length - thick)
        self.add(f"{link}_shaft", "shaft", part.stock, link, *rest, shorter)
        self.add_shaft(
            link, side.ring(bore, np.maximum(shaft.diameter, stem.outer), near - thick, thick)
        )

    def add_cheek(self, side: Side, stem: Array, wall: Array | None) -> Array:
        """Returns its diameter. A held carrier's cheek reaches to the `wall`."""
        site, planet = self.site, self.planet
        assert planet is not None
        inner = stem + 2 * site.gap if stem.any() else NONE
        outer = carrier.cheek_diameter(site, planet)
        hub = self.shafts.get("carrier")
        if hub and hub.way.side == side.sign and not self.web:
            inner, outer = np.minimum(inner, hub.bore), np.maximum(outer, hub.diameter)
        carrier.add_disc(self, side.ring(inner, outer, site.gap, planet.cheek), planet.pin)
        if wall is not None:
            face = site.gap + planet.cheek
            spacer = side.ring(inner, outer, face, wall - face)
            self.add("carrier", "carrier", site.frame, "carrier", spacer)
        self.moving.append(outer)
        return outer

    def add_bell(
        self, side: Side, shaft: Shaft, bore: Array, cheek: Array, near: Array, disc: Array
    ) -> None:
        """A turning ring, and the drum and disc that join it to its shaft."""
        site, link = self.site, shaft.way.link
        axis, inset = self.axes.get(link, NONE), self.gear_inset(side, link)
        inner = np.maximum(site.roots[link], cheek + 2 * site.gap)
        outer = stepped(inner + 2 * np.maximum(site.rim(link), site.frame.thinnest))
        self.add_ring(link, outer)
        outer_disc = np.maximum(outer, shaft.diameter)
        drum = side.ring(inner, outer, -inset, inset + near, axis)
        plate = side.ring(bore, outer_disc, near, disc, axis)
        self.add(f"{link}_bell", "bell", site.frame, link, drum, plate)
        self.add_shaft(
            link, side.ring(shaft.bore, shaft.diameter, near + disc, site.gap, axis), site.gap
        )
        self.moving.append(outer_disc)

    def add_ring(self, gear: str, outer: Array) -> None:
        site = self.site
        place = self.starts[gear], site.stage.width_of(gear), self.axes.get(gear, NONE)
        ring = Ring(site.toothed(gear), outer, *place, gear=gear)
        self.add(gear, "gear", gear_stock(site.stage, gear), gear, ring)

    def add_held_ring(self, gear: str, outer: Array) -> Array:
        """A flange joins it to a much wider housing. Returns how far that is behind each face."""
        site, width = self.site, self.site.stage.width_of(gear)
        own = stepped(site.roots[gear] + 2 * np.maximum(site.rim(gear), site.wall))
        flanged = own <= outer - 2 * site.wall
        self.add_ring(gear, np.where(flanged, own, outer))
        if not flanged.any():
            return NONE
        recess = flanged * np.maximum(width / 2 - site.wall, 0)
        flange = Ring(own, outer, self.starts[gear] + recess, flanged * (width - 2 * recess))
        self.add(gear, "gear", gear_stock(site.stage, gear), gear, flange)
        return recess

    def add_pilot(self, side: Side, bell: Shaft, face: Array) -> Array:
        """An idle carrier runs on a stub in the bell. Returns the distance of the bell's disc."""
        site, link, service = self.site, bell.way.link, self.site.service
        speed = np.abs(site.motion.speeds["carrier"] - site.motion.speeds[link])
        radial = mesh_loads(site, "sun")[0]
        duty = BearingDuty(
            radial * service.lasting,
            NONE,
            radial * service.peak * site.rules.bearing_static_safety,
            NONE,
            speed * service.revolutions * site.life_scale,
            speed * service.top_speed / site.lubricant.bearing_speed,
        )
        bore = np.maximum(0.3 * site.stage.centre_distance, bell.bore)
        bearing = as_stated(choose_bearing(bore, duty, thin=True), site.stated("carrier_bearing"))
        self.pilot = Seat(site.name("carrier_bearing"), bearing, duty, one(1), speed)
        near, length = face + site.gap, bearing.width + site.gap
        ring = side.ring(bearing.bore, bearing.outer, near, bearing.width)
        self.add_bearing("carrier_bearing_1", None, bearing, ring)
        self.add(
            "carrier", "carrier", site.frame, "carrier", side.ring(NONE, bearing.bore, face, length)
        )
        boss = side.ring(bearing.outer, bearing.outer + 2 * site.wall_of(site.frame), near, length)
        self.add(f"{link}_bell", "bell", site.frame, link, boss)
        self.rooms["carrier_bearing"] = site.roots[link] / boss.outer
        return near + length

    def add_journals(self, side: Side, shafts: list[Shaft], near: Array) -> None:
        lengths = [self.add_bearings(s, side, near, (1, 2)[: int(s.seat.count[0])]) for s in shafts]
        boss = end = greatest([self.end_wall(side), *lengths])
        for shaft in reversed(shafts):
            end, link = end + shaft.extension, shaft.way.link
            journal = side.ring(shaft.bore, shaft.diameter, near, end, self.axes.get(link, NONE))
            self.add_shaft(link, journal, end - shaft.extension / 2)
        self.walls[side.sign] = near, boss
        self.ends[side.sign] = side.face + side.sign * (near + end)

    def add_carrier(self) -> None:
        site, planet = self.site, self.planet
        assert planet is not None
        neck = carrier.add_planets(self, planet, self.starts, self.width)
        centre, gap = site.stage.centre_distance, site.gap
        stretches = [(-gap, self.width + 2 * gap)]
        if self.web and neck:
            hole, web = neck.outer + gap, self.web
            outer = np.maximum(2 * centre + hole + 2 * gap, carrier.cheek_diameter(site, planet))
            carrier.add_disc(self, Ring(NONE, outer, web.start, web.length), hole)
            self.moving.append(outer)
            after = web.start + web.length
            stretches = [(-gap, web.start + gap), (after, self.width + gap - after)]
        posts = [carrier.post(site, planet, *stretch) for stretch in stretches]
        self.add("carrier", "carrier", site.frame, "carrier", *posts)
        self.swept = 2 * centre + greatest(site.tips[g] for g in planet.seats)
        ringed = {site.stage.kind.step_of(g) for g in site.tips if is_ring(g)}
        self.moving += [
            2 * centre + site.tips[gear]
            for gear in filter(is_planet, site.tips)
            if site.stage.kind.step_of(gear) not in ringed
        ]

    def enclose(self, sides: tuple[Side, Side]) -> None:
        """Two halves, with a held ring clamped between them."""
        site, wall = self.site, self.site.wall
        middle = self.axes.get("ring", NONE)
        outermost = {
            s.sign: [self.shafts[w.link] for w in site.roles.on(s.sign)[-1:]] for s in sides
        }
        outers = [greatest(self.moving) + 2 * (site.gap + wall)]
        for shaft in (*outermost[LEFT], *outermost[RIGHT]):
            off_centre = np.abs(self.axes.get(shaft.way.link, NONE) - middle)
            outers.append(shaft.seat.bearing.outer + 2 * (off_centre + wall))
        ring = next(filter(is_ring, site.roles.held), None)
        if ring:
            outers.append(site.roots[ring] + 2 * np.maximum(site.rim(ring), wall))
        self.diameter = outer = stepped(greatest(outers), MM)
        recess = self.add_held_ring(ring, outer) if ring else NONE
        for side in sides:
            (near, boss), plate = self.walls[side.sign], self.end_wall(side)
            inset = self.gear_inset(side, ring) + recess if ring else self.width / 2
            shell = side.ring(outer - 2 * wall, outer, -inset, inset + near, middle)
            self.add_housing(side, shell, side.ring(NONE, outer, near, plate, middle))
            for shaft in outermost[side.sign]:
                seat, axis = shaft.seat.bearing.outer, self.axes.get(shaft.way.link, NONE)
                widest = outer - 2 * np.abs(axis - middle)
                hole = side.ring(NONE, seat, near, plate, axis)
                tube = side.ring(
                    seat, np.minimum(seat + 2 * plate, widest), near + plate, boss - plate, axis
                )
                self.add_housing(side, tube, holes=[hole])
                self.surface = self.surface + np.pi * tube.outer * tube.length
            self.surface = self.surface + np.pi * outer * (self.width / 2 + near + plate)
        self.surface = self.surface + (site.roles.first + site.roles.last) * np.pi / 4 * outer**2


def lay_out_round(site: Site) -> Layout:
    layout = _Stage(site)
    if site.stage.kind.has_planets:
        layout.planet = size_planet(site)
    else:
        layout.axes = {"pinion": NONE, "ring": site.stage.centre_distance}
    layout.size_shafts()
    layout.place_planes()
    sides = Side(LEFT, NONE), Side(RIGHT, layout.width)
    for side in sides:
        layout.lay_out_side(side)
    if layout.planet:
        layout.add_carrier()
    layout.enclose(sides)
    return layout

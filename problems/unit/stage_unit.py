"""One stage of a whole gearbox: its parts, and all that follows from them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from problems.arrays import HOUR, Array, greatest, least, total
from problems.checks import Check
from problems.trains.bodies import Body
from problems.trains.loads import SetLoad
from problems.trains.losses import planet_bearing_loss
from problems.unit.bearing import BUSH
from problems.unit.concentric import lay_out_round
from problems.unit.drag import Drag, stage_drag
from problems.unit.layout import Layout
from problems.unit.parts import Part
from problems.unit.roles import LEFT, RIGHT
from problems.unit.seat import Seat
from problems.unit.site import Site
from problems.unit.stock import STEEL_MODULUS, STEEL_SHEAR_MODULUS
from problems.unit.straddled import lay_out_pair

# What a metal flange passes to its machine, in W/K for each metre of the housing's diameter.
MOUNTING_CONDUCTANCE = 50.0


@dataclass(frozen=True)
class StageUnit:
    """Each value is worked out when it is first asked for."""

    site: Site

    @cached_property
    def layout(self) -> Layout:
        straddled = "wheel" in self.site.stage.kind.gears
        return (lay_out_pair if straddled else lay_out_round)(self.site)

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        return self.layout.finished()

    @cached_property
    def seats(self) -> tuple[Seat, ...]:
        layout = self.layout
        seats = [shaft.seat for shaft in layout.shafts.values()]
        seats += layout.planet.seats.values() if layout.planet else ()
        return (*seats, layout.pilot) if layout.pilot else tuple(seats)

    @cached_property
    def bodies(self) -> dict[str, Body]:
        """All that turns with each link, and under "planet" one planet."""
        bodies = {}
        for link in dict.fromkeys(part.link for part in self.parts if part.link):
            parts = [part for part in self.parts if part.link == link]
            counts = [1 if link == "planet" else part.count for part in parts]
            bodies[link] = Body(
                total(n * part.mass for n, part in zip(counts, parts, strict=True)),
                total(n * part.inertia for n, part in zip(counts, parts, strict=True)),
            )
        return bodies

    def mass_of(self, kind: str | None = None) -> Array:
        return total(p.count * p.mass for p in self.parts if kind in (None, p.kind))

    @property
    def length(self) -> Array:
        return self.layout.ends[RIGHT] - self.layout.ends[LEFT]

    @cached_property
    def drag(self) -> Drag:
        return stage_drag(self.layout, self.seats)

    @property
    def conductance(self) -> Array:
        """To the air, and for the last stage to the machine that it is mounted on, in W/K."""
        site = self.site
        shed = site.rules.heat_transfer * self.layout.surface
        if not site.roles.last:
            return shed
        stated = site.rules.mounting_conductance
        usual = MOUNTING_CONDUCTANCE * self.layout.diameter * site.housing.conducts
        return shed + (usual if stated is None else stated)

    @property
    def bearing_life(self) -> Array:
        """The least, in hours."""
        return least(seat.life for seat in self.seats) * (self.site.life / HOUR)

    def bearing_losses(self, load: SetLoad) -> dict[str, Array]:
        """By each mesh's mate: the share of the mesh's power that bearings take under its force."""
        site, layout = self.site, self.layout
        if not layout.planet:
            seats = [(shaft.mesh_force, shaft.seat) for shaft in layout.shafts.values()]
            lost = total(f * s.bearing.friction_arm(s.load) * s.speed for f, s in seats)
            return {site.stage.kind.mate_family: lost}
        losses = {}
        for gear, seat in layout.planet.seats.items():
            rolling = site.conditions.model.bearing_friction * seat.bearing.bore / 2
            arm = np.where(seat.bearing.type >= BUSH, seat.bearing.friction_arm(seat.load), rolling)
            losses[gear] = planet_bearing_loss(site.stage, site.form, gear, load, arm)
        return losses

    def shaft_compliance(self, link: str) -> Array:
        """In torsion, from the gear or carrier to the middle of the shaft's end."""
        return total(
            32 / (np.pi * STEEL_SHEAR_MODULUS) * length / _polar(outer, inner)
            for outer, inner, length in self.layout.twisted[link]
        )

    def radial_stiffness(self, member: str) -> Array | None:
        """Of its bearings, in series with the bending of its pin or shaft. None if it has none."""
        layout, site = self.layout, self.site
        if member == "planet":
            assert layout.planet is not None
            seats, pin = layout.planet.seats.values(), layout.planet.pin
            span = total(site.stage.plane_widths) + 2 * site.gap + layout.planet.cheek
            # A beam under a spread load, between simple and built-in ends, and its shear.
            bending = span**2 * span / (150 * np.pi / 64 * _polar(pin, 0))
            give = (bending + 0.46 * span / pin**2) / STEEL_MODULUS
            return 1 / (1 / total(s.bearing.stiffness(s.load) for s in seats) + give)
        if member == "carrier" and layout.pilot:
            return layout.pilot.bearing.stiffness(layout.pilot.load)
        if (shaft := layout.shafts.get(member)) is None:
            return None
        outer, inner, length = layout.twisted[member][0]
        rate = shaft.seat.bearing.stiffness(shaft.seat.load)
        if "wheel" in site.stage.kind.gears:
            rate, ends = 2 * rate, 6
        else:
            ends = 3
        length = length + shaft.seat.bearing.width / 2
        give = length**2 * length / (ends * STEEL_MODULUS * np.pi / 64 * _polar(outer, inner))
        return 1 / (1 / rate + give)

    @cached_property
    def _margins(self) -> dict[str, dict[str, Array]]:
        """By check, the value of each part that it concerns."""
        layout, site = self.layout, self.site
        strengths = {site.name(f"{k}_shaft"): shaft.strength for k, shaft in layout.shafts.items()}
        if layout.planet:
            strengths[site.name("pin")] = layout.planet.strength
        stage, speed = site.stage, np.abs(site.motion.mate_speed) * site.service.top_speed
        pitch_speeds = {
            site.name(mesh.mate): speed
            * stage.diameter(mesh.mate)
            / (2 * site.lubricant.pitch_speed)
            for mesh in stage.kind.meshes
        }
        return {
            "bearing_life": {seat.name: seat.life for seat in self.seats},
            "bearing_static": {seat.name: seat.static_safety for seat in self.seats},
            "bearing_speed": {seat.name: seat.speed_use for seat in self.seats},
            "shaft_strength": strengths,
            "part_room": {site.name(name): room for name, room in layout.rooms.items()},
            "lubricant_speed": pitch_speeds,
        }

    @cached_property
    def checks(self) -> dict[str, Check]:
        return {
            name: Check(greatest(values.values()), 1, upper=True)
            if name.endswith("speed")
            else Check(least([_AMPLE, *values.values()]), 1)
            for name, values in self._margins.items()
        }

    def at_fault(self, check: str) -> list[str]:
        """The parts of the first design that break one of `checks`."""
        sign = -1 if check.endswith("speed") else 1
        return [name for name, v in self._margins.get(check, {}).items() if sign * (v[0] - 1) < 0]


_AMPLE = np.array([100.0])


def _polar(outer: Array, inner: Array | float) -> Array:
    """d⁴ − d_i⁴, kept above zero for a shaft that has no room."""
    return np.maximum((outer**2) ** 2 - (inner**2) ** 2, 1e-20)

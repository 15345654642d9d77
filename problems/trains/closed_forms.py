"""Reduced inertia in closed form, after Matusevich, Sharaban and Shehov (2022), corrected.

Every gear, rings too, is a solid disc, and all gears of a stage share one width. A stage's ratio is
u = 1 + z_ring/z_sun, whichever link is held. Inertia is in units of the input sun's own, times the
factor by which the sizing rule scales that sun.
"""

from dataclasses import dataclass

from problems.arrays import Array

SIZINGS = ("contact", "bending", "kinematic")


def planetary_inertia(u: Array, planets: int, carrier_factor: float) -> Array:
    """J̄ with the ring held."""
    return 1 + 3 * planets * (u - 2) ** 2 / 16 + carrier_factor * u**2 / 16


def star_inertia(u: Array, planets: int) -> Array:
    """J̄ with the carrier held."""
    return 1 + planets * (u - 2) ** 2 / 4 + (u - 1) ** 2


def sun_size(sizing: str, u: Array, planets: int) -> Array | float:
    """How b·d⁴ of a sun of given width and torque follows the ratio and the planet count."""
    if sizing == "contact":
        return (u / (planets * (u - 2))) ** 2
    return {"bending": 1 / planets**2, "kinematic": 1.0}[sizing]


@dataclass(frozen=True)
class ClosedDifferential:
    """An input differential whose carrier drives a star; the two rings are the output.

    The paper's index 2 is the differential, and its index 1 the star.
    """

    ratio: float  # |U|; the output turns against the input
    planets: int  # k2
    star_planets: int  # k1
    carrier_factor: float  # n_H
    sun_ratio: float = 1.0  # R, when sized kinematically: b·d⁴ of the star's sun over the input's
    width_ratio: float = 1.0  # Π_b: the differential's face width over the star's
    teeth_ratio: float = 1.0  # Π_z: the teeth of the star's sun over those of the input sun
    strength_ratio: float = 1.0  # Π_H or Π_F: b·d² needed per unit of load, star over differential

    def star_u(self, u: Array) -> Array:
        """u1, from U = 1 − u1·u2."""
        return (1 + self.ratio) / u

    def differential_part(self, u: Array) -> Array:
        """E2."""
        p1, p2 = self.star_u(u) - 1, u - 1
        spin, orbit = (p1 + p1 * p2 + 2 * p2) ** 2 / 16, (p1 * u) ** 2 / 8
        planets = self.planets * (p2 - 1) ** 2 * (spin + orbit)
        return 1 + (planets + self.carrier_factor * p1**2 * u**4 / 16 + p2**4) / self.ratio**2

    def star_part(self, u: Array) -> Array:
        """E1, in units of the star's own sun."""
        p1 = self.star_u(u) - 1
        return (p1**2 + self.star_planets * (p1 * (p1 - 1)) ** 2 / 4 + p1**4) / self.ratio**2

    def inertia(self, sizing: str, u: Array) -> Array:
        """J̄ = E2 + R·E1 at a given output torque. The star takes u times the input torque."""
        if sizing == "kinematic":
            return self.differential_part(u) + self.sun_ratio * self.star_part(u)
        load = u * self.strength_ratio * (self.teeth_ratio if sizing == "bending" else 1)
        star_sun = self.width_ratio * load**2 * sun_size(sizing, self.star_u(u), self.star_planets)
        input_sun = sun_size(sizing, u, self.planets)
        inertia = input_sun * self.differential_part(u) + star_sun * self.star_part(u)
        return inertia / self.ratio**2

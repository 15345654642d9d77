"""Involute geometry with profile shift, after ISO 21771.

Lengths are in normal modules, so nothing here depends on the size of the gears. As in ISO 21771,
a ring has a negative tooth count, and with it negative diameters and centre distance.
"""

from dataclasses import dataclass

import numpy as np

from problems.arrays import Array, Batch
from problems.gears.build import Rack

# Tips are shortened only where a shift sum would leave less clearance than this.
KEPT_CLEARANCE = 0.2


@dataclass(frozen=True)
class Helix(Batch):
    """The angles that all gears of a set share."""

    normal_angle: float  # α_n
    angle: Array  # β
    cos: Array
    transverse_angle: Array  # α_t
    base_cos: Array  # cos β_b

    @classmethod
    def of(cls, angle: Array, normal_angle: float) -> "Helix":
        cos = np.cos(angle)
        base_cos = np.sqrt(1 - (np.sin(angle) * np.cos(normal_angle)) ** 2)
        return cls(normal_angle, angle, cos, np.arctan(np.tan(normal_angle) / cos), base_cos)


@dataclass(frozen=True)
class Gear(Batch):
    """One gear's circles. A "roll" is the flank's radius of curvature at some point."""

    internal: bool
    rack: Rack
    teeth: Array
    shift: Array
    reference: Array  # d
    base: Array  # d_b
    tip: Array  # d_a
    root: Array  # d_f
    tip_roll: Array
    form_roll: Array  # where the root fillet ends; negative if the flank is undercut
    tip_thickness: Array  # s_an
    virtual_teeth: Array  # z_n
    cut_shift: Array  # x_E, the generating shift: `shift` less the thinning

    @property
    def depth(self) -> Array:
        return (self.tip - self.root) / 2


@dataclass(frozen=True)
class Contact(Batch):
    """The path of contact of two gears, of which the second may be a ring."""

    helix: Helix
    gears: tuple[Gear, Gear]
    centre: Array  # a
    working_angle: Array  # α_wt
    base_pitch: Array  # p_bt
    pitch_rolls: tuple[Array, Array]
    start_rolls: tuple[Array, Array]  # where each flank meets the other gear's tip
    tip_ratios: tuple[Array, Array]  # ε_1 and ε_2, from the pitch point to each tip
    ratio: Array  # ε_α

    @property
    def line(self) -> Array:
        """The line of action between the base circles: the sum of two touching flanks' rolls."""
        return self.pitch_rolls[0] + self.pitch_rolls[1]

    @property
    def end_rolls(self) -> tuple[Array, Array]:
        """Where contact ends on each flank, at or below its tip."""
        return self.line - self.start_rolls[1], self.line - self.start_rolls[0]

    @property
    def backlash(self) -> Array:
        """j_t = 2·(Σx without backlash − Σx_E)·tan α_t, along the reference circles."""
        first, second = self.gears
        closing = shift_sum(first.teeth + second.teeth, self.centre, self.helix)
        spare = np.round(closing - first.cut_shift - second.cut_shift, 9)
        return 2 * spare * np.tan(self.helix.transverse_angle)

    @property
    def curvature_radius(self) -> Array:
        """ρ_red at the pitch point."""
        first, second = self.pitch_rolls
        return first * second / (first + second)


def involute(angle: Array) -> Array:
    return np.tan(angle) - angle


def inverse_involute(value: Array) -> Array:
    """The angle with this involute, by Newton's method from above. The value must be positive."""
    angle = np.minimum(np.cbrt(3 * value), np.arctan(value + np.pi / 2))
    for _ in range(12):
        angle = angle - (involute(angle) - value) / np.tan(angle) ** 2
    return angle


def working_angle(teeth_sum: Array, centre: Array, helix: Helix) -> Array:
    """α_wt. Gears too close for any line of action get one degree, and so fail their checks."""
    cos = teeth_sum * np.cos(helix.transverse_angle) / (2 * centre * helix.cos)
    return np.arccos(np.minimum(cos, np.cos(np.radians(1))))


def shift_sum(teeth_sum: Array, centre: Array, helix: Helix) -> Array:
    """The x_1 + x_2 that meshes without backlash at this centre distance."""
    gained = involute(working_angle(teeth_sum, centre, helix)) - involute(helix.transverse_angle)
    return teeth_sum * gained / (2 * np.tan(helix.normal_angle))


def centre_distance(teeth_sum: Array, shifts: Array, helix: Helix) -> Array:
    """The inverse of `shift_sum`."""
    wanted = involute(helix.transverse_angle) + 2 * np.tan(helix.normal_angle) * shifts / teeth_sum
    angle = inverse_involute(np.maximum(wanted, involute(np.radians(np.ones(1)))))
    stretch = np.where(shifts == 0, 1.0, np.cos(helix.transverse_angle) / np.cos(angle))
    return teeth_sum / (2 * helix.cos) * stretch


def straight_depth(rack: Rack, normal_angle: float) -> float:
    """How far below its datum line the cutting rack's flank stays straight."""
    return float(rack.dedendum - rack.root_radius * (1 - np.sin(normal_angle)))


def least_shift(teeth: Array, rack: Rack, helix: Helix) -> Array:
    """The shift below which a rack cutter undercuts an external gear."""
    reach = teeth * np.sin(helix.transverse_angle) ** 2 / (2 * helix.cos)
    return straight_depth(rack, helix.normal_angle) - reach


def root_diameter(teeth: Array, shift: Array, rack: Rack, helix: Helix) -> Array:
    return teeth / helix.cos - 2 * (rack.dedendum - shift)


def full_tip_diameter(teeth: Array, shift: Array, rack: Rack, helix: Helix) -> Array:
    return teeth / helix.cos + 2 * (rack.addendum + shift)


def largest_tip_diameter(centre: Array, mate_root: Array, rack: Rack, mate_rack: Rack) -> Array:
    """The tip that keeps KEPT_CLEARANCE, or the racks' own clearance if that is less."""
    clearance = min(KEPT_CLEARANCE, mate_rack.dedendum - rack.addendum)
    return 2 * (centre - clearance) - mate_root


def roll_at(diameter: Array, base: Array) -> Array:
    """The flank's radius of curvature on a circle; zero inside the base circle."""
    return np.sign(base) * np.sqrt(np.maximum(diameter**2 - base**2, 0)) / 2


def generating_shift(shift: Array, thinning: Array, helix: Helix) -> Array:
    """x_E = x − Δs_n/(2·tan α_n): the cutter thins the teeth by going deeper."""
    return shift - thinning / (2 * np.tan(helix.normal_angle))


def gear(
    teeth: Array,
    shift: Array,
    tip: Array,
    rack: Rack,
    helix: Helix,
    internal: bool,
    thinning: Array | None = None,
) -> Gear:
    """A gear with the given tip diameter."""
    cut_shift = shift if thinning is None else generating_shift(shift, thinning, helix)
    reference = teeth / helix.cos
    base = reference * np.cos(helix.transverse_angle)
    tip_roll = roll_at(tip, base)
    tip_tangent = 2 * tip_roll / base
    half_angle = (
        (np.pi / 2 + 2 * cut_shift * np.tan(helix.normal_angle)) / teeth
        + involute(helix.transverse_angle)
        - (tip_tangent - np.arctan(tip_tangent))
    )
    tip_helix_cos = 1 / np.sqrt(1 + (1 / helix.cos**2 - 1) * (tip / reference) ** 2)
    sin = np.sin(helix.transverse_angle)
    depth = straight_depth(rack, helix.normal_angle) - cut_shift
    return Gear(
        internal=internal,
        rack=rack,
        teeth=teeth,
        shift=shift,
        reference=reference,
        base=base,
        tip=tip,
        root=root_diameter(teeth, cut_shift, rack, helix),
        tip_roll=tip_roll,
        form_roll=reference / 2 * sin - depth / sin,
        tip_thickness=tip * half_angle * tip_helix_cos,
        virtual_teeth=teeth / (helix.base_cos**2 * helix.cos),
        cut_shift=cut_shift,
    )


def contact(first: Gear, second: Gear, centre: Array, helix: Helix) -> Contact:
    """Two gears in mesh. The contact ratio has a floor of 0.01, far below any limit."""
    angle = working_angle(first.teeth + second.teeth, centre, helix)
    tangent = np.tan(angle)
    base_pitch = np.pi * first.base / first.teeth
    pitch_rolls = (first.base / 2 * tangent, second.base / 2 * tangent)
    line = pitch_rolls[0] + pitch_rolls[1]
    tip_ratios = (
        (first.tip_roll - pitch_rolls[0]) / base_pitch,
        (second.tip_roll - pitch_rolls[1]) / base_pitch,
    )
    return Contact(
        helix=helix,
        gears=(first, second),
        centre=centre,
        working_angle=angle,
        base_pitch=base_pitch,
        pitch_rolls=pitch_rolls,
        start_rolls=(line - second.tip_roll, line - first.tip_roll),
        tip_ratios=tip_ratios,
        ratio=np.maximum(tip_ratios[0] + tip_ratios[1], 0.01),
    )


def tip_clearance(mesh: Contact) -> Array:
    """The smaller of the two gaps between a tip and the other gear's root."""
    first, second = mesh.gears
    return mesh.centre - np.maximum(first.tip + second.root, second.tip + first.root) / 2


def fillet_reach(mesh: Contact, index: int) -> Array:
    """How far the mate's tip reaches radially into the root fillet of an external gear."""
    own = mesh.gears[index]
    square = own.base**2 / 4
    form = np.sqrt(square + np.maximum(own.form_roll, 0) ** 2)
    return form - np.sqrt(square + np.maximum(mesh.start_rolls[index], 0) ** 2)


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
    planet_tip, ring_tip = (involute(np.arctan(2 * g.tip_roll / g.base)) for g in mesh.gears)
    turned = (planet_angle + planet_tip - working) * planet.teeth / -ring.teeth
    return (turned + working - ring_tip - ring_angle) * outer

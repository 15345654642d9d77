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
_LEAST_ANGLE = np.radians(1)


def sin_cos(angle: Array) -> tuple[Array, Array]:
    """Of an angle within ±90°. They come from its tangent, which numpy finds six times as fast."""
    tangent = np.tan(angle)
    cos = 1 / np.sqrt(1 + tangent**2)
    return tangent * cos, cos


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
        sin, cos = sin_cos(angle)
        base_cos = np.sqrt(1 - (sin * np.cos(normal_angle)) ** 2)
        return cls(normal_angle, angle, cos, np.arctan(np.tan(normal_angle) / cos), base_cos)

    @property
    def transverse_cos(self) -> Array:
        return self.cos * np.cos(self.normal_angle) / self.base_cos

    @property
    def transverse_sin(self) -> Array:
        return np.sin(self.normal_angle) / self.base_cos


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
    form_roll: Array  # where the cutter's flank ends; negative if it undercuts an external gear
    tip_thickness: Array  # s_an
    virtual_teeth: Array  # z_n
    cut_shift: Array  # x_E, the generating shift: `shift` less the thinning
    foot_roll: Array  # where the involute starts, above the fillet or the undercut
    top_roll: Array  # where it ends, at the tip or below a chamfer

    @property
    def depth(self) -> Array:
        return (self.tip - self.root) / 2

    def circle(self, roll: Array) -> Array:
        """The diameter on which the flank has this roll."""
        return np.sign(self.base) * np.sqrt(self.base**2 + 4 * roll**2)

    @property
    def chamfer(self) -> Array:
        """h_K, the height taken off each corner of the tip."""
        height = (self.tip - self.circle(self.top_roll)) / 2
        return np.where(self.top_roll < self.tip_roll - 1e-9, height, 0)


@dataclass(frozen=True)
class Contact(Batch):
    """The path of contact of two gears, of which the second may be a ring."""

    helix: Helix
    gears: tuple[Gear, Gear]
    centre: Array  # a
    working_angle: Array  # α_wt
    base_pitch: Array  # p_bt
    pitch_rolls: tuple[Array, Array]
    start_rolls: tuple[Array, Array]  # where contact starts on each flank, towards its root
    tip_ratios: tuple[Array, Array]  # ε_1 and ε_2, from the pitch point to each end of contact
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


def involute_at(radius: Array | float, base: Array | float) -> Array:
    """inv α on a circle; zero inside the base circle."""
    tangent = np.sqrt(np.maximum(np.square(radius / base) - 1, 0))
    return tangent - np.arctan(tangent)


def inverse_involute(value: Array) -> Array:
    """The angle with this involute, by Newton's method from a series. It must be positive."""
    root = np.cbrt(3 * value)
    angle = np.arctan(value + root / (1 + 2 / 15 * root**2))
    for _ in range(3):
        tangent = np.tan(angle)
        angle = angle - (tangent - angle - value) / tangent**2
    return angle


def base_half_angle(teeth: Array, shift: Array, helix: Helix) -> Array:
    """Half the angle that a tooth takes up on its base circle, negated for a ring."""
    thickness = np.pi / 2 + 2 * shift * np.tan(helix.normal_angle)
    return thickness / teeth + involute(helix.transverse_angle)


def working_angle(teeth_sum: Array, centre: Array, helix: Helix) -> Array:
    """α_wt. Gears too close for any line of action get one degree, and so fail their checks."""
    cos = teeth_sum * helix.transverse_cos / (2 * centre * helix.cos)
    return np.arccos(np.minimum(cos, np.cos(_LEAST_ANGLE)))


def shift_sum(teeth_sum: Array, centre: Array, helix: Helix) -> Array:
    """The x_1 + x_2 that meshes without backlash at this centre distance."""
    gained = involute(working_angle(teeth_sum, centre, helix)) - involute(helix.transverse_angle)
    return teeth_sum * gained / (2 * np.tan(helix.normal_angle))


def centre_distance(teeth_sum: Array, shifts: Array, helix: Helix) -> Array:
    """The inverse of `shift_sum`."""
    wanted = involute(helix.transverse_angle) + 2 * np.tan(helix.normal_angle) * shifts / teeth_sum
    angle = inverse_involute(np.maximum(wanted, involute(_LEAST_ANGLE)))
    stretch = np.where(shifts == 0, 1.0, helix.transverse_cos / sin_cos(angle)[1])
    return teeth_sum / (2 * helix.cos) * stretch


def straight_depth(rack: Rack, normal_angle: float) -> float:
    """How far below its datum line the cutting rack's flank stays straight."""
    return float(rack.dedendum - rack.root_radius * (1 - np.sin(normal_angle)))


def least_shift(teeth: Array, rack: Rack, helix: Helix) -> Array:
    """The shift below which a rack cutter undercuts an external gear."""
    reach = teeth * helix.transverse_sin**2 / (2 * helix.cos)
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
    """A gear with the given tip diameter, before any undercut, pinion cutter or chamfer."""
    cut_shift = shift if thinning is None else generating_shift(shift, thinning, helix)
    reference = teeth / helix.cos
    base = reference * helix.transverse_cos
    tip_roll = roll_at(tip, base)
    half_angle = base_half_angle(teeth, cut_shift, helix) - involute_at(tip, base)
    tip_helix_cos = 1 / np.sqrt(1 + (1 / helix.cos**2 - 1) * (tip / reference) ** 2)
    sin = helix.transverse_sin
    depth = straight_depth(rack, helix.normal_angle) - cut_shift
    form_roll = reference / 2 * sin - depth / sin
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
        form_roll=form_roll,
        tip_thickness=tip * half_angle * tip_helix_cos,
        virtual_teeth=teeth / (helix.base_cos**2 * helix.cos),
        cut_shift=cut_shift,
        foot_roll=form_roll,
        top_roll=tip_roll,
    )


def line_of_action(first: Gear, second: Gear, centre: Array) -> Array:
    """Its length between the two base circles. `working_angle` has the same floor."""
    bases = (first.base + second.base) / 2
    return bases * np.sqrt(np.maximum((centre / bases) ** 2 - 1, np.tan(_LEAST_ANGLE) ** 2))


def contact(first: Gear, second: Gear, centre: Array, helix: Helix) -> Contact:
    """Two gears in mesh, touching only where both flanks are involutes.

    The contact ratio has a floor of 0.01, far below any limit.
    """
    line = line_of_action(first, second, centre)
    tangent = 2 * line / (first.base + second.base)
    base_pitch = np.pi * first.base / first.teeth
    pitch_rolls = (first.base / 2 * tangent, second.base / 2 * tangent)
    start_rolls = (
        np.maximum(line - second.top_roll, first.foot_roll),
        np.maximum(line - first.top_roll, second.foot_roll),
    )
    tip_ratios = (
        (pitch_rolls[1] - start_rolls[1]) / base_pitch,
        (pitch_rolls[0] - start_rolls[0]) / base_pitch,
    )
    return Contact(
        helix=helix,
        gears=(first, second),
        centre=centre,
        working_angle=np.arctan(tangent),
        base_pitch=base_pitch,
        pitch_rolls=pitch_rolls,
        start_rolls=start_rolls,
        tip_ratios=tip_ratios,
        ratio=np.maximum(tip_ratios[0] + tip_ratios[1], 0.01),
    )

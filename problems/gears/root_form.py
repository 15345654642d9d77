"""The tooth root's form and stress correction factors, by ISO 6336-3 method B.

Lengths are in normal modules. The critical section lies at the 30° tangent of an external tooth
and the 60° tangent of an internal one.
"""

from dataclasses import dataclass

import numpy as np

from problems.arrays import Array, Batch
from problems.gears.build import Build
from problems.gears.geometry import Contact, Gear, involute, sin_cos
from problems.gears.pinion_cutter import Cut

# Keeps the formulas finite for a tooth too deformed to pass the geometric checks.
_LEAST_LENGTH = 0.01


@dataclass(frozen=True)
class RootSection(Batch):
    """The critical section, which does not depend on the mating gear."""

    thickness: Array  # s_Fn
    fillet_radius: Array  # ρ_F
    radius: Array  # from the gear's axis, along the tooth's centre line

    @property
    def notch(self) -> Array:
        """q_s."""
        return self.thickness / (2 * self.fillet_radius)


@dataclass(frozen=True)
class RootForm(Batch):
    """The root under load at the outer point of single contact."""

    section: RootSection
    arm: Array  # h_Fe
    load_angle: Array  # α_Fen
    form_factor: Array  # Y_F
    stress_correction: Array  # Y_S


def largest_ring_fillet(ring: Gear, pressure_angle: float) -> Array:
    """The radius at which the two fillets of a ring's tooth space meet on its root circle.

    The flanks are taken as straight over the fillet's height.
    """
    teeth = -ring.virtual_teeth
    root = teeth + 2 * (ring.rack.dedendum - ring.cut_shift)
    angle = np.arccos(np.minimum(teeth * np.cos(pressure_angle) / root, 1))
    at_reference = (np.pi / 2 - 2 * ring.cut_shift * np.tan(pressure_angle)) / teeth
    half_angle = at_reference + involute(np.array(pressure_angle)) - involute(angle)
    slope = angle - half_angle
    return root * half_angle / 2 * np.cos(slope) / (1 - np.sin(slope))


def rack_section(gear: Gear, alpha: float, rho: Array | float) -> RootSection:
    """The section that a rack with tip radius `rho` cuts."""
    teeth = gear.virtual_teeth
    tangent = np.pi / 6 if gear.internal else np.pi / 3
    e = np.pi / 4 - gear.rack.dedendum * np.tan(alpha) - (1 - np.sin(alpha)) * rho / np.cos(alpha)
    g = rho - gear.rack.dedendum + gear.cut_shift
    h = 2 / teeth * (np.pi / 2 - e) - tangent
    slope = 2 * g / teeth
    # Newton's method on θ = 2G/z_n·tan θ − H.
    theta = -h
    for _ in range(4):
        tan = np.tan(theta)
        derivative = np.maximum(1 - slope * (1 + tan**2), 0.1)
        theta = np.clip(theta - (theta - slope * tan + h) / derivative, 0.01, 1.5)
    cos, (aside, along) = sin_cos(theta)[1], sin_cos(tangent - theta)
    offset = g / cos - rho
    thickness = teeth * aside + 2 * np.sin(tangent) * offset
    bend = np.maximum(cos * (np.abs(teeth) * cos**2 - 2 * g), _LEAST_LENGTH)
    return RootSection(
        thickness=np.maximum(thickness, _LEAST_LENGTH),
        fillet_radius=np.maximum(rho + 2 * g**2 / bend, _LEAST_LENGTH),
        radius=teeth * along / 2 + np.cos(tangent) * offset,
    )


def substitute_section(ring: Gear, build: Build) -> RootSection:
    """A ring's section by ISO 6336-3:2006, whose substitute rack overstates the fillet radius.

    ρ_fPv = ρ_0 + (h_fP − ρ_0)^1.95/(3.156·1.036^z_0), for an unshifted cutter.
    """
    wanted = min(ring.rack.root_radius, build.cutter_tip_radius)
    radius = np.clip(largest_ring_fillet(ring, build.pressure_angle), 0, wanted)
    added = (ring.rack.dedendum - radius) ** 1.95 / (3.156 * 1.036**build.cutter_teeth)
    return rack_section(ring, build.pressure_angle, radius + added)


def cut_section(cut: Cut) -> RootSection:
    """The section that a spur pinion cutter leaves in a ring: VDI 2737 and ISO 6336-3:2019.

    ρ_F = ρ_0 + K²/(K + cos ν·r_w0·r_w/a_0). K is the distance from the pitch point to the centre of
    the cutter's corner, and ν the angle of that line to the line of centres.
    """
    pitch, rho, ratio = cut.pitch, cut.cutter.tip_radius, cut.cutter.teeth / cut.ring_teeth
    # Newton's method on ν − (the tooth's angle) = 30°, which is all but linear in ν.
    normal = np.pi / 6 + np.pi / cut.ring_teeth
    for _ in range(3):
        sin, cos = sin_cos(normal)
        reach = np.sqrt(np.maximum(cut.corner**2 - (pitch * sin) ** 2, _LEAST_LENGTH))
        k = reach - pitch * cos
        normal = normal - (normal - cut.turn(normal)[1] - np.pi / 6) / (1 - ratio * k / reach)
    (aside, along), rolling = sin_cos(normal - np.pi / 6), pitch + cut.centre
    bend = np.maximum(k + cos * pitch * rolling / cut.centre, _LEAST_LENGTH)
    return RootSection(
        thickness=np.maximum(2 * rolling * aside - (k + rho), _LEAST_LENGTH),
        fillet_radius=rho + k**2 / bend,
        radius=-(rolling * along + (k + rho) * np.cos(np.pi / 6)),
    )


def root_form(mesh: Contact, index: int, section: RootSection, at_tip: bool = False) -> RootForm:
    """Y_F and Y_S of one gear of a mesh, or `at_tip` Y_Fa and Y_Sa. Y_S holds for 1 ≤ q_s < 8."""
    gear, alpha = mesh.gears[index], mesh.helix.normal_angle
    teeth = gear.virtual_teeth
    base = teeth * np.cos(alpha)
    tip = teeth + gear.circle(mesh.end_rolls[index]) - gear.reference
    virtual_ratio = 1 if at_tip else np.maximum(mesh.ratio / mesh.helix.base_cos**2, 1)
    tip_roll = np.sign(teeth) * np.sqrt(np.maximum(tip**2 - base**2, 0)) / 2
    roll_tangent = 2 * (tip_roll - np.pi * np.cos(alpha) * (virtual_ratio - 1)) / base
    half_angle = (np.pi / 2 + 2 * gear.cut_shift * np.tan(alpha)) / teeth + involute(
        np.array(alpha)
    )
    load_angle = np.clip(roll_tangent - half_angle, -1.4, 1.4)
    cos = sin_cos(load_angle)[1]
    # The line of the load touches the base circle, and so crosses the centre line at r_b/cos α_Fen.
    arm = np.maximum(base / (2 * cos) - section.radius, _LEAST_LENGTH)
    slenderness = section.thickness / arm
    return RootForm(
        section=section,
        arm=arm,
        load_angle=load_angle,
        form_factor=6 * arm * cos / (section.thickness**2 * np.cos(alpha)),
        stress_correction=(1.2 + 0.13 * slenderness)
        * section.notch ** (1 / (1.21 + 2.3 / slenderness)),
    )

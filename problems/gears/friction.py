"""Sliding loss: a mesh loses μ·H_V of the power that it carries."""

import math

import numpy as np

from problems.arrays import MM, UM, Array
from problems.gears.build import Oil
from problems.gears.mesh import SizedMesh

# Beyond these the friction formula is held constant, and the rating says so.
LARGEST_FRICTION = 0.2
LARGEST_SUM_SPEED = 50.0
RZ_PER_RA = 7.8


def dynamic_viscosity(oil: Oil) -> float:
    """In Pa·s at the oil's temperature, by the Ubbelohde-Walther line through 40 and 100 °C."""
    at_40, at_100 = (
        math.log(math.log(nu * 1e6 + 0.7)) for nu in (oil.viscosity_40, oil.viscosity_100)
    )
    along = math.log((oil.temperature + 273.15) / 313.15) / math.log(373.15 / 313.15)
    kinematic = (math.exp(math.exp(min(at_40 + (at_100 - at_40) * along, 3.0))) - 0.7) * 1e-6
    return kinematic * (oil.density - 0.7 * (oil.temperature - 15))


def sum_speed(mesh: SizedMesh, speed: Array) -> Array:
    """v_ΣC, both flanks' rolling speeds at the pitch point, from the reference circle's speed."""
    return 4 * speed * mesh.contact.pitch_rolls[0] / mesh.contact.gears[0].reference


def mean_friction(mesh: SizedMesh, line_load: Array, speed: Array, oil: Oil) -> Array:
    """μ_m by Niemann and Winter, from the line load F_t·K_A·K_γ/b and the reference speed.

    μ_m = 0.045·(w/(v_ΣC·ρ_C))^0.2·η^−0.05·3.8·(Ra/d_1)^0.25·X_L, with w in N/mm, v in m/s,
    ρ and d in mm, η in mPa·s and Ra in µm.
    """
    helix = mesh.contact.helix
    load = line_load * MM / np.cos(helix.transverse_angle)
    radius = mesh.contact.curvature_radius * mesh.module / (MM * helix.base_cos)
    rolling = np.minimum(sum_speed(mesh, speed), LARGEST_SUM_SPEED)
    roughness = (mesh.flank_roughness(0) + mesh.flank_roughness(1)) / (2 * RZ_PER_RA * UM)
    pinion = np.minimum(mesh.diameter(0), mesh.diameter(1)) / MM
    constant = 0.045 * 3.8 * (dynamic_viscosity(oil) * 1e3) ** -0.05 * oil.friction_factor
    value = constant * (load / (rolling * radius)) ** 0.2 * np.sqrt(np.sqrt(roughness / pinion))
    return np.minimum(value, LARGEST_FRICTION)

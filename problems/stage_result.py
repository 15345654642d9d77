"""All that can be worked out about one stage, given its part in the train's motion."""

from dataclasses import dataclass

import numpy as np

from problems.arrays import MM, RPM, Array, Batch, greatest, highest, least, total
from problems.checks import Check
from problems.columns import PEAK_COLUMNS
from problems.conditions import Conditions
from problems.dynamics.parameters import LumpedSet, lumped_set
from problems.gears.mesh import SizedMesh
from problems.trains import bodies as inertias
from problems.trains.bodies import Body
from problems.trains.catalogue import Train
from problems.trains.form import SetForm, sized_meshes
from problems.trains.gearbox import Stage
from problems.trains.kinematics import SetMotion
from problems.trains.loads import (
    SetLoad,
    Surcharges,
    fatigue_cases,
    nominal_cases,
    peak_cases,
    set_load,
)
from problems.trains.losses import MeshLoss, set_losses
from problems.trains.strength import SetRating, rate_set

# Rules of thumb for proportions that can be made and aligned.
LEAST_FACE_MODULES = 3.0
LARGEST_FACE_DIAMETERS = 2.0
LEAST_BEARING_MM = 3.0

# How the stages' values of a column make up the train's. All other columns take the least.
SUMMED = ("inertia_kg_m2", "mass_kg", "gear_mass_kg", "length_mm")
GREATEST = ("outer_diameter_mm", "pitch_speed_m_per_s", "planet_speed_rpm", "planet_speed_ratio")


@dataclass(frozen=True)
class RunningStage(Batch):
    """A stage at its loss-free nominal load, which fixes its losses and springs."""

    stage: Stage
    form: SetForm
    motion: SetMotion
    meshes: tuple[SizedMesh, ...]
    bodies: dict[str, Body]
    nominal: SetLoad
    train: Train
    index: int  # of this stage in the train

    @classmethod
    def of(
        cls,
        stage: Stage,
        form: SetForm,
        motion: SetMotion,
        conditions: Conditions,
        train: Train,
        index: int,
    ) -> "RunningStage":
        return cls(
            stage,
            form,
            motion,
            sized_meshes(stage, form),
            inertias.set_bodies(stage, conditions.model),
            set_load(stage, motion, nominal_cases(conditions.duty)),
            train,
            index,
        )

    def losses(self, conditions: Conditions) -> tuple[MeshLoss, ...]:
        return set_losses(self.stage, self.form, self.meshes, self.nominal, conditions)

    def lumped(self, conditions: Conditions) -> LumpedSet:
        return lumped_set(self.stage, self.form, self.meshes, self.bodies, self.nominal, conditions)

    def rating(
        self, conditions: Conditions, surcharges: Surcharges | None = None, optimistic: bool = False
    ) -> SetRating:
        duty, stage = conditions.duty, self.stage
        load = set_load(stage, self.motion, fatigue_cases(duty), surcharges)
        peak = set_load(stage, self.motion, peak_cases(duty), surcharges) if duty.has_peak else None
        return rate_set(stage, self.form, self.meshes, load, peak, conditions, optimistic)

    def size_columns(self, conditions: Conditions) -> dict[str, Array]:
        """This stage's share of the train's columns that need no rating."""
        stage = self.stage
        gear_mass = inertias.gear_mass(stage, self.bodies)
        carrier = self.bodies["carrier"].mass if stage.kind.has_planets else 0
        return {
            "inertia_kg_m2": inertias.reduced_inertia(stage, self.bodies, self.motion),
            "mass_kg": gear_mass + carrier,
            "gear_mass_kg": gear_mass,
            "outer_diameter_mm": inertias.outer_diameter(stage, self.form, conditions.model) / MM,
            "length_mm": total(stage.plane_widths) / MM,
            "contact_ratio": least(mesh.contact.ratio for mesh in self.meshes),
        }

    def rating_columns(self, rating: SetRating, carrier_turns: bool) -> dict[str, Array]:
        """This stage's share of the train's columns on strength and speed."""
        columns = {
            name: least(values)
            for name in ("contact_safety", "bending_safety", *PEAK_COLUMNS)
            if (values := [value for mesh in rating.meshes for value in getattr(mesh, name)])
        }
        columns["shaft_safety"] = rating.shaft_safety
        columns["pitch_speed_m_per_s"] = highest(greatest(rating.load.speeds))
        if rating.bearings:
            columns["planet_bearing_safety"] = least(b.safety for b in rating.bearings)
            columns["planet_speed_rpm"] = highest(rating.load.mate_speed) / RPM
        if carrier_turns:
            carrier = np.maximum(np.abs(self.motion.speeds["carrier"]), 1e-12)
            columns["planet_speed_ratio"] = np.abs(self.motion.mate_speed) / carrier
        return columns

    def checks(self, rating: SetRating) -> dict[str, Check]:
        """The constraints on geometry and proportions."""
        # Rounded, so that a width of exactly the limit passes whatever its last bit.
        narrow = np.round(least(mesh.width / mesh.module for mesh in self.meshes), 9)
        wide = greatest(
            mesh.helix_width / np.minimum(mesh.diameter(0), mesh.diameter(1))
            for mesh in self.meshes
        )
        checks = self.form.checks | self.stage.checks
        checks["narrow_face"] = Check(narrow, LEAST_FACE_MODULES, advisory=True)
        checks["wide_face"] = Check(
            np.round(wide, 9), LARGEST_FACE_DIAMETERS, upper=True, advisory=True
        )
        if rating.bearings:
            room = least(bearing.room for bearing in rating.bearings) / MM
            checks["planet_bore"] = Check(room, LEAST_BEARING_MM, advisory=True)
        return checks


def combine_columns(shares: list[dict[str, Array]]) -> dict[str, Array]:
    """The train's columns from its stages' shares."""
    names = dict.fromkeys(name for share in shares for name in share)
    return {
        name: (total if name in SUMMED else greatest if name in GREATEST else least)(
            [share[name] for share in shares if name in share]
        )
        for name in names
    }

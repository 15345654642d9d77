"""The circles that the report draws, from the same geometry that rated the gears."""

import numpy as np
import pandas as pd

from optimizer.decision.ranking import numbers
from optimizer.inputs.study import Study
from problems.arrays import MM, Array
from problems.trains.catalogue import SetKind, Train
from problems.trains.form import set_form
from problems.trains.gearbox import Stage


def gear_circles(study: Study, train: Train, rows: pd.DataFrame) -> dict[str, Array]:
    """Diameters in mm, as s1_tip_sun: `reference`, `base`, `tip`, `root`, and a ring's `rim`."""
    circles: dict[str, Array] = {}
    for number, kind in enumerate(train.sets, 1):
        stage = _stage(study, kind, rows, f"s{number}_")
        for name, gear in set_form(stage).gears.items():
            sizes = {
                key: np.abs(getattr(gear, key)) for key in ("reference", "base", "tip", "root")
            }
            if gear.internal:
                sizes["rim"] = sizes["root"] + 2 * study.conditions.model.ring_rim_modules
            module = stage.module_of(name) / MM
            circles |= {f"s{number}_{key}_{name}": size * module for key, size in sizes.items()}
    return circles


def _stage(study: Study, kind: SetKind, rows: pd.DataFrame, prefix: str) -> Stage:
    """The rows' gear sets, as far as their tooth form goes."""

    def cells(name: str) -> Array:
        return numbers(rows, prefix + name)

    planes, zero = ("", "2")[: kind.steps], np.zeros(len(rows))
    modules = [cells(f"module{plane}_mm") for plane in planes]
    return Stage(
        kind=kind,
        teeth={gear: cells(f"z_{gear}") for gear in kind.gears},
        shift={g: cells(f"x_{g}") if study.space.profile_shift else zero for g in kind.gears},
        planets=cells("planets") if kind.has_planets else zero + 1,
        helix=np.radians(cells("helix_deg")),
        herringbone=(rows[f"{prefix}tooth_form"] == "herringbone").to_numpy(),
        modules=tuple(module * MM for module in modules),
        widths=tuple(cells(f"face_width{plane}_mm") * MM for plane in planes),
        spans=tuple(cells("centre_distance_mm") / module for module in modules),
        steel={},
        build=study.space.build,
    )

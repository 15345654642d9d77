"""The columns that describe a stage, from which a design file can be written."""

import numpy as np

from problems.arrays import MM, Array
from problems.trains.catalogue import is_ring
from problems.trains.gearbox import Stage


def design_columns(stage: Stage, number: int) -> dict[str, Array]:
    """The columns that describe a stage, with the noise of unit conversion rounded off."""
    centre = stage.centre_distance
    numbers = {"helix_deg": np.degrees(stage.helix), "centre_distance_mm": centre / MM}
    for suffix, module, width in zip(("", "2"), stage.modules, stage.widths, strict=False):
        numbers[f"module{suffix}_mm"] = module / MM
        numbers[f"psi_ba{suffix}"] = width / centre
        numbers[f"face_width{suffix}_mm"] = width / MM
    columns = {name: np.round(value, 11) for name, value in numbers.items()}
    for gear in stage.kind.gears:
        columns[f"z_{gear}"] = stage.teeth[gear].astype(np.int64)
        columns[f"x_{gear}"] = stage.shift[gear]
        if is_ring(gear):
            columns["ring_material"] = stage.steel[gear].name
    if stage.kind.has_planets:
        columns["planets"] = stage.planets.astype(np.int64)
    columns["material"] = stage.steel[stage.kind.gears[0]].name
    forms = np.array(["spur", "helical", "herringbone"], dtype=object)
    columns["tooth_form"] = forms[(stage.helix != 0) * (1 + stage.herringbone)]
    return {f"s{number}_{name}": value for name, value in columns.items()}

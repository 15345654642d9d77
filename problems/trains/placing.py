"""Whether one existing set's planets go in, and which tooth counts would."""

from dataclasses import replace
from itertools import product

import numpy as np

from problems.arrays import one
from problems.trains.assembly import (
    PLANET_CLEARANCE,
    AssemblyError,
    planet_gap,
    spaces_equally,
    teeth_span,
)
from problems.trains.catalogue import is_planet, is_ring
from problems.trains.form import set_form
from problems.trains.gearbox import Stage, Teeth


def check_planets(stage: Stage) -> None:
    count = int(stage.planets[0])
    gap = set_form(stage).checks["planet_clearance"].value[0]
    if not spaces_equally(stage.kind, stage.teeth, stage.planets)[0]:
        reason = f"{count} planets cannot be spaced equally"
        if stage.kind.steps == 1:
            reason += f": (sun + ring)/{count} is not a whole number"
    elif gap <= 0:
        reason = f"the tips of {count} neighbouring planets overlap by {-gap:.2f} modules"
    else:
        return
    others = [
        str(other)
        for other in range(2, 9)
        if spaces_equally(stage.kind, stage.teeth, one(other))[0]
        and set_form(replace(stage, planets=one(other))).checks["planet_clearance"].margin[0] >= 0
    ]
    instead = f" These tooth counts take {' or '.join(others)} planets." if others else ""
    raise AssemblyError("teeth", f"{reason}. {nearest_counts(stage)}{instead}")


def nearest_counts(stage: Stage) -> str:
    """A sentence that names the closest unshifted tooth counts that assemble."""
    kind = stage.kind
    free = [gear for gear in kind.gears if gear == "sun" or is_planet(gear)]
    steps = np.array(list(product(range(-20, 21), repeat=len(free))))
    teeth: Teeth = {
        gear: stage.teeth[gear].astype(np.int64) + steps[:, index]
        for index, gear in enumerate(free)
    }
    microns = [round(float(module[0]) * 1e9) for module in stage.modules]
    span = teeth_span(kind.meshes[0], teeth) * microns[0]
    fits = np.ones(len(steps), dtype=bool)
    for mesh in kind.meshes[1:]:
        mate = teeth[mesh.mate]
        teeth[mesh.central] = span // microns[mesh.step] + (mate if mesh.internal else -mate)
        fits &= span % microns[mesh.step] == 0
    for gear, counts in teeth.items():
        fits &= counts >= (1 if is_ring(gear) else min(17, max(stage.teeth[gear][0], 6)))
        if is_planet(gear):
            centre = span / (2 * microns[kind.step_of(gear)])
            fits &= planet_gap(centre, counts + 2, stage.planets) >= PLANET_CLEARANCE
    teeth = {gear: teeth[gear][fits] for gear in kind.gears}
    rows = np.flatnonzero(spaces_equally(kind, teeth, stage.planets))
    if not len(rows):
        return "No tooth counts close to these assemble; use fewer planets."
    change = sum(np.abs(teeth[gear][rows] - stage.teeth[gear]) for gear in kind.gears)
    best = rows[np.argsort(change, kind="stable")[:3]]
    listed = ", ".join("/".join(str(teeth[gear][row]) for gear in kind.gears) for row in best)
    return (
        f"The nearest {'/'.join(kind.gears)} counts that assemble with "
        f"{int(stage.planets[0])} planets and no shift are {listed}."
    )

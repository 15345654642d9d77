"""One existing gear set, from the numbers on its drawing."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from problems.arrays import MM, Array, one
from problems.gears import geometry, series
from problems.gears.build import Build
from problems.gears.geometry import Helix
from problems.gears.materials import DEFAULT_MATERIAL, Material, Steel
from problems.trains.assembly import (
    AssemblyError,
)
from problems.trains.catalogue import Mesh, SetKind
from problems.trains.form import set_form
from problems.trains.gearbox import Stage, signed
from problems.trains.placing import check_planets, nearest_counts

# How far a mesh's shift sum may lie from the one that its centre distance needs. Drawings round
# their shifts, and may thin the teeth for backlash by taking a little off.
ROUNDED_SHIFT = 0.005
BACKLASH_SHIFT = 0.05


def build_stage(
    kind: SetKind,
    *,
    teeth: Mapping[str, int],
    module: float,
    face_width: float,
    module2: float | None = None,
    face_width2: float | None = None,
    planets: int = 3,
    helix: float = 0.0,
    tooth_form: str | None = None,
    shift: Mapping[str, float] | None = None,
    centre_distance: float | None = None,
    tip_diameter: Mapping[str, float] | None = None,
    materials: Mapping[str, Material] | None = None,
    build: Build | None = None,
    spacing: str = "equal",
    planets_clocked: bool = False,
) -> Stage:
    """A batch of one, in SI units. Raises AssemblyError if the gears do not fit together.

    A shift left out is zero. The centre distance left out is that of the first mesh.
    """
    modules = (module, module2 or module)[: kind.steps]
    widths = (face_width, face_width2 or face_width)[: kind.steps]
    shift, materials = shift or {}, materials or {}
    stage = Stage(
        kind=kind,
        teeth={gear: one(teeth[gear]) for gear in kind.gears},
        shift={gear: one(shift.get(gear, 0.0)) for gear in kind.gears},
        planets=one(planets if kind.has_planets else 1),
        helix=one(helix),
        herringbone=np.array([series.tooth_form(np.degrees(helix), tooth_form) == "herringbone"]),
        modules=tuple(map(one, modules)),
        widths=tuple(map(one, widths)),
        spans=(),
        steel={gear: Steel.of([materials.get(gear, DEFAULT_MATERIAL)]) for gear in kind.gears},
        build=build or Build(),
        tips={g: one(d / modules[kind.step_of(g)]) for g, d in (tip_diameter or {}).items()},
        shifted=any(shift.values()),
        spacing=spacing,
        planets_clocked=planets_clocked,
    )
    for mesh in kind.meshes:
        if mesh.internal and teeth[mesh.second] <= teeth[mesh.first]:
            reason = f"{mesh.second} needs more teeth than {mesh.first}."
            raise AssemblyError("teeth", f"{reason} {nearest_counts(stage)}")
    centre = centre_distance or _closing_distance(stage, kind.meshes[0])
    stage = replace(stage, spans=tuple(one(centre / size) for size in modules))
    for mesh in kind.meshes:
        _check_closes(stage, mesh, stated=centre_distance is not None)
    _check_teeth(stage)
    if kind.has_planets:
        check_planets(stage)
    return stage


def _helix(stage: Stage) -> Helix:
    return Helix.of(stage.helix, stage.build.pressure_angle)


def _sums(stage: Stage, mesh: Mesh) -> tuple[Array, Array]:
    teeth = stage.teeth[mesh.first] + signed(stage.teeth, mesh.second)
    return teeth, stage.shift[mesh.first] + stage.shift[mesh.second]


def _closing_distance(stage: Stage, mesh: Mesh) -> float:
    span = geometry.centre_distance(*_sums(stage, mesh), _helix(stage))
    return float(np.abs(span * stage.modules[mesh.step])[0])


def _check_closes(stage: Stage, mesh: Mesh, stated: bool) -> None:
    teeth, shifts = _sums(stage, mesh)
    centre, helix = np.sign(teeth) * stage.spans[mesh.step], _helix(stage)
    needed = float(geometry.shift_sum(teeth, centre, helix)[0])
    meshes_at_all = geometry.working_angle(teeth, centre, helix)[0] > np.radians(2)
    if meshes_at_all and -BACKLASH_SHIFT <= shifts[0] - needed <= ROUNDED_SHIFT:
        return
    reason = (
        f"the {mesh.first}/{mesh.second} mesh, with a shift sum of {shifts[0]:.4g}, closes at a "
        f"centre distance of {_closing_distance(stage, mesh) / MM:.4f} mm"
    )
    at = f"{stage.centre_distance[0] / MM:.4f} mm"
    remedy = f"a shift sum of {needed:.4f}" if meshes_at_all else "other tooth counts"
    if mesh != stage.kind.meshes[0]:
        raise AssemblyError(
            "teeth",
            f"the set is not coaxial: {reason}, but the planets sit at {at}. "
            f"That needs {remedy}. {nearest_counts(stage)}",
        )
    if stated:
        raise AssemblyError(
            "centre_distance_mm",
            f"{reason}, not {at}. Leave the centre distance out, or give {remedy}.",
        )
    raise AssemblyError("shift", "the shift sum is too negative for the gears to mesh. Raise it.")


def _check_teeth(stage: Stage) -> None:
    """Refuse teeth with no flank, and tips that run into the other gear's root."""
    form = set_form(stage)
    for name, gear in form.gears.items():
        size = stage.module_of(name)[0] / MM
        flankless = not gear.internal and (gear.tip_roll[0] <= 0 or gear.root[0] <= 0)
        if gear.depth[0] < 0.5 or flankless:
            raise AssemblyError(
                "tip_diameter_mm" if name in stage.tips else "shift",
                f"the {name} has no usable flank between its tip circle of "
                f"{abs(gear.tip[0]) * size:.3f} mm and its root circle of "
                f"{abs(gear.root[0]) * size:.3f} mm. Check its shift and tip diameter.",
            )
    for mesh, shape in zip(stage.kind.meshes, form.meshes, strict=True):
        overlap = -geometry.tip_clearance(shape.contact)[0] * stage.modules[mesh.step][0] / MM
        if overlap > 1e-9:
            raise AssemblyError(
                "tip_diameter_mm",
                f"in the {mesh.first}/{mesh.second} mesh a tip runs {overlap:.3f} mm into the "
                "other gear's root. Shorten the tip, or leave the tip diameters out.",
            )

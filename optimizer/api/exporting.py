"""Writing a design for CAD, or a front for a spreadsheet."""

from os import PathLike
from pathlib import Path
from typing import Any

from optimizer.api.sources import Source, load_design
from optimizer.errors import InputError
from optimizer.inputs.design import Design
from optimizer.outputs.cad.drawing import draw
from optimizer.outputs.cad.dxf import dxf_bytes
from optimizer.outputs.cad.summary import summary
from optimizer.outputs.cad.svg import svg_bytes
from optimizer.storage import write_file
from problems.arrays import MM

# In modules. Usual backlash is a twentieth of a module, so more than this is a slip of the unit.
LARGEST_BACKLASH = 0.5


def export(
    source: Design | Source,
    file: str | PathLike[str],
    *,
    backlash_mm: float | None = None,
    stage: int | None = None,
) -> dict[str, Any]:
    """Write a design's outlines (.dxf, .svg) or a saved front (.xlsx, .csv).

    Returns what `gearfront export --json` prints.
    """
    output = Path(file)
    suffix = output.suffix.lower()
    if suffix in (".dxf", ".svg"):
        return {"file": str(output), **_outlines(source, output, backlash_mm or 0.0, stage)}
    if suffix not in (".xlsx", ".csv") or not isinstance(source, str | PathLike):
        raise InputError(
            f"{output}: end the name in .dxf or .svg for a design's gear outlines, "
            "or in .xlsx or .csv for a front."
        )
    if backlash_mm is not None or stage is not None:
        raise InputError(
            f"{output}: --backlash-mm and --stage are for outlines. "
            "Leave them out, or end the name in .dxf or .svg."
        )
    from optimizer.outputs.tables import export_front

    export_front(Path(source), output)
    return {"file": str(output)}


def _outlines(
    source: Design | Source, output: Path, backlash_mm: float, stage: int | None
) -> dict[str, Any]:
    if isinstance(source, str | PathLike) and (
        Path(source).is_dir() or Path(source).suffix.lower() in (".csv", ".xlsx")
    ):
        raise InputError(
            f"{source}: outlines are drawn from a design file, not from results. "
            "Write one with `gearfront pick`."
        )
    design = load_design(source)
    stages = design.gearbox.stages
    if stage is not None and not 1 <= stage <= len(stages):
        choices = " or ".join(str(number + 1) for number in range(len(stages)))
        raise InputError(f"--stage: {design.path} has no stage {stage}. Give {choices}.")
    chosen = stages if stage is None else [stages[stage - 1]]
    largest = LARGEST_BACKLASH * min(size[0] for part in chosen for size in part.modules) / MM
    if not 0 <= backlash_mm <= largest:
        raise InputError(
            f"--backlash-mm: give from 0 to {largest:g} mm, which is half the finest module, "
            f"not {backlash_mm:g}."
        )
    drawing = draw(design, backlash_mm, stage)
    write_file(output, (dxf_bytes if output.suffix.lower() == ".dxf" else svg_bytes)(drawing))
    found = summary(drawing, design.conditions.limits)
    return found | {"warnings": [*design.warnings, *found["warnings"]]}

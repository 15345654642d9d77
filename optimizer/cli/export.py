"""`gearfront export`: a design's gears for CAD, or a front for a spreadsheet."""

from pathlib import Path
from typing import Annotated, Any

import typer

from optimizer.cli.console import JsonFlag, print_json, print_table, say, warn
from optimizer.errors import InputError

# In modules. Usual backlash is a twentieth of a module, so more than this is a slip of the unit.
LARGEST_BACKLASH = 0.5


def export(
    source: Annotated[
        Path,
        typer.Argument(
            metavar="DESIGN", help="A design file; for a spreadsheet, a result folder or its CSV."
        ),
    ],
    output: Annotated[
        Path,
        typer.Option("--output", "-o", metavar="FILE", help="A .dxf, .svg, .xlsx or .csv file."),
    ],
    backlash_mm: Annotated[
        float | None,
        typer.Option(
            help="Backlash to add to each mesh, along the reference circle.  [default: 0]"
        ),
    ] = None,
    stage: Annotated[
        int | None, typer.Option(help="Draw only this stage, counted from the input.")
    ] = None,
    json: JsonFlag = False,
) -> None:
    """Write gear outlines as DXF or SVG, or a front as a spreadsheet."""
    suffix = output.suffix.lower()
    if suffix in (".dxf", ".svg"):
        found = _export_outlines(source, output, backlash_mm or 0.0, stage)
    elif suffix not in (".xlsx", ".csv"):
        raise InputError(
            f"{output}: end the name in .dxf or .svg for a design's gear outlines, "
            "or in .xlsx or .csv for a front."
        )
    elif backlash_mm is not None or stage is not None:
        raise InputError(
            f"{output}: --backlash-mm and --stage are for outlines. "
            "Leave them out, or end the name in .dxf or .svg."
        )
    else:
        from optimizer.outputs.tables import export_front

        export_front(source, output)
        found = {}
    if json:
        print_json({"file": str(output), **found})
    elif found:
        _print_outlines(output, found)
    else:
        say(f"Wrote {output}")


def _export_outlines(
    source: Path, output: Path, backlash_mm: float, stage: int | None
) -> dict[str, Any]:
    from optimizer.inputs.design import load_design
    from optimizer.outputs.cad.drawing import draw
    from optimizer.outputs.cad.dxf import dxf_bytes
    from optimizer.outputs.cad.summary import summary
    from optimizer.outputs.cad.svg import svg_bytes
    from optimizer.outputs.files import write_file
    from problems.arrays import MM

    if source.is_dir() or source.suffix.lower() in (".csv", ".xlsx"):
        raise InputError(
            f"{source}: outlines are drawn from a design file, not from results. "
            "Write one with `gearfront pick`."
        )
    design = load_design(source)
    stages = design.gearbox.stages
    if stage is not None and not 1 <= stage <= len(stages):
        choices = " or ".join(str(number + 1) for number in range(len(stages)))
        raise InputError(f"--stage: {source} has no stage {stage}. Give {choices}.")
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
    found["warnings"] = [*design.warnings, *found["warnings"]]
    for text in found["warnings"]:
        warn(text)
    return found


def _print_outlines(output: Path, found: dict[str, Any]) -> None:
    print_table(
        ("layer", "copies", "teeth", "module mm", "shift", "tip dia. mm", "root dia. mm"),
        (
            (
                gear["layer"],
                str(len(gear["centres_mm"])),
                str(gear["teeth"]),
                f"{gear['module_mm']:g}",
                f"{gear['shift']:.4f}",
                f"{gear['tip_diameter_mm']:.3f}",
                f"{gear['root_diameter_mm']:.3f}",
            )
            for gear in found["gears"]
        ),
    )
    say()
    print_table(
        ("mesh", "backlash mm", "contact ratio as drawn", "as rated"),
        (
            (
                " / ".join(mesh["layers"]),
                f"{mesh['backlash_mm']:.3f}",
                f"{mesh['contact_ratio']:.3f}",
                f"{mesh['rated_contact_ratio']:.3f}",
            )
            for mesh in found["meshes"]
        ),
    )
    say()
    for text in found["notes"]:
        say(text[0].upper() + text[1:])
    tolerance = found["chord_tolerance_mm"]
    say(f"Wrote {output}, in millimetres and within {tolerance:g} mm of the true curves.")

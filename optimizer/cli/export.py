"""`gearfront export`: a design's gears for CAD, or a front for a spreadsheet."""

from pathlib import Path
from typing import Annotated, Any

import typer

from optimizer.cli.console import JsonFlag, print_json, print_table, say, warn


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
    from optimizer.api import exporting

    found = exporting.export(source, output, backlash_mm=backlash_mm, stage=stage)
    for text in found.get("warnings", ()):
        warn(text)
    if json:
        print_json(found)
    elif "gears" in found:
        _print_outlines(output, found)
    else:
        say(f"Wrote {output}")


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

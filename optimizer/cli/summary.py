"""What `gearfront run` prints when the search is over."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from optimizer.cli.console import note, print_table, say
from optimizer.decision.ranking import highlights
from optimizer.search.result import StudyResult
from problems.checks import MEANINGS
from problems.columns import OBJECTIVES
from problems.trains.catalogue import find_train

_HEADINGS = {
    "inertia": "inertia kg·m²",
    "mass": "mass kg",
    "efficiency": "efficiency %",
    "frequency": "frequency Hz",
    "diameter": "diameter mm",
    "length": "length mm",
}


def describe(row: Mapping[str, Any]) -> str:
    """A design's stages in a few words, such as `m2 24/36/96 x3 b24`."""
    stages = []
    for number, kind in enumerate(find_train(row["train"]).sets, 1):
        steps = ("", "2")[: kind.steps]
        modules = "/".join(f"{row[f's{number}_module{step}_mm']:g}" for step in steps)
        teeth = "/".join(str(int(row[f"s{number}_z_{gear}"])) for gear in kind.gears)
        planets = f" x{int(row[f's{number}_planets'])}" if kind.has_planets else ""
        widths = "/".join(f"{row[f's{number}_face_width{step}_mm']:.3g}" for step in steps)
        stages.append(f"m{modules} {teeth}{planets} b{widths}")
    return " + ".join(stages)


def _figure(objective: str, value: float) -> str:
    if objective == "efficiency":
        return f"{100 * value:.2f}"
    return f"{value:.0f}" if value >= 1000 else f"{value:.4g}"


def _picks(result: StudyResult) -> dict[str, dict[str, Any]]:
    rows = highlights(result.front, result.study.search.objectives)
    return {label: result.front.iloc[row].dropna().to_dict() for label, row in rows.items()}


def as_data(result: StudyResult, folder: Path, written: list[str]) -> dict[str, Any]:
    """The content of run.json, with the picked designs and where the files are."""
    from optimizer.outputs.bundle import record_bytes

    extra = {"folder": str(folder), "files": written, "picks": _picks(result)}
    return dict(json.loads(record_bytes(result.record | extra)))


def _show_picks(result: StudyResult) -> None:
    objectives, several = result.study.search.objectives, len(result.study.trains) > 1
    print_table(
        [
            "",
            "design",
            "module, teeth, planets, width",
            "ratio",
            *map(_HEADINGS.__getitem__, objectives),
        ],
        (
            [
                label,
                row["design"],
                f"{row['train']} " * several + describe(row),
                f"{row['ratio']:.4g}",
                *(_figure(name, row[OBJECTIVES[name].column]) for name in objectives),
            ]
            for label, row in _picks(result).items()
        ),
        left=3,
    )


def _show_sweep(result: StudyResult) -> None:
    objectives, front, points = result.study.search.objectives, result.front, result.record["sweep"]
    rows, start = [], 0
    for point in points:
        own, start = front.iloc[start : start + point["designs"]], start + point["designs"]
        cells = [*(f"{value:g}" for value in point["values"].values()), f"{len(own):,}"]
        for name in objectives if len(own) else ():
            values = own[OBJECTIVES[name].column]
            cells.append(_figure(name, values.min() if OBJECTIVES[name].sign > 0 else values.max()))
        rows.append(
            cells if len(own) else [*cells, f"none feasible: {next(iter(point['rejected']), '')}"]
        )
    keys = [key.removeprefix("sweep_") for key in points[0]["values"]]
    print_table(
        [*keys, "designs", *(f"best {_HEADINGS[name]}" for name in objectives)], rows, left=0
    )


def show(result: StudyResult, folder: Path, written: list[str]) -> None:
    record = result.record
    say(f"{result.headline}\n")
    (_show_sweep if result.study.sweep else _show_picks)(result)
    if len(record["trains"]) > 1:
        say()
        for train in record["trains"]:
            say(f"{train['train']}: {train['verdict']}")
    say(f"\nWrote {', '.join(written)} to {folder}")


def explain_failure(result: StudyResult) -> None:
    """On standard error, since there is no result."""
    record = result.record
    found = "meets" if record["complete"] else "was found that meets"
    note(f"{result.study.path}: no design {found} the limits. Nothing was written.")
    for train in record["trains"]:
        if not train["candidates"]:
            note(f"\n{train['train']} has no candidate. Its tooth sets were rejected by:")
        else:
            tried = train["candidates"] if train["complete"] else train["evaluations"]
            note(f"\n{train['train']}: of {tried:,} candidates, each constraint rejected:")
        for name, count in train["rejected"].items():
            meaning = f"  ({MEANINGS[name]})" if name in MEANINGS else ""
            note(f"  {count:>13,}  {name}{meaning}")
    if nearest := record["nearest"]:
        design = nearest["design"]
        note(
            f"\nThe nearest design is {nearest['train']} {describe(design)}, of ratio "
            f"{design['ratio']:.5g}. It breaks:"
        )
        for broken in nearest["broken"]:
            value, limit = broken["value"], broken["limit"]
            share = f" ({abs(value / limit - 1):.1%} off)" if abs(limit) > 1e-6 else ""
            against = f"against a limit of {round(limit, 9):.4g}{share}"
            note(f"  {broken['constraint']}: {value:.4g} {against}")
    note("\nRelax those limits, or widen [space] or duty.ratio_tolerance.")

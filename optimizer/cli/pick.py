"""`gearfront pick`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from optimizer.cli.console import JsonFlag, print_json, print_table, say, warn
from optimizer.errors import InputError

_RULES = {"id": "by its id", "knee": "as the knee of", "weights": "by the weights from"}


def pick(
    source: Annotated[
        Path, typer.Argument(metavar="DIR", help="A result folder, or a table in one.")
    ],
    design: Annotated[
        str | None, typer.Option(metavar="ID", help="Take this design; the id's start will do.")
    ] = None,
    where: Annotated[
        list[str] | None,
        typer.Option(metavar="COND", help='Keep designs that meet this, as "mass_kg < 4".'),
    ] = None,
    weights: Annotated[
        list[str] | None,
        typer.Option(
            metavar="W,...",
            help="As mass=2,efficiency=1, or a number for each objective. Without: the knee.",
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DESIGN", help="The file; DIR/ID.toml without."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Choose a design from a front, and write its design file."""
    from optimizer.outputs import decision
    from optimizer.outputs.files import write_file
    from optimizer.outputs.saved_run import SavedRun
    from optimizer.outputs.selection import parse_conditions, parse_weights

    if design is not None and weights:
        raise InputError("--weights: there is nothing to rank with --design. Leave one out.")
    run = SavedRun.load(source)
    conditions = parse_conditions(where or [], run.front)
    shares = parse_weights(weights, run.study.search.objectives) if weights else None
    offered = run.front if design is None else decision.with_id(run, design)
    rows = offered[decision.meeting(offered, conditions)]
    answer: dict[str, Any] = {"design": None, "designs": len(run.front), "matching": len(rows)}
    if not len(rows):
        answer["conditions"] = decision.near_misses(offered, conditions)
        (print_json if as_json else _print_misses)(answer)
        raise typer.Exit(1)

    row, *others = decision.choose(run, rows, shares)
    if run.swept and len(points := rows[run.swept].drop_duplicates()) > 1:
        column = next(name for name in run.swept if points[name].nunique() > 1)
        advice = f'Choose one, as with --where "{column} == {row[column]:.12g}".'
        if design is not None:
            raise InputError(f"--design: it is at {len(points)} points of the sweep. {advice}")
        warn(f"designs from {len(points)} points of the sweep were ranked together. {advice}")
    text, warnings = run.design_file(row)
    path = decision.design_path(run, row, output)
    write_file(path, text)
    for warning in warnings:
        warn(warning)
    answer |= {
        "design": row["design"],
        "file": str(path),
        "rule": "id" if design is not None else "weights" if shares else "knee",
        "weights": shares,
        "row": row,
        "trade_offs": decision.trade_offs(run, row),
        "runners_up": [other["design"] for other in others],
        "warnings": warnings,
    }
    (print_json if as_json else _print_pick)(answer)


def _print_misses(answer: dict[str, Any]) -> None:
    from optimizer.inputs.report import shown

    say("No design meets the conditions.")
    for miss in answer["conditions"]:
        line = f"  {miss['condition']}: met by {miss['met_by']:,}"
        if miss["nearest"] is not None:
            among = " that meets the others" if miss["among"] == "others" else ""
            value = miss["nearest"]
            line += f"; the nearest{among} has "
            line += shown(value) if isinstance(value, str) else f"{value:.6g}"
        say(line)


def _print_pick(answer: dict[str, Any]) -> None:
    row, rule = answer["row"], _RULES[answer["rule"]]
    if answer["rule"] != "id":
        some = f"{answer['matching']:,} of " if answer["matching"] < answer["designs"] else ""
        rule += f" {some}{answer['designs']:,} design{'s' * (answer['designs'] > 1)}"
    say(f"Picked {row['design']} {rule}: {row['train']}")
    for name, value in row.items():
        if name.startswith("sweep_"):
            say(f"  {name} = {value:.12g}")
    for number in (1, 2, 3):
        if stage := {k[3:]: v for k, v in row.items() if k.startswith(f"s{number}_")}:
            say(f"  stage {number}: {_stage_words(stage)}")
    figures = ("ratio", "contact_safety", "bending_safety", "outer_diameter_mm")
    say("  " + ", ".join(f"{name} {row[name]:.5g}" for name in figures if name in row) + "\n")
    header = ["objective", "this design", "best", "gives up", "best design"]
    print_table(header, map(_trade_off_row, answer["trade_offs"]))
    if answer["runners_up"]:
        say(f"\nNext in rank: {', '.join(answer['runners_up'])}")
    say(f"\nWrote {answer['file']}")


def _stage_words(stage: dict[str, Any]) -> str:
    def both(key: str) -> str:
        return " and ".join(f"{stage[k]:.5g}" for k in (f"{key}_mm", f"{key}2_mm") if k in stage)

    words = ["teeth " + "/".join(f"{z:g}" for key, z in stage.items() if key.startswith("z_"))]
    if "planets" in stage:
        words.append(f"{stage['planets']:g} planets")
    words += [f"module {both('module')} mm", f"face {both('face_width')} mm"]
    if stage["helix_deg"]:
        words.append(f"{stage['tooth_form']} {stage['helix_deg']:g} deg")
    return ", ".join([*words, stage["material"]])


def _trade_off_row(entry: dict[str, Any]) -> list[str]:
    if not entry["gives_up"]:
        loss = "nothing"
    elif entry["objective"] == "efficiency":
        loss = f"{100 * entry['gives_up']:.2f} points"
    elif entry["gives_up_fraction"] is None:
        loss = f"{entry['gives_up']:.5g}"
    else:
        direction = "more" if entry["value"] > entry["best"] else "less"
        loss = f"{100 * entry['gives_up_fraction']:.1f} % {direction}"
    values = (f"{entry[key]:.5g}" for key in ("value", "best"))
    return [entry["column"], *values, loss, entry["best_design"]]

"""`gearfront pick`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from optimizer.cli.console import JsonFlag, print_json, print_table, say, say_wrapped, warn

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
            help="As mass=2,efficiency=1, or a number for each objective. Without: balanced.",
        ),
    ] = None,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DESIGN", help="The file; DIR/ID.toml without."),
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Choose a design from a front, and write its design file."""
    from optimizer.decision import choice
    from optimizer.decision.saved_run import SavedRun

    run = SavedRun.load(source)
    for text in run.front.attrs.get("warnings", ()):
        warn(text)
    try:
        picked = choice.pick(run, design, where or [], weights or [])
    except choice.NoMatchError as error:
        print_json(error.answer) if as_json else say(str(error))
        raise typer.Exit(1) from None
    path = picked.save(output or run.path.parent / picked.path)
    for warning in picked.choice["warnings"]:
        warn(warning)
    (print_json if as_json else _print_pick)(picked.choice | {"file": str(path)})


def _print_pick(answer: dict[str, Any]) -> None:
    from optimizer.outputs.description import describe

    row, rule = answer["row"], _RULES[answer["rule"]]
    if answer["rule"] != "id":
        some = f"{answer['matching']:,} of " if answer["matching"] < answer["designs"] else ""
        rule += f" {some}{answer['designs']:,} design{'s' * (answer['designs'] > 1)}"
    say(f"Picked {row['design']} {rule}: {row['train']}")
    for name, value in row.items():
        if name.startswith("sweep_"):
            say(f"  {name} = {value:.12g}")
    say("\n".join(describe(row)))
    figures = ("ratio", "contact_safety", "bending_safety", "outer_diameter_mm")
    say_wrapped(", ".join(f"{name}={row[name]:.5g}" for name in figures if name in row), "  ")
    say()
    header = ["objective", "this design", "best", "gives up", "best design"]
    print_table(header, map(_trade_off_row, answer["trade_offs"]))
    if answer["runners_up"]:
        say()
        say_wrapped(f"Next in rank: {', '.join(answer['runners_up'])}")
    say(f"\nWrote {answer['file']}")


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

"""`gearfront split`: the stage ratio of least inertia, by the closed forms."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from optimizer.cli.console import JsonFlag, print_json, print_table, say, warn

if TYPE_CHECKING:
    from optimizer.inputs.split import SplitOptions
    from problems.trains.best_split import Minimum, Split

Number = float | None


def _option(text: str, default: str) -> Any:
    return typer.Option(help=f"{text}  [default: {default}]")


def split(
    train: Annotated[
        str | None,
        _option(
            "planetary, star or closed-differential.",
            "planetary, or closed-differential if one of its options is given",
        ),
    ] = None,
    sizing: Annotated[
        str, typer.Option(help="What sets the suns' size: contact, bending or kinematic.")
    ] = "contact",
    planets: Annotated[
        list[str] | None,
        typer.Option(metavar="K,K,...", help="Planet counts, a curve each.  [default: 2,3,4]"),
    ] = None,
    carrier_factor: Annotated[Number, _option("The carrier's inertia factor n_H.", "3")] = None,
    ratio: Annotated[Number, _option("A closed differential's overall ratio.", "26")] = None,
    star_planets: Annotated[int | None, _option("Planets of its star stage.", "--planets")] = None,
    pi_b: Annotated[Number, _option("Face width, differential over star.", "1")] = None,
    pi_h: Annotated[Number, _option("Contact sizing factor, star over differential.", "1")] = None,
    pi_f: Annotated[Number, _option("Bending sizing factor, star over differential.", "1")] = None,
    pi_z: Annotated[Number, _option("Sun teeth, star over differential.", "1")] = None,
    sun_ratio: Annotated[Number, _option("R: sun inertia, star over differential.", "1")] = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The plot: PNG, SVG or PDF.")
    ] = Path("split.png"),
    json: JsonFlag = False,
) -> None:
    """Find the stage ratio of least inertia, by closed forms."""
    from optimizer.inputs.split import option, read_split_options
    from optimizer.outputs.plots.figures import figure_format
    from optimizer.outputs.plots.split import split_plot
    from optimizer.storage import write_file

    given = {"carrier_factor": carrier_factor, "ratio": ratio, "sun_ratio": sun_ratio}
    given |= {"pi_b": pi_b, "pi_h": pi_h, "pi_f": pi_f, "pi_z": pi_z}
    options = read_split_options(train, sizing, planets or (), star_planets, given)
    kind = figure_format(output)
    for text in options.warnings:
        warn(text)
    splits = [_solve(options, count) for count in options.planets]
    settings = " ".join(f"{option(key)} {value:g}" for key, value in options.numbers.items())
    title = f"{options.train}, {options.sizing} sizing\n{settings}".strip()
    write_file(output, split_plot(splits, title, kind))
    if json:
        chosen = {"train": options.train, "sizing": options.sizing, **options.numbers}
        print_json(chosen | {"plot": str(output), "optima": _described(splits, options)})
    else:
        say(f"{title}\n")
        _print(splits, options)
        say(f"Wrote {output}")


def _solve(options: "SplitOptions", planets: int) -> "Split":
    from problems.trains import best_split
    from problems.trains.closed_forms import ClosedDifferential

    numbers = options.numbers
    carrier_factor = numbers.get("carrier_factor", 0)
    if "ratio" not in numbers:
        return best_split.single_stage(options.train, options.sizing, planets, carrier_factor)
    train = ClosedDifferential(
        numbers["ratio"],
        planets,
        options.star_planets or planets,
        carrier_factor,
        sun_ratio=numbers.get("sun_ratio", 1),
        width_ratio=numbers.get("pi_b", 1),
        teeth_ratio=numbers.get("pi_z", 1),
        strength_ratio=numbers.get("pi_h", numbers.get("pi_f", 1)),
    )
    return best_split.closed_differential(train, options.sizing)


def _second_u(best: "Minimum", options: "SplitOptions") -> dict[str, float]:
    """Of a closed differential's star, under its key."""
    ratio = options.numbers.get("ratio")
    return {"star_u": (1 + ratio) / best.u} if ratio else {}


def _described(splits: list["Split"], options: "SplitOptions") -> list[dict[str, Any]]:
    from dataclasses import asdict

    from optimizer.outputs.plots.split import shown_ratios

    def minimum(best: "Minimum") -> dict[str, Any]:
        return asdict(best) | _second_u(best, options)

    ratios = shown_ratios(splits, 103)[1:-1]
    return [
        {
            **dict(zip(("planets", "star_planets"), found.planets, strict=False)),
            **minimum(found.best),
            "buildable": found.best_is_buildable,
            "buildable_u": found.buildable,
            "best_buildable": found.best_buildable and minimum(found.best_buildable),
            "curve": {"u": ratios.tolist(), "inertia": found.inertia(ratios).tolist()},
            "remark": _remark(found),
        }
        for found in splits
    ]


def _remark(found: "Split") -> str | None:
    """Why the formula's least value is no answer, and what is."""
    if found.best_is_buildable:
        return None
    place = "lies on the bound of the formula's range and " if found.best.on_bound else ""
    text = f"u = {found.best.u:.4f} {place}is not buildable."
    if found.best_buildable is None:
        return f"{text} No split of this ratio is; change the ratio or the planet counts."
    best = found.best_buildable
    bound = ", on a bound" if best.on_bound else ""
    return f"{text} The best that is: u = {best.u:.4f}{bound}, with inertia {best.inertia:.5g}."


def _print(splits: list["Split"], options: "SplitOptions") -> None:
    import numpy as np
    from matplotlib.ticker import MaxNLocator

    from optimizer.outputs.plots.split import shown_ratios
    from problems.trains.best_split import TEETH

    names = ["/".join(map(str, dict.fromkeys(found.planets))) for found in splits]
    end = shown_ratios(splits, 2)[-1]
    ratios = [u for u in MaxNLocator(12, steps=[1, 2, 5]).tick_values(2, end) if 2.001 < u < end]
    print_table(
        ("inertia at u", *(f"{name} planets" for name in names)),
        ((f"{u:g}", *(f"{found.inertia(np.array(u)):.5g}" for found in splits)) for u in ratios),
    )
    say()
    second = ("star u",) if "ratio" in options.numbers else ()
    print_table(
        ("planets", "best u", *second, "inertia", "buildable u"),
        (
            (
                name,
                *(f"{u:.4f}" for u in (found.best.u, *_second_u(found.best, options).values())),
                f"{found.best.inertia:.5g}",
                "{:.2f}-{:.2f}".format(*found.buildable) if found.buildable else "none",
            )
            for name, found in zip(names, splits, strict=True)
        ),
    )
    say()
    for name, found in zip(names, splits, strict=True):
        if remark := _remark(found):
            say(f"{name} planets: {remark}")
    meaning = {"planetary": "the ratio is u", "star": "the ratio is 1 - u"}
    say(
        f"u is 1 + z_ring/z_sun of the input stage; "
        f"{meaning.get(options.train, 'the ratio is 1 - u * (star u)')}.\n"
        f"Buildable means that suns and planets of {TEETH[0]} to {TEETH[1]} teeth reach it "
        "and the planets clear each other."
    )

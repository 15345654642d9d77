"""`gearfront schemes`: the census of coaxial drives made of two coupled AA sets."""

from collections import Counter
from typing import TYPE_CHECKING, Any

from optimizer.cli.console import JsonFlag, print_json, print_table, say

if TYPE_CHECKING:
    from problems.trains.census import Variant


def schemes(json: JsonFlag = False) -> None:
    """List the usable ways to couple two AA sets into a coaxial drive."""
    from problems.trains.census import PLANET_COUNTS, PLANET_STEPS, VERDICTS, census

    variants = [_described(variant, PLANET_COUNTS) for variant in census()]
    counts = Counter(variant["verdict"] for variant in variants)
    if json:
        totals = {"total": len(variants)} | {verdict: counts[verdict] for verdict in VERDICTS}
        print_json({"counts": totals, "variants": variants})
        return
    print_table(
        ("train", "input_link", "outputs", "signs", *(f"{k} planets" for k in PLANET_COUNTS)),
        (
            (
                variant["train"],
                variant["input_link"],
                ", ".join(variant["output_links"]),
                " ".join("-" if sign < 0 else "+" for sign in variant["signs"]),
                *(f"{span['min']:.2f}-{span['max']:.2f}" for span in variant["ratio_ranges"]),
            )
            for variant in variants
            if variant["verdict"] == "usable"
        ),
        left=4,
    )
    say(
        "\nThe last columns are ratio ranges, for planets so large that they just touch and whose\n"
        f"larger gear is {PLANET_STEPS[0]} to {PLANET_STEPS[1]} times the smaller. "
        "A set's sign is - if planet is larger than planet2.\n\n"
        f"Of {len(variants)} variants, {counts['circulating']} circulate power, "
        f"{counts['braking']} brake an output and {counts['usable']} are usable."
    )


def _described(variant: "Variant", planet_counts: tuple[int, ...]) -> dict[str, Any]:
    from problems.trains.catalogue import SCHEMES, link_name

    ranges = {k: variant.ratio_range(k) for k in planet_counts if variant.verdict == "usable"}
    return {
        "scheme": variant.scheme,
        "ways": "".join(SCHEMES[variant.scheme]),
        "train": variant.train.name,
        "input_link": variant.train.input_link,
        "output_links": [link_name(shaft[0]) for shaft in variant.train.outputs],
        "signs": list(variant.signs),
        "verdict": variant.verdict,
        "ratio_ranges": [{"planets": k, "min": lo, "max": hi} for k, (lo, hi) in ranges.items()],
    }

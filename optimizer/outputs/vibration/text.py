"""Numbers and tables for the terminal."""

import math
from collections.abc import Iterable, Sequence

_SPELLED = {"×": "x", "·": " ", "µ": "u", "²": "2", "±": "+/-"}


def spelled(text: str, encoding: str | None) -> str:
    """The text with those of our symbols spelled out that a console's encoding lacks."""
    lacking = {
        s: plain for s, plain in _SPELLED.items() if not s.encode(encoding or "utf-8", "ignore")
    }
    return text.translate(str.maketrans(lacking))


def figure(value: float | None, digits: int = 5, least_decimals: int = 0) -> str:
    """So many significant digits, or a dash for no value. With `least_decimals`, large numbers
    all get just that many, so that a column lines up."""
    if value is None:
        return "-"
    if value == 0:
        return "0"
    power = math.floor(math.log10(abs(value)))
    if not -4 <= power < 7:
        return f"{value:.{digits - 1}e}"
    if least_decimals and power >= 2:
        return f"{value:.{least_decimals}f}"
    return f"{value:.{max(digits - 1 - power, 0)}f}"


def table(header: Sequence[str], rows: Iterable[Sequence[str]], align: str = "<") -> str:
    """`align` has < or > for the first columns, and the rest are set to the right."""
    body = list(rows)
    widths = [max(map(len, column)) for column in zip(header, *body, strict=True)]
    sides = align.ljust(len(widths), ">")
    return "\n".join(
        "  ".join(
            f"{cell:{side}{width}}" for cell, side, width in zip(row, sides, widths, strict=True)
        ).rstrip()
        for row in (header, ["-" * width for width in widths], *body)
    )

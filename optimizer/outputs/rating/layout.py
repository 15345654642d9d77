"""Plain text that fits 80 columns: numbers, tables and paragraphs."""

import math
import textwrap
from collections.abc import Sequence
from typing import Any

WIDTH = 80
_SPELLED = str.maketrans(
    {"α": "alpha", "β": "beta", "γ": "gamma", "ε": "eps", "σ": "sigma", "ρ": "rho", "ψ": "psi"}
    | {"μ": "u", "µ": "u", "²": "2", "·": " ", "±": "+/-", "−": "-", "′": "'", "°": " deg"}
)


def encodable(text: str, encoding: str | None) -> str:
    """The text with its symbols spelled out, if a console with this encoding lacks any."""
    try:
        text.encode(encoding or "utf-8")
    except UnicodeEncodeError:
        return text.replace(" °C", " C").translate(_SPELLED)
    return text


def figure(value: Any, decimals: int | None = None) -> str:
    """A number to so many decimals, or else to five digits. A pair is written "a / b"."""
    if value is None:
        return "-"
    if isinstance(value, list):
        return " / ".join(figure(item, decimals) for item in value)
    if isinstance(value, str | int):
        return str(value)
    if abs(value) >= 1e8 or (decimals is None and 0 < abs(value) < 1e-3):
        return f"{value:.3e}"
    if decimals is None:
        decimals = max(4 - math.floor(math.log10(abs(value))), 0) if value else 0
    return f"{value:z.{decimals}f}"


def heading(title: str, rule: str = "=") -> list[str]:
    return ["", title, rule * min(len(title), WIDTH)]


def paragraph(text: str, hanging: str = "") -> list[str]:
    return textwrap.wrap(text, WIDTH, subsequent_indent=hanging, break_on_hyphens=False)


def table(rows: Sequence[Sequence[str]], left: int = 1) -> list[str]:
    """Aligned columns, of which the first `left` hold text. A row of one cell is a caption."""
    full = [row for row in rows if len(row) > 1]
    widths = [max(map(len, column)) for column in zip(*full, strict=True)]
    lines = []
    for row in rows:
        if len(row) == 1:
            lines += ["", row[0]]
            continue
        cells = (
            cell.ljust(width) if index < left else cell.rjust(width)
            for index, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        lines.append("  ".join(cells).rstrip())
    return lines

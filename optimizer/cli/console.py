"""The terminal. A user's text is never read as markup, and JSON stands alone on standard output."""

import json
import sys
from collections.abc import Iterable, Sequence
from textwrap import fill
from typing import Annotated, Any

import typer

JsonFlag = Annotated[bool, typer.Option("--json", help="Print only JSON on standard output.")]

# Keeps a user's text from moving the cursor or recolouring the terminal.
_CONTROLS = {code: "?" for code in (*range(32), *range(127, 160)) if chr(code) not in "\n\t"}


def say(text: str = "") -> None:
    """Print a result."""
    print(text.translate(_CONTROLS))


def say_wrapped(text: str, indent: str = "") -> None:
    """Print a result within 80 columns."""
    say(
        fill(
            text, 79, initial_indent=indent, subsequent_indent=indent + "  ", break_on_hyphens=False
        )
    )


def note(text: str) -> None:
    """Print progress, on standard error."""
    print(text.translate(_CONTROLS), file=sys.stderr)


def warn(text: str) -> None:
    note(f"warning: {text}")


def print_json(data: Any) -> None:
    print(json.dumps(data, indent=2, allow_nan=False))


def table_lines(header: Sequence[str], rows: Iterable[Sequence[str]], left: int = 1) -> list[str]:
    """A header, a rule and a line for each row. The first `left` columns are text."""
    from rich.cells import cell_len

    cells = [list(header), *([*row, *[""] * (len(header) - len(row))] for row in rows)]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]

    def line(row: Sequence[str]) -> str:
        gaps = (" " * (width - cell_len(cell)) for cell, width in zip(row, widths, strict=True))
        pairs = enumerate(zip(row, gaps, strict=True))
        return "  ".join(
            cell + gap if i < left else gap + cell for i, (cell, gap) in pairs
        ).rstrip()

    return [line(cells[0]), "-" * (sum(widths) + 2 * len(widths) - 2), *map(line, cells[1:])]


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], left: int = 1) -> None:
    """No cell is ever cut short."""
    say("\n".join(table_lines(header, rows, left)))

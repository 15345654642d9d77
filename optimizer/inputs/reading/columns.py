"""A table that a study or design names: its path, and its columns checked as keys would be."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from optimizer.errors import InputError
from optimizer.inputs.reading.fields import reader_of
from optimizer.inputs.reading.report import Report, listed, shown
from optimizer.inputs.reading.table import Table


def file_name(value: Any) -> str:
    """Validate a key that names a file."""
    if not isinstance(value, str):
        raise ValueError(f"expected the name of a file in quotes, not {shown(value)}.")
    if not value.strip() or any(letter < " " for letter in value):
        raise ValueError(
            f"{shown(value)} is not a file name. In a Windows path write / for each "
            "backslash, or put the path in single quotes."
        )
    return value.strip()


def named_path(name: str, folder: Path) -> Path:
    return folder / name.replace("\\", "/")


def checked_columns(table: Table, kinds: Mapping[tuple[str, ...], Any]) -> dict[str, list[float]]:
    """For each group of names, the one column that the table has, with values of that kind."""
    report, columns = Report(str(table.path)), {}
    for names, kind in kinds.items():
        present = [name for name in names if name in table.columns]
        if len(present) > 1:
            report.error("", f"there are columns {listed(present, 'and')}. Keep one.")
            continue
        if not present:
            report.problems.append(table.missing(*names))
            continue
        name = present[0]
        try:
            columns[name] = table.numbers(name, percent=name.endswith("share")).tolist()
        except InputError as error:
            report.problems += error.problems
            continue
        for row, value in enumerate(columns[name]):
            try:
                reader_of(kind)(value)
            except ValueError as error:
                report.problems.append(f"{table.place(row)}: {name}: {error}")
    report.settle()
    return columns

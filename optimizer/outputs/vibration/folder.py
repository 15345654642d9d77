"""A vibration command's files, and putting them in their folder."""

import csv
import io
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from optimizer.storage import claim_folder, publish

Record = dict[str, Any]


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> bytes:
    """None is an empty cell. No cell may hold a user's text."""
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows([header, *rows])
    return stream.getvalue().encode()


def records_csv(rows: Sequence[Record], header: Sequence[str] = ()) -> bytes:
    """Records as rows; a table within one adds its keys as columns."""
    flat = [dict(_cells(row)) for row in rows]
    names = list(dict.fromkeys([*header, *(name for row in flat for name in row)]))
    return csv_bytes(names, ([row.get(name) for name in names] for row in flat))


def _cells(row: Record, prefix: str = "") -> Iterable[tuple[str, Any]]:
    for key, value in row.items():
        name = prefix + column_name(key)
        if isinstance(value, dict):
            yield from _cells(value, f"{name}_")
        else:
            yield name, value


def column_name(words: str) -> str:
    return words.replace(" + ", " and ").replace("/", "").replace(" ", "_")


def save(folder: Path, name: str, record: Record, files: Mapping[str, bytes]) -> None:
    """Write the files, and the record as `name`. Remove those that only an earlier run wrote."""
    text = json.dumps(record | {"files": list(files)}, indent=2, allow_nan=False) + "\n"
    with claim_folder(folder):
        publish(folder, {**files, name: text.encode()}, _earlier_results(folder / name))


def _earlier_results(record: Path) -> list[str]:
    """Only plots and tables: the user may have gone on to edit a model file."""
    try:
        names = json.loads(record.read_bytes())["files"]
        return [name for name in names if re.fullmatch(r"[a-z-]+\.(csv|png)", name)]
    except (OSError, ValueError, LookupError, TypeError, RecursionError):
        return []

"""A load spectrum: rows of torque, speed and time share, inline or from a table."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Annotated, Any

from optimizer.errors import InputError
from optimizer.inputs.reading.fields import reader_of
from optimizer.inputs.reading.report import Report, listed, shown
from optimizer.inputs.reading.schema import Conflict, Section, number, several
from optimizer.inputs.reading.table import read_table
from problems.arrays import RPM
from problems.duty import LoadCase

MOST_SPECTRUM_ROWS = 5000
TORQUE_NM = (1e-6, 1e10)
SPEED_RPM = (1e-4, 1e6)
SHARE_SLACK = 0.002  # so that three shares of 0.333 will do

TORQUE_KEYS = ("input_torque_nm", "output_torque_nm", "torque_nm")
_KEYS = {"torque": TORQUE_KEYS, "speed": ("input_speed_rpm", "speed_rpm"), "share": ("time_share",)}
_READERS = {
    "torque": number(*TORQUE_NM, zero=True, signed=True),
    "speed": number(*SPEED_RPM, zero=True, signed=True),
    "share": number(1e-15, 100, zero=True, fraction=True),
}


class _Row(Section):
    input_torque_nm: Annotated[float | None, _READERS["torque"]] = None
    output_torque_nm: Annotated[float | None, _READERS["torque"]] = None
    torque_nm: Annotated[float | None, _READERS["torque"]] = None
    input_speed_rpm: Annotated[float | None, _READERS["speed"]] = None
    speed_rpm: Annotated[float | None, _READERS["speed"]] = None
    time_share: Annotated[float, _READERS["share"]]

    def conflicts(self) -> Iterator[Conflict]:
        for keys in (_KEYS["torque"], _KEYS["speed"]):
            if len(self.stated(*keys)) != 1:
                yield "", f"give exactly one of {listed(keys)}."


@dataclass(frozen=True)
class Spectrum:
    """Rows of torque (N·m), input speed (rpm) and share, as the user gave them."""

    torque_key: str
    rows: tuple[tuple[float, float, float], ...]

    def __post_init__(self) -> None:
        total = math.fsum(share for _, _, share in self.rows)
        if min(abs(total - 1), abs(total / 100 - 1)) > SHARE_SLACK:
            raise ValueError(f"the time shares add up to {total:.6g}. Make them add to 1 or 100.")
        if not all(self.main_row):
            raise ValueError("no row has torque, speed and time at once. Add one that has.")

    @cached_property
    def main_row(self) -> tuple[float, float, float]:
        """The row that carries the most energy."""
        return max(self.rows, key=lambda row: abs(math.prod(row)))

    @cached_property
    def cases(self) -> tuple[LoadCase, ...]:
        total = math.fsum(share for _, _, share in self.rows)
        at_output = self.torque_key == "output_torque_nm"
        return tuple(
            LoadCase(torque, speed * RPM, share / total, at_output)
            for torque, speed, share in self.rows
        )

    @cached_property
    def inline(self) -> list[dict[str, float]]:
        """The rows as a file would have them."""
        keys = (self.torque_key, "input_speed_rpm", "time_share")
        return [dict(zip(keys, row, strict=True)) for row in self.rows]


def spectrum_or_path(value: Any) -> Spectrum | str:
    """Validate the value of `duty.spectrum`."""
    if isinstance(value, Spectrum):
        return value
    if isinstance(value, str):
        if not value.strip() or any(letter < " " for letter in value):
            raise ValueError(
                f"{shown(value)} is not a file name. In a Windows path write / for each "
                "backslash, or put the path in single quotes."
            )
        return value.strip()
    rows = reader_of(several(_Row, MOST_SPECTRUM_ROWS))(value)
    keys = sorted({row.stated(*TORQUE_KEYS)[0] for row in rows})
    if len(keys) > 1:
        raise ValueError(f"the rows mix {listed(keys, 'and')}. Use the same key in all.")
    return Spectrum(
        keys[0],
        tuple(
            (getattr(row, keys[0]), row.input_speed_rpm or row.speed_rpm or 0.0, row.time_share)
            for row in rows
        ),
    )


def read_spectrum(name: str, folder: Path) -> Spectrum:
    """The spectrum in the CSV or XLSX file `name`, relative to `folder`."""
    path = folder / name.replace("\\", "/")
    expect = ("torque_nm", "speed_rpm", "time_share", *TORQUE_KEYS[:2], "input_speed_rpm")
    table = read_table(path, expect, most_rows=MOST_SPECTRUM_ROWS)
    report = Report(str(path))
    names, columns = {}, []
    for role, keys in _KEYS.items():
        present = [key for key in keys if key in table.columns]
        if len(present) > 1:
            report.error("", f"there are columns {listed(present, 'and')}. Keep one.")
            continue
        if not present:
            report.problems.append(table.missing(*keys))
            continue
        names[role] = present[0]
        try:
            columns.append(table.numbers(present[0], percent=role == "share").tolist())
        except InputError as error:
            report.problems += error.problems
            continue
        for row, value in enumerate(columns[-1]):
            try:
                reader_of(_READERS[role])(value)
            except ValueError as error:
                report.problems.append(f"{table.place(row)}: {present[0]}: {error}")
    report.settle()
    try:
        return Spectrum(names["torque"], tuple(zip(*columns, strict=True)))
    except ValueError as error:
        raise InputError(f"{path}: {error}") from None

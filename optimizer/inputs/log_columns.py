"""Which columns of a log hold time, torque and speed, in what unit and at which shaft."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from optimizer.errors import InputError
from optimizer.inputs.reading.report import listed, shown
from optimizer.inputs.reading.table import Table
from optimizer.inputs.reading.units import (
    Conversion,
    conversion,
    is_unit,
    symbol,
    words,
)
from problems.arrays import Array

ROLES = {"time": "s", "torque": "nm", "speed": "rpm"}  # with the unit that each is turned into
_WORDS = {
    "time": {"time", "t", "timestamp", "elapsed", "datetime", "seconds", "zeit"},
    "torque": {"torque", "trq", "tq", "moment", "drehmoment"},
    "speed": {"speed", "velocity", "vel", "omega", "rpm", "drehzahl"},
}
_SHAFTS = {
    **dict.fromkeys(("input", "motor", "engine"), "input"),
    **dict.fromkeys(("output", "wheel", "joint"), "output"),
}


@dataclass(frozen=True)
class LogColumn:
    place: int
    heading: str
    convert: Conversion | None  # None if its unit is not known

    @property
    def shaft(self) -> str | None:
        named = {_SHAFTS.get(word) for word in _lower(self.heading)} - {None}
        return named.pop() if len(named) == 1 else None

    def numbers(self, table: Table, role: str) -> Array:
        if self.convert is None:
            raise InputError(
                f"{table.path}: the column {shown(self.heading)} has no unit of {role}. End its "
                f"heading in one, such as ({symbol(ROLES[role])}), or give {role}_unit in log."
            )
        return replace(table, conversions={role: self.convert}).numbers(role)


def _lower(text: str) -> list[str]:
    return [word.lower() for word in words(text)]


def _unit_of(heading: str, role: str) -> Conversion | None:
    """The conversion from the unit in a heading's last brackets, or else from its last words."""
    start = max(heading.rfind("("), heading.rfind("["))
    if start >= 0 and (convert := conversion(tuple(words(heading[start:])), ROLES[role])):
        return convert
    parts = words(heading)
    for cut in range(len(parts)):
        tail = parts[cut:]
        if is_unit(" ".join(tail)) and tail[0].lower() != "per":
            # Only the longest unit counts, or km/h would be read as hours.
            shorter = tuple(tail[1:]) if tail[0] == "in" else ()
            return conversion(tuple(tail), ROLES[role]) or conversion(shorter, ROLES[role])
    spelt_out = role == "time" and parts and len(parts[-1]) > 3
    return conversion((parts[-1],), "s") if spelt_out and parts[-1].endswith("s") else None


def _find(headings: Sequence[str], role: str, name: str | None, unit: str | None) -> LogColumn:
    def fits(heading: str) -> bool:
        own = _lower(heading)
        return own[: len(_lower(name))] == _lower(name) if name else bool(_WORDS[role] & set(own))

    found = [
        LogColumn(place, heading.strip(), _unit_of(heading, role))
        for place, heading in enumerate(headings)
        if fits(heading)
    ]
    if name:
        # "Torque" names "Torque (Nm)" before "Torque demand (Nm)".
        rests = [" ".join(words(column.heading)[len(_lower(name)) :]) for column in found]
        found = [
            c for c, rest in zip(found, rests, strict=True) if not rest or is_unit(rest)
        ] or found
    found = [column for column in found if column.convert] or found
    how = f'log = {{ file = "...", {role} = "its heading" }}'
    if len(found) > 1:
        rivals = listed((shown(column.heading) for column in found[:8]), "and")
        raise ValueError(f"{rivals} could each be the {role}. Name one: {how}.")
    if not found:
        header = listed([shown(text.strip()) for text in headings if text.strip()][:20], "and")
        wanted = shown(name) if name else f"of {role}"
        raise ValueError(f"there is no column {wanted}; the header has {header}. Name it: {how}.")
    if unit is None:
        return found[0]
    convert = conversion(tuple(words(unit)), ROLES[role])
    if convert is None:
        raise ValueError(f"{role}_unit: {shown(unit)} is not a unit of {role}. Correct it.")
    if found[0].convert not in (None, convert):
        raise ValueError(f"{role}_unit contradicts {shown(found[0].heading)}. Correct one of them.")
    return replace(found[0], convert=convert)


def find_columns(
    path: Path, headings: Sequence[str], stated: Mapping[str, str], roles: Sequence[str]
) -> dict[str, LogColumn]:
    """By role. `stated` may give a role's heading, and under ROLE_unit its unit."""
    columns, problems = {}, []
    for role in roles:
        try:
            columns[role] = _find(headings, role, stated.get(role), stated.get(f"{role}_unit"))
        except ValueError as error:
            problems.append(f"{path}: {error}")
    if problems:
        raise InputError(*problems)
    return columns

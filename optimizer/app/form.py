"""From the form's text to a study's tables and back, and each problem to its field.

The page sends `values` by dotted key, with a field's unit under "KEY:unit". Keys that have no
field travel as TOML under OTHER, so that an opened study loses nothing.
"""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from typing import Any

import tomli_w

from optimizer.api.finding import study_tables
from optimizer.app.fields import FIELDS, MOTION_COLUMNS, Field
from optimizer.errors import InputError
from optimizer.inputs.any_train import ANY
from optimizer.inputs.common import check_kind
from optimizer.inputs.reading.document import FORMAT, check_format, read_document
from optimizer.inputs.reading.fields import to_float
from optimizer.inputs.reading.numerals import exact_number
from optimizer.inputs.reading.supplied import only_files
from optimizer.inputs.study import study_from_data
from optimizer.inputs.sweep import value_at, with_value
from problems.columns import DEFAULT_MINIMA

Tables = dict[str, Any]
Values = dict[str, Any]

SOURCE = "Gearbox"  # what messages call the form, and the name of a study that has none
OTHER = "other"
_FLAGS = {"yes": True, "no": False}
# A comma between digits may be a decimal mark, so only one with a space after it separates.
_SEPARATOR = re.compile(r"\s*;\s*|,?\s+")


def read_tables(content: bytes, name: str) -> Tables:
    """The tables of a TOML file, read as the commands read one of this name."""
    with only_files({name: content}):
        return read_document(name)


def number(text: str) -> Any:
    """The number, or else the text, which the study's reader then takes or explains."""
    try:
        value = to_float(text)
    except ValueError:
        return text
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def _numbers(text: str) -> Any:
    if len(ends := re.split(r"\s*(?:\bto\b|–|(?<=\d)-|(?<=\s)-)\s*", text)) == 2:
        return {"min": number(ends[0]), "max": number(ends[1])}
    items = [number(item) for item in _SEPARATOR.split(text)]
    return items if len(items) > 1 else items[0]


def _rows(key: str, text: str) -> list[Tables]:
    rows = [_SEPARATOR.split(line.strip()) for line in text.splitlines() if line.strip()]
    for place, row in enumerate(rows, 1):
        if len(row) != len(MOTION_COLUMNS):
            raise InputError(f"{key}: line {place} needs three numbers, with spaces between them.")
    return [dict(zip(MOTION_COLUMNS, map(number, row), strict=True)) for row in rows]


def _read(entry: Field, typed: Any) -> Any:
    if entry.kind == "some":
        return typed
    text = str(typed).strip()
    if entry.kind == "rows":
        return _rows(entry.key, text)
    if entry.kind == "flag":
        return _FLAGS.get(text, text)
    return {"number": number, "numbers": _numbers}.get(entry.kind, str)(text)


def _written(entry: Field, value: Any) -> Any:
    """What the field shows for a value. It may raise, or not read back, if it cannot hold it."""
    if entry.kind == "some":
        return [value] if isinstance(value, str) else value
    if entry.kind == "rows":
        return "\n".join(" ".join(exact_number(row[k]) for k in MOTION_COLUMNS) for row in value)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return f"{exact_number(value['min'])} to {exact_number(value['max'])}"
    if isinstance(value, list):
        return ", ".join(map(exact_number, value))
    return value if isinstance(value, str) else exact_number(value)


def _fits(entry: Field, value: Any) -> bool:
    with suppress(KeyError, TypeError, ValueError, OverflowError):
        shown = _written(entry, value)
        if entry.choices:
            return bool(shown) and set(shown if entry.kind == "some" else [shown]) <= {
                *entry.choices
            }
        return bool(_read(entry, shown) == value)
    return False


def to_tables(values: Mapping[str, Any]) -> Tables:
    """The study that the form states. It is not validated."""
    other = str(values.get(OTHER, ""))
    stated = any(line.strip()[:1] not in ("", "#") for line in other.splitlines())
    extra = read_tables(other.encode("utf-8", "replace"), OTHER) if stated else {}
    tables = {"format": FORMAT, "train": ANY, "duty": {}} | extra
    for entry in FIELDS.values():
        typed = values.get(entry.key)
        if not typed or not str(typed).strip():
            continue
        key = entry.key_in(str(values.get(f"{entry.key}:unit")))
        tables = with_value(tables, key, _read(entry, typed))
        if value_at(extra, key) is not None or value_at(tables, key) is None:
            raise InputError(f"{entry.key}: this is under the other keys too. Keep one.")
    return tables


def to_values(tables: Tables, source: str) -> Values:
    """The form that states this study."""
    check_format(tables, source)
    check_kind(tables, "study", source)
    values: Values = {}
    rest = {"format": 1} | tables
    if isinstance(log := value_at(rest, "duty.log"), str):
        rest = with_value(rest, "duty.log", {"file": log})
    for entry in FIELDS.values():
        for unit in entry.units or [None]:
            value = value_at(rest, entry.key_in(unit))
            if value is not None and _fits(entry, value):
                values[entry.key] = _written(entry, value)
                if len(entry.units) > 1:
                    values[f"{entry.key}:unit"] = unit
                rest = with_value(rest, entry.key_in(unit), None)
                break
    if rest["format"] == FORMAT:
        del rest["format"]
    return values | {OTHER: tomli_w.dumps(_filled(rest))}


def _filled(tables: Tables) -> Tables:
    """Without the tables that are empty."""
    inner = {k: _filled(value) if isinstance(value, dict) else value for k, value in tables.items()}
    return {key: value for key, value in inner.items() if value != {}}


@cache
def defaults(file_format: int) -> dict[str, str]:
    """What each empty field stands for, where that does not follow from the duty."""
    tables = study_tables(5, 1000, 10, train="planetary") | {"format": file_format}
    usual = study_from_data(tables, SOURCE).resolved | {"train": ANY}
    usual["limits"] = {f"min_{name}": value for name, value in DEFAULT_MINIMA.items()}
    for key in ("name", "duty.ratio_tolerance", *(f"duty.{key}" for key in tables["duty"])):
        usual = with_value(usual, key, None)
    found = ((entry, value_at(usual, entry.key)) for entry in FIELDS.values())
    shown = {entry.key: _written(entry, value) for entry, value in found if value is not None}
    return {key: text if isinstance(text, str) else ", ".join(text) for key, text in shown.items()}


# The field at which each key is reported.
_KEYS = {entry.key_in(unit): key for key, entry in FIELDS.items() for unit in entry.units or [None]}
_KEYS |= {OTHER: OTHER, "duty.log": "duty.log.file", "motor": "motor.name"}
_MISSING = {
    "duty.ratio": "Enter the ratio.",
    "duty.input_speed_rpm": "Enter this, or the output speed under Motor.",
    "duty.output_torque_nm": "Enter the torque.",
}


_LABELS = {key.rpartition(".")[2]: entry.label for key, entry in FIELDS.items() if "_" in key}


def in_form_words(text: str) -> str:
    """With each key that has a field called by that field's label."""
    return re.sub(
        r"\b(?:[a-z]+\.)?(\w+)\b(?! =)",
        lambda key: f"“{_LABELS[key[1]]}”" if key[1] in _LABELS else key[0],
        text,
    )


def _capitalised(text: str) -> str:
    """Unless it begins with a key or a file's name."""
    return text[0].upper() + text[1:] if re.match(r"[a-z]+,? ", text) else text


def placed(texts: Iterable[str], source: str, keys: Mapping[str, str]) -> list[dict[str, Any]]:
    """Messages of the form "source: key: text", each with the field of its key, if it has one."""
    messages = []
    for whole in texts:
        whole = whole.removeprefix(f"{source}: ")
        named, _, text = whole.partition(": ")
        key = named
        while key not in keys and (outer := re.match(r"(.+)[.\[,]", key)):
            key = outer[1]
        if key in keys:
            text = text if key == named else f"{named.removeprefix(key + '.')}: {text}"
            messages.append({"field": keys[key], "text": _capitalised(text)})
        else:
            messages.append({"field": None, "text": whole})
    return messages


def study_messages(texts: Iterable[str]) -> list[dict[str, Any]]:
    """The study reader's problems or warnings, by field."""
    no_load = f"{SOURCE}: duty: the load is missing"
    texts = ["duty.output_torque_nm: missing" if t.startswith(no_load) else t for t in texts]
    messages = placed(texts, SOURCE, _KEYS)
    for message in messages:
        if message["field"] in _MISSING and "missing" in message["text"].lower():
            message["text"] = _MISSING[message["field"]]
        elif message["field"] is None and message["text"].startswith("duty: "):
            message["text"] = _capitalised(in_form_words(message["text"].removeprefix("duty: ")))
    return messages

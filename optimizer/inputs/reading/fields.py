"""The kinds of value that a key can have: lenient in form, and strict in meaning.

Each function returns a validator for `Annotated`, as in `Annotated[float, number(0.1, 50)]`.
"""

import math
import numbers
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Annotated, Any, cast

from pydantic import PlainValidator, ValidationError
from pydantic_core import InitErrorDetails, PydanticCustomError

from optimizer.inputs.reading.numerals import both_meanings, read_number
from optimizer.inputs.reading.report import listed, nearest, shown

MOST_NAME_LENGTH = 200
MOST_FAULTS = 200
Reader = Callable[[Any], Any]
Place = tuple[str | int, ...]


class Faults:
    """Gathers the faults of the parts of one value, to raise them together."""

    def __init__(self) -> None:
        self.found: list[InitErrorDetails] = []

    def add(self, place: Place, message: str, kind: str = "fault", **context: Any) -> None:
        if len(self.found) < MOST_FAULTS:
            error = PydanticCustomError(kind, "{message}", {**context, "message": message})
            self.found.append(InitErrorDetails(type=error, loc=place, input=None))

    def unknown(self, key: str, known: Iterable[str]) -> None:
        self.add((key,), "unknown key", "unknown", known=tuple(known))

    def read(self, place: Place, reader: Reader, value: Any) -> Any:
        """`reader(value)`, or None once its faults are noted."""
        try:
            return reader(value)
        except ValidationError as error:
            for item in error.errors(include_url=False):
                context = item.get("ctx", {})
                message = str(context.get("message", context.get("error", item["msg"])))
                known = context.get("known", ())
                self.add((*place, *item["loc"]), message, item["type"], known=known)
        except ValueError as error:
            self.add(place, str(error))
        return None

    def rename(self, written: Mapping[str, str]) -> None:
        """Report the faults of converted keys under the keys that the user wrote."""
        for fault in self.found:
            key, *rest = fault["loc"] or ("",)
            error = fault["type"]
            if key in written and isinstance(error, PydanticCustomError):
                context = dict(error.context or {})
                context["message"] = f"as {key}, {context['message']}"
                fault["type"] = PydanticCustomError(error.type, "{message}", context)
                fault["loc"] = (written[str(key)], *rest)

    def settle(self) -> None:
        if self.found:
            raise ValidationError.from_exception_data("input", self.found)


def reader_of(kind: Any) -> Reader:
    """The function behind a validator from this module, a type that has one, or a table class."""
    if hasattr(kind, "__metadata__"):
        kind = kind.__metadata__[-1]
    return cast(Reader, kind.func if isinstance(kind, PlainValidator) else kind.model_validate)


def to_float(value: Any, percent: bool = False) -> float:
    """A finite number, which may be quoted. With `percent`, "3 %" is 0.03."""
    scale = 1
    if isinstance(value, str):
        text = value.strip()
        if percent and text.endswith("%"):
            text, scale = text[:-1], 100
        reading = read_number(text)
        if reading is None:
            raise ValueError(f"{shown(value)} is not a number. Give a number, with no unit.")
        if reading.doubtful and reading.mark == ",":
            raise ValueError(f"{both_meanings(text)} Write the one that you mean.")
        value = reading.value
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise ValueError(f"expected a number, not {shown(value)}.")
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise ValueError(f"{shown(result)} cannot be used. Give a finite number.")
    return result / scale + 0.0  # which also makes -0.0 plain zero


def number(
    least: float, most: float, *, zero: bool = False, signed: bool = False, fraction: bool = False
) -> PlainValidator:
    """A number from `least` to `most`.

    `zero` also admits 0, and `signed` applies the range to the magnitude. A `fraction` may be
    written "3 %", and a bare 3 is asked about.
    """

    def read(value: Any) -> float:
        result = to_float(value, fraction)
        if least <= (abs(result) if signed else result) <= most or (zero and result == 0):
            return result
        if fraction and result > most and least <= result / 100 <= most:
            raise ValueError(
                f"{shown(result)} is too large for a fraction. Did you mean {shown(result)} "
                f"percent ({shown(result)} %)? Then write {shown(result / 100)}."
            )
        verdict = "is not positive" if result <= 0 < least and not signed else "is out of range"
        raise ValueError(
            f"{shown(result)} {verdict}. Give {'0, or ' * zero}a "
            f"{'magnitude' if signed else 'number'} from {least:g} to {most:g}."
        )

    return PlainValidator(read)


def whole(least: int, most: int) -> PlainValidator:
    """A whole number from `least` to `most`, written as 5, 5.0 or "5"."""

    def read(value: Any) -> int:
        result = to_float(value)
        exact = value if isinstance(value, int) else int(result)
        if not result.is_integer() or not least <= exact <= most:
            verdict = "is out of range" if result.is_integer() else "is not whole"
            raise ValueError(
                f"{shown(result)} {verdict}. Give a whole number from {least:,} to {most:,}."
            )
        return int(exact)

    return PlainValidator(read)


def fold(text: str) -> str:
    """A name with its letter case, spaces and kind of dash made uniform."""
    return re.sub(r"[\s_\u2010-\u2015\u2212-]+", "-", text.strip().lower())


def choice(*names: str) -> PlainValidator:
    """One of `names`, in any letter case."""
    known = {fold(name).replace("-", ""): name for name in names}

    def read(value: Any) -> str:
        if isinstance(value, str) and (key := fold(value).replace("-", "")) in known:
            return known[key]
        guess = nearest(value, names) if isinstance(value, str) else None
        hint = f' Did you mean "{guess}"?' if guess else ""
        raise ValueError(f"{shown(value)} is not known.{hint} Choose {listed(map(shown, names))}.")

    return PlainValidator(read)


def _flag(value: Any) -> bool:
    text = str(value).strip().lower() if isinstance(value, bool | str) else ""
    if text not in ("true", "false", "yes", "no"):
        raise ValueError(f"expected true or false, not {shown(value)}.")
    return text in ("true", "yes")


def _text(value: Any) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise ValueError(f"expected text in quotes, not {shown(value)}.")
    text = " ".join((value if isinstance(value, str) else shown(value)).split())
    if not 0 < len(text) <= MOST_NAME_LENGTH:
        raise ValueError(f"give text of 1 to {MOST_NAME_LENGTH} characters.")
    if re.search(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", text):
        raise ValueError(f"{shown(value)} holds a control character. Remove it.")
    return text


def several(kind: Any, most: int = 100) -> PlainValidator:
    """One value of a `kind` or a list of up to `most`, as a tuple."""
    read_one = reader_of(kind)

    def read(value: Any) -> tuple[Any, ...]:
        if not isinstance(value, list | tuple):
            return (read_one(value),)
        if not value:
            raise ValueError("the list is empty. Give at least one value.")
        if len(value) > most:
            raise ValueError(f"the list has {len(value):,} entries, and the limit is {most:,}.")
        faults = Faults()
        items = tuple(faults.read((index,), read_one, item) for index, item in enumerate(value))
        faults.settle()
        return items

    return PlainValidator(read)


def keyed(kind: Any, names: Sequence[str], *, or_one: bool = False) -> PlainValidator:
    """A table of values of a `kind` under some of `names`; with `or_one`, also a single value."""
    read_one = reader_of(kind)

    def read(value: Any) -> Any:
        if or_one and not (isinstance(value, dict) and _is_keyed(value, kind, names)):
            return read_one(value)
        if not isinstance(value, dict):
            raise ValueError(
                f"expected a table such as {{ {names[0]} = ... }}, not {shown(value)}."
            )
        faults, table = Faults(), {}
        for key, item in value.items():
            if key in names:
                table[str(key)] = faults.read((key,), read_one, item)
            else:
                faults.unknown(key, names)
        faults.settle()
        return table

    return PlainValidator(read)


def _is_keyed(table: dict[str, Any], kind: Any, names: Sequence[str]) -> bool:
    """Tells a table of values from one value that is itself a table."""
    if not hasattr(kind, "model_fields"):
        return True
    return any(key in names or isinstance(item, dict) for key, item in table.items())


Number = Annotated[float, number(-1e15, 1e15)]
Positive = Annotated[float, number(1e-15, 1e15)]
NonNegative = Annotated[float, number(1e-15, 1e15, zero=True)]
Flag = Annotated[bool, PlainValidator(_flag)]
Text = Annotated[str, PlainValidator(_text)]

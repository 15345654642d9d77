"""Collecting what is wrong with one file, so that the user hears all of it at once."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from optimizer.errors import InputError
from optimizer.inputs.reading.hints import nearest as nearest

MOST_LISTED = 50


@dataclass
class Report:
    """The problems and warnings of the file `source`."""

    source: str
    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def error(self, key: str, message: str) -> None:
        self.problems.append(self._sentence(key, message))

    def warn(self, key: str, message: str) -> None:
        self.warnings.append(self._sentence(key, message))

    def settle(self) -> None:
        """Raise an InputError if there is any problem."""
        problems = list(dict.fromkeys(self.problems))
        if len(problems) > MOST_LISTED:
            problems[MOST_LISTED:] = [f"{self.source}: further problems are not listed."]
        if problems:
            raise InputError(*problems)

    def _sentence(self, key: str, message: str) -> str:
        return f"{self.source}: {key}: {message}" if key else f"{self.source}: {message}"


def shown(value: Any) -> str:
    """A user's value as a message quotes it: short, and on one line."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:.12g}"
    if isinstance(value, dict):
        return "a table"
    if isinstance(value, list | tuple):
        return "a list"
    if isinstance(value, int) and value.bit_length() > 100:
        return "a huge number"
    return f'"{printable(value)}"' if isinstance(value, str) else printable(str(value))


def printable(text: str, most: int = 60) -> str:
    """The start of a text, with nothing in it that a terminal would act on."""
    start = "".join(letter if letter.isprintable() else "?" for letter in text[:most])
    return f"{start}..." if len(text) > most else start


def listed(names: Iterable[str], last: str = "or") -> str:
    """Such as "a, b or c"."""
    *others, final = names
    return f"{', '.join(others)} {last} {final}" if others else final

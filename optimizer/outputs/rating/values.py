"""A rating as plain data."""

from typing import Any

Record = dict[str, Any]


def blank(record: Record) -> Record:
    """The same keys with nothing in them, for figures that a locked train does not have."""
    return dict.fromkeys(record)

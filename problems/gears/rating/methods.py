"""The rating methods, by the name that `[model] standard` gives them."""

from problems.gears.rating.interface import Method
from problems.gears.rating.iso.method import ISO_2006

METHODS = {"iso-2006": ISO_2006}


def find_method(standard: str) -> Method:
    return METHODS[standard]

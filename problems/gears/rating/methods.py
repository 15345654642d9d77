"""The rating methods, by the name that `[model] standard` gives them."""

from problems.gears.rating.agma.method import AGMA_2101
from problems.gears.rating.by_material import Standard
from problems.gears.rating.iso.method import ISO_2006, ISO_2019

METHODS = {
    "iso-2006": Standard(ISO_2006),
    "iso-2019": Standard(ISO_2019),
    "agma": Standard(AGMA_2101),
}


def find_method(standard: str) -> Standard:
    return METHODS[standard]

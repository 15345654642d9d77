"""Each edition of ISO 6336 as a rating method."""

from functools import partial

from problems.gears.rating.interface import Method
from problems.gears.rating.iso.editions import EDITION_2006, EDITION_2019, Edition
from problems.gears.rating.iso.figures import figures, tolerance_figures
from problems.gears.rating.iso.lines import LINES
from problems.gears.rating.iso.ranges import ranges
from problems.gears.rating.iso.safety import rate

_FACTORS = ("k_v", "k_h_beta", "k_f_beta", "k_h_alpha", "k_f_alpha", "k_gamma", "c_r", "y_m")


def _method(edition: Edition, factors: tuple[str, ...]) -> Method:
    tolerances = partial(tolerance_figures, edition)
    return Method(
        edition.title, partial(rate, edition), ranges, figures, LINES, factors, tolerances
    )


ISO_2006 = _method(EDITION_2006, _FACTORS)
ISO_2019 = _method(EDITION_2019, (*_FACTORS, "f_zca"))

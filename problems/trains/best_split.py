"""The stage ratio of least closed-form inertia, and whether a stage of that ratio can be built."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from problems.arrays import Array
from problems.trains import closed_forms
from problems.trains.assembly import PLANET_CLEARANCE, planet_gap
from problems.trains.closed_forms import ClosedDifferential

Span = tuple[float, float]

# A ratio counts as buildable if it lies among those of unshifted suns and planets of these sizes.
TEETH = (17, 120)
# At u = 2 a planet has no size, and the sun needed for contact strength is infinite.
_ABOVE_TWO = 2 + 1e-6
_LARGEST_U = 50.0


@dataclass(frozen=True)
class Minimum:
    u: float
    inertia: float
    on_bound: bool  # the inertia is still falling at this end of the span


@dataclass(frozen=True)
class Split:
    """The inertia of a train against the ratio u of its input stage."""

    planets: tuple[int, ...]  # by stage
    inertia: Callable[[Array], Array]
    span: Span  # where the formula is searched
    buildable: Span | None
    best: Minimum
    best_buildable: Minimum | None

    @property
    def best_is_buildable(self) -> bool:
        return self.buildable is not None and self.buildable[0] <= self.best.u <= self.buildable[1]


def buildable_span(planets: int) -> Span:
    """The least and greatest u at which this many planets clear each other."""
    sun, planet = np.meshgrid(*[np.arange(TEETH[0], TEETH[1] + 1)] * 2)
    gap = planet_gap((sun + planet) / 2, planet + 2, np.array(planets))
    u = (2 + 2 * planet / sun)[gap >= PLANET_CLEARANCE]
    return float(u.min()), float(u.max())


def single_stage(train: str, sizing: str, planets: int, carrier_factor: float) -> Split:
    """A "planetary" or "star" stage at a given input torque."""

    def inertia(u: Array) -> Array:
        size = closed_forms.sun_size(sizing, u, planets)
        if train == "star":
            return size * closed_forms.star_inertia(u, planets)
        return size * closed_forms.planetary_inertia(u, planets, carrier_factor)

    span = (_ABOVE_TWO if sizing == "contact" else 1.0, _LARGEST_U)
    return _split((planets,), inertia, span, buildable_span(planets))


def closed_differential(train: ClosedDifferential, sizing: str) -> Split:
    """Both stages need u > 2, so the train's ratio must exceed 3."""
    product = 1 + train.ratio
    own, star = buildable_span(train.planets), buildable_span(train.star_planets)
    low, high = max(own[0], product / star[1]), min(own[1], product / star[0])
    return _split(
        (train.planets, train.star_planets),
        lambda u: train.inertia(sizing, u),
        (_ABOVE_TWO, product / _ABOVE_TWO),
        (low, high) if low < high else None,
    )


def _split(
    planets: tuple[int, ...], inertia: Callable[[Array], Array], span: Span, buildable: Span | None
) -> Split:
    best_buildable = _minimum(inertia, buildable) if buildable else None
    return Split(planets, inertia, span, buildable, _minimum(inertia, span), best_buildable)


def _minimum(inertia: Callable[[Array], Array], span: Span) -> Minimum:
    """A grid finds the lowest valley, and Brent's method its floor."""
    grid = np.geomspace(*span, 2001)
    values = inertia(grid)
    index = int(np.argmin(values))
    around = grid[max(index - 1, 0)], grid[min(index + 1, len(grid) - 1)]
    found = minimize_scalar(inertia, bounds=around, method="bounded", options={"xatol": 1e-10})
    if index in (0, len(grid) - 1) and values[index] <= found.fun:
        return Minimum(float(grid[index]), float(values[index]), on_bound=True)
    return Minimum(float(found.x), float(found.fun), on_bound=False)

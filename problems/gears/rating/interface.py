"""What a rating method takes and gives. Nothing outside a method knows its formulas."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from problems.arrays import Array, Batch
from problems.gears.build import Oil
from problems.gears.material import Material
from problems.gears.mesh import SizedMesh

Figures = dict[str, Any]  # plain numbers and lists, in the unit that ends each key


@dataclass(frozen=True)
class MeshLoad(Batch):
    """With several load cases, arrays have a row for each."""

    force: Array  # F_t at the reference circle, for one planet with an equal share, without K_A
    speed: Array  # v at the reference circle, relative to the carrier


@dataclass(frozen=True)
class Heat(Batch):
    """The °C to which friction brings each gear of a mesh, should that be of plastic."""

    flank: tuple[Array, ...]
    root: tuple[Array, ...]
    hottest_case: tuple[Array, ...]  # each flank, if one load case were held for long


@dataclass(frozen=True)
class MeshDuty(Batch):
    """What one mesh must bear, in SI units. Tuples hold a value for each gear."""

    load: MeshLoad
    peak: MeshLoad | None
    cycles: tuple[Array, ...]  # of one flank, by load case
    idlers: tuple[bool, ...]  # whether the gear is loaded on both flanks in each turn
    reversal: float  # the load in the weaker direction over that in the stronger, from 0 to 1
    backward: tuple[bool, ...]  # by load case: whether it loads the other flank
    application_factor: float  # K_A, which a peak does not take
    ring_rim_modules: float
    oil: Oil
    lubrication: str | None  # None: oil for metal, and grease for plastic
    enclosed: bool
    heat: Heat | None  # None if no gear of the set is of plastic

    def total_cycles(self, side: int) -> Array:
        cycles = self.cycles[side]
        return cycles.sum(axis=0) if cycles.ndim == 2 else cycles

    @property
    def most_cycles(self) -> Array:
        return np.maximum(self.total_cycles(0), self.total_cycles(1))

    def reversed_share(self, side: int) -> float:
        """How far a gear's teeth bend both ways, from 0 to 1."""
        return 1.0 if self.idlers[side] else self.reversal

    def directions(self, side: int) -> list[list[int]]:
        """The load cases of each of a gear's two flanks, or nothing if they are rated as one.

        An idler's flank may carry one mesh forward and another backward, so it counts every case.
        """
        if self.idlers[side] or len(set(self.backward)) < 2:
            return []
        cases = list(enumerate(self.backward))
        return [[case for case, back in cases if back == way] for way in (False, True)]


@dataclass(frozen=True)
class Bound(Batch):
    """A method's own limit on a value. Its first five fields are those of a `Check`."""

    value: Array
    limit: float
    upper: bool = False
    scale: float | None = None
    advisory: bool = False
    unless_stated: str = ""  # a column whose stated least value replaces it


@dataclass(frozen=True)
class MeshRating(Batch):
    """A safety for each gear, over all load cases."""

    duty: MeshDuty
    contact_safety: tuple[Array, ...]
    bending_safety: tuple[Array, ...]
    static_contact_safety: tuple[Array, ...]  # empty without a peak
    static_bending_safety: tuple[Array, ...]
    workings: Any  # its stresses, curves and factors, which nothing outside `rating` reads
    flank_factor: Array  # all the load factors on a flank, multiplied, by load case
    bounds: dict[str, Bound] = field(default_factory=dict)


class Line(NamedTuple):
    """A line of the sheet: its label, the standard's symbol in ASCII, and its figure's key."""

    label: str
    symbol: str
    key: str
    decimals: int | None = None  # None: five digits
    scale: float = 1  # from the record's unit to the label's


@dataclass(frozen=True)
class Method:
    """A way to rate a mesh. `by_material` chooses between two of them, gear by gear."""

    title: str
    # With its last argument true, the safeties are ones that no higher force can exceed.
    rate: Callable[[SizedMesh, MeshDuty, bool], MeshRating]
    # Each formula's range as a warning, and the designs that are outside it.
    ranges: Callable[[SizedMesh, MeshRating], dict[str, Array]]
    # One design's own factors in one load case. "rated_to" names each gear's standard, "notes"
    # are sentences for the sheet, and "given" names any figure that follows from a given factor.
    figures: Callable[[SizedMesh, MeshRating, int], Figures]
    lines: Mapping[str, tuple[Line, ...]]  # the sheet's tables of those figures, by caption
    keys: tuple[str, ...] = ()  # the given factors, and the options of `Build`, that it reads
    tolerances: Callable[[SizedMesh], Figures] = lambda mesh: {}  # of both gears, plastic or not
    limits: str = ""  # what the names of its own limits begin with, in `Material`
    # Why it cannot rate a material, or None if it can.
    refusal: Callable[[Material], str | None] = lambda material: None

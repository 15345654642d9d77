"""What a rating method takes and gives. Nothing outside a method knows its formulas."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from problems.arrays import Array, Batch
from problems.gears.build import Oil
from problems.gears.mesh import SizedMesh

Figures = dict[str, Any]  # plain numbers and lists, in the unit that ends each key


@dataclass(frozen=True)
class MeshLoad(Batch):
    """With several load cases, arrays have a row for each."""

    force: Array  # F_t at the reference circle, for one planet with an equal share, without K_A
    speed: Array  # v at the reference circle, relative to the carrier


@dataclass(frozen=True)
class MeshDuty(Batch):
    """What one mesh must bear, in SI units. Tuples hold a value for each gear."""

    load: MeshLoad
    peak: MeshLoad | None
    cycles: tuple[Array, ...]  # of one flank, by load case
    bends_both_ways: tuple[bool, ...]
    application_factor: float  # K_A, which a peak does not take
    ring_rim_modules: float
    oil: Oil


@dataclass(frozen=True)
class MeshRating(Batch):
    """A safety for each gear, over all load cases."""

    duty: MeshDuty
    contact_safety: tuple[Array, ...]
    bending_safety: tuple[Array, ...]
    static_contact_safety: tuple[Array, ...]  # empty without a peak
    static_bending_safety: tuple[Array, ...]
    workings: Any  # the method's own stresses and factors, which only it reads


class Line(NamedTuple):
    """A line of the sheet: its label, the standard's symbol in ASCII, and its figure's key."""

    label: str
    symbol: str
    key: str
    decimals: int | None = None  # None: five digits
    scale: float = 1  # from the record's unit to the label's


@dataclass(frozen=True)
class Method:
    """A way to rate a mesh."""

    title: str
    # With its last argument true, the safeties are ones that no higher force can exceed.
    rate: Callable[[SizedMesh, MeshDuty, bool], MeshRating]
    # Each formula's range as a warning, and the designs that are outside it.
    ranges: Callable[[SizedMesh, MeshRating], dict[str, Array]]
    # One design's factors, stresses and safeties, given the least safeties allowed by column.
    # Its "spectrum" lists every load case, and its "spectrum_row" indexes the most damaging.
    figures: Callable[[SizedMesh, MeshRating, Mapping[str, float]], Figures]
    lines: Mapping[str, tuple[Line, ...]]  # the sheet's tables of those figures, by caption

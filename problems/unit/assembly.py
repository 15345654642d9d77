"""The parts of all stages, placed in the frame of the whole train."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from problems.arrays import Array
from problems.unit.parts import NONE, Oval, Part, Ring, Shape
from problems.unit.roles import LEFT, RIGHT
from problems.unit.stage_unit import StageUnit

_NOTHING = 1e-15  # m³
S = TypeVar("S", bound=Shape)


def placed_parts(units: Sequence[StageUnit]) -> list[Part]:
    """The input's axis is y = 0, and its end z = 0.

    A pair steps the axis aside, and the next one steps it back.
    """
    parts: list[Part] = []
    height, end, sense = NONE, NONE, 1
    for unit in units:
        layout, turn, entry, way_out = unit.layout, 1, NONE, NONE
        if layout.axes:
            links = [unit.site.roles.on(side)[0].link for side in (LEFT, RIGHT)]
            entry, way_out = (layout.axes[link] for link in links)
            turn, sense = sense if links[0] == "pinion" else -sense, -sense
        place = end - layout.ends[LEFT], height - turn * entry, turn
        for part in unit.parts:
            shapes = tuple(_moved(shape, *place) for shape in part.shapes)
            holes = tuple(_moved(hole, *place) for hole in part.holes)
            parts.append(replace(part, shapes=shapes, holes=holes))
        height, end = height + turn * (way_out - entry), end + unit.length
    return parts


def _moved(shape: S, along: Array, height: Array, turn: int) -> S:
    changes = {"span": turn * shape.span} if isinstance(shape, Oval) else {}
    changes |= {"start": shape.start + along, "axis": height + turn * shape.axis}
    return replace(shape, **changes)  # type: ignore[arg-type,type-var]


def assemble(units: Sequence[StageUnit]) -> list[Part]:
    """One design's parts, without empty shapes. A gear cut on its shaft is one with it."""
    parts = {part.name: part for part in placed_parts(units)}
    for gear in list(parts.values()):
        shaft = parts.get(f"{gear.name}_shaft")
        if shaft and "_ring" not in gear.name and gear.kind == "gear" and _empty(shaft.shapes[0]):
            shapes = (*gear.shapes, *shaft.shapes)
            density = (gear.mass + shaft.mass) / sum(shape.volume for shape in shapes)
            stock = gear.stock.called(gear.stock.name, density)
            parts[gear.name] = replace(gear, shapes=shapes, stock=stock)
            del parts[shaft.name]
    return [
        replace(part, shapes=shapes, holes=tuple(h for h in part.holes if not _empty(h)))
        for part in parts.values()
        if (shapes := tuple(shape for shape in part.shapes if not _empty(shape)))
    ]


def _empty(shape: Ring | Oval) -> bool:
    return bool(shape.volume[0] < _NOTHING)

"""The axial section of a batch of gearboxes, as rectangles.

It passes through a planet above the axis, and between two planets below it.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from problems.arrays import Array
from problems.unit.assembly import placed_parts
from problems.unit.parts import Oval, Part, Ring, Shape
from problems.unit.stage_unit import StageUnit

Box = tuple[Array, Array, Array, Array]  # z0, y0, z1, y1; in some designs it may have no size


class Cut(NamedTuple):
    name: str
    kind: str
    mass: Array  # of all such parts
    boxes: list[Box]
    teeth: list[Box]  # from root to tip, to be drawn over the boxes


def _boxes(shape: Shape) -> list[Box]:
    end = shape.start + shape.length
    if isinstance(shape, Oval):
        centres, radii = (shape.axis, shape.axis + shape.span), [d / 2 for d in shape.diameters]
        low = np.minimum(centres[0] - radii[0], centres[1] - radii[1])
        high = np.maximum(centres[0] + radii[0], centres[1] + radii[1])
        wall = shape.wall
        bands = [(low, high)] if wall is None else [(low, low + wall), (high - wall, high)]
    else:
        inner, outer, centre = shape.inner / 2, shape.outer / 2, shape.axis
        if shape.orbit is not None:
            centre = centre + (-shape.orbit if shape.between else shape.orbit)
        bands = [(centre - outer, centre - inner), (centre + inner, centre + outer)]
        if not inner.any():
            bands = [(centre - outer, centre + outer)]
    return [(shape.start, low, end, high) for low, high in bands]


def _without(box: Box, hole: Box) -> list[Box]:
    """A hole is as long as the shape that it is in."""
    (start, low, end, high), middle = box, (hole[0] + hole[2]) / 2
    within = (start < middle) & (middle < end) & (hole[1] < high) & (low < hole[3])
    if not within.any():
        return [box]
    below, above = (np.where(within, np.clip(edge, low, high), high) for edge in hole[1::2])
    return [(start, low, end, below), (start, above, end, high)]


def cut_part(part: Part, unit: StageUnit) -> Cut:
    boxes = [box for shape in part.shapes for box in _boxes(shape)]
    for hole in part.holes:
        boxes = [rest for box in boxes for rest in _without(box, _boxes(hole)[0])]
    teeth = []
    for ring in part.shapes:
        if isinstance(ring, Ring) and ring.gear:
            circles = unit.site.roots[ring.gear], unit.site.tips[ring.gear]
            place = ring.start, ring.length, ring.axis, ring.orbit
            teeth += _boxes(Ring(np.minimum(*circles), np.maximum(*circles), *place))
    return Cut(part.name, part.kind, part.count * part.mass, boxes, teeth)


def section(units: Sequence[StageUnit]) -> list[Cut]:
    return [cut_part(part, units[part.stage]) for part in placed_parts(units)]

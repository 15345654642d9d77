"""Solids as closed triangle meshes, through manifold3d."""

import math

import numpy as np
from manifold3d import CrossSection, Manifold, OpType

from optimizer.outputs.solids.shapes import Shape, Solid, Swept, Teeth, Turned, cylinder
from problems.arrays import Array

# The most that a facet strays from the true surface, in modules.
FACET_TOLERANCE = 0.005


def build(solid: Solid) -> Manifold:
    tolerance = FACET_TOLERANCE * solid.detail
    body, holes = (
        Manifold.batch_boolean([_shape(shape, tolerance) for shape in shapes], OpType.Add)
        for shapes in (solid.bodies, solid.holes)
    )
    body -= holes
    for teeth in solid.teeth:
        body += _teeth(teeth, tolerance)
    # Booleans leave slivers, whose corners would merge in a file's single precision.
    return body.as_original().simplify(tolerance / 50)


def _shape(shape: Shape, tolerance: float) -> Manifold:
    if isinstance(shape, Turned):
        reach = max(polygon[:, 0].max() for polygon in shape.section)
        body = Manifold.revolve(CrossSection(list(shape.section)), _sides(reach, tolerance))
        return body.translate((shape.centre.real, shape.centre.imag, 0))
    return _swept(shape, tolerance)


def _sides(radius: float, tolerance: float) -> int:
    """Of a polygon that stands for a circle: a chord over the angle δ falls short by r·δ²/8."""
    return 4 * max(8, math.ceil(math.pi / 2 / math.sqrt(8 * tolerance / radius)))


def _swept(shape: Swept, tolerance: float) -> Manifold:
    pitch = np.concatenate([edge.corners(tolerance / 2)[:-1] for edge in shape.edges])
    outline = np.outer(shape.pitches, pitch).ravel()
    # A twisted facet of width w strays by w·δ/4 more than the chords of its helices do.
    step = min(
        math.sqrt(2 * tolerance / np.abs(pitch).max()),
        2 * tolerance / np.abs(np.diff(outline)).max(),
    )
    stretches = len(shape.levels) - 1
    layers = stretches * max(1, math.ceil(np.abs(np.diff(shape.turns)).max() / step))

    def twist(points: Array) -> Array:
        turn, level = (
            np.interp(points[:, 2], range(stretches + 1), values)
            for values in (shape.turns, shape.levels)
        )
        across = (points[:, 0] + 1j * points[:, 1]) * np.exp(1j * turn)
        return np.column_stack([across.real, across.imag, level])

    section = CrossSection([np.column_stack([outline.real, outline.imag])])
    return Manifold.extrude(section, stretches, layers - 1).warp_batch(twist)


def _teeth(teeth: Teeth, tolerance: float) -> Manifold:
    """They reach a little into their seat, whose facets fall short of its circle."""
    outline, levels = _swept(teeth.outline, tolerance), teeth.outline.levels
    radius = teeth.seat + (3 if teeth.internal else -3) * tolerance
    drum = _shape(cylinder(radius, levels[0], levels[-1]), tolerance)
    return drum - outline if teeth.internal else outline - drum

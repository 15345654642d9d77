"""Solids as a named STEP assembly, through build123d. Only this module needs the `solid` extra."""

import io
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise, product

import build123d as cad
import numpy as np
from OCP.BRepBuilderAPI import BRepBuilderAPI_MakeEdge, BRepBuilderAPI_MakeFace
from OCP.collections import Array1_double, Array1_int, Array2_gp_Pnt
from OCP.Geom import Geom_BSplineSurface
from OCP.gp import gp_Pnt
from scipy.interpolate import BSpline, make_interp_spline

from optimizer.outputs.solids.shapes import COLOURS, Edge, Shape, Solid, Swept, Teeth, Turned
from problems.arrays import Array

# The most that a spline strays from the true curve, in modules.
SPLINE_TOLERANCE = 1e-4
_DEGREE = 3
_SAME_POINT = 1e-5


def step_bytes(name: str, solids: Sequence[Solid]) -> bytes:
    """Each solid is stored once, however many copies the assembly has."""
    children = []
    for solid in solids:
        body = build(solid)
        for place in solid.places:
            copy = cad.Solid(body.wrapped.Moved(_location(place.centre, place.turn).wrapped))
            copy.label = solid.name
            copy.color = cad.Color(*(share / 255 for share in COLOURS[solid.kind]))
            children.append(copy)
    stream = io.BytesIO()
    cad.export_step(cad.Compound(label=name, children=children), stream)
    return stream.getvalue()


def build(solid: Solid) -> cad.Solid:
    tolerance = SPLINE_TOLERANCE * solid.detail
    body, *others = (_shape(shape, tolerance) for shape in solid.bodies)
    if others:
        body = body.fuse(*others)
    if solid.holes:
        body = body.cut(*(_shape(shape, tolerance) for shape in solid.holes))
    (whole,) = body.solids()
    faces = list(whole.faces())
    for teeth in solid.teeth:
        faces = _with_teeth(faces, teeth, tolerance)
    return cad.Solid(cad.Shell(faces)) if solid.teeth else whole


def _with_teeth(faces: list[cad.Face], teeth: Teeth, tolerance: float) -> list[cad.Face]:
    """The flanks take the place of their seat, and their outlines that of its two circles.

    A boolean would give the same solid, and take ten times as long.
    """
    flanks, outlines = _sides(teeth.outline, tolerance)
    ends = teeth.outline.levels[0], teeth.outline.levels[-1]

    def outline_for(edges: Sequence[cad.Edge]) -> cad.Wire | None:
        for edge, (level, outline) in product(edges, zip(ends, outlines, strict=True)):
            point = edge.position_at(0.5)
            if abs(np.hypot(point.X, point.Y) - teeth.seat) + abs(point.Z - level) < _SAME_POINT:
                return outline
        return None

    kept = []
    for face in faces:
        if face.geom_type == cad.GeomType.PLANE:
            wires = [face.outer_wire(), *face.inner_wires()]
            outer, *inner = (outline_for(wire.edges()[:1]) or wire for wire in wires)
            kept.append(cad.Face(outer, inner))
        elif face.geom_type != cad.GeomType.CYLINDER or not outline_for(face.edges()):
            kept.append(face)
    return kept + flanks


def _location(centre: complex, turn: float) -> cad.Location:
    return cad.Location((centre.real, centre.imag, 0), float(np.degrees(turn)))


def _shape(shape: Shape, tolerance: float) -> cad.Solid:
    if isinstance(shape, Turned):
        outer, *cavities = (
            cad.Wire.make_polygon(
                [(shape.centre.real + radius, shape.centre.imag, z) for radius, z in polygon]
            )
            for polygon in shape.section
        )
        axis = cad.Axis((shape.centre.real, shape.centre.imag, 0), (0, 0, 1))
        return cad.Solid.revolve(cad.Face(outer, cavities), 360, axis)
    sides, outlines = _sides(shape, tolerance)
    return cad.Solid(cad.Shell([*sides, *map(cad.Face, outlines)]))


def _sides(shape: Swept, tolerance: float) -> tuple[list[cad.Face], list[cad.Wire]]:
    """The faces that the edges sweep, and the outline at each end."""
    if len(set(shape.turns)) == 1:
        rise = (0, 0, shape.levels[-1] - shape.levels[0])
        edges = [_flat_edge(edge, shape, tolerance) for edge in shape.edges]
        faces = [cad.Face.extrude(edge, rise) for edge in edges]
        ends = [edges, [edge.transformed(offset=rise) for edge in edges]]
    else:
        splines = [_spline(edge.at, tolerance / 2) for edge in shape.edges]
        reach = max(np.abs(spline.c).max() for spline in splines)
        stretches = [
            [_helicoid(spline, levels, turns, tolerance / 2 / reach) for spline in splines]
            for levels, turns in zip(pairwise(shape.levels), pairwise(shape.turns), strict=True)
        ]
        faces = [
            cad.Face(BRepBuilderAPI_MakeFace(surface, _SAME_POINT).Face())
            for surfaces in stretches
            for surface in surfaces
        ]
        ends = [
            [_boundary(surface, 0.0) for surface in stretches[0]],
            [_boundary(surface, 1.0) for surface in stretches[-1]],
        ]
    turns = np.angle(shape.pitches, deg=True).tolist()
    faces, *ends = (
        [piece.transformed((0, 0, turn)) for turn in turns for piece in pieces]
        for pieces in (faces, *ends)
    )
    return faces, [cad.Wire(edges) for edges in ends]


def _boundary(surface: Geom_BSplineSurface, along: float) -> cad.Edge:
    return cad.Edge(BRepBuilderAPI_MakeEdge(surface.VIso(along)).Edge())


def _flat_edge(edge: Edge, shape: Swept, tolerance: float) -> cad.Edge:
    level, turn = shape.levels[0], shape.turns[0]
    if edge.form == "curve":
        spline = _spline(edge.at, tolerance)
        return _boundary(_helicoid(spline, (level, level + 1), (turn, turn), tolerance), 0.0)
    points = edge.at(np.linspace(0, 1, 3)) * np.exp(1j * turn)
    first, middle, last = ((point.real, point.imag, level) for point in points)
    if edge.form == "arc":
        return cad.Edge.make_three_point_arc(first, middle, last)
    return cad.Edge.make_line(first, last)


def _helicoid(
    across: BSpline, levels: tuple[float, float], turns: tuple[float, float], angle_error: float
) -> Geom_BSplineSurface:
    """A helicoid is the product c(u)·exp(iθ(v)), so its poles are the products of theirs."""
    along = _spline(lambda t: np.exp(1j * np.interp(t, (0, 1), turns)), angle_error)
    heights = np.interp(np.convolve(along.t[1:-1], np.ones(_DEGREE), "valid"), (0, _DEGREE), levels)
    poles = Array2_gp_Pnt(1, len(across.c), 1, len(along.c))
    for (row, column), point in np.ndenumerate(np.outer(across.c, along.c)):
        poles.SetValue(row + 1, column + 1, gp_Pnt(point.real, point.imag, heights[column]))
    (u_knots, u_counts), (v_knots, v_counts) = _knots(across), _knots(along)
    return Geom_BSplineSurface(poles, u_knots, v_knots, u_counts, v_counts, _DEGREE, _DEGREE)


def _spline(at: Callable[[Array], Array], tolerance: float) -> BSpline:
    """The cubic through the fewest evenly spaced points that stays within the tolerance."""
    count = _DEGREE
    while True:
        steps, trials = np.linspace(0, 1, count + 1), np.linspace(0, 1, 4 * count + 1)
        spline = make_interp_spline(steps, at(steps), _DEGREE)
        if np.abs(spline(trials) - at(trials)).max() < tolerance:
            return spline
        count += 1 + count // 8


def _knots(spline: BSpline) -> Iterator[Array1_double | Array1_int]:
    """The distinct knots, then how often each stands."""
    distinct = np.unique(spline.t, return_counts=True)
    for kind, values in zip((Array1_double, Array1_int), distinct, strict=True):
        array = kind(1, len(values))
        for index, value in enumerate(values.tolist(), 1):
            array.SetValue(index, value)
        yield array

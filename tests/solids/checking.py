"""What is wrong with an assembly: parts that overlap, and parts that nothing holds."""

from itertools import combinations

import numpy as np
from scipy.sparse.csgraph import connected_components

from optimizer.outputs.solids.meshes import FACET_TOLERANCE
from tests.solids.designs import manifold


def placed(meshes):
    """Each copy of each solid, with its mesh where it is assembled."""
    return [
        (mesh.solid, manifold(mesh.at(place), mesh.triangles))
        for mesh in meshes
        for place in mesh.places
    ]


def neighbours(bodies, reach):
    boxes = [np.reshape(body.bounding_box(), (2, 3)) for _, body in bodies]
    for i, j in combinations(range(len(bodies)), 2):
        if min((boxes[i][1] - boxes[j][0]).min(), (boxes[j][1] - boxes[i][0]).min()) > -reach:
            yield i, j


def overlaps(meshes):
    """Pairs of names whose common volume is thicker than the facets of a fit can explain."""
    bodies, found = placed(meshes), {}
    for i, j in neighbours(bodies, -1e-6):
        (first, a), (second, b) = bodies[i], bodies[j]
        common = a ^ b
        facet = FACET_TOLERANCE * max(first.detail, second.detail)
        if common.volume() > max(facet * common.surface_area() / 2, 1e-6):
            found[first.name, second.name] = round(common.volume(), 4)
    return found


def loose_parts(meshes):
    """Those that no chain of contacts joins to the housing. Teeth and seals hold nothing."""
    bodies = placed(mesh for mesh in meshes if mesh.solid.kind != "seal")
    touch = np.eye(len(bodies))
    for i, j in neighbours(bodies, 1e-3):
        (first, a), (second, b) = bodies[i], bodies[j]
        facet = FACET_TOLERANCE * max(first.detail, second.detail)
        if not (first.teeth and second.teeth):
            touch[i, j] = a.min_gap(b, facet) < facet
    groups = connected_components(touch, directed=False)[1]
    housing = next(i for i, (solid, _) in enumerate(bodies) if solid.kind == "housing")
    return {
        solid.name for (solid, _), g in zip(bodies, groups, strict=True) if g != groups[housing]
    }

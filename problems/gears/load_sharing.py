"""How evenly planets share their load, whatever the method of rating."""

import numpy as np

from problems.arrays import Array
from problems.gears.mesh import SizedMesh

# K_γ by planet count. Up to 7 these are the values commonly quoted; beyond, they are extended.
_LOAD_SHARING = np.array([1, 1, 1.1, 1.1, 1.25, 1.35, 1.44, 1.47, 1.52, 1.61, 1.66, 1.71, 1.76])
MOST_QUOTED_PLANETS = 7


def load_sharing(mesh: SizedMesh) -> Array:
    """K_γ, the most loaded planet's force over the mean."""
    return mesh.factor("k_gamma", _LOAD_SHARING[np.maximum(*mesh.contacts).astype(int)])


def sharing_ranges(mesh: SizedMesh) -> dict[str, Array]:
    return {
        "K_γ for more than 7 planets is an extrapolation": (
            (np.maximum(*mesh.contacts) > MOST_QUOTED_PLANETS) & ("k_gamma" not in mesh.given)
        ),
    }

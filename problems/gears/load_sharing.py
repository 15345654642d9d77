"""How evenly planets share their load, whatever the method of rating."""

import numpy as np

from problems.arrays import Array
from problems.gears.mesh import SizedMesh

# K_γ by planet count: the values commonly quoted, then AGMA 6123-C16's for each application level,
# as KISSsoft's manual gives them. Levels 2 to 4 need a floating member.
_QUOTED = {
    None: (1, 1.1, 1.1, 1.25, 1.35, 1.44, 1.47),
    1: (1, 1.16, 1.23, 1.32, 1.35, 1.38, 1.47, 1.52),
    2: (1, 1.00, 1.05, 1.25, 1.35, 1.38, 1.47, 1.52, 1.61),
    3: (1, 1.00, 1.00, 1.15, 1.19, 1.23, 1.27, 1.30, 1.33),
    4: (1, 1.00, 1.00, 1.08, 1.12, 1.16, 1.20, 1.23, 1.26),
}
# Our extension of each to 12 planets.
_EXTENDED = {
    None: (1.52, 1.61, 1.66, 1.71, 1.76),
    1: (1.61, 1.66, 1.71, 1.76),
    2: (1.66, 1.71, 1.76),
    3: (1.36, 1.39, 1.42),
    4: (1.29, 1.32, 1.35),
}
_TABLES = {level: np.array([1, *_QUOTED[level], *_EXTENDED[level]]) for level in _QUOTED}


def planet_count(mesh: SizedMesh) -> Array:
    return np.maximum(*mesh.contacts)


def load_sharing(mesh: SizedMesh) -> Array:
    """K_γ, the most loaded planet's force over the mean."""
    table = _TABLES[mesh.build.load_sharing_level]
    return mesh.factor("k_gamma", table[planet_count(mesh).astype(int)])


def sharing_ranges(mesh: SizedMesh, floating: bool) -> dict[str, Array]:
    """`floating` says whether the vibration model has a floating sun or ring."""
    if "k_gamma" in mesh.given:
        return {}
    level, planets = mesh.build.load_sharing_level, planet_count(mesh)
    most = len(_QUOTED[level])
    return {
        f"K_γ for more than {most} planets is an extrapolation": planets > most,
        f"K_γ of load_sharing_level {level} assumes a floating member, and the vibration model "
        "has none. Write bearing_n_per_m = { sun = 0 } under [dynamics], or take level 1": (
            (planets > 1) & ((level or 1) > 1 and not floating)
        ),
    }


def sharing_note(mesh: SizedMesh) -> list[str]:
    """What one design's K_γ assumes, in ASCII."""
    level = mesh.build.load_sharing_level
    if "k_gamma" in mesh.given or planet_count(mesh)[0] < 2:
        return []
    if level is None:
        return [
            "K_gamma is the commonly quoted value, which assumes that a sun or ring floats. The "
            "vibration model floats one only if [dynamics] says so. load_sharing_level = 1 gives "
            "AGMA 6123's value for a set in which none does."
        ]
    member = "no floating member" if level == 1 else "a floating sun or ring"
    return [f"K_gamma is that of AGMA 6123's level {level}, which assumes {member}."]

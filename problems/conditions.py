"""What a gearbox must do and how it is modelled: the same for a search and for one rating.

Everything is in SI units, except the bounds in `Limits`, which are in their column's unit.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from problems.duty import Duty
from problems.gears.build import Oil

SCOPES = ("gears", "gearbox")
LUBRICATIONS = ("grease", "bath", "jet", "dry")


@dataclass(frozen=True)
class Model:
    """Assumptions about the parts that are not designed here, and about losses."""

    carrier_factor: float = 3.0  # n_H, at least 0
    ring_rim_modules: float = 3.5  # ISO 6336-3 covers rims from 1.75 modules up
    basic_loss: float | None = None  # a fixed ψ per set, replacing all computed losses
    friction: float | None = None  # a fixed μ in every mesh
    bearing_friction: float = 0.002  # of a planet's roller bearing, referred to its bore
    oil: Oil = field(default_factory=Oil)
    standard: str = "iso-2006"  # a key of `rating.methods.METHODS`
    scope: str = "gears"  # of SCOPES
    lubrication: str | None = None  # of LUBRICATIONS; None goes by speed and power
    enclosure: str = "closed"  # or "open"
    friction_formula: str = "niemann"  # or "schlenk"


@dataclass(frozen=True)
class Dynamics:
    """What the gearbox is connected to. A shaft left out is rigid, a bearing is estimated."""

    load_inertia: float = 0.0  # on each output
    motor_inertia: float | None = None  # None holds the input
    input_shaft: float | None = None  # N·m/rad, as are the next three
    output_shaft: float | None = None
    coupling_shaft: float | None = None  # each shaft that only joins two sets
    held_support: float | None = None  # the torsional support of each held link
    # N/m by member: "sun", "planet", "ring", "carrier", "pinion" or "wheel".
    bearings: Mapping[str, float] = field(default_factory=dict)
    mesh_harmonics: int = 3
    speed_range: tuple[float, float] | None = None  # of the input, for the Campbell diagram


SELF_BRAKING = ("forbid", "require", "allow")


@dataclass(frozen=True)
class Limits:
    """Bounds on columns of the results, by column name. They add to `columns.DEFAULT_MINIMA`."""

    minimum: Mapping[str, float] = field(default_factory=dict)
    maximum: Mapping[str, float] = field(default_factory=dict)
    self_braking: str = "forbid"
    undercut: str = "forbid"  # or "allow"


@dataclass(frozen=True)
class Conditions:
    duty: Duty
    model: Model = field(default_factory=Model)
    dynamics: Dynamics = field(default_factory=Dynamics)
    limits: Limits = field(default_factory=Limits)

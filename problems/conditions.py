"""What a gearbox must do and how it is modelled: the same for a search and for one rating.

Everything is in SI units, except the bounds in `Limits`, which are in their column's unit.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from problems.arrays import HOUR
from problems.gears import series
from problems.gears.build import Oil


@dataclass(frozen=True)
class LoadCase:
    """One row of a load spectrum. A negative torque loads the other flank."""

    torque: float
    input_speed: float
    time_share: float  # the shares of a spectrum add up to 1
    at_output: bool = False


@dataclass(frozen=True)
class Duty:
    """The nominal load, which sets efficiency and, unless there is a spectrum, fatigue.

    An output torque of a two-output drive is the sum of both outputs' magnitudes.
    """

    input_speed: float
    torque: float
    at_output: bool = False
    ratio: float | None = None  # a magnitude; a search needs it, a rating does not
    ratio_tolerance: float | None = None  # None: that of the standard series
    life: float = 10000 * HOUR
    application_factor: float = 1.0  # K_A
    spectrum: tuple[LoadCase, ...] = ()
    peak_torque: float | None = None
    peak_at_output: bool = False
    reversing: bool = False

    def ratio_range(self) -> tuple[float, float]:
        """The least and greatest ratio magnitude that will do."""
        if self.ratio is None:
            raise ValueError("this duty states no ratio")
        tolerance = self.ratio_tolerance
        if tolerance is None:
            tolerance = series.ratio_tolerance(self.ratio)
        return self.ratio * (1 - tolerance), self.ratio * (1 + tolerance)

    @property
    def reverses(self) -> bool:
        """Whether the torque changes sign, by statement or within the spectrum."""
        torques = [case.torque for case in self.spectrum if case.time_share > 0]
        return self.reversing or min(torques, default=0) < 0 < max(torques, default=0)

    @property
    def has_peak(self) -> bool:
        """Whether static strength is checked: a spectrum's highest torque is a peak too."""
        return self.peak_torque is not None or bool(self.spectrum)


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


@dataclass(frozen=True)
class Conditions:
    duty: Duty
    model: Model = field(default_factory=Model)
    dynamics: Dynamics = field(default_factory=Dynamics)
    limits: Limits = field(default_factory=Limits)

"""What a gearbox must do, in SI units."""

from dataclasses import dataclass

from problems.arrays import HOUR
from problems.gears import series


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
    ambient: float = 25.0  # °C
    running_share: float = 1.0  # of any ten minutes, for heat
    output_radial_load: float = 0.0  # on the output shaft's end
    output_axial_load: float = 0.0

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

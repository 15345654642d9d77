"""What a gearbox must do, in SI units."""

from dataclasses import dataclass
from functools import cached_property

from problems.arrays import HOUR
from problems.gears import series

# A torque against the main direction counts as noise up to this part of the typical torque. A
# reversal so small would cost a root under 3 % by ISO 6336-3, Annex B. The figure is our choice.
NOISE = 0.05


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

    @cached_property
    def main_direction(self) -> float:
        """The sign of the torque under which most of the energy passes."""
        balance = sum(row.torque * abs(row.input_speed) * row.time_share for row in self.spectrum)
        return -1.0 if balance < 0 else 1.0

    @cached_property
    def reversal(self) -> float:
        """The greatest torque of the weaker direction over that of the stronger, from 0 to 1.

        It is 1 for a drive that is stated to reverse. It is 0 within `NOISE` of the mean torque
        weighted by energy, which neither rests nor a rare stall can move.
        """
        if self.reversing:
            return 1.0
        rows = [row for row in self.spectrum if row.time_share > 0]
        weaker, stronger = sorted(
            max([0.0, *(sign * row.torque for row in rows)]) for sign in (1, -1)
        )
        energies = [abs(row.torque * row.input_speed) * row.time_share for row in rows]
        moment = sum(abs(row.torque) * energy for row, energy in zip(rows, energies, strict=True))
        return weaker / stronger if weaker * sum(energies) > NOISE * moment else 0.0

    @property
    def reverses(self) -> bool:
        """Whether the torque changes sign by more than noise, by statement or in the spectrum."""
        return self.reversal > 0

    @property
    def has_peak(self) -> bool:
        """Whether static strength is checked: a spectrum's highest torque is a peak too."""
        return self.peak_torque is not None or bool(self.spectrum)

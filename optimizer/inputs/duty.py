"""The [duty] and [flywheel] tables."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from pydantic import PlainValidator

from optimizer.errors import InputError
from optimizer.inputs.load_spectrum import (
    SPEED_RPM,
    TORQUE_NM,
    Spectrum,
    read_spectrum,
    spectrum_or_path,
)
from optimizer.inputs.reading.report import Report, listed
from optimizer.inputs.reading.schema import Conflict, Flag, Section, number
from problems.arrays import HOUR, RPM
from problems.duty import Duty
from problems.gears import series

LOAD_KEYS = ("input_torque_nm", "output_torque_nm", "power_kw")
PEAK_KEYS = ("peak_torque_nm", "peak_input_torque_nm", "peak_output_torque_nm")
WIDE_TOLERANCE = 0.2
Torque = Annotated[float | None, number(*TORQUE_NM)]


class DutySection(Section):
    ratio: Annotated[float | None, number(1e-6, 1e6)] = None
    ratio_tolerance: Annotated[float | None, number(0, 0.45, fraction=True)] = None
    input_speed_rpm: Annotated[float | None, number(*SPEED_RPM)] = None
    input_torque_nm: Torque = None
    output_torque_nm: Torque = None
    power_kw: Annotated[float | None, number(1e-9, 1e7)] = None
    life_h: Annotated[float, number(1e-3, 1e7)] = 10000.0
    application_factor: Annotated[float, number(1, 10)] = 1.0
    peak_torque_nm: Torque = None
    peak_input_torque_nm: Torque = None
    peak_output_torque_nm: Torque = None
    reversing: Flag = False
    spectrum: Annotated[Spectrum | str | None, PlainValidator(spectrum_or_path)] = None
    ambient_c: Annotated[float, number(-60, 200)] = 25.0
    running_share: Annotated[float, number(1e-3, 1, fraction=True)] = 1.0
    output_radial_load_n: Annotated[float, number(0, 1e9)] = 0.0
    output_axial_load_n: Annotated[float, number(0, 1e9)] = 0.0

    def conflicts(self) -> Iterator[Conflict]:
        loads, peaks = self.stated(*LOAD_KEYS), self.stated(*PEAK_KEYS)
        for keys in (loads, peaks):
            if len(keys) > 1:
                yield "", f"{listed(keys, 'and')} are given together. Keep one."
        if not self.stated("spectrum"):
            if not loads:
                yield "", f"the load is missing. Add one of {listed(LOAD_KEYS)}."
            if not self.stated("input_speed_rpm"):
                yield "input_speed_rpm", "this is required but missing. Add it."

    @property
    def has_peak(self) -> bool:
        return bool(self.stated(*PEAK_KEYS, "spectrum"))

    def completed(self, folder: Path, report: Report) -> "DutySection":
        """The duty with its spectrum read, and the defaults that follow from other keys."""
        values: dict[str, Any] = {}
        if self.ratio and not self.stated("ratio_tolerance"):
            values["ratio_tolerance"] = series.ratio_tolerance(self.ratio)
        if (self.ratio_tolerance or 0) > WIDE_TOLERANCE:
            report.warn(
                "duty.ratio_tolerance",
                f"{self.ratio_tolerance:g} is a fraction, so it allows "
                f"±{100 * (self.ratio_tolerance or 0):g} %.",
            )
        spectrum = self.spectrum
        if isinstance(spectrum, str):
            try:
                spectrum = read_spectrum(spectrum, folder)
            except InputError as error:
                spectrum = None
                for problem in error.problems:
                    report.error("duty.spectrum", problem)
        if spectrum is not None:
            if spectrum.torque_key == "torque_nm":
                shaft = "output" if self.stated("output_torque_nm") else "input"
                spectrum = replace(spectrum, torque_key=f"{shaft}_torque_nm")
            torque, speed, _ = spectrum.main_row
            if not self.stated(*LOAD_KEYS):
                values[spectrum.torque_key] = abs(torque)
            if not self.stated("input_speed_rpm"):
                values["input_speed_rpm"] = abs(speed)
        if self.spectrum is not None:
            values["spectrum"] = spectrum
        duty = self.model_copy(update=values)
        for key, message in duty._load_conflicts():
            report.error(f"duty.{key}", message)
        return duty

    def plain(self) -> dict[str, Any]:
        values = super().plain()
        if isinstance(self.spectrum, Spectrum):
            values["spectrum"] = self.spectrum.inline
        return values

    def duty(self) -> Duty:
        """The completed duty in SI units."""
        assert self.input_speed_rpm and self._torque
        return Duty(
            input_speed=self.input_speed_rpm * RPM,
            torque=self._torque,
            at_output=self.output_torque_nm is not None,
            ratio=self.ratio,
            ratio_tolerance=self.ratio_tolerance,
            life=self.life_h * HOUR,
            application_factor=self.application_factor,
            spectrum=self.spectrum.cases if isinstance(self.spectrum, Spectrum) else (),
            peak_torque=self._peak,
            peak_at_output=self._peak_at_output,
            reversing=self.reversing,
            ambient=self.ambient_c,
            running_share=self.running_share,
            output_radial_load=self.output_radial_load_n,
            output_axial_load=self.output_axial_load_n,
        )

    @property
    def _torque(self) -> float | None:
        if self.power_kw and self.input_speed_rpm:
            return 1000 * self.power_kw / (self.input_speed_rpm * RPM)
        return self.input_torque_nm or self.output_torque_nm

    @property
    def _peak(self) -> float | None:
        return self.peak_torque_nm or self.peak_input_torque_nm or self.peak_output_torque_nm

    @property
    def _peak_at_output(self) -> bool:
        return bool(self.peak_output_torque_nm or (self.peak_torque_nm and self.output_torque_nm))

    def _load_conflicts(self) -> Iterator[Conflict]:
        torque, peak = self._torque, self._peak
        if torque is None or len(self.stated(*LOAD_KEYS)) > 1:
            return
        if not TORQUE_NM[0] <= torque <= TORQUE_NM[1]:
            yield (
                "power_kw",
                f"at this speed the torque is {torque:.3g} N·m, outside {TORQUE_NM[0]:g} to "
                f"{TORQUE_NM[1]:g}. Check the power and the speed.",
            )
        same_shaft = self._peak_at_output == (self.output_torque_nm is not None)
        if peak and same_shaft and peak < torque:
            yield (
                self.stated(*PEAK_KEYS)[0],
                f"{peak:g} is below the nominal torque of {torque:g} N·m. Give the highest "
                "torque, not a factor.",
            )


class FlywheelSection(Section):
    """The inertia that the gears must supply at the input."""

    inertia_kg_m2: Annotated[float | None, number(1e-12, 1e9)] = None
    energy_swing_j: Annotated[float | None, number(1e-9, 1e10)] = None
    speed_fluctuation: Annotated[float | None, number(1e-5, 0.5, fraction=True)] = None

    def conflicts(self) -> Iterator[Conflict]:
        stated = self.stated("inertia_kg_m2", "energy_swing_j", "speed_fluctuation")
        if stated not in (["inertia_kg_m2"], ["energy_swing_j", "speed_fluctuation"]):
            yield "", "give either inertia_kg_m2, or energy_swing_j with speed_fluctuation."

    def inertia(self, speed_rpm: float | None) -> float | None:
        """J = ΔE/(δ·ω²) unless it is stated; None if a value that it needs is faulty."""
        if self.energy_swing_j and self.speed_fluctuation and speed_rpm:
            return self.energy_swing_j / (self.speed_fluctuation * (speed_rpm * RPM) ** 2)
        return self.inertia_kg_m2

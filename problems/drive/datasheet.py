"""A motor's model from the constants of its datasheet."""

import math
from dataclasses import dataclass

import numpy as np

# By what the current means: K_t·Kv in SI units, and the winding's loss over I²·R between two leads.
# "peak" and "rms" are a field-oriented drive's phase current, with Kv per peak volt between leads.
CURRENTS = {"dc": (1.0, 1.0), "peak": (math.sqrt(3) / 2, 0.75), "rms": (math.sqrt(1.5), 1.5)}
_COPPER = 0.00393  # the rise of resistance with each kelvin, recalled
_COLD = 25.0  # °C, at which datasheets state the resistance
_POWER_CORNERS = 40

Corners = tuple[tuple[float, ...], tuple[float, ...]]  # speeds and torques


@dataclass(frozen=True)
class Winding:
    """In SI units. The resistance is between two leads, and `current` is a key of CURRENTS."""

    torque_constant: float
    speed_constant: float
    resistance: float
    current: str

    @property
    def motor_constant(self) -> float:
        """K_m = T/√loss in N·m/√W, which is the same whatever the current means."""
        return self.torque_constant / math.sqrt(CURRENTS[self.current][1] * self.resistance)

    def voltage_line(self, voltage: float, idle_current: float) -> tuple[float, float]:
        """The free speed and the stall torque: the ends of T = K_t·((V − ω/Kv)/R − I_0).

        That is for direct current, and leaves out inductance, so it is optimistic at speed.
        """
        stall_current = voltage / (self.resistance * CURRENTS[self.current][0])
        free_speed = self.speed_constant * voltage * (1 - idle_current / stall_current)
        return free_speed, self.torque_constant * (stall_current - idle_current)


def continuous_torque(
    motor_constant: float, thermal_resistance: float, hottest: float, ambient: float
) -> float:
    """T = K_m,hot·√(ΔT/R_th), with temperatures in °C. Iron loss is left out, so it is optimistic
    at speed: by 20 % for maxon's EC 90 flat at its rated speed."""
    hot = motor_constant / math.sqrt(1 + _COPPER * (hottest - _COLD))
    return hot * math.sqrt((hottest - ambient) / thermal_resistance)


def power_line(power: float, torque: float, top_speed: float) -> Corners:
    """T = min(T_peak, P/ω) up to a top speed, as for a motor whose field is weakened."""
    speeds = np.geomspace(min(power / torque, top_speed), top_speed, _POWER_CORNERS)
    return (0.0, *speeds.tolist()), (torque, *np.minimum(power / speeds, torque).tolist())


def lowest_envelope(lines: list[Corners], peak: float, top_speed: float) -> Corners:
    """The least of some envelopes and a peak torque, which may be infinite, up to a top speed."""
    top = min(top_speed, *(speeds[-1] for speeds, _ in lines))
    if math.isfinite(peak):
        lines = [*lines, ((0.0, top), (peak, peak))]
    speeds = np.unique(np.minimum([0, *(speed for line in lines for speed in line[0])], top))
    torques = [np.interp(speeds, *line) for line in lines]
    crossings = []
    for index, first in enumerate(torques):
        for gap in (first - second for second in torques[:index]):
            at = np.flatnonzero(gap[:-1] * gap[1:] < 0)
            crossings += list(speeds[at] + np.diff(speeds)[at] * gap[at] / (gap[at] - gap[at + 1]))
    speeds = np.union1d(speeds, crossings)
    least = np.min([np.interp(speeds, *line) for line in lines], axis=0)
    return tuple(speeds.tolist()), tuple(least.tolist())

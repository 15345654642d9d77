"""The input speeds at which an excitation meets a natural frequency."""

from collections.abc import Sequence
from dataclasses import dataclass

from problems.dynamics.excitation import Excitation
from problems.dynamics.modal import Mode


@dataclass(frozen=True)
class Crossing:
    speed: float  # of the input, in rad/s
    source: Excitation
    mode: int  # an index into the modes


def crossings(
    modes: Sequence[Mode], sources: Sequence[Excitation], speeds: tuple[float, float]
) -> list[Crossing]:
    """Every crossing between two input speeds, slowest first."""
    found = [
        Crossing(mode.frequency / float(source.order[0]), source, index)
        for source in sources
        for index, mode in enumerate(modes)
        if mode.frequency and source.order[0]
    ]
    within = (crossing for crossing in found if speeds[0] <= crossing.speed <= speeds[1])
    return sorted(within, key=lambda crossing: crossing.speed)

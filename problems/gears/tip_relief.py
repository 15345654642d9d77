"""Whether a tooth's tip runs into the mating gear, and the least chamfer that clears it.

The tip is followed through the whole mesh with the flanks in contact, as they are under load, so
backlash hides nothing. Lengths are in normal modules.
"""

from dataclasses import dataclass, replace

import numpy as np

from problems.gears.outline import Tooth

# An overlap this small is the error of the calculation.
TOUCHING = 1e-5
LARGEST_CHAMFER = 0.5
_CHAMFER_STEP = 0.002


@dataclass(frozen=True)
class Pairing:
    centre_distance: float
    play: float  # the backlash as a share of a pitch


def overlap(tooth: Tooth, mate: Tooth, pairing: Pairing) -> float:
    """How deep a tip gets into the mate's teeth, along the mate's circles."""
    lower = tooth.flank_end - tooth.flank.side * min(0.3, tooth.flank_height)
    radius = np.concatenate(
        [np.linspace(lower, tooth.flank_end, 3), np.linspace(tooth.flank_end, tooth.tip, 5)[1:]]
    )[:, None]
    # The mate's axis lies on the x axis: behind the tooth's own if the mate is the ring around it.
    axis = mate.flank.side * pairing.centre_distance
    cos = (radius**2 + axis**2 - mate.tip**2) / (2 * radius * axis)
    direction = np.arccos(np.clip(cos, -1, 1)) * np.linspace(-1, 1, 401)
    turn = direction - tooth.half_angle(radius)
    internal = tooth.flank.side * mate.flank.side < 0
    point = (radius * np.exp(1j * direction) - axis) * (1 if internal else -1)
    pitch = 2 * np.pi / mate.flank.teeth
    mate_turn = turn * tooth.flank.teeth / mate.flank.teeth * (1 if internal else -1)
    from_tooth = np.abs((np.angle(point) - mate_turn) % pitch - pitch / 2)
    reach = np.abs(point)
    depth = (mate.half_angle(reach) + pairing.play * pitch / 2 - from_tooth) * reach
    return float(np.where(cos < 1, depth, 0).max())


def relieved(tooth: Tooth, mate: Tooth, pairing: Pairing) -> Tooth | None:
    """The tooth with its chamfer enlarged just enough to clear the mate, or None if none does."""

    def enlarged(steps: int) -> Tooth:
        return replace(tooth, chamfer=tooth.chamfer + steps * _CHAMFER_STEP)

    def clears(steps: int) -> bool:
        return overlap(enlarged(steps), mate, pairing) <= TOUCHING

    if clears(0):
        return tooth
    low, high = 0, round(min(LARGEST_CHAMFER, tooth.flank_height / 2) / _CHAMFER_STEP)
    if not clears(high):
        return None
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if clears(middle) else (middle, high)
    return enlarged(high)

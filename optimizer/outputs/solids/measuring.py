"""The sizes by which a workshop checks tooth thickness, after ISO 21771.

Lengths are in normal modules. A ring has a negative tooth count, as everywhere.
"""

import math
from dataclasses import dataclass

import numpy as np

from problems.gears.geometry import inverse_involute, involute


@dataclass(frozen=True)
class Flanks:
    """The involutes of one gear, before any thinning."""

    teeth: int
    shift: float
    normal_angle: float
    helix: float

    @property
    def transverse_angle(self) -> float:
        return math.atan(math.tan(self.normal_angle) / math.cos(self.helix))

    @property
    def base_helix(self) -> float:
        return math.asin(math.sin(self.helix) * math.cos(self.normal_angle))

    @property
    def base(self) -> float:
        """d_b, positive."""
        return abs(self.teeth) * math.cos(self.transverse_angle) / math.cos(self.helix)

    def span(self, count: int, thinning: float) -> float:
        """W_k = cos α_n·((k − ½)·π + z·inv α_t + 2·x·tan α_n − Δs_n), over k external teeth."""
        arc = (count - 0.5) * math.pi + self.teeth * float(
            involute(np.array(self.transverse_angle))
        )
        arc += 2 * self.shift * math.tan(self.normal_angle) - thinning
        return arc * math.cos(self.normal_angle)

    def span_contact(self, span: float) -> float:
        """The diameter at which the anvils touch: √(d_b² + (W_k·cos β_b)²)."""
        return math.hypot(self.base, span * math.cos(self.base_helix))

    def ball_circle(self, ball: float, thinning: float) -> float:
        """d_K = d_b/cos α_K, through the centres of balls that rest in the spaces.

        inv α_K = inv α_t + (D/cos α_n − π/2 + 2·x·tan α_n − Δs_n)/z. If that is not positive the
        ball cannot rest on the involutes, and d_b is returned.
        """
        arc = ball / math.cos(self.normal_angle) - math.pi / 2
        arc += 2 * self.shift * math.tan(self.normal_angle) - thinning
        value = involute(np.array(self.transverse_angle)) + arc / self.teeth
        return self.base / math.cos(inverse_involute(value)) if value > 0 else self.base

    def ball_contact(self, ball: float, circle: float) -> float:
        """The diameter at which a ball on that circle touches the flanks."""
        roll = math.sqrt(circle**2 - self.base**2)
        roll -= math.copysign(ball, self.teeth) * math.cos(self.base_helix)
        return math.hypot(self.base, max(roll, 0))

    def over_balls(self, ball: float, thinning: float) -> float:
        """M_dK = d_K ± D: over two balls, or in a ring between them. Pins do for spur gears.

        With an odd count no two spaces are opposite, and d_K is multiplied by cos(π/2z).
        """
        across = math.cos(math.pi / 2 / self.teeth) if self.teeth % 2 else 1
        return self.ball_circle(ball, thinning) * across + math.copysign(ball, self.teeth)


def teeth_to_span(
    flanks: Flanks, thinning: float, usable: tuple[float, float], width: float
) -> int | None:
    """The count whose anvils touch nearest the middle of the `usable` diameters of the involute.

    None for a ring, or if no span touches the involutes within the face `width`.
    """
    misses = {}
    for count in range(2, flanks.teeth // 2 + 1):
        span = flanks.span(count, thinning)
        contact = flanks.span_contact(span)
        # The anvils need a module of the face besides the slant of the span.
        if usable[0] < contact < usable[1] and span * math.sin(flanks.base_helix) + 1 < width:
            misses[count] = abs(contact - sum(usable) / 2)
    return min(misses, key=misses.__getitem__, default=None)


def ball_to_use(
    flanks: Flanks,
    thinning: float,
    usable: tuple[float, float],
    root_and_tip: tuple[float, float],
    balls: list[float],
) -> float | None:
    """Of `balls` that clear the root and stand above the tips, the one nearest to mid-flank."""
    side, (root, tip), misses = math.copysign(1, flanks.teeth), root_and_tip, {}
    for ball in balls:
        circle = flanks.ball_circle(ball, thinning)
        contact = flanks.ball_contact(ball, circle)
        clear = side * (circle - root) > ball and side * (tip - circle) < ball
        if circle > flanks.base and clear and usable[0] < contact < usable[1]:
            misses[ball] = abs(contact - sum(usable) / 2)
    return min(misses, key=misses.__getitem__, default=None)

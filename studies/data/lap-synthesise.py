"""Write the SYNTHETIC lap beside this file. No car was measured.

A point mass of 280 kg with four hub motors drives a made-up track as fast as grip and 80 kW allow.
The log is that of one rear wheel, with seeded noise and an uneven clock.
"""

from pathlib import Path

import numpy as np

MASS, RADIUS, POWER, DRAG = 280.0, 0.2, 80e3, 0.9  # kg, m, W and N/(m/s)²
GRIP, BRAKING = 13.0, 14.0  # m/s²
# Each piece of the track: its length, and the speed that its curve allows.
TRACK = [(75, 30), (30, 11), (45, 30), (50, 15), (25, 8), (90, 30), (40, 17), (35, 10), (60, 30)]
TRACK += [(45, 13), (20, 7), (55, 22), (30, 12)]
STEP = 0.25  # m

speed = np.concatenate([np.full(int(length / STEP), float(limit)) for length, limit in TRACK])
speed[0] = speed[-1]
for at in range(1, len(speed)):
    push = min(GRIP, POWER / (MASS * speed[at - 1])) - DRAG * speed[at - 1] ** 2 / MASS
    speed[at] = min(speed[at], np.sqrt(speed[at - 1] ** 2 + 2 * push * STEP))
for at in range(len(speed) - 2, -1, -1):
    speed[at] = min(speed[at], np.sqrt(speed[at + 1] ** 2 + 2 * BRAKING * STEP))
time = np.cumsum(STEP / speed)
force = MASS * np.gradient(speed, time) + DRAG * speed**2
# The wheel gives 30 % of the drive. Its motor does 8 % of the braking.
torque = force * RADIUS * np.where(force > 0, 0.30, 0.08)

random = np.random.default_rng(7)
clock = np.cumsum(random.uniform(0.08, 0.12, 1000))
clock = clock[clock < time[-1]]
columns = (
    (clock - clock[0]) * 1000,
    np.interp(clock, time, speed) * 3.6,
    np.interp(clock, time, speed) / RADIUS + random.normal(0, 0.1, len(clock)),
    np.interp(clock, time, torque) + random.normal(0, 1.0, len(clock)),
)
lines = [
    "Synthetic data (not measured): one lap of a Formula Student car at a rear wheel",
    "Time,Car speed,Wheel speed,Wheel torque",
    "ms,km/h,rad/s,Nm",
    *("{:.0f},{:.1f},{:.1f},{:.1f}".format(*row) for row in zip(*columns, strict=True)),
]
Path(__file__).with_name("lap-synthetic.csv").write_text("\n".join(lines) + "\n", "utf-8")

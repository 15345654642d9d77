"""Write the SYNTHETIC spectra beside this file. No gearbox was measured.

They are peaks at the frequencies of designs/wheel-reducer.toml at 1500 rpm, over seeded noise.
"""

from pathlib import Path

import numpy as np

MESH_HZ = 25 * 24 * 90 / (24 + 90)
# The peaks of a sound unit that has been run in: Hz, and m/s².
SOUND = {25 / 4.75: 0.05, 25: 0.8, 50: 0.22, 75: 0.09, MESH_HZ: 1.5, 2 * MESH_HZ: 0.7}
SOUND[3 * MESH_HZ] = 0.35
FREQUENCY = np.arange(1.0, 1601)
NOISE = 0.01 * np.random.default_rng(5).uniform(0.6, 1.4, len(FREQUENCY))


def spectrum(scale: float, mesh_scale: float = 1.0) -> np.ndarray:
    amplitude = NOISE.copy()
    for place, height in SOUND.items():
        width = max(0.7, 0.002 * place)
        height *= mesh_scale if place >= MESH_HZ else 1
        amplitude += height * np.exp(-0.5 * ((FREQUENCY - place) / width) ** 2)
    return scale * amplitude


def write(name: str, about: str, spectra: dict[int, np.ndarray]) -> None:
    lines = [
        f"Synthetic data (not measured): {about}",
        "time_min,frequency_hz,acceleration_m_per_s2",
    ]
    for time, amplitude in spectra.items():
        lines += [f"{time},{f:g},{a:.4f}" for f, a in zip(FREQUENCY, amplitude, strict=True)]
    Path(__file__).with_name(f"run-in-{name}.csv").write_text("\n".join(lines) + "\n", "utf-8")


write("reference", "a sound unit after its run-in", {60: spectrum(1)})
write(
    "good",
    "a unit that settles",
    {0: spectrum(1.25, 1.2), 30: spectrum(1.12, 1.08), 60: spectrum(1.05, 1.03)},
)
write(
    "faulty",
    "a unit with a bad mesh",
    {0: spectrum(1.08, 1.6), 60: spectrum(1.07, 1.65), 120: spectrum(1.07, 1.68)},
)

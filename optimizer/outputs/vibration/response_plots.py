"""The plots of `response`: over time, over speed, and over random samples."""

import numpy as np
from matplotlib.axes import Axes

from optimizer.inputs.vibration.case import Case
from optimizer.outputs.plots.figures import COLOURS, INK, figure_bytes, styled
from optimizer.outputs.vibration.folder import Record
from optimizer.outputs.vibration.response_record import mass_names
from optimizer.outputs.vibration.style import ALARM, log_scale, side_legend, titled_figure
from problems.arrays import RPM, Array
from problems.dynamics.response_study import ResponseStudy
from problems.dynamics.scatter import PERCENTILES

_DASHES = ("-", "--", ":", "-.")


def _unit(case: Case) -> str:
    return "N" if case.lever else "N·m"


def _by_planet(axes: Axes, across: Array, values: Array, named: bool = True) -> None:
    for index, curve in enumerate(values.T):
        label = f"planet {index + 1}" if named and values.shape[1] <= 12 else None
        colour = COLOURS[index % len(COLOURS)]
        axes.plot(across, curve, _DASHES[index % 4], color=colour, linewidth=1.2, label=label)


def _by_mass(axes: Axes, across: Array, values: Array, study: ResponseStudy) -> None:
    """A colour for each kind of mass. Of many planets, only the first three are named."""
    coordinates = study.solver.model.structure.coordinates
    bodies = list(dict.fromkeys(coordinate.body for coordinate in coordinates))
    for coordinate, name, curve in zip(coordinates, mass_names(study), values.T, strict=True):
        axes.plot(
            across,
            curve,
            _DASHES[min(max(coordinate.planet - 1, 0), 3)],
            color=COLOURS[bodies.index(coordinate.body)],
            linewidth=1.1,
            label=name if coordinate.planet <= 3 else None,
        )


def _finish(panels: list[Axes]) -> None:
    for axes in panels:
        axes.grid(True)
        if axes.get_yscale() == "linear":
            axes.ticklabel_format(axis="y", useOffset=False)
            low, high = axes.get_ylim()
            if high - low < 1e-6 * abs(high):  # or rounding noise would fill the plot
                axes.set_ylim(0.95 * low, 1.05 * high)
        side_legend(axes)


@styled()
def time_plot(name: str, case: Case, study: ResponseStudy) -> bytes:
    loads, angles = study.history
    sun, ring = np.hsplit(loads / (case.lever or 1), 2)
    figure = titled_figure(9, 9, name, f"steady response at {case.speed / RPM:g} rpm")
    panels, times = figure.subplots(4, sharex=True), 1e3 * study.times
    for axes, title, values in zip(panels, ("Sun", "Ring"), (sun, ring), strict=False):
        _by_planet(axes, times, values)
        axes.set_ylabel(f"{title} mesh load ({_unit(case)})")
    panels[2].plot(times, sun.max(axis=1) / sun.mean(axis=1), color=INK)
    panels[2].set_ylabel("Load sharing (max/mean)")
    _by_mass(panels[3], times, 1e3 * angles, study)
    panels[3].set(ylabel="Angle (mrad of the input)", xlabel="Time (ms)", xlim=(0, times[-1]))
    _finish(list(panels))
    return figure_bytes(figure)


@styled()
def speed_plot(name: str, case: Case, study: ResponseStudy) -> bytes:
    response, speeds = study.over_speed, study.speeds / RPM
    shown = np.where(response.valid, 1, np.nan)
    figure = titled_figure(9, 9.5, name, "response over speed")
    panels = figure.subplots(4, sharex=True)
    for extreme in (response.peak, response.least):
        loads = np.hsplit(extreme * shown[:, None] / (case.lever or 1), 2)
        for axes, title, values in zip(panels, ("Sun", "Ring"), loads, strict=False):
            _by_planet(axes, speeds, values, named=not axes.lines)
            axes.set_ylabel(f"{title} mesh, peak and least ({_unit(case)})")
    panels[2].plot(speeds, response.load_sharing * shown, color=INK, label="stated errors")
    if case.tolerance:
        for level, values in zip(PERCENTILES, study.sharing_over_speed.T, strict=True):
            values = np.where(np.isfinite(values), values, np.nan)
            panels[2].plot(speeds, values, linewidth=1, label=f"with random, {level} %")
    panels[2].set_ylabel("Load sharing (max/mean)")
    amplitudes = 1e3 * response.amplitude * shown[:, None]
    moving = amplitudes[amplitudes > 0]
    if len(moving) and moving.max() > 20 * moving.min():
        _by_mass(panels[3], speeds, np.where(amplitudes > 0, amplitudes, np.nan), study)
        log_scale(panels[3], "y")
    else:
        _by_mass(panels[3], speeds, amplitudes, study)
        panels[3].axhline(0, color=INK, linewidth=0.5)
    panels[3].set(ylabel="Amplitude (mrad of the input)", xlabel="Input speed (rpm)")
    panels[3].set_xlim(np.array(case.speed_range) / RPM)
    faults = {
        "undamped resonance": (response.resonant, ALARM),
        "contact lost": (~response.valid & ~response.resonant, "#999999"),
    }
    for axes in panels:
        for label, (chosen, colour) in faults.items():
            for count, (low, high) in enumerate(study.spans(chosen)):
                key = label if axes is panels[2] and not count else None
                axes.axvspan(low / RPM, high / RPM, color=colour, alpha=0.3, label=key)
        if case.speed_range[0] <= case.speed <= case.speed_range[1]:
            key = "running speed" if axes is panels[2] else None
            axes.axvline(case.speed / RPM, color=COLOURS[4], linewidth=1, label=key)
    _finish(list(panels))
    return figure_bytes(figure)


@styled()
def random_plot(record: Record, study: ResponseStudy) -> bytes:
    random, samples = record["random"], study.samples
    figure = titled_figure(
        8, 4.5, record["name"], f"{random['samples']:,} samples of random errors"
    )
    axes = figure.add_subplot(xlabel="Load sharing (max/mean)", ylabel="Samples")
    values = samples.load_sharing[samples.valid]
    if len(values):
        axes.hist(values, 50, range=(values.min() - 1e-6, values.max() + 1e-6), color=COLOURS[5])
    for level, value, dashes in zip(PERCENTILES, random["load_sharing"], _DASHES, strict=True):
        if value is not None:
            axes.axvline(value, color=INK, ls=dashes, linewidth=1, label=f"{level} %: {value:.4f}")
    if lost := random["lost_contact"]:
        axes.set_title(f"{lost:,} samples lose contact and are not drawn", color=ALARM)
    side_legend(axes, "Percentile")
    return figure_bytes(figure)

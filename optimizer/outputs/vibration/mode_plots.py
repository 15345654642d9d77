"""The plots of `modes`, other than the shapes: energy, coupling, Campbell diagram and sweep."""

from collections import defaultdict
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from optimizer.outputs.plots.figures import COLOURS, INK, figure_bytes, styled
from optimizer.outputs.vibration.folder import Record
from optimizer.outputs.vibration.modes_text import family_name, is_staged
from optimizer.outputs.vibration.style import (
    ALARM,
    FAMILY_COLOURS,
    log_scale,
    side_legend,
    titled_figure,
)
from optimizer.outputs.vibration.text import figure as number_text
from problems.arrays import Array

_SOURCE_COLOURS = {"shaft": "#7F7F7F", "planet-pass": COLOURS[6], "mesh": INK, "given": COLOURS[7]}


def _heat_map(axes: Axes, values: Array, rows: list[str], columns: list[str], form: str) -> None:
    """Values from 0 to 1, each written in its cell unless it would read as zero."""
    axes.imshow(values, cmap="Blues", vmin=0, vmax=1, aspect="auto")
    axes.set_xticks(range(len(columns)), columns, rotation=40, ha="right", rotation_mode="anchor")
    axes.set_yticks(range(len(rows)), rows)
    for (row, column), value in np.ndenumerate(values):
        text = format(value, form).removesuffix("%")
        if not np.isnan(value) and float(text):
            colour = "white" if value > 0.55 else INK
            label = axes.text(column, row, text, ha="center", va="center", size=7.5, color=colour)
            label.set_in_layout(False)


@styled()
def energy_plot(record: Record) -> bytes:
    modes = [mode for mode in record["modes"] if mode["frequency_hz"]]
    parts, staged = list(modes[0]["strain_energy"]), is_staged(modes)
    rows = [
        f"{m['mode']}: {number_text(m['frequency_hz'], 4, 1)} Hz, {family_name(m, staged)}"
        for m in modes
    ]
    size = max(3 + 0.42 * len(parts), 7.5), 1.7 + 0.21 * len(modes)
    figure = titled_figure(*size, record["name"], "strain energy (% of each mode)")
    values = np.array([list(mode["strain_energy"].values()) for mode in modes])
    _heat_map(figure.add_subplot(), values, rows, parts, ".0%")
    return figure_bytes(figure)


@styled()
def coupling_plot(record: Record) -> bytes:
    names, values = record["coupling"]["coordinates"], np.array(record["coupling"]["gamma"])
    np.fill_diagonal(values, np.nan)
    size = max(2 + 0.42 * len(names), 7.5), 2.2 + 0.3 * len(names)
    figure = titled_figure(*size, record["name"], "coupling γ, the largest over the planets")
    axes = figure.add_subplot(facecolor="#DDDDDD")
    _heat_map(axes, values, names, names, ".3f")
    return figure_bytes(figure)


@styled()
def campbell_plot(record: Record) -> bytes:
    """Lines that would lie flat along the bottom get a second panel, with its own scale."""
    campbell = record["campbell"]
    sources, fastest = campbell["excitations"], campbell["speed_range_rpm"][1] / 60
    modes = [mode for mode in record["modes"] if mode["frequency_hz"]]
    top = 1.06 * max(modes[0]["frequency_hz"], *(s["order"] * fastest for s in sources))
    top = min(top, 1.5 * modes[-1]["frequency_hz"])
    slow = [source for source in sources if 0 < source["order"] * fastest < top / 8]
    low = 1.06 * fastest * max((source["order"] for source in slow), default=0)
    views = [(sources, top)]
    if modes[0]["frequency_hz"] < 1.5 * low:
        fast = [source for source in sources if source not in slow]
        views = [(fast, top), (slow, max(low, 1.06 * modes[0]["frequency_hz"]))]
    figure = titled_figure(9.5, 2.5 + 3.5 * len(views), record["name"], "Campbell diagram")
    for place, (lines, height) in enumerate(views, 1):
        axes = figure.add_subplot(len(views), 1, place)
        _campbell_panel(axes, campbell, modes, lines, height)
    keys = {a.get_label(): a for axes in figure.axes for a in axes.get_legend_handles_labels()[0]}
    if keys:
        figure.legend(handles=list(keys.values()), loc="outside lower center", ncols=6)
    return figure_bytes(figure)


def _campbell_panel(
    axes: Axes, campbell: Record, modes: list[Record], sources: list[Record], top: float
) -> None:
    speeds, names = np.array(campbell["speed_range_rpm"]), {source["name"] for source in sources}
    axes.set(xlim=speeds, ylim=(0, top))
    axes.set(xlabel="Input speed (rpm)", ylabel="Frequency (Hz)")
    for family, colour in FAMILY_COLOURS.items():
        found = [mode["frequency_hz"] for mode in modes if mode["family"] == family]
        if found and found[0] < top:
            axes.hlines(
                found, speeds[0], speeds[1], colors=colour, linewidth=1, label=f"{family} mode"
            )
    ends = []
    for source in sources:
        colour, line = _SOURCE_COLOURS[source["kind"]], source["order"] * speeds / 60
        dashes = "-" if source["harmonic"] == 1 else "--"
        axes.plot(speeds, line, dashes, color=colour, linewidth=0.9)
        ends.append((float(line[1]), source["name"], colour))
    _label_ends(axes, ends, top)
    running = [s for s in campbell["running_speeds_rpm"] if speeds[0] <= s <= speeds[1]]
    if running:
        axes.vlines(running, 0, top, colors="#F3E3A1", linewidth=5, zorder=0, label="running speed")
    if met := [crossing for crossing in campbell["crossings"] if crossing["excitation"] in names]:
        points = [[crossing[key] for crossing in met] for key in ("speed_rpm", "frequency_hz")]
        axes.plot(*points, "o", color=ALARM, markersize=4.5, fillstyle="none", label="crossing")


def _label_ends(axes: Axes, ends: list[tuple[float, str, str]], top: float) -> None:
    """Name each line at the right edge, moving names apart where lines end close together."""
    ends = sorted(ends)
    step = 1 / max(len(ends), 30)
    heights: list[float] = []
    for value, _, _ in ends:
        heights.append(max(value / top, heights[-1] + step if heights else step / 2))
    for index, ((value, name, colour), height) in enumerate(zip(ends, heights, strict=True)):
        height = min(height, 1 - step * (len(ends) - 1 - index))
        leader = {"arrowstyle": "-", "color": "#BBBBBB", "linewidth": 0.5, "relpos": (0, 0.5)}
        axes.annotate(
            name if value <= top else f"{name} (leaves at the top)",
            (1, min(value / top, 1)),
            (1.04, height),
            xycoords="axes fraction",
            va="center",
            size=7.5 * 30 * step,
            color=colour,
            arrowprops=leader if value <= top else None,
        )


def _is_lone_translation(mode: Record) -> bool:
    return mode["family"] == "translational" and mode["multiplicity"] % 2 == 1


@styled()
def sweep_plot(record: Record) -> bytes:
    sweep = record["sweep"]
    values = [point["value"] for point in sweep["points"]]
    curves: dict[tuple[Any, ...], Array] = defaultdict(lambda: np.full(len(values), np.nan))
    pairs: dict[str, Array] = defaultdict(lambda: np.full(len(values), np.nan))
    for place, point in enumerate(sweep["points"]):
        ranks: dict[tuple[Any, ...], int] = defaultdict(int)
        # From the top down, so that a curve stays one when a rigid-body mode turns elastic.
        for mode in reversed(point.get("modes", ())):
            # Two planets have other translational modes than three, so no line joins them.
            family = mode["family"], mode["stage"] or 0, _is_lone_translation(mode)
            ranks[family] += 1
            curves[*family, ranks[family]][place] = mode["frequency_hz"] or np.nan
        for pair, gamma in point.get("coupling", {}).items():
            pairs[pair][place] = gamma
    figure = titled_figure(9.5, 8, record["name"], "sweep")
    upper, lower = figure.subplots(2, sharex=True, height_ratios=(3, 2))
    style = {"marker": "o" if len(values) < 60 else "", "markersize": 2.5, "linewidth": 1.1}
    for name, colour in FAMILY_COLOURS.items():
        for count, curve in enumerate(curve for key, curve in curves.items() if key[0] == name):
            upper.plot(values, curve, color=colour, label=None if count else name, **style)
    upper.set_ylabel("Natural frequency (Hz)")
    log_scale(upper, "y")
    side_legend(upper)
    # Those that the sweep moves most, and among those that it leaves alone, the strongest.
    changes = {k: (round(np.nanmax(g) - np.nanmin(g), 4), np.nanmax(g)) for k, g in pairs.items()}
    for pair in sorted(pairs, key=changes.__getitem__, reverse=True)[:8]:
        lower.plot(values, pairs[pair], label=pair, **style)
    lower.set(xlabel=sweep["key"], ylabel="Coupling γ", ylim=(0, None))
    side_legend(lower, "The pairs that change most")
    for count, point in enumerate(point for point in sweep["points"] if "problem" in point):
        upper.axvline(
            point["value"], color=ALARM, ls=":", label=None if count else "no valid model"
        )
        side_legend(upper)
    if sweep["logarithmic"]:
        log_scale(lower, "x")
    elif sweep["key"].endswith("planets"):
        lower.xaxis.set_major_locator(MaxNLocator(integer=True))
    for axes in (upper, lower):
        axes.grid(True)
    return figure_bytes(figure)

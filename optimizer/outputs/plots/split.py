"""The closed-form inertia against the input stage's ratio, with its least value marked."""

from collections.abc import Sequence

import numpy as np
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator

from optimizer.outputs.plots.figures import INK, figure_bytes, new_figure, styled
from problems.arrays import Array
from problems.trains.best_split import Split

_POINTS = 600


def shown_ratios(splits: Sequence[Split], count: int) -> Array:
    """Evenly spaced ratios that take in every optimum."""
    optima = [best.u for s in splits for best in (s.best, s.best_buildable) if best]
    start, end = splits[0].span
    return np.linspace(start, min(end, max(8.0, 1.6 * max(optima))), count)


@styled()
def split_plot(splits: Sequence[Split], title: str, kind: str) -> bytes:
    figure = new_figure(7, 4.6, layout="constrained")
    axes = figure.add_subplot()
    ratios, handles = shown_ratios(splits, _POINTS), []
    for split in splits:
        label = " and ".join(map(str, dict.fromkeys(split.planets))) + " planets"
        (curve,) = axes.plot(ratios, split.inertia(ratios), linestyle=":", linewidth=1)
        colour = curve.get_color()
        if split.buildable and split.best_buildable:
            solid = np.linspace(split.buildable[0], min(split.buildable[1], ratios[-1]), _POINTS)
            axes.plot(solid, split.inertia(solid), color=colour, linewidth=1.8)
            axes.plot(split.best_buildable.u, split.best_buildable.inertia, "o", color=colour)
            label += f": best at u = {split.best_buildable.u:.3f}"
        else:
            label += ": not buildable"
        if not split.best_is_buildable:
            axes.plot(split.best.u, split.best.inertia, "o", color=colour, mfc="white")
        handles.append(Line2D([], [], color=colour, linewidth=1.8, label=label))
    handles.append(Line2D([], [], color=INK, linestyle=":", linewidth=1, label="not buildable"))
    if not all(split.best_is_buildable for split in splits):
        hollow = Line2D([], [], color=INK, linestyle="", marker="o", mfc="white")
        hollow.set_label("least value of the formula")
        handles.append(hollow)
    # Contact sizing runs to infinity at either end, which must not flatten the valleys.
    bests = [best.inertia for s in splits for best in (s.best, s.best_buildable) if best]
    highest = max(float(split.inertia(ratios).max()) for split in splits)
    low, high = 0.8 * min(bests), min(1.1 * highest, 6 * max(bests))
    axes.set(yscale="log", ylim=(low, high), title=title)
    axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high > 10 * low else range(1, 10)))
    axes.set_xlabel("Ratio of the input stage, u = 1 + z_ring / z_sun")
    axes.set_ylabel("Dimensionless inertia at the input")
    axes.grid()
    figure.legend(handles=handles, loc="outside lower center", ncols=3)
    return figure_bytes(figure, kind)

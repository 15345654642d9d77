"""What the vibration plots and tables have in common."""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator

from optimizer.outputs.labels import short_number
from optimizer.outputs.plots.figures import COLOURS, new_figure, shortened

FAMILY_COLOURS = dict(
    zip(("rotational", "translational", "planet", "transverse"), COLOURS, strict=False)
)
ALARM = "#C0392B"


def titled_figure(width: float, height: float, name: str, title: str) -> Figure:
    figure = new_figure(width, height, "constrained")
    figure.suptitle(f"{shortened(name, 50)}: {title}", fontsize=11)
    return figure


def log_scale(axes: Axes, which: str) -> None:
    """A logarithmic axis with enough labels even where it spans less than a decade."""
    axis = getattr(axes, f"{which}axis")
    getattr(axes, f"set_{which}scale")("log")
    low, high = axis.get_view_interval()
    decades = math.log10(high / low)
    steps = (1,) if decades > 3 else (1, 2, 5) if decades > 0.9 else tuple(range(1, 10))
    axis.set_major_locator(LogLocator(subs=steps))
    axis.set_major_formatter(FuncFormatter(lambda value, _: short_number(value, 6)))


def side_legend(axes: Axes, title: str | None = None) -> None:
    """Beside the plot, unless there is nothing to name or too much."""
    count = len(axes.get_legend_handles_labels()[1])
    if 0 < count <= 18:
        axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), fontsize=8, title=title)

"""The matplotlib set-up that every plot shares: no pyplot, no window, and no markup in text.

@styled()
def plot() -> bytes:
    figure = new_figure(6, 4)
    figure.add_subplot().set_title(users_text)
    return figure_bytes(figure, "svg")
"""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib as mpl
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter, LogFormatterMathtext, NullFormatter

from optimizer.errors import InputError
from optimizer.outputs.labels import short_number

FORMATS = ("png", "svg", "pdf")
DPI = 150
# Okabe and Ito's colours, which colour-blind readers can tell apart, and then some darker ones.
COLOURS = (
    *("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"),
    *("#6B4C9A", "#8C6D31", "#7F7F7F", "#A6B727"),
)
INK = "#222222"

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,
    "text.usetex": False,
    "axes.formatter.use_mathtext": False,
    "font.family": "DejaVu Sans",
    "font.size": 9,
    "axes.titlesize": 10,
    "axes.edgecolor": "#555555",
    "axes.linewidth": 0.7,
    "axes.axisbelow": True,
    "axes.prop_cycle": cycler(color=COLOURS),
    "grid.color": "#E4E4E4",
    "grid.linewidth": 0.6,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.fontsize": 8.5,
    "legend.frameon": False,
    "savefig.bbox": "standard",
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "svg.hashsalt": "gearfront",
}
# Without dates, the same plot gives the same bytes.
_OPTIONS: dict[str, dict[str, Any]] = {
    "png": {"pil_kwargs": {"compress_level": 3}},
    "svg": {"metadata": {"Date": None}},
    "pdf": {"metadata": {"CreationDate": None}},
}


@contextmanager
def styled() -> Iterator[None]:
    """Our style, as a `with` block or a decorator. Build a figure wholly inside it."""
    with mpl.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message=r"Glyph \d+ .*missing|Matplotlib currently does")
        yield


class _Figure(Figure):
    """Labels are made as a figure is drawn, so it takes our style wherever it is shown or saved."""

    def savefig(self, *args: Any, **kwargs: Any) -> None:
        for axes in self.axes:
            for axis in (axes.xaxis, axes.yaxis):
                # The stock labels of a log axis are markup, which would be printed as it is.
                if isinstance(axis.get_major_formatter(), LogFormatterMathtext):
                    axis.set_major_formatter(FuncFormatter(lambda value, _: short_number(value, 6)))
                if isinstance(axis.get_minor_formatter(), LogFormatterMathtext):
                    axis.set_minor_formatter(NullFormatter())
        with styled():
            super().savefig(*args, **kwargs)

    def _repr_png_(self) -> bytes:
        return figure_bytes(self)


def new_figure(width: float, height: float, layout: Any = None) -> Figure:
    """A figure of this size in inches. A `layout` of "constrained" costs a second drawing pass."""
    figure = _Figure(figsize=(width, height), dpi=DPI, facecolor="white", layout=layout)
    FigureCanvasAgg(figure)
    return figure


def figure_format(path: Path) -> str:
    """The format that a file's name asks for."""
    suffix = path.suffix.lower().lstrip(".")
    if suffix not in FORMATS:
        raise InputError(f"{path}: a plot is PNG, SVG or PDF. End the name in .png, .svg or .pdf.")
    return suffix


def figure_bytes(figure: Figure, kind: str = "png", dpi: int = DPI) -> bytes:
    """The content of a PNG, SVG or PDF file."""
    stream = io.BytesIO()
    figure.savefig(stream, format=kind, dpi=dpi, **_OPTIONS[kind])
    return stream.getvalue()


def shortened(text: str, letters: int) -> str:
    """A user's text on one line, cut to a length that fits."""
    text = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    return text if len(text) <= letters else text[: letters - 1] + "…"

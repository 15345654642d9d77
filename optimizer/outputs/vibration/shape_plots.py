"""Drawings of mode shapes."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle

from optimizer.inputs.vibration.subject import Subject
from optimizer.outputs.plots.figures import COLOURS, figure_bytes, styled
from optimizer.outputs.vibration.style import titled_figure
from optimizer.outputs.vibration.text import figure as number_text
from problems.arrays import Array
from problems.dynamics.full_model import FullModel, pitch_radii
from problems.dynamics.modal import Mode, displacements
from problems.dynamics.structure import Structure
from problems.trains.assembly import Spacing

_COLOURS = {"sun": COLOURS[1], "pinion": COLOURS[1], "planet": COLOURS[0], "wheel": COLOURS[0]}
_COLOURS |= {"ring": COLOURS[2], "carrier": COLOURS[3], "motor": COLOURS[6], "load": COLOURS[7]}
_PITCH = 2.5  # from one stage to the next, each drawn to a radius of 1
_LARGEST_SHIFT, _LARGEST_TURN = 0.17, 0.7


@dataclass(frozen=True)
class _Disc:
    """A body as drawn. Its motion is linear in the structure's coordinates."""

    member: str
    centre: complex
    radius: float
    spoke: float  # the direction of the line that shows its angle
    shift: dict[int, complex]
    turn: dict[int, float]


@styled()
def shapes_plot(subject: Subject, most: int) -> bytes:
    """The lowest elastic modes: of a repeated one, its first shape."""
    modes = [(n, mode) for n, mode in enumerate(subject.modes, 1) if mode.frequency][:most]
    discs = _discs(subject.plane) if subject.plane else []
    left = min((disc.centre.real - disc.radius for disc in discs), default=-1) - 0.25
    right = max((disc.centre.real + disc.radius for disc in discs), default=2) + 0.25
    aspect = (right - left) / 2.5
    columns = min(max(round(4.4 / aspect), 2), len(modes))
    rows = math.ceil(len(modes) / columns)
    width = max(min(2.6 * aspect * columns, 12), 6)
    height = rows * (min(width / columns / aspect, 3) + 0.35) + 0.8
    figure = titled_figure(width, height, subject.name, "mode shapes")
    for place, (number, mode) in enumerate(modes, 1):
        axes = figure.add_subplot(rows, columns, place)
        repeats = f" ×{mode.multiplicity}" * (mode.multiplicity > 1)
        hertz = number_text(mode.hertz, 4, 1)
        family = mode.family
        if subject.plane and mode.stage is not None:
            family = subject.plane.body(mode.stage, family)
        axes.set_title(f"{number}: {hertz} Hz, {family}{repeats}", fontsize=9)
        if discs:
            _draw_plane(axes, discs, mode)
            axes.set(xlim=(left, right), ylim=(-1.25, 1.25), aspect="equal")
        else:
            _draw_chain(axes, subject.structure, mode)
    if discs:
        members = dict.fromkeys(disc.member for disc in discs)
        keys = [Circle((0, 0), fill=False, color=_COLOURS[name], label=name) for name in members]
        keys.append(Circle((0, 0), fill=False, color="#BBBBBB", label="at rest"))
        figure.legend(handles=keys, loc="outside lower center", ncols=len(keys))
    return figure_bytes(figure)


def _discs(model: FullModel) -> list[_Disc]:
    coordinates = model.structure.coordinates
    discs = [disc for stage in range(len(model.sets)) for disc in _set_discs(model, stage)]
    ends = [(i, c) for i, c in enumerate(coordinates) if c.body.startswith(("motor", "load"))]
    for index, end in ends:
        member, _, which = end.body.partition(" ")
        across = -1.6 if member == "motor" else _PITCH * (len(model.sets) - 1) + 1.6
        centre = complex(across, {"": 0, "1": 0.45, "2": -0.45}[which])
        discs.append(_Disc(member, centre, 0.3, np.pi / 2, {}, {index: 1.0}))
    return discs


def _set_discs(model: FullModel, stage: int) -> list[_Disc]:
    lumped = model.sets[stage]
    index = {(c.body, c.axis, c.planet): i for i, c in enumerate(model.structure.coordinates)}
    span, origin = float(lumped.centre_distance[0]), _PITCH * stage
    radii = {"carrier": span}
    for mesh, spring in reversed(list(zip(lumped.kind.meshes, lumped.meshes, strict=True))):
        radii[mesh.central], radii[mesh.mate] = pitch_radii(spring)
    steps = [name for name in radii if name.startswith("planet")]
    size = span + max((radii[name] for name in steps), default=0)
    places: dict[str, complex] = {}
    axes: dict[str, complex] = {"x": 1, "y": 1j}
    if not steps:
        if "ring" in radii:
            size, places = radii["ring"], {"pinion": span}
        else:
            places = {"pinion": -radii["wheel"], "wheel": radii["pinion"]}
        along = np.exp(1j * (np.pi / 2 - lumped.meshes[0].angle[0]))
        axes = {"along": along, "across": 1j * along}
    discs = []
    for number, link in enumerate(lumped.kind.links):
        body, angle = model.body(stage, link), model.angles[stage, link]
        discs.append(
            _Disc(
                link.removesuffix("2"),
                origin + places.get(link, 0) / size,
                radii[link] / size,
                np.pi / lumped.planets[0] * (2 * number + 1) if steps else np.pi / 2,
                {index[body, axis, 0]: direction / size for axis, direction in axes.items()},
                {} if angle is None else {angle: 1.0},
            )
        )
    body = model.body(stage, "planet")
    for planet, place in enumerate(Spacing(lumped.places, lumped.planets).angles(), 1):
        outward = np.exp(1j * place) / size
        for step in steps:
            shift = {index[body, "radial", planet]: outward}
            shift[index[body, "tangential", planet]] = 1j * outward
            turn = {index[body, "angle", planet]: 1.0}
            centre = origin + span * outward
            discs.append(_Disc("planet", centre, radii[step] / size, place, shift, turn))
    return discs


def _draw_plane(axes: Axes, discs: list[_Disc], mode: Mode) -> None:
    shape: Array = mode.shapes[:, 0]
    shifts = np.array([sum(shape[i] * part for i, part in disc.shift.items()) for disc in discs])
    turns = np.array([sum(shape[i] * part for i, part in disc.turn.items()) for disc in discs])
    scale = 1 / max(np.abs(shifts).max() / _LARGEST_SHIFT, np.abs(turns).max() / _LARGEST_TURN)
    for disc, shift, turn in zip(discs, scale * shifts, scale * turns, strict=True):
        # The spoke of a ring or carrier is a short mark on its rim, clear of the gears within.
        inner = disc.radius - 0.2 if disc.member in ("ring", "carrier") else 0
        for centre, spoke, colour, weight, layer in (
            (disc.centre, disc.spoke, "#BBBBBB", 0.7, 1),
            (disc.centre + shift, disc.spoke + turn, _COLOURS[disc.member], 1.4, 3),
        ):
            style: dict[str, Any] = {"color": colour, "linewidth": weight, "zorder": layer}
            axes.add_artist(Circle((centre.real, centre.imag), disc.radius, fill=False, **style))
            line = centre + np.array([inner, disc.radius]) * np.exp(1j * spoke)
            axes.plot(line.real, line.imag, **style)
    axes.set_axis_off()


def _draw_chain(axes: Axes, structure: Structure, mode: Mode) -> None:
    """The angle along the chain, with a line through each planet's branch."""
    shape, coordinates = displacements(structure, mode)[:, 0], structure.coordinates
    bodies = list(dict.fromkeys(coordinate.body for coordinate in coordinates))
    axes.axhline(0, color="#BBBBBB", linewidth=0.7)
    for planet in range(1, max(coordinate.planet for coordinate in coordinates) + 1):
        branch = [i for i, coordinate in enumerate(coordinates) if coordinate.planet in (0, planet)]
        axes.plot(bodies, shape[branch], marker="o", markersize=4)
    axes.set(ylim=(-1.12, 1.12), yticks=(-1, 0, 1))

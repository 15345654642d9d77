"""A picked design with the user's changes, and the fields in which they are made."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

import numpy as np

from optimizer.app.form import Tables, number
from optimizer.decision.picked import PickedDesign
from optimizer.inputs.reading.numerals import exact_number
from optimizer.outputs.labels import name_and_unit
from problems.arrays import Array, one
from problems.gears import geometry
from problems.trains.catalogue import Mesh
from problems.trains.gearbox import Stage, signed

_EDITABLE = ("teeth", "planets", "module", "diametral_pitch", "face_width", "helix_deg", "shift")
_LARGEST_SHIFT = 2  # past this, other tooth counts are the remedy, and the reader names some


def _cells(tables: Tables) -> Iterator[tuple[str, int, str, Tables, str]]:
    """Each number that may change: its name in messages, stage and key, and where it is held."""
    for index, stage in enumerate(tables["stage"]):
        for key in (key for start in _EDITABLE for key in stage if key.startswith(start)):
            name = f"stage[{index + 1}].{key}"
            if isinstance(stage[key], dict):
                yield from ((f"{name}.{gear}", index, key, stage[key], gear) for gear in stage[key])
            else:
                yield name, index, key, stage, key


def design_fields(tables: Tables) -> list[dict[str, Any]]:
    fields = []
    for name, index, key, holder, inner in _cells(tables):
        words, unit = name_and_unit(key)
        value = holder[inner]
        fields.append(
            {
                "key": name,
                "stage": index + 1,
                "label": words if inner == key else f"{words}, {inner}",
                "units": {unit: unit} if unit else {},
                "value": value if isinstance(value, str) else exact_number(value),
            }
        )
    return fields


def field_of_key(tables: Tables) -> dict[str, str]:
    """Where to show a message on each key. One on all the teeth goes to the whole stage."""
    stages = (f"stage[{index + 1}]" for index in range(len(tables["stage"])))
    return {name: name for name in (*stages, *(cell[0] for cell in _cells(tables)))}


def edited(design: PickedDesign, edits: Mapping[str, Any]) -> Tables:
    """The design's tables with these changes, and with meshes that close again if they can."""
    tables = design.to_dict()
    before = design.to_dict()["stage"]
    reshaped = set()
    for name, index, key, holder, inner in _cells(tables):
        if name in edits and (value := number(str(edits[name]))) != holder[inner]:
            holder[inner] = value
            if not key.startswith(("face_width", "planets")):
                reshaped.add(index)
    for index in reshaped:
        stage = tables["stage"][index]
        stage.pop("centre_distance_mm", None)
        if bool(stage["helix_deg"]) != bool(before[index]["helix_deg"]):
            stage.pop("tooth_form", None)
        kept = {g for g in stage["teeth"] if f"stage[{index + 1}].shift.{g}" in edits}
        # A value that is no usable number is left for the reader to explain.
        with suppress(KeyError, TypeError, ValueError, ArithmeticError):
            _close_meshes(stage, design.gearbox.stages[index], kept)
    return tables


def unequally_spaced(tables: Tables) -> Tables:
    """With the planets of every stage at the nearest angles that mesh, equal if those do."""
    stages = [
        stage | {"spacing": "any"} if "planets" in stage else stage for stage in tables["stage"]
    ]
    return tables | {"stage": stages}


def _close_meshes(table: Tables, stage: Stage, kept: set[str]) -> None:
    """Shift each ring or second sun, unless it is `kept`, to mesh with the planets again."""
    teeth, shift = {gear: one(float(z)) for gear, z in table["teeth"].items()}, table["shift"]
    modules = [table["module_mm"], table.get("module2_mm")]
    helix = geometry.Helix.of(one(math.radians(table["helix_deg"])), stage.build.pressure_angle)

    def teeth_sum(mesh: Mesh) -> Array:
        return teeth[mesh.first] + signed(teeth, mesh.second)

    first, *others = stage.kind.meshes
    with np.errstate(all="raise"):
        shifts = one(float(shift[first.first] + shift[first.second]))
        centre = modules[0] * geometry.centre_distance(teeth_sum(first), shifts, helix)
        for mesh in others:
            span = np.sign(teeth_sum(mesh)) * np.abs(centre) / modules[mesh.step]
            needed = geometry.shift_sum(teeth_sum(mesh), span, helix)[0] - shift[mesh.first]
            if mesh.second not in kept and abs(needed) <= _LARGEST_SHIFT:
                shift[mesh.second] = round(float(needed), 4)

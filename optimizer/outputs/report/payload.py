"""The data that the report's scripts work on. data.js reads it."""

import base64
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from optimizer.decision.design_file import design_template, heading, study_tables
from optimizer.decision.ranking import highlights, numbers
from optimizer.inputs.study import Study
from optimizer.outputs.labels import display_factor, name_and_unit
from optimizer.outputs.plots.figures import COLOURS
from optimizer.outputs.plots.fronts import objective_columns
from optimizer.outputs.plots.scales import LOG_RANGE
from optimizer.outputs.report.circles import gear_circles
from optimizer.search.result import StudyResult
from problems.arrays import Array
from problems.checks import MEANINGS
from problems.columns import DEFAULT_MINIMA, OBJECTIVES, is_text
from problems.trains.catalogue import Train

# With the limits on columns, these keep a gearbox from being smaller. The other constraints
# admit or refuse a set of teeth, whatever its size.
_SIZING = ("min_", "max_", "narrow_face", "wide_face", "planet_bore")


def meaning(constraint: str) -> str:
    """What a constraint measures."""
    if constraint.startswith(("min_", "max_")):
        side = "lower" if constraint.startswith("min_") else "upper"
        return f"{side} limit on {name_and_unit(constraint[4:])[0].lower()}"
    return MEANINGS.get(constraint, "")


def payload(result: StudyResult) -> dict[str, Any]:
    front, objectives = result.front, result.study.search.objectives
    plan_of = np.zeros(len(front))
    plans: list[dict[str, Any]] = []
    pieces: dict[str, int] = {}
    circles: dict[str, Array] = {}
    for study, train, positions in _groups(result):
        plan_of[positions] = len(plans)
        plans.append(_plan(study, train, pieces))
        for name, sizes in gear_circles(study, train, front.iloc[positions]).items():
            if name not in circles:
                circles[name] = np.full(len(front), np.nan)
            circles[name][positions] = sizes
    return {
        "count": len(front),
        "columns": [_column(front, name) for name in front],
        "objectives": {OBJECTIVES[name].column: OBJECTIVES[name].sign for name in objectives},
        "axes": objective_columns(objectives),
        "picks": highlights(front, objectives),
        "margins": [
            {
                "name": name,
                "meaning": meaning(name),
                "sizing": name.startswith(_SIZING),
                "cells": _packed(np.clip(numbers(result.margins, name), -1e30, 1e30), "<f4"),
            }
            for name in result.margins
        ],
        "circles": {name: _packed(sizes) for name, sizes in circles.items()},
        "planOf": _packed(plan_of),
        "plans": plans,
        "pieces": list(pieces),
        "colours": COLOURS,
        "logRange": LOG_RANGE,
    }


def _groups(result: StudyResult) -> Iterator[tuple[Study, Train, Array]]:
    """The row positions of each train at each point of the sweep."""
    study, front = result.study, result.front
    points = {tuple(point.values.values()): point.study for point in study.sweep} or {(): study}
    swept = study.sweep[0].values if study.sweep else ()
    keys = zip(*(front[name].tolist() for name in ("train", *swept)), strict=True)
    groups: dict[tuple[Any, ...], list[int]] = {}
    for position, key in enumerate(keys):
        groups.setdefault(key, []).append(position)
    for (name, *values), positions in groups.items():
        point = points[tuple(values)]
        yield point, next(t for t in point.trains if t.name == name), np.array(positions)


def _plan(study: Study, train: Train, pieces: dict[str, int]) -> dict[str, Any]:
    """What the designs of one train at one point share. Text is kept once, in `pieces`."""

    def kept(text: str) -> int:
        return pieces.setdefault(text, len(pieces))

    limits = study.conditions.limits
    return {
        "heading": kept(heading(study, train)),
        "template": kept(design_template(train, study.space.profile_shift)),
        "tables": [kept(text) for text in study_tables(study, train)],
        "limits": {f"min_{name}": v for name, v in {**DEFAULT_MINIMA, **limits.minimum}.items()}
        | {f"max_{name}": value for name, value in limits.maximum.items()},
        "pressureAngle": study.space.build.pressure_angle,
        "stages": [
            {
                "planes": [
                    [gear for gear in kind.gears if kind.step_of(gear) == plane]
                    for plane in range(kind.steps)
                ],
                "roles": {link: _role(train, (index, link)) for link in kind.links},
            }
            for index, kind in enumerate(train.sets)
        ],
    }


def _role(train: Train, link: tuple[int, str]) -> str:
    index = train.shaft_of(link)
    if index is None:
        return "held"
    joined = [f"stage {other[0] + 1} {other[1]}" for other in train.shafts[index] if other != link]
    roles = ["input"] if index == 0 else ["output"] if index <= len(train.outputs) else []
    return ", ".join([*roles, *(f"joined to {name}" for name in joined)]) or "free"


def _column(front: pd.DataFrame, column: str) -> dict[str, Any]:
    name, unit = name_and_unit(column)
    entry = {"key": column, "name": name, "unit": unit, "factor": display_factor(column)}
    if not is_text(column):
        return entry | {"cells": _packed(numbers(front, column))}
    codes, names = pd.factorize(front[column])
    cells = _packed(np.where(codes < 0, np.nan, codes), "<f4")
    return entry | {"cells": cells, "names": names.tolist()}


def _packed(values: Array, kind: str = "<f8") -> dict[str, Any]:
    """Little-endian floats in base64. Values that repeat are listed once, and then indexed."""
    codes, distinct = pd.factorize(values, use_na_sentinel=False)
    if len(distinct) > min(len(values) // 2, 2**16):
        return {"values": _encoded(values, kind)}
    index_kind = "<u1" if len(distinct) <= 2**8 else "<u2"
    return {"values": _encoded(distinct, kind), "indexes": _encoded(codes, index_kind)}


def _encoded(values: Array, kind: str) -> list[str]:
    return [kind[1:], base64.b64encode(values.astype(kind).tobytes()).decode("ascii")]

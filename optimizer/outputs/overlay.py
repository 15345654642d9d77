"""What `gearfront plot` works on: saved fronts and rated designs, drawn and compared."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from optimizer.errors import InputError
from optimizer.inputs.report import listed, shown
from optimizer.outputs import front_plots as plots
from optimizer.outputs.comparison import Box, dominated, dominators
from optimizer.outputs.figures import figure_bytes, styled
from optimizer.outputs.picks import costs, highlights
from optimizer.outputs.saved_run import read_designs, read_record
from optimizer.outputs.selection import find_column, find_objective, is_numeric
from optimizer.outputs.tables import FRONT_NAME, front_path
from problems.columns import DEFAULT_OBJECTIVES, OBJECTIVES

MOST_FRONTS = 20
MOST_COLUMNS = 8
MOST_NAMES = 30
VIEWS = {
    "2d": plots.matrix_view,
    "3d": plots.space_view,
    "matrix": plots.matrix_view,
    "parallel": plots.parallel_view,
}


@dataclass(frozen=True)
class Front:
    label: str
    path: Path
    rows: pd.DataFrame
    title: str  # the study's name, if its run.json lies beside the table
    objectives: tuple[str, ...]


@dataclass(frozen=True)
class Mark:
    label: str
    path: Path
    rows: pd.DataFrame  # of one design
    passes: bool


def load_fronts(sources: Sequence[Path], labels: Sequence[str]) -> list[Front]:
    if len(sources) > MOST_FRONTS:
        raise InputError(f"there are {len(sources)} fronts, and a plot takes {MOST_FRONTS}.")
    if labels and len(labels) != len(sources):
        raise InputError(f"--label: give one for each of the {len(sources)} fronts, in order.")
    paths = [front_path(source) for source in sources]
    tables = [read_designs(path) for path in paths]
    whole = [Path(os.path.abspath(path)) for path in paths]  # noqa: PTH100
    names = list(labels) or [p.parent.name if p.name == FRONT_NAME else p.stem for p in whole]
    if len(set(names)) < len(names):
        names = [f"{number}: {name}" for number, name in enumerate(names, 1)]
    return [
        Front(name, path, rows, *_study_of(path))
        for name, path, rows in zip(names, paths, tables, strict=True)
    ]


def _study_of(path: Path) -> tuple[str, tuple[str, ...]]:
    """A table is worth plotting even without its run.json."""
    try:
        study = read_record(path.parent)["study"]
        names = tuple(OBJECTIVES[name].name for name in study["search"]["objectives"])
        return str(study["name"]), names or DEFAULT_OBJECTIVES
    except (InputError, KeyError, TypeError):
        return "", DEFAULT_OBJECTIVES


def load_mark(path: Path) -> Mark:
    """A design file, rated for its own duty."""
    from optimizer.inputs.design import load_design
    from problems.evaluation import evaluate

    design = load_design(path)
    rated = evaluate(design.gearbox, design.conditions)
    return Mark(path.stem, path, pd.DataFrame(rated.columns), bool(rated.passes[0]))


def shared_objectives(fronts: Sequence[Front], asked: str | None) -> list[str]:
    """Those that the user lists, or else those that all the fronts' studies have."""

    def lacking(name: str) -> list[Front]:
        column = OBJECTIVES[name].column
        return [f for f in fronts if column not in f.rows]

    if asked is not None:
        names = list(dict.fromkeys(find_objective(n, "--objectives") for n in asked.split(",")))
        for name in names:
            for front in lacking(name):
                raise InputError(
                    f"{front.path}: {OBJECTIVES[name].column}: there is no such column. "
                    f"Leave {name} out of --objectives."
                )
        return names
    names = [n for n in fronts[0].objectives if all(n in front.objectives for front in fronts)]
    if names := [name for name in names if not lacking(name)]:
        return names
    raise InputError(
        f"{listed((str(front.path) for front in fronts), 'and')}: no objective is common to every "
        "front. Name some, as in --objectives mass,efficiency."
    )


def numeric_column(name: str, holders: Sequence[Front | Mark], option: str) -> str:
    """A column in which every front and mark has a number to draw."""
    for holder in holders:
        column = find_column(name, list(holder.rows), f"{holder.path}: {option}")
        if not is_numeric(holder.rows, column) or holder.rows[column].isna().all():
            raise InputError(f"{holder.path}: {option}: {column} has no numbers. Choose another.")
    return column


def choose_view(
    view: str | None, axes: Sequence[str | None], listing: str | None
) -> tuple[str, list[str | None]]:
    """The view, and the columns named for it, with None for each that is left to us."""
    view = (view or ("3d" if axes[2] else "2d" if any(axes) else "matrix")).lower().replace("-", "")
    if view not in VIEWS:
        raise InputError(f"--view: there is no view {shown(view)}. Choose {listed(VIEWS)}.")
    if listing is not None and any(axes):
        raise InputError("--columns: this takes the place of -x, -y and -z. Give one or the other.")
    count = {"2d": 2, "3d": 3}.get(view)
    if listing is not None:
        names: list[str | None] = list(listing.split(","))
        if not (count or 2) <= len(names) <= (count or MOST_COLUMNS):
            raise InputError(
                f"--columns: the {view} view takes {count or f'2 to {MOST_COLUMNS}'} columns. "
                "Separate them with commas."
            )
        return view, names
    if any(axes[count or 0 :]):
        raise InputError(
            f"--view: the {view} view has no {'-z' if count else '-x, -y or -z'}. Use --columns."
        )
    return view, list(axes[: count or 0])


def choose_columns(
    names: Sequence[str | None], objectives: Sequence[str], holders: Sequence[Front | Mark]
) -> list[str]:
    """The named columns, with the objectives in the places left open."""
    usual = plots.objective_columns(objectives)
    given = [None if name is None else numeric_column(name, holders, "axis") for name in names]
    spare = dict.fromkeys([*usual, *(objective.column for objective in OBJECTIVES.values())])
    unused = (column for column in spare if column not in given)
    columns = [column or next(unused) for column in given] or usual
    return [numeric_column(column, holders, "axis") for column in columns]


def _series(fronts: Sequence[Front], colour: str | None) -> list[plots.Series]:
    if len(fronts) > 1:
        if colour is not None:
            raise InputError("--colour: several fronts are coloured by front. Leave it out.")
        first, *others = plots.named_series([(front.label, front.rows) for front in fronts])
        return [replace(first, hollow=True), *others]
    rows = fronts[0].rows
    if colour is None:
        return plots.front_series(rows)
    column = find_column(colour, list(rows), f"{fronts[0].path}: --colour")
    if is_numeric(rows, column):
        return plots.shaded_series(rows, column)
    if rows[column].nunique() > MOST_NAMES:
        raise InputError(f"--colour: {column} has over {MOST_NAMES} names. Choose another column.")
    return plots.named_series(list(rows.groupby(rows[column].fillna("none"), sort=False)))


@styled()
def draw(
    fronts: Sequence[Front],
    marks: Sequence[Mark],
    *,
    view: str,
    columns: Sequence[str],
    objectives: Sequence[str],
    colour: str | None,
    title: str | None,
    picks: bool,
    kind: str,
) -> bytes:
    series = _series(fronts, colour)
    if len(fronts) == 1 and picks:
        series += plots.pick_marks(fronts[0].rows, highlights(fronts[0].rows, objectives))
    series += plots.design_marks([(mark.label, mark.rows) for mark in marks])
    if title is None:
        title = fronts[0].title if len({front.title for front in fronts}) == 1 else ""
    return figure_bytes(VIEWS[view](plots.Scene(title, columns, series)), kind, dpi=300)


def compare(
    fronts: Sequence[Front], marks: Sequence[Mark], objectives: Sequence[str]
) -> dict[str, Any]:
    """The figures that `plot` prints. read_front has seen to it that objectives are finite."""
    tables = [costs(front.rows, objectives) for front in fronts]
    box, columns = Box.around(tables), [OBJECTIVES[name].column for name in objectives]
    signs = np.array([OBJECTIVES[name].sign for name in objectives])
    entries = []
    for front, table in zip(fronts, tables, strict=True):
        entry: dict[str, Any] = {"label": front.label, "file": str(front.path)}
        entry["designs"] = len(table)
        if len(fronts) > 1:
            beaten = {
                other.label: dominated(table, rivals)
                for other, rivals in zip(fronts, tables, strict=True)
                if other is not front
            }
            entry["hypervolume"], entry["hypervolume_exact"] = box.hypervolume(table)
            entry["dominated"] = float(np.logical_or.reduce(list(beaten.values())).mean())
            entry["dominated_by"] = {label: float(lost.mean()) for label, lost in beaten.items()}
        entries.append(entry)
    return {
        "objectives": list(objectives),
        "ideal": dict(zip(columns, (signs * box.ideal).tolist(), strict=True)),
        "reference": dict(zip(columns, (signs * box.reference).tolist(), strict=True)),
        "fronts": entries,
        "marks": [
            {
                "label": mark.label,
                "file": str(mark.path),
                "passes": mark.passes,
                **{column: float(mark.rows[column].iloc[0]) for column in columns},
                "dominating_designs": {
                    front.label: dominators(costs(mark.rows, objectives)[0], table)
                    for front, table in zip(fronts, tables, strict=True)
                },
            }
            for mark in marks
        ],
    }

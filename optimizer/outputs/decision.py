"""Choosing one design from a saved run, and what the choice costs."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from optimizer.errors import InputError
from optimizer.inputs.document import document_kind, read_document
from optimizer.inputs.report import listed, nearest, shown
from optimizer.outputs.picks import highlights, ranking
from optimizer.outputs.saved_run import SavedRun
from optimizer.outputs.selection import Condition
from problems.arrays import Array
from problems.columns import OBJECTIVES


def row_cells(front: pd.DataFrame, position: int) -> dict[str, Any]:
    """A row's cells that are not empty, as Python's own numbers and text."""
    cells = front.iloc[[position]].to_dict("records")[0]
    return {name: cell for name, cell in cells.items() if not pd.isna(cell)}


def with_id(run: SavedRun, design: str) -> pd.DataFrame:
    """The rows of the design with this id, or with the only id that begins so."""
    wanted, ids = design.strip().lower(), run.front["design"]
    found = [wanted] if (ids == wanted).any() else list(ids[ids.str.startswith(wanted)].unique())
    if len(found) == 1:
        return run.front[ids == found[0]]
    if found:
        raise InputError(
            f"--design: {len(found):,} ids in {run.path} begin with {shown(wanted)}. Give more."
        )
    guess = nearest(wanted, ids[ids.str.startswith(wanted[:2])])
    hint = f"Did you mean {guess}?" if guess else "Copy an id from the design column."
    raise InputError(f"--design: {run.path} has no design {shown(wanted)}. {hint}")


def meeting(front: pd.DataFrame, conditions: Sequence[Condition]) -> Array:
    return np.logical_and.reduce([np.ones(len(front), bool), *(c.holds(front) for c in conditions)])


def near_misses(front: pd.DataFrame, conditions: Sequence[Condition]) -> list[dict[str, Any]]:
    """For each condition, how many designs meet it, and how near those come that meet the rest."""
    misses = []
    for index, condition in enumerate(conditions):
        others = meeting(front, [*conditions[:index], *conditions[index + 1 :]])
        alone = int(condition.holds(front).sum())
        pool = front[others] if others.any() or alone else front
        misses.append(
            {
                "condition": str(condition),
                "met_by": alone,
                "nearest": condition.closest(pool),
                "among": "all" if len(pool) == len(front) else "others",
            }
        )
    return misses


def choose(
    run: SavedRun, rows: pd.DataFrame, weights: Mapping[str, float] | None
) -> list[dict[str, Any]]:
    """The five best of these rows, best first: by the weights, or else around the knee."""
    names = list(weights or run.study.search.objectives)
    if lacking := [OBJECTIVES[n].column for n in names if OBJECTIVES[n].column not in rows]:
        raise InputError(f"{run.path}: there is no column {listed(lacking)}. Drop that weight.")
    order = ranking(rows, names, list(weights.values()) if weights else None)
    return [row_cells(rows, position) for position in order[:5]]


def trade_offs(run: SavedRun, row: Mapping[str, Any]) -> list[dict[str, Any]]:
    """The row against the best design in each objective: of the front, or of its sweep point."""
    peers = run.front
    for column in run.swept:
        peers = peers[peers[column] == row[column]]
    objectives = run.study.search.objectives
    results = []
    for name, position in zip(objectives, highlights(peers, objectives).values(), strict=False):
        column, best = OBJECTIVES[name].column, row_cells(peers, position)
        gap = abs(row[column] - best[column])
        results.append(
            {
                "objective": name,
                "column": column,
                "value": row[column],
                "best": best[column],
                "best_design": best["design"],
                "gives_up": gap,
                "gives_up_fraction": gap / abs(best[column]) if best[column] else None,
            }
        )
    return results


def design_path(run: SavedRun, row: Mapping[str, Any], output: Path | None) -> Path:
    """Where the design file goes. It may replace another design, but no other kind of file."""
    stem = "".join(letter if letter.isalnum() else "_" for letter in row["design"][:100])
    path = output or run.path.parent / f"{stem}.toml"
    try:
        taken = path.is_file() and path.stat().st_size > 0
    except OSError:
        return path  # writing it will say what is wrong
    if taken and not _is_design(path):
        raise InputError(f"{path}: this file exists and is not a design. Choose another name.")
    return path


def _is_design(path: Path) -> bool:
    try:
        return document_kind({key.lower(): v for key, v in read_document(path).items()}) == "design"
    except InputError:
        return False

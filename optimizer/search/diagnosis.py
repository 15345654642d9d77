"""Explaining a search: why a train did not reach the front, and how near a failed one came."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from optimizer.search import heuristic
from optimizer.search.jobs import HeuristicJob, Job
from optimizer.search.plan import Entry
from problems import GearboxProblem
from problems.arrays import Array

# Up to this many candidates are all rated to find the nearest; of more, NSGA-II tries this many.
_NEAREST_EVALUATIONS = 30_000


def rejections(entry: Entry) -> dict[str, int]:
    """Candidates by the constraints that they break, or if there are none, tooth sets."""
    counts = entry.job.rejected if entry.job and entry.job.candidates else entry.tooth_sets
    return ranked(counts)


def ranked(counts: Mapping[str, int]) -> dict[str, int]:
    return dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))


def verdict(entry: Entry, on_front: int, rivals: Sequence[str]) -> str:
    """`rivals` are the trains that did reach the front."""
    job = entry.job
    if on_front:
        return f"{on_front:,} design{'s' * (on_front != 1)} on the front"
    if job and len(job.archive):
        return f"feasible, but each design found is dominated by one of {' or '.join(rivals)}"
    counts = rejections(entry)
    reasons = ", ".join(f"{name} ({count:,})" for name, count in list(counts.items())[:3])
    if not job or not job.candidates:
        return f"no tooth set both assembles and meets the ratio; rejected by {reasons}"
    # These two are the layout's own doing, so they are named however few they reject.
    flow = {"power_circulation": "circulate power", "output_braking": "brake an output"}
    faults = " or ".join(text for name, text in flow.items() if name in counts)
    found = "is" if job.complete else "was found"
    return f"no design {found} feasible; most are rejected by {reasons}" + (
        f"; some of its tooth sets {faults}" if faults else ""
    )


def every_candidate(problem: GearboxProblem, rows: Array | None = None) -> Array:
    """The genes of the whole space, or of some tooth combinations, by plain enumeration."""
    space = problem.space
    if rows is None:
        rows = space.combinations.between(0, len(space.combinations))
    genes = np.empty((len(rows), 0), dtype=np.int64)
    for index, stage in enumerate(space.stages):
        sizes, owner = stage.all_sizes(rows[:, index])
        genes, rows = np.hstack([genes[owner], sizes]), rows[owner]
    return genes


def _closest_genes(job: Job) -> Array:
    problem = job.spec.problem()
    if isinstance(job, HeuristicJob):
        return job.state()["closest"]
    if 0 < job.candidates <= _NEAREST_EVALUATIONS:
        genes = every_candidate(problem)
        return genes[[np.maximum(problem.scores(genes)[1], 0).sum(axis=1).argmin()]]
    most = _NEAREST_EVALUATIONS // (1 + len(problem.conditions.duty.spectrum))
    budget = heuristic.Budget.of(job.candidates, most=most)
    state: dict[str, Array] = {}
    while not heuristic.finished(state):
        state = heuristic.advance(problem, budget, 0, state)
    return state["closest"]


def nearest(entries: Sequence[Entry]) -> dict[str, Any] | None:
    """The design with the least sum of relative violations, and the limits that it breaks."""
    jobs = [entry.job for entry in entries if entry.job]
    results = [job.spec.problem().rate(_closest_genes(job)) for job in jobs]
    if not results:
        return None
    best = min(results, key=lambda result: np.maximum(-result.margins, 0).sum())
    return {
        "train": best.gearbox.train.name,
        "design": {name: values.tolist()[0] for name, values in best.columns.items()},
        "broken": [
            {"constraint": name, "value": float(check.value[0]), "limit": float(check.limit)}
            for name, check in best.checks.items()
            if check.margin[0] < 0
        ],
    }

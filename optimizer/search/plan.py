"""Sizing up each train's space, and choosing the method from that size alone."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from optimizer.errors import InputError
from optimizer.inputs.search import Search
from optimizer.inputs.study import Study
from optimizer.search.heuristic import FEWEST_EVALUATIONS, MOST_EVALUATIONS, Budget
from optimizer.search.jobs import ExactJob, HeuristicJob, Job
from optimizer.search.tasks import Spec
from problems import GearboxProblem
from problems.space.options import SpaceTooLargeError
from problems.space.train_space import EmptySpaceError
from problems.trains.catalogue import Train

# `auto` is exact up to this much work, in ratings of one stage: about as long as NSGA-II takes.
QUICK_WORK = 3_000_000
# Screening one combination of rated stages, and one further row of a spectrum, in the same unit.
_COMBINING_WORK = 1 / 30
_LOAD_CASE_WORK = 0.5


@dataclass(frozen=True)
class Entry:
    """One train at one point of a sweep. It has no job if none of its tooth sets assembles."""

    point: int
    train: Train
    job: Job | None
    reason: str  # for the method
    tooth_sets: dict[str, int]  # those that never became candidates, by the rule that they broke


def rating_work(problem: GearboxProblem) -> float:
    return 1 + _LOAD_CASE_WORK * len(problem.conditions.duty.spectrum)


def exact_work(problem: GearboxProblem) -> float:
    """An upper estimate of the work of an exact search, in ratings of one stage."""
    space = problem.space
    sizes = [float(np.mean(stage.sizes_by_row)) for stage in space.stages]
    ratings = space.candidates * sum(sizes) / np.prod(sizes)
    combining = space.candidates * _COMBINING_WORK * (len(sizes) > 1)
    return float(ratings * rating_work(problem) + combining)


def _job(spec: Spec, search: Search, source: str) -> tuple[Job, str]:
    problem = spec.problem()
    candidates = problem.space.candidates
    allowed = candidates <= search.max_exact_candidates
    if search.method == "exact" and not allowed:
        raise InputError(
            f"{source}: search.method: {spec.train.name} has {candidates:.3g} candidates, and an "
            f"exact search is limited to {search.max_exact_candidates:.3g}. Narrow [space] or "
            "duty.ratio_tolerance, use --method nsga2, or raise search.max_exact_candidates "
            "(--max-exact-candidates) and add --workers."
        )
    if search.method == "auto":
        # Up to NSGA-II's own least budget, enumerating is never more work.
        quick = exact_work(problem) <= QUICK_WORK or candidates <= FEWEST_EVALUATIONS
        is_exact = allowed and quick
        reason = "the space is small enough" if is_exact else "an exact search would take long"
    else:
        is_exact, reason = search.method == "exact", "as asked"
    if is_exact or not candidates:
        return ExactJob(spec, problem), reason
    most = max(round(MOST_EVALUATIONS / rating_work(problem)), FEWEST_EVALUATIONS)
    budget = Budget.of(candidates, search.population, search.generations, most)
    return HeuristicJob(spec, problem, budget, search.seed), reason


def points_of(study: Study) -> list[Study]:
    return [point.study for point in study.sweep] or [study]


def plan(study: Study, search: Search, planned: Callable[[Entry], None]) -> list[Entry]:
    """An entry for each train at each point. `planned` hears of each as it is made."""
    entries = []
    for index, point in enumerate(points_of(study)):
        for train in point.trains:
            spec = Spec(train, point.conditions, point.space, search.objectives)
            try:
                job, reason = _job(spec, search, str(study.path))
                entry = Entry(index, train, job, reason, spec.problem().space.rejected_tooth_sets)
            except EmptySpaceError as error:
                entry = Entry(index, train, None, "no tooth set assembles", error.rejected)
            except SpaceTooLargeError as error:
                raise InputError(f"{study.path}: space.teeth: {error}") from None
            planned(entry)
            entries.append(entry)
    return entries

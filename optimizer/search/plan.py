"""Sizing up each train's space, and choosing the resolution and the method from those sizes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from optimizer.errors import InputError
from optimizer.inputs.search import Search
from optimizer.inputs.study import Study
from optimizer.search import exact, work
from optimizer.search.grid import Grid
from optimizer.search.heuristic import FEWEST_EVALUATIONS, MOST_EVALUATIONS, Budget
from optimizer.search.jobs import ExactJob, HeuristicJob, Job, SharedFront
from optimizer.search.tasks import Division, Spec
from problems.problem import UnknownObjectiveError
from problems.space.options import SpaceTooLargeError
from problems.space.train_space import EmptySpaceError
from problems.trains.catalogue import Train

USUAL_RESOLUTION = 0.02
# In ratings of one stage. A complete search is quick if it takes about as long as NSGA-II, and a
# proof within a resolution may take this many times as long.
QUICK_WORK = 3_000_000
_PROOF_ALLOWANCE = 6


@dataclass(frozen=True)
class Entry:
    """One train at one point of a sweep. It has no job if none of its tooth sets assembles."""

    point: int
    spec: Spec
    job: Job | None
    reason: str  # for the method
    tooth_sets: dict[str, int]  # those that never became candidates, by the rule that they broke

    @property
    def train(self) -> Train:
        return self.spec.train


def points_of(study: Study) -> list[Study]:
    return [point.study for point in study.sweep] or [study]


def _specs(study: Study, search: Search) -> Iterator[tuple[int, Spec]]:
    for index, point in enumerate(points_of(study)):
        for train in point.trains:
            for conditions in point.alternatives:
                yield index, Spec(train, conditions, point.space, search.objectives)


def _sized(point: int, spec: Spec, source: str) -> tuple[Entry, float | None]:
    """An entry without its job, and the work of a complete search if there is a space."""
    try:
        problem = spec.problem()
    except EmptySpaceError as error:
        return Entry(point, spec, None, "no tooth set assembles", error.rejected), None
    except SpaceTooLargeError as error:
        raise InputError(f"{source}: space.teeth: {error}") from None
    except UnknownObjectiveError as error:
        raise InputError(f"{source}: search.objectives: {error}.") from None
    entry = Entry(point, spec, None, "", problem.space.rejected_tooth_sets)
    return entry, work.by_combinations(problem)


def _resolution(search: Search, sized: Sequence[tuple[Entry, float | None]]) -> float:
    if search.resolution is not None:
        return search.resolution
    by_point = dict.fromkeys((entry.point for entry, _ in sized), 0.0)
    for entry, amount in sized:
        by_point[entry.point] += amount or 0
    return 0.0 if max(by_point.values()) <= QUICK_WORK else USUAL_RESOLUTION


def _heuristic_job(spec: Spec, shared: SharedFront, search: Search) -> Job:
    problem = spec.problem()
    most = max(round(MOST_EVALUATIONS / work.load_cases(problem)), FEWEST_EVALUATIONS)
    budget = Budget.of(problem.space.candidates, search.population, search.generations, most)
    return HeuristicJob(spec, shared, budget.total * work.evaluation(problem), budget, search.seed)


def _exact_job(spec: Spec, shared: SharedFront) -> Job:
    problem = spec.problem()
    division = Division(False, len(problem.space.combinations), exact.chunk_size(problem))
    return ExactJob(spec, shared, work.by_combinations(problem), division)


def _job(spec: Spec, shared: SharedFront, search: Search, source: str) -> tuple[Job, str]:
    problem = spec.problem()
    candidates = problem.space.candidates
    allowed = candidates <= search.max_exact_candidates
    if search.method == "nsga2" and candidates:
        return _heuristic_job(spec, shared, search), "as asked"
    if search.method != "auto":
        if not allowed:
            raise InputError(
                f"{source}: search.method: {spec.train.name} has {candidates:.3g} candidates, and "
                f"an exact search is limited to {search.max_exact_candidates:.3g}. Narrow [space] "
                "or duty.ratio_tolerance, use --method nsga2, or raise "
                "search.max_exact_candidates (--max-exact-candidates)."
            )
        return _exact_job(spec, shared), "as asked"
    most = QUICK_WORK * (_PROOF_ALLOWANCE if shared.grid.resolution else 1)
    # Up to NSGA-II's own least budget, enumerating is never more work.
    if allowed and (work.by_combinations(problem) <= most or candidates <= FEWEST_EVALUATIONS):
        return _exact_job(spec, shared), "the space is small enough"
    return _heuristic_job(spec, shared, search), "an exact search would take long"


def plan(study: Study, search: Search, planned: Callable[[Entry], None]) -> list[Entry]:
    """An entry for each train and alternative at each point. `planned` hears of each."""
    source = str(study.path)
    sized = [_sized(point, spec, source) for point, spec in _specs(study, search)]
    grid = Grid(search.objectives, _resolution(search, sized))
    fronts = [SharedFront(grid) for _ in points_of(study)]
    entries = []
    for entry, amount in sized:
        if amount is not None:
            job, reason = _job(entry.spec, fronts[entry.point], search, source)
            entry = replace(entry, job=job, reason=reason)
        planned(entry)
        entries.append(entry)
    return entries

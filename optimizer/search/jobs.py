"""A job is the search of one train at one point of a sweep. It hands out tasks and keeps score."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator
from typing import Any

import numpy as np

from optimizer.search import exact, heuristic
from optimizer.search.archive import Archive
from optimizer.search.ledger import State
from optimizer.search.tasks import ChunkTask, SliceTask, Spec, Task
from problems import GearboxProblem

_GOLDEN = 0.6180339887498949


class Job(ABC):
    method: str
    complete: bool

    def __init__(self, spec: Spec, problem: GearboxProblem) -> None:
        self.spec = spec
        self.candidates = problem.space.candidates
        self.levels = problem.space.levels.tolist()
        self.modules = [stage.modules.tolist() for stage in problem.space.stages]
        self.constraint_names = problem.constraint_names
        self.archive = Archive.empty(problem.n_var, problem.n_obj)
        self.evaluations = 0
        self.rejected: Counter[str] = Counter()

    @property
    @abstractmethod
    def progress(self) -> float:
        """From 0 to 1, which means done."""

    @abstractmethod
    def next_task(self) -> Task | None:
        """A task that can start now, if there is one."""

    @abstractmethod
    def absorb(self, task: Any, result: Any) -> None:
        """Take in the result of one of this job's tasks."""

    @abstractmethod
    def state(self) -> State:
        """All that has been absorbed, as plain arrays."""

    @abstractmethod
    def restore(self, state: State) -> None:
        """Go on from a `state`."""


class ExactJob(Job):
    """Chunks may run in any order and all at once: the front that they leave is the same."""

    method = "exact"
    complete = True

    def __init__(self, spec: Spec, problem: GearboxProblem) -> None:
        super().__init__(spec, problem)
        self._combinations = len(problem.space.combinations)
        if not problem.space.combinations.countable:
            sizes = [stage.sizes_by_row for stage in problem.space.stages]
            self.candidates = problem.space.combinations.count(sizes, exactly=True)
        self._size = exact.chunk_size(problem)
        self._done = np.zeros(-(-self._combinations // self._size), dtype=bool)
        self._waiting = self._spread()

    def _spread(self) -> Iterator[int]:
        """The chunks still to do, in an order that samples the whole space early."""
        left = np.flatnonzero(~self._done)
        yield from map(int, left[np.argsort(left * _GOLDEN % 1, kind="stable")])

    @property
    def progress(self) -> float:
        return float(self._done.mean()) if len(self._done) else 1.0

    def next_task(self) -> Task | None:
        number = next(self._waiting, None)
        if number is None:
            return None
        start = number * self._size
        stop = min(start + self._size, self._combinations)
        return ChunkTask(self.spec, number, start, stop, self.archive.objectives)

    def absorb(self, task: ChunkTask, result: exact.ChunkResult) -> None:
        self.archive = self.archive.merged(result.found.genes, result.found.objectives)
        self.evaluations += result.evaluations
        self.rejected.update(result.rejected)
        self._done[task.number] = True

    def state(self) -> State:
        return {
            "chunk_size": np.array([self._size]),
            "done": self._done,
            "genes": self.archive.genes,
            "objectives": self.archive.objectives,
            "evaluations": np.array([self.evaluations]),
            "rejected_names": np.array(list(self.rejected), dtype=str),
            "rejected_counts": np.array(list(self.rejected.values()), dtype=np.int64),
        }

    def restore(self, state: State) -> None:
        self._size, self._done = int(state["chunk_size"][0]), state["done"].copy()
        self.archive = Archive(state["genes"], state["objectives"])
        self.evaluations = int(state["evaluations"][0])
        names, counts = state["rejected_names"].tolist(), state["rejected_counts"].tolist()
        self.rejected = Counter(dict(zip(names, counts, strict=True)))


class HeuristicJob(Job):
    """Slices run one after another."""

    method = "nsga2"
    complete = False

    def __init__(
        self, spec: Spec, problem: GearboxProblem, budget: heuristic.Budget, seed: int
    ) -> None:
        super().__init__(spec, problem)
        self._budget, self._seed = budget, seed
        self._state: State = {}
        self._running = False

    @property
    def progress(self) -> float:
        if heuristic.finished(self._state):
            return 1.0
        return min(self.evaluations / self._budget.total, 0.99)

    def next_task(self) -> Task | None:
        if self._running or heuristic.finished(self._state):
            return None
        self._running = True
        return SliceTask(self.spec, self._budget, self._seed, self._state)

    def absorb(self, task: SliceTask, result: State) -> None:
        self.restore(result)
        self._running = False

    def state(self) -> State:
        return self._state

    def restore(self, state: State) -> None:
        if not state:
            return
        self._state = state
        self.archive = Archive(state["genes"][state["front"]], state["objectives"][state["front"]])
        self.evaluations = len(state["seen"])
        counts = zip(self.constraint_names, state["rejected"].tolist(), strict=True)
        self.rejected = +Counter(dict(counts))

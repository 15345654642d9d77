"""The units of work. They may run in another process or on another machine."""

from collections import OrderedDict
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from importlib.metadata import version
from threading import Lock

from optimizer.errors import InputError
from optimizer.search import exact, heuristic
from optimizer.search.ledger import State
from problems import Conditions, GearboxProblem, Space
from problems.arrays import Array
from problems.trains.catalogue import Train

_PROBLEMS_KEPT = 4
_problems: OrderedDict[str, GearboxProblem] = OrderedDict()
_building = Lock()


@dataclass(frozen=True)
class Spec:
    """What it takes to build a problem: small to send, where the problem's tables are not."""

    train: Train
    conditions: Conditions
    space: Space
    objectives: tuple[str, ...]
    release: str = version("gearfront")

    @cached_property
    def key(self) -> str:
        return sha256(repr(self).encode()).hexdigest()

    def problem(self) -> GearboxProblem:
        """The problem, which each process builds once."""
        if self.release != Spec.release:
            raise InputError(
                f"a worker has gearfront {Spec.release} and this run has {self.release}. "
                "Install the same release on every machine."
            )
        with _building:
            if self.key not in _problems:
                if len(_problems) >= _PROBLEMS_KEPT:
                    _problems.popitem(last=False)
                _problems[self.key] = GearboxProblem(
                    self.train, self.conditions, self.space, self.objectives
                )
            _problems.move_to_end(self.key)
            return _problems[self.key]


@dataclass(frozen=True)
class ChunkTask:
    spec: Spec
    number: int
    start: int
    stop: int
    known: Array

    def __call__(self) -> exact.ChunkResult:
        return exact.search_chunk(self.spec.problem(), self.start, self.stop, self.known)


@dataclass(frozen=True)
class SliceTask:
    spec: Spec
    budget: heuristic.Budget
    seed: int
    state: State

    def __call__(self) -> State:
        return heuristic.advance(self.spec.problem(), self.budget, self.seed, self.state)


Task = ChunkTask | SliceTask


def perform(task: Task) -> exact.ChunkResult | State:
    return task()

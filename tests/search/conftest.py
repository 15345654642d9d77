import numpy as np
import pytest

from optimizer.inputs.study import study_from_data
from optimizer.search.diagnosis import every_candidate


@pytest.fixture(scope="session")
def study():
    """A study from keyword tables, with a small duty filled in."""

    def make(train, ratio, duty=None, **tables):
        duty = {"ratio": ratio, "input_speed_rpm": 1000} | (duty or {})
        if not any("torque" in key or "spectrum" in key for key in duty):
            duty["input_torque_nm"] = 20
        return study_from_data({"train": train, "duty": duty, **tables}, "study.toml")

    return make


@pytest.fixture(scope="session")
def plain_front():
    """The ids on a problem's front: every candidate rated, and each compared with every other."""

    def find(problem):
        genes = every_candidate(problem)
        objectives, violations = problem.scores(genes)
        feasible = np.all(violations <= 0, axis=1)
        genes, objectives = genes[feasible], objectives[feasible]
        kept = np.ones(len(genes), dtype=bool)
        for row in np.argsort(objectives.sum(axis=1)):
            if kept[row]:
                point = objectives[row]
                kept &= ~(np.all(point <= objectives, axis=1) & np.any(point < objectives, axis=1))
        return set(problem.rate(genes[kept]).columns["design"]) if kept.any() else set()

    return find

"""The pruned search against plain enumeration."""

import numpy as np
import pytest

from optimizer import InputError, run_study
from optimizer.search import exact, findings
from optimizer.search.diagnosis import every_candidate
from optimizer.search.dominance import DominanceTable
from problems.columns import OBJECTIVES
from problems.trains.catalogue import TRAIN_NAMES, link_name, outer_shafts

SERIES = ["planetary+planetary", "pair+star", "wolfrom+pair", "aa+planetary", "pair+stepped+pair"]
RATIOS = {"pair": 2, "planetary": 4.5, "star": 3.5, "stepped": 6, "wolfrom": 25, "aa": 3}
RATIOS |= {"closed-differential": 18, "coaxial-planetary": 8, "coaxial-aa": 3}


def random_tables(train, random):
    def maybe(share, table):
        return table if random.random() < share else {}

    stages = train.split("+")
    ratio = float(np.prod([RATIOS.get(stage, 5) for stage in stages]) * random.uniform(0.9, 1.1))
    torque = 300 / max(ratio, 8)
    duty = {"ratio_tolerance": 0.1, "life_h": 500, "input_speed_rpm": random.choice([300, 6000])}
    if not train.startswith("coaxial") and random.random() < 0.15:
        ratio, torque, duty["input_speed_rpm"] = 1 / ratio, torque * ratio, 50
    stated = {"output_torque_nm": torque * ratio} if random.random() < 0.5 else {}
    duty |= stated or {"input_torque_nm": torque}
    rows = [(1.2, 500, 0.3), (-0.6, 2000, 0.7)]
    spectrum = [
        {"input_torque_nm": t * torque, "speed_rpm": n, "time_share": s} for t, n, s in rows
    ]
    duty |= maybe(0.2, {"spectrum": spectrum}) | maybe(0.2, {"peak_input_torque_nm": 3 * torque})
    dynamics = maybe(0.7, {"load_inertia_kg_m2": 0.05}) | maybe(0.3, {"motor_inertia_kg_m2": 1e-3})
    for shaft in ("input_shaft", "output_shaft", "coupling_shaft", "held_support"):
        dynamics |= maybe(0.2, {f"{shaft}_nm_per_rad": 3e5})
    limits = {"self_braking": random.choice(["forbid", "allow"])}
    for limit in ({"max_mass_kg": 25}, {"min_frequency_hz": 300}, {"min_inertia_kg_m2": 1e-4}):
        limits |= maybe(0.25, limit)
    for limit in ({"min_efficiency": 0.85}, {"max_contact_safety": 2}, {"max_s1_module_mm": 2}):
        limits |= maybe(0.2, limit)
    some = random.permutation(list(OBJECTIVES))[: random.integers(1, 7)].tolist()
    tables = {
        "duty": {key: np.asarray(value).tolist() for key, value in duty.items()},
        "dynamics": dynamics,
        "limits": limits,
        "search": maybe(0.4, {"objectives": some}),
        "model": maybe(0.2, {"basic_loss": 0.03}),
    }
    return ratio, tables


def small_study(study, train, seed):
    """A random study, with tooth counts taken away until it can be enumerated in a moment."""
    random = np.random.default_rng([seed, *train.encode()])
    ratio, tables = random_tables(train, random)
    if train.startswith("coaxial-2aa"):
        shaft = outer_shafts(int(train.rpartition("-")[2]))[random.integers(3)]
        tables["input_link"] = link_name(shaft[0])
    several = "+" in train or "2aa" in train or "closed" in train
    space = {"module_mm": [1.5, 3] if several else [1, 1.5, 2, 3], "psi_ba": [0.25, 0.5]}
    space["planets"] = 3 if several else [2, 3, 4]
    if not several and random.random() < 0.5:
        space |= {"helix_deg": [0, 12], "material": ["40X", "16MnCr5"], "profile_shift": True}
    teeth = random.permutation(np.arange(17, 50)).tolist()
    chosen = None
    for count in range(3, len(teeth)):
        try:
            trial = study(train, ratio, space=space | {"teeth": teeth[:count]}, **tables)
            candidates = trial.problems()[0].space.candidates
        except ValueError:  # out of reach, or nothing assembles yet
            continue
        if candidates > 40_000 and chosen:
            break
        chosen = trial if candidates else chosen
        if candidates > 3_000:
            break
    return chosen


CASES = [
    (name, seed) for name in [*TRAIN_NAMES, *SERIES] for seed in range(1 if "2aa" in name else 3)
]

CASES.append(("wolfrom+pair", 10))  # a flexible Wolfrom set, which has no stiffest option


@pytest.mark.parametrize(("train", "seed"), CASES)
def test_pruned_search_equals_plain_enumeration(study, plain_front, monkeypatch, train, seed):
    # Small chunks and portions, so that even these spaces are mostly pruned.
    monkeypatch.setattr(exact, "_CANDIDATES_PER_CHUNK", 2500)
    monkeypatch.setattr(findings, "_FIRST_EVALUATIONS", 32)
    monkeypatch.setattr("optimizer.search.diagnosis.nearest", lambda entries: None)
    small = small_study(study, train, seed)
    problem = small.problems()[0]
    result = run_study(small, method="exact")
    assert set(result.front["design"]) == plain_front(problem)
    assert result.record["complete"]
    assert result.record["candidates"] == len(np.unique(every_candidate(problem), axis=0))


def test_self_braking_designs_are_found_among_the_others(study, plain_front):
    braking = study(
        "wolfrom",
        200,
        {"ratio_tolerance": 0.1, "output_torque_nm": 60, "life_h": 200},
        space={"teeth": {"min": 18, "max": 45}, "planets": 3, "psi_ba": [0.25, 0.5]},
        limits={"self_braking": "require"},
    )
    front = run_study(braking, method="exact").front
    assert len(front)
    assert (front["reverse_efficiency"] == 0).all()
    assert set(front["design"]) == plain_front(braking.problems()[0])


def test_most_candidates_are_never_fully_evaluated(study):
    space = {"teeth": {"min": 17, "max": 40}, "planets": 3, "module_mm": [1, 1.5, 2]}
    record = run_study(study("planetary+planetary", 20, space=space), method="exact").record
    assert record["evaluations"] < record["candidates"] / 10


def test_rejections_are_those_of_plain_enumeration(study):
    tight = study("planetary", 5, limits={"max_outer_diameter_mm": 120})
    problem = tight.problems()[0]
    broken = (problem.scores(every_candidate(problem))[1] > 0).sum(axis=0)
    expected = {name: n for name, n in zip(problem.constraint_names, broken, strict=True) if n}
    assert run_study(tight).record["rejected"] == expected


@pytest.mark.parametrize("objectives", [1, 2, 4, 6])
def test_the_table_never_overstates_the_front(objectives):
    random = np.random.default_rng(objectives)
    front, points = random.random((300, objectives)), random.random((500, objectives))
    at_least_as_good = np.all(front[None, :, :-1] <= points[:, None, :-1], axis=2)
    true_best = np.where(at_least_as_good, front[:, -1], np.inf).min(axis=1)
    found = DominanceTable(front).best_last(list(points.T[:-1]), closely=True)
    assert np.all(found >= true_best)
    assert np.isfinite(found).mean() > 0.5 * np.isfinite(true_best).mean()


def test_a_space_above_the_limit_is_refused_with_advice(study):
    with pytest.raises(InputError, match=r"candidates.*--method nsga2.*max_exact_candidates"):
        run_study(study("planetary+planetary+planetary", 100), method="exact")
    with pytest.raises(InputError, match="limited to 10"):
        run_study(study("planetary", 5), method="exact", max_exact_candidates=10)

"""The sizes in which one stage can carry its load, each rated once for all its partners."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from optimizer.search.dominance import SLACK
from problems import GearboxProblem
from problems.arrays import Array, take, tidy
from problems.checks import limit_checks
from problems.design_columns import design_columns
from problems.dynamics import families
from problems.dynamics.frequency import lowered_by_set
from problems.dynamics.network import Network
from problems.dynamics.parameters import LumpedSet
from problems.stage_result import GREATEST, SUMMED, RunningStage
from problems.trains.catalogue import AA, WOLFROM, Train
from problems.trains.kinematics import SetMotion

# Where losses may add to a stage's load, its safeties are bounded from the loss-free load. They
# fall as the load rises, but for a trace in K_Fβ, and for a bearing's share of centrifugal force
# that a ring's push may offset. These factors cover both.
_TOOTH_ALLOWANCE = 1.005
_BEARING_ALLOWANCE = 1.25
_NO_CEILING = 1e30

# Keys of `StageOptions.values`: a column's name, or one of these with indices.
Key = str | tuple[str, int] | tuple[str, int, int]


@dataclass(frozen=True)
class StageOptions:
    """Combinations in which the stage has the same teeth and load share one *group* of options.

    `values` holds, for each option that passes the stage's own checks: its size columns;
    ("efficiency", mesh); "local", the lowest eigenvalue within the set; and the entries
    ("stiffness", i, j), ("mass", i, j) and ("own", i, i) of the set condensed onto the shafts.
    """

    group: Array  # by combination
    genes: Array  # by option, in the order of the groups
    starts: Array  # by group, as are the next three
    counts: Array
    tried: Array
    failed: dict[str, Array]
    values: dict[Key, Array]


def needs_frequency(problem: GearboxProblem) -> bool:
    return "frequency" in problem.objectives or "frequency_hz" in problem.conditions.limits.minimum


def motor_mass(problem: GearboxProblem) -> float:
    motor = problem.conditions.duty.motor
    return motor.mass if motor else 0.0


def _stated_at_output(problem: GearboxProblem) -> bool:
    duty = problem.conditions.duty
    return duty.at_output or duty.peak_at_output or any(c.at_output for c in duty.spectrum)


def depends_on_reduction(problem: GearboxProblem) -> bool:
    """Whether the whole train's ratio enters a stage's load."""
    return _stated_at_output(problem) or problem.conditions.duty.reference_ratio is not None


def _failures(
    problem: GearboxProblem, index: int, running: RunningStage, sizes: dict[str, Array]
) -> dict[str, Array]:
    """By constraint, the options that break it whatever the other stages are."""
    conditions, train = problem.conditions, problem.train
    # In a plain reducer with a stated input torque, losses only ever lighten a mesh's load.
    plain = train.stages and not train.step_up and not {WOLFROM, AA} & set(train.sets)
    optimistic = _stated_at_output(problem) or not plain
    rating = running.rating(conditions, optimistic=optimistic)
    columns = running.rating_columns(rating, train.shaft_of((index, "carrier")) is not None)
    if optimistic:
        for name in [name for name in columns if name.endswith("safety")]:
            allowance = _BEARING_ALLOWANCE if "bearing" in name else _TOOTH_ALLOWANCE
            columns[name] = columns[name] * allowance
        if running.stage.kind == WOLFROM:
            # Two meshes of one planet gear may then offset each other to any degree.
            del columns["planet_bearing_safety"]
    checks = running.checks(rating)
    for name, check in limit_checks(columns | sizes, conditions.limits).items():
        if check.upper == (name[len("min_") :] in (*SUMMED, *GREATEST)):
            checks[name] = check
    limited = (*conditions.limits.minimum, *conditions.limits.maximum)
    if any(name.startswith(f"s{index + 1}_") for name in limited):
        checks |= limit_checks(design_columns(running.stage, index + 1), conditions.limits)
    return {name: check.margin < -SLACK for name, check in checks.items()}


def _dynamic_values(
    problem: GearboxProblem, index: int, lumped: LumpedSet, size: int
) -> dict[Key, Array]:
    line, nodes = families.driveline(problem.train, problem.conditions.dynamics)
    network = Network({name: np.zeros(1) for name in line.masses})
    families.add_rotating_set(network, nodes, index, lumped)
    stiffness, mass = network.condensed(len(line.masses))
    values: dict[Key, Array] = {("stiffness", *key): entry for key, entry in stiffness.items()}
    values |= {("mass", *key): entry for key, entry in mass.items() if entry.any()}
    own = list(network.masses.values())[: len(line.masses)]
    values |= {("own", i, i): inertia for i, inertia in enumerate(own) if inertia.any()}
    values["local"] = lowered_by_set(lumped, np.full(size, _NO_CEILING))
    return values


def stage_options(
    problem: GearboxProblem, index: int, rows: Array, motion: SetMotion
) -> StageOptions:
    """Rate every size of stage `index`, given its tooth set and motion in each combination."""
    space, conditions = problem.space.stages[index], problem.conditions
    load = [motion.efforts[0], motion.mate_speed, *motion.speeds.values()]
    load += [motion.reduction] if depends_on_reduction(problem) else []
    signature = np.column_stack([rows, *(np.broadcast_to(tidy(x), len(rows)) for x in load)])
    _, firsts, group = np.unique(signature, axis=0, return_index=True, return_inverse=True)
    genes, owner = space.all_sizes(rows[firsts])

    failed: Counter[str] = Counter()
    passed, parts = [], []
    for start in range(0, len(genes), problem.batch_size):
        batch = slice(start, start + problem.batch_size)
        owners = owner[batch]
        running = RunningStage.of(
            *space.decode(genes[batch]),
            take(motion, firsts[owners]),
            conditions,
            problem.train,
            index,
        )
        sizes = running.size_columns(conditions)
        passes = np.ones(len(owners), dtype=bool)
        for name, fails in _failures(problem, index, running, sizes).items():
            if fails.any():
                fails = np.broadcast_to(fails, len(owners))
                passes &= ~fails
                failed[name] += np.bincount(owners[fails], minlength=len(firsts))  # type: ignore[assignment]
        kept = np.flatnonzero(passes)
        passed.append(start + kept)
        if not len(kept):
            continue
        values: dict[Key, Array] = {n: sizes[n] for n in (*SUMMED, "outer_diameter_mm")}
        for mesh, loss in enumerate(running.losses(conditions)):
            values["efficiency", mesh] = loss.efficiency
        values = take(values, kept)
        if needs_frequency(problem):
            lumped = take(running.lumped(conditions), kept)
            values |= _dynamic_values(problem, index, lumped, len(kept))
        parts.append({key: np.broadcast_to(value, len(kept)) for key, value in values.items()})

    chosen = np.concatenate(passed)
    counts = np.bincount(owner[chosen], minlength=len(firsts))
    return StageOptions(
        group=group.ravel(),
        genes=genes[chosen],
        starts=np.cumsum(counts) - counts,
        counts=counts,
        tried=np.bincount(owner),
        failed={name: np.asarray(count) for name, count in failed.items()},
        values={key: np.concatenate([part[key] for part in parts]) for key in parts[0]}
        if parts
        else {},
    )


def has_ideals(train: Train) -> bool:
    """Whether `ideal_values` bounds a stage's partners.

    With two outputs, less loss in one set need not mean less in all. A Wolfrom set has two ways
    to deform, so no one of its options is the stiffest.
    """
    return len(train.sets) > 1 and len(train.outputs) == 1 and WOLFROM not in train.sets


def ideal_values(options: StageOptions) -> dict[Key, Array]:
    """By group: a made-up option that is at least as good as every real one in every way.

    It is the lightest, the most efficient and the stiffest at once. A set has one way to deform,
    which its teeth fix, so the stiffness matrices of a group differ only by a factor. Its mass
    matrix is that of the links alone, which is less than that with planets.
    """
    filled = options.counts > 0

    def by_group(choose: np.ufunc, values: Array) -> Array:
        result = np.zeros(len(filled))
        result[filled] = choose.reduceat(values, options.starts[filled])
        return result

    ideal: dict[Key, Array] = {}
    for key, values in options.values.items():
        if key[0] == "stiffness":
            low, high = by_group(np.minimum, values), by_group(np.maximum, values)
            ideal[key] = np.where(-low > high, low, high)
        elif key[0] == "efficiency" or key in ("local", "stage efficiency"):
            ideal[key] = by_group(np.maximum, values)
        elif key[0] == "own":
            ideal[("mass", *key[1:])] = by_group(np.minimum, values)  # type: ignore[index]
        elif key[0] != "mass":
            ideal[key] = by_group(np.minimum, values)
    return ideal

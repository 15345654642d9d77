"""The evaluation of a batch of gearboxes. A search and a single rating both come through here."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from hashlib import blake2b

import numpy as np

from problems.arrays import Array, tidy, total
from problems.checks import Check, limit_checks, worst
from problems.columns import OBJECTIVES, rated_columns
from problems.conditions import Conditions
from problems.design_columns import design_columns
from problems.dynamics.excitation import excitations, resonance_margin
from problems.dynamics.frequency import elastic_frequencies, first_frequency
from problems.dynamics.parameters import LumpedSet
from problems.stage_result import RunningStage, combine_columns
from problems.train_checks import LEAST_EFFICIENCY, flow_checks, motion_checks
from problems.trains.form import SetForm, set_form
from problems.trains.gearbox import Gearbox
from problems.trains.kinematics import Motion, nonzero, solve_motion
from problems.trains.loads import Surcharges
from problems.trains.losses import MeshLoss
from problems.trains.power_flow import Flow, solve_flow
from problems.trains.strength import SetRating
from problems.validity import range_warnings


@dataclass(frozen=True)
class Evaluation:
    """Results for a batch. Tuples go by stage, and an array of length one holds for all designs.

    What only a reader needs is worked out when it is first asked for.
    """

    gearbox: Gearbox
    conditions: Conditions
    motion: Motion
    running: tuple[RunningStage, ...]
    losses: tuple[tuple[MeshLoss, ...], ...]
    forward: Flow
    reverse: Flow
    ratings: tuple[SetRating, ...]
    lumped: tuple[LumpedSet, ...]

    def __len__(self) -> int:
        return len(self.gearbox)

    @cached_property
    def performance(self) -> dict[str, Array]:
        """The train-level columns that every evaluation needs, in the columns' own units."""
        train, conditions = self.gearbox.train, self.conditions
        shares = [
            running.size_columns(conditions)
            | running.rating_columns(rating, train.shaft_of((index, "carrier")) is not None)
            for index, (running, rating) in enumerate(zip(self.running, self.ratings, strict=True))
        ]
        columns = combine_columns(shares) | self._torque_columns()
        columns["efficiency"] = self.forward.efficiency
        columns["reverse_efficiency"] = self.reverse.efficiency
        for name in ("inertia_kg_m2", "mass_kg", "gear_mass_kg", "efficiency"):
            columns[name] = tidy(columns[name])
        for name in ("outer_diameter_mm", "length_mm"):
            columns[name] = np.round(columns[name], 11)
        return columns | {"ratio": self.motion.ratio}

    def _torque_columns(self) -> dict[str, Array]:
        duty, forward = self.conditions.duty, self.forward
        gain = np.abs(self.motion.ratio) * forward.efficiency
        stated = np.array([duty.torque], dtype=float)
        drivable = forward.delivered >= LEAST_EFFICIENCY
        torque = (
            stated / np.where(drivable, gain, np.abs(self.motion.ratio))
            if duty.at_output
            else stated
        )
        output = np.where(drivable, stated, 0) if duty.at_output else torque * gain
        columns = {"input_torque_nm": torque, "output_torque_nm": output}
        if len(forward.output_torques) == 2:
            first, second = (np.abs(part) * torque * drivable for part in forward.output_torques)
            swap = self.motion.speeds[1] < 0
            columns["output1_torque_nm"] = np.where(swap, second, first)
            columns["output2_torque_nm"] = np.where(swap, first, second)
            columns["torque_imbalance"] = np.abs(first - second) / nonzero(
                np.minimum(first, second)
            )
        return columns

    @cached_property
    def frequency(self) -> Array:
        return tidy(first_frequency(self.gearbox.train, self.lumped, self.conditions.dynamics))

    @cached_property
    def resonance_margin(self) -> Array:
        """At the nominal speed and at every speed of the spectrum."""
        duty, dynamics = self.conditions.duty, self.conditions.dynamics
        speeds = {duty.input_speed, *(abs(c.input_speed) for c in duty.spectrum if c.time_share)}
        return resonance_margin(
            elastic_frequencies(self.gearbox.train, self.lumped, dynamics),
            excitations(self.gearbox, self.motion, dynamics.mesh_harmonics),
            sorted(speeds),
        )

    @cached_property
    def warnings(self) -> dict[str, Array]:
        """Each out-of-range warning that applies to any design, and the designs it applies to."""
        found: dict[str, Array] = {}
        for parts in zip(self.running, self.losses, self.ratings, strict=True):
            for text, applies in range_warnings(*parts, self.conditions).items():
                if applies.any():
                    found[text] = found.get(text, np.zeros(len(self), dtype=bool)) | applies
        return found

    @cached_property
    def _design_columns(self) -> dict[str, Array]:
        stages = enumerate(self.gearbox.stages, 1)
        return {k: v for number, stage in stages for k, v in design_columns(stage, number).items()}

    def column(self, name: str) -> Array:
        """Any one of `columns`, without working out the rest."""
        if name in self.performance:
            values = self.performance[name]
        elif name == "frequency_hz":
            values = self.frequency
        elif name == "resonance_margin":
            values = self.resonance_margin
        elif name == "range_warnings":
            values = total(self.warnings.values()).astype(np.int64)
        else:
            values = self._design_columns[name]
        return np.broadcast_to(values, len(self))

    @cached_property
    def columns(self) -> dict[str, Array]:
        """The columns of pareto.csv that this train has, in order."""
        train = self.gearbox.train
        shifted = any(stage.shifted for stage in self.gearbox.stages)
        names = rated_columns(train, shifted, self.conditions)
        columns = {
            "design": np.array(self._identities(), dtype=object),
            "train": np.full(len(self), train.name, dtype=object),
        }
        return columns | {name: self.column(name) for name in names}

    def _identities(self) -> list[str]:
        """Ids that depend on the gearbox alone, and that no spreadsheet reads as a number."""
        train = self.gearbox.train
        parts = [[f"{train.name} {train.input_link}"] * len(self)]
        for name in sorted(self._design_columns):
            values = self.column(name).tolist()
            parts.append([v if isinstance(v, str) else f"{v:.7g}" for v in values])
        return [
            "d" + blake2b("|".join(row).encode(), digest_size=6).hexdigest()
            for row in zip(*parts, strict=True)
        ]

    @cached_property
    def checks(self) -> dict[str, Check]:
        """Every constraint, at its worst over the stages."""
        train, teeth, limits = self.gearbox.train, self.gearbox.teeth, self.conditions.limits
        known = rated_columns(train, True, self.conditions)
        limited = [name for name in (*limits.minimum, *limits.maximum) if name in known]
        efficiencies = [loss.efficiency for losses in self.losses for loss in losses]
        flows = self.forward, self.reverse
        return worst(
            [
                motion_checks(train, teeth, self.motion, self.conditions.duty),
                *(r.checks(rating) for r, rating in zip(self.running, self.ratings, strict=True)),
                flow_checks(train, teeth, efficiencies, *flows, limits.self_braking),
                limit_checks(self.performance | {n: self.column(n) for n in limited}, limits),
            ]
        )

    @cached_property
    def margins(self) -> Array:
        """A row for each design and a column for each of `checks`; negative where one fails."""
        margins = np.empty((len(self.checks), len(self)))
        for row, check in zip(margins, self.checks.values(), strict=True):
            row[:] = check.margin
        return margins.T

    @property
    def feasible(self) -> Array:
        """Whether a search would accept each design."""
        return np.all(self.margins >= 0, axis=1)

    @property
    def passes(self) -> Array:
        """Whether each design meets every check that is not merely advisory."""
        binding = [not check.advisory for check in self.checks.values()]
        return np.all(self.margins[:, binding] >= 0, axis=1)

    def objectives(self, names: Sequence[str]) -> Array:
        """A row for each design, with the signs that make every objective one to minimise."""
        chosen = [OBJECTIVES[name] for name in names]
        return np.column_stack([o.sign * self.column(o.column) for o in chosen])


def _surcharges(motion: Motion, forward: Flow) -> list[Surcharges]:
    """A mesh is rated at its loss-free force, or at its force with losses if that is higher.

    It is higher where the load is stated at the output, since the input must then also supply
    the losses.
    """
    drivable = forward.delivered >= LEAST_EFFICIENCY
    efficiency = np.where(drivable, forward.delivered, 1)
    actual = iter(zip(forward.efforts, forward.gains, strict=True))
    by_set = []
    for part in motion.sets:
        pairs = []
        for ideal in part.efforts:
            effort, gain = next(actual)
            share = np.where(drivable, np.abs(effort / nonzero(ideal)) * np.maximum(gain, 1), 1)
            pairs.append((np.maximum(share, 1), np.maximum(share / efficiency, 1)))
        by_set.append(tuple(pairs))
    return by_set


def evaluate(
    gearbox: Gearbox, conditions: Conditions, forms: Sequence[SetForm] | None = None
) -> Evaluation:
    """Rate a batch. Pass each stage's form if it is already known."""
    train, teeth = gearbox.train, gearbox.teeth
    motion = solve_motion(train, teeth)
    running = tuple(
        RunningStage.of(
            stage, forms[index] if forms else set_form(stage), part, conditions, train, index
        )
        for index, (stage, part) in enumerate(zip(gearbox.stages, motion.sets, strict=True))
    )
    losses = tuple(stage.losses(conditions) for stage in running)
    efficiencies = [loss.efficiency for by_mesh in losses for loss in by_mesh]
    forward = solve_flow(train, teeth, motion, efficiencies)
    surcharges = _surcharges(motion, forward)
    return Evaluation(
        gearbox=gearbox,
        conditions=conditions,
        motion=motion,
        running=running,
        losses=losses,
        forward=forward,
        reverse=solve_flow(train, teeth, motion, efficiencies, reverse=True),
        ratings=tuple(r.rating(conditions, s) for r, s in zip(running, surcharges, strict=True)),
        lumped=tuple(stage.lumped(conditions) for stage in running),
    )

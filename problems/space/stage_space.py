"""One stage's genes: a tooth set, and indices into the series of sizes and materials."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from problems.arrays import MM, Array, take
from problems.checks import Check
from problems.gears import series
from problems.gears.materials import Material, Steel
from problems.space import defaults
from problems.space.options import Space
from problems.space.tooth_sets import ToothSets, module_pairs, module_ratio
from problems.trains.catalogue import SetKind, is_ring
from problems.trains.form import SetForm, balanced_shifts, set_form
from problems.trains.gearbox import Stage

GENES = ("teeth", "module", "psi_ba", "psi_ba2", "helix", "material", "ring_material")
# A shifted set may move this many modules to reach a standard centre distance. That is half the
# step between the tooth sets' own distances, so each standard value is reached by one of them.
_CENTRE_REACH = 0.25


def second_modules(
    kind: SetKind, modules: Sequence[float], ratios: Sequence[Fraction], space: Space
) -> Array:
    """By module ratio and first module: the second mesh's module in mm, or 0 if there is none."""
    table = np.zeros((len(ratios), len(modules)))
    rows = {ratio: row for row, ratio in enumerate(ratios)}
    for first, second in module_pairs(kind, modules, space):
        table[rows[module_ratio(first, second)], modules.index(first)] = second
    return table


def _nearest_allowed(allowed: Array) -> Array:
    """For each row and index, the nearest index that the row allows."""
    indices = np.arange(allowed.shape[1])
    return np.array(
        [
            np.abs(indices[:, None] - np.where(row, indices, 2 * len(row))).argmin(axis=1)
            for row in allowed
        ]
    )


class StageSpace:
    """Genes are the columns of an integer array, in the order of `genes`."""

    def __init__(
        self,
        kind: SetKind,
        table: ToothSets,
        modules: Sequence[float],
        ratios: Sequence[Fraction],
        largest_centre_mm: float,
        materials: Sequence[Material],
        space: Space,
    ) -> None:
        self.kind, self.table, self.space = kind, table, space
        self.modules, self.largest_centre_mm = np.array(modules), largest_centre_mm
        self.helices = np.array(sorted(set(space.helix_deg)))
        by_helix = [defaults.psi_ba(kind, space, helix) for helix in self.helices]
        self.widths = np.unique(np.concatenate(by_helix))
        self._second_modules = second_modules(kind, modules, ratios, space)
        self._module_for = _nearest_allowed(self._second_modules > 0)
        self._last_module = self._largest_modules(largest_centre_mm)
        self._width_for = _nearest_allowed(np.array([np.isin(self.widths, w) for w in by_helix]))
        forms = [space.form_at(helix) for helix in self.helices]
        self._herringbone = np.array(forms) == "herringbone"
        self._steel = Steel.of(materials)
        has_ring = any(map(is_ring, kind.gears))
        rings = space.ring_materials if has_ring else None
        self._ring_steel = Steel.of(rings) if rings else None
        levels = (
            *(len(table), len(modules), len(self.widths)),
            len(self.widths) if kind.steps == 2 else 0,
            *(len(self.helices), len(materials), len(rings or ())),
        )
        self.genes = tuple(gene for gene, count in zip(GENES, levels, strict=True) if count)
        self.levels = tuple(count for count in levels if count)

    def _largest_modules(self, centre: float) -> Array:
        """By tooth set: its largest module within this centre distance, or else its smallest."""
        allowed, kinds = self._second_modules > 0, self.table.module_ratio
        at_or_below = np.maximum.accumulate(
            np.where(allowed, np.arange(len(self.modules)), 0), axis=1
        )
        at_or_below = np.maximum(at_or_below, allowed.argmax(axis=1)[:, None]).astype(np.int16)
        within = np.searchsorted(self.modules, 2 * centre / self.table.span, side="right") - 1
        return at_or_below[kinds, np.maximum(within, 0)]

    def repair(self, genes: Array) -> Array:
        """Move the module to one that the tooth set allows, and widths to the tooth form's."""
        genes = genes.copy()
        nearest = self._module_for[self.table.module_ratio[genes[:, 0]], genes[:, 1]]
        genes[:, 1] = np.minimum(nearest, self._last_module[genes[:, 0]])
        helix = genes[:, self.genes.index("helix")]
        for column in range(2, 2 + self.kind.steps):
            genes[:, column] = self._width_for[helix, genes[:, column]]
        return genes

    @cached_property
    def _other_choices(self) -> Array:
        """Every valid setting of the genes after the module."""
        grid = np.indices(self.levels[2:]).reshape(len(self.levels) - 2, -1).T
        genes = np.pad(grid, ((0, 0), (2, 0)))
        return grid[np.all(self.repair(genes)[:, 2:] == grid, axis=1)]

    @cached_property
    def sizes_by_row(self) -> Array:
        """How many different stages each tooth set can become."""
        modules = np.cumsum(self._second_modules > 0, axis=1)
        return modules[self.table.module_ratio, self._last_module] * len(self._other_choices)

    def all_sizes(self, rows: Array) -> tuple[Array, Array]:
        """The genes of every stage with these tooth sets, and for each its index in `rows`."""
        allowed = self._second_modules[self.table.module_ratio[rows]] > 0
        within = np.arange(len(self.modules)) <= self._last_module[rows, None]
        owner, module = np.nonzero(allowed & within)
        others = self._other_choices
        owner, module = np.repeat(owner, len(others)), np.repeat(module, len(others))
        tiled = np.tile(others, (len(owner) // len(others), 1))
        return np.column_stack([rows[owner], module, tiled]), owner

    def decode(self, genes: Array) -> tuple[Stage, SetForm]:
        """The stages that repaired genes name. Each distinct tooth form is worked out once."""
        stage = self._unshifted(genes)
        form_id = genes[:, 0] * len(self.helices) + genes[:, self.genes.index("helix")]
        if self.space.standard_centre_distance:
            form_id = form_id * len(self.modules) + genes[:, 1]
        _, firsts, same = np.unique(form_id, return_index=True, return_inverse=True)
        distinct = take(stage, firsts)
        if self.space.profile_shift:
            balanced = self.table.balanced[genes[firsts, 0]]
            shift = {g: np.where(balanced, x, 0.0) for g, x in balanced_shifts(distinct).items()}
            distinct, stage = (
                replace(distinct, shift=shift),
                replace(stage, shift=take(shift, same)),
            )
        return stage, take(set_form(distinct), same)

    def _unshifted(self, genes: Array) -> Stage:
        gene = dict(zip(self.genes, genes.T, strict=True))
        rows, table, steps = gene["teeth"], self.table, self.kind.steps
        angles = np.radians(self.helices)
        helix = take(angles, gene["helix"])
        first = self.modules[gene["module"]]
        second = self._second_modules[table.module_ratio[rows], gene["module"]]
        span = table.span[rows] / (2 * np.cos(helix))
        checks: dict[str, Check] = {}
        if self.space.standard_centre_distance:
            span, checks = _standardised(span, first, table.balanced[rows])
        centre = span * first * MM
        widths = [self.widths[gene[name]] * centre for name in GENES[2 : 2 + steps]]
        steel = take(self._steel, gene["material"])
        ring = take(self._ring_steel, gene["ring_material"]) if self._ring_steel else steel
        return Stage(
            kind=self.kind,
            teeth=table.float_teeth(rows),
            shift={gear: np.zeros(1) for gear in self.kind.gears},
            planets=table.planets[rows].astype(float),
            helix=helix,
            herringbone=take(self._herringbone, gene["helix"]),
            modules=(first * MM, second * MM)[:steps],
            widths=tuple(map(drawing_width, widths) if self.space.round_widths else widths),
            # Rounded, so that the form is the same to the last bit at every module.
            spans=(span, np.round(span * np.round(first / second, 14), 11))[:steps],
            steel={gear: ring if is_ring(gear) else steel for gear in self.kind.gears},
            build=self.space.build,
            shifted=self.space.profile_shift,
            checks=checks,
        )


def drawing_width(width: Array) -> Array:
    """Rounded up to half a millimetre below 5 mm, to 5 mm above 200 mm, and else to a whole one."""
    size = width / MM
    step = np.where(size < 5, 0.5, np.where(size > 200, 5.0, 1.0))
    return np.ceil(size / step - 1e-9) * step * MM


def _standardised(span: Array, module: Array, shifted: Array) -> tuple[Array, dict[str, Check]]:
    """Move shifted sets to a standard centre distance within reach, and flag all others."""
    values = np.array(series.CENTRE_DISTANCES)
    nearest = values[np.searchsorted((values[1:] + values[:-1]) / 2, span * module)] / module
    move = np.round(nearest - span, 9)
    reached = np.where(shifted, (move > -_CENTRE_REACH) & (move <= _CENTRE_REACH), move == 0)
    check = Check(np.where(reached, 0, np.abs(move)), 0, upper=True, scale=10)
    return np.where(reached, nearest, span), {"standard_centre_distance": check}

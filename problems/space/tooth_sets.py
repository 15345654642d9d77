"""The tooth sets of one stage that assemble, listed once so that a gene can index them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

import numpy as np

from problems.arrays import Array, Batch, take
from problems.gears import series
from problems.space.keys import Key
from problems.space.options import Space, SpaceTooLargeError
from problems.trains.assembly import PLANET_CLEARANCE, planet_gap, spaces_equally
from problems.trains.catalogue import SetKind, is_planet
from problems.trains.gearbox import Teeth

MOST_TRIALS = 150_000_000
MOST_TOOTH_SETS = 6_000_000
MOST_RING_TEETH = 200  # of an internal pair, unless the external gears may have more
_BLOCK = 500_000
_NEAREST_KEPT = 20

# With profile shift: by how many half modules each mesh's centre distance may exceed its unshifted
# one. In a plain set these put the planet from one tooth more than nominal to two teeth fewer.
_OFFSETS: dict[str, tuple[tuple[int, ...], ...]] = {
    "pair": ((-1, 0, 1, 2),),
    "internal-pair": ((-1, 0, 1, 2),),
    "simple": ((0, 1, 2, 3), (-1, 0, 1, 2)),
    "stepped": ((0, 1, 2), (-1, 0, 1)),
    "wolfrom": ((0, 1, 2), (-1, 0, 1), (-1, 0, 1)),
    "aa": ((0, 1, 2), (0, 1, 2)),
}


@dataclass(frozen=True)
class ToothSets(Batch):
    teeth: Teeth
    planets: Array
    span: Array  # twice the centre distance, in transverse modules of the first mesh
    balanced: Array  # shifted by the balancing rule; if not, every shift is zero
    module_ratio: Array  # index into the ratios m_2/m_1 that the table was listed with
    key: Array  # the ratio by which this stage is matched with the others

    def __len__(self) -> int:
        return len(self.key)

    def float_teeth(self, rows: Array) -> Teeth:
        return {gear: counts[rows].astype(float) for gear, counts in self.teeth.items()}


@dataclass(frozen=True)
class Listing:
    """The sets within the wanted range of the key, or if there are none the nearest few."""

    sets: ToothSets | None  # None if nothing assembles at all
    rejected: dict[str, int]  # tooth sets, by the first rule that they broke


def module_pairs(
    kind: SetKind, modules: Sequence[float], space: Space
) -> list[tuple[float, float]]:
    """The modules that a stepped planet's two meshes may have together."""
    if kind.steps == 1:
        return [(module, module) for module in modules]
    if space.modules2_mm is not None:
        return list(product(modules, sorted(set(space.modules2_mm))))
    return [
        (module, other)
        for index, module in enumerate(modules)
        for other in modules[max(index - 1, 0) : index + 2]
    ]


def module_ratio(first: float, second: float) -> Fraction:
    """m_2/m_1 in whole numbers, so that centre distances are compared exactly."""
    return Fraction(round(second * 1e6), round(first * 1e6))


def module_ratios(kind: SetKind, modules: Sequence[float], space: Space) -> list[Fraction]:
    return sorted({module_ratio(*pair) for pair in module_pairs(kind, modules, space)})


def _variants(kind: SetKind, space: Space) -> list[tuple[bool, tuple[int, ...]]]:
    unshifted = [(False, (0,) * len(kind.meshes))]
    if not space.profile_shift:
        return unshifted
    return unshifted + [(True, offsets) for offsets in product(*_OFFSETS[kind.name])]


def check_trials(kind: SetKind, count: int, ratios: Sequence[Fraction], space: Space) -> None:
    """Refuse a tooth range whose listing would take more than some seconds."""
    trials = len(_variants(kind, space)) * count ** (1 + kind.steps)
    trials = round(trials * sum(1 / ratio.numerator for ratio in ratios))
    if trials > MOST_TRIALS:
        raise SpaceTooLargeError(
            f"{count} tooth counts make {trials:.1e} {kind.name} sets to try, and the limit is "
            f"{MOST_TRIALS:.1e}. Narrow the range of teeth, or leave out profile_shift."
        )


def _coaxial_blocks(
    kind: SetKind, counts: Array, offsets: tuple[int, ...], ratio: Fraction
) -> Iterator[tuple[Teeth, Array]]:
    """Tooth counts whose meshes have one centre distance, and their spans."""
    first = kind.meshes[0]
    if first.internal:
        rings = np.arange(counts[0] + 1, round(counts[-1] * series.LARGEST_PAIR_RATIO) + 1)
        rings = rings[rings <= max(counts[-1], MOST_RING_TEETH)]
        pinion, ring = (grid.ravel() for grid in np.meshgrid(counts, rings, indexing="ij"))
        fits = ring - pinion + min(offsets[0], 0) > 0
        yield {"pinion": pinion[fits], "ring": ring[fits]}, (ring - pinion + offsets[0])[fits]
        return
    central, mate = (grid.ravel() for grid in np.meshgrid(counts, counts, indexing="ij"))
    whole = (central + mate + offsets[0]) * ratio.denominator % ratio.numerator == 0
    central, mate = central[whole], mate[whole]
    seconds = counts if kind.steps == 2 else counts[:1]
    step = max(_BLOCK // len(seconds), 1)
    for start in range(0, len(central), step):
        teeth = {
            first.central: np.repeat(central[start : start + step], len(seconds)),
            first.mate: np.repeat(mate[start : start + step], len(seconds)),
        }
        span = teeth[first.central] + teeth[first.mate] + offsets[0]
        if kind.steps == 2:
            teeth["planet2"] = np.tile(seconds, len(span) // len(seconds))
        for mesh, offset in zip(kind.meshes[1:], offsets[1:], strict=True):
            own = (span * ratio.denominator // ratio.numerator if mesh.step else span) - offset
            teeth[mesh.central] = own + (teeth[mesh.mate] if mesh.internal else -teeth[mesh.mate])
        valid = np.ones(len(span), dtype=bool)
        for mesh in kind.meshes[1:]:
            made = teeth[mesh.central]
            valid &= made > teeth[mesh.mate] if mesh.internal else np.isin(made, counts)
        if valid.any():
            yield {gear: teeth[gear][valid] for gear in kind.gears}, span[valid]


def _clears(kind: SetKind, sets: ToothSets, ratio: Fraction, space: Space) -> Array:
    """Whether the planets might clear each other. Their true tips are checked in the rating."""
    clears = np.ones(len(sets), dtype=bool)
    cos = np.cos(np.radians(max(space.helix_deg)))
    for gear in filter(is_planet, kind.gears):
        centre = sets.span / (2 * float(ratio) ** kind.step_of(gear))
        # A shifted planet's tip may lie as low as its reference circle.
        addendum = np.where(sets.balanced, 0, space.build.rack(gear).addendum)
        gap = planet_gap(centre, sets.teeth[gear], sets.planets) / cos - 2 * addendum
        clears &= gap >= PLANET_CLEARANCE
    return clears


def _rows(sets: ToothSets, chosen: Array) -> ToothSets:
    """Like `take`, but a table of one row can become empty."""
    teeth = {gear: counts[chosen] for gear, counts in sets.teeth.items()}
    others = (sets.planets, sets.span, sets.balanced, sets.module_ratio, sets.key)
    return ToothSets(teeth, *(column[chosen] for column in others))


def _joined(parts: Sequence[ToothSets]) -> ToothSets:
    teeth = {g: np.concatenate([part.teeth[g] for part in parts]) for g in parts[0].teeth}
    names = ("planets", "span", "balanced", "module_ratio", "key")
    return ToothSets(teeth, *(np.concatenate([getattr(p, n) for p in parts]) for n in names))


def _assembling(
    kind: SetKind,
    counts: Array,
    ratios: Sequence[Fraction],
    space: Space,
    key_of: Key,
    wanted: tuple[float, float],
    rejected: Counter[str],
) -> Iterator[ToothSets]:
    planet_counts = sorted(set(space.planets)) if kind.has_planets else [1]
    first = kind.meshes[0]
    for (balanced, offsets), (index, ratio) in product(_variants(kind, space), enumerate(ratios)):
        for teeth, span in _coaxial_blocks(kind, counts, offsets, ratio):
            key = key_of({gear: z.astype(float) for gear, z in teeth.items()})
            keep = (key >= wanted[0]) & (key <= wanted[1])
            rejected["ratio"] += int((~keep).sum()) * len(planet_counts)
            if balanced and not any(offsets) and kind.steps == 1:
                # Two like gears balance at no shift, which the unshifted set already is.
                keep &= teeth[first.first] != teeth[first.second]
            size = int(keep.sum())
            kept = {gear: z[keep].astype(np.int16) for gear, z in teeth.items()}
            for planets in planet_counts if size else ():
                sets = ToothSets(
                    kept,
                    np.full(size, planets, dtype=np.int8),
                    span[keep].astype(np.int16),
                    np.full(size, balanced),
                    np.full(size, index, dtype=np.int16),
                    key[keep],
                )
                if kind.has_planets:
                    spaced = spaces_equally(kind, sets.teeth, sets.planets)
                    rejected["equal_spacing"] += int((~spaced).sum())
                    sets = _rows(sets, spaced)
                    clear = _clears(kind, sets, ratio, space)
                    rejected["planet_clearance"] += int((~clear).sum())
                    sets = _rows(sets, clear)
                if len(sets):
                    yield sets


def every_set(
    kind: SetKind, counts: Sequence[int], ratios: Sequence[Fraction], space: Space, key_of: Key
) -> Iterator[ToothSets]:
    """All sets that assemble and turn, whatever their key, a block at a time."""
    anything = (np.finfo(float).tiny, np.inf)
    teeth = np.array(counts, dtype=np.int64)
    return _assembling(kind, teeth, ratios, space, key_of, anything, Counter())


def list_tooth_sets(
    kind: SetKind,
    tooth_counts: Sequence[int],
    ratios: Sequence[Fraction],
    space: Space,
    key_of: Key,
    wanted: tuple[float, float],
) -> Listing:
    """Every set whose key is in the wanted range."""
    check_trials(kind, len(tooth_counts), ratios, space)
    counts = np.array(tooth_counts, dtype=np.int64)
    rejected: Counter[str] = Counter()
    parts, size = [], 0
    for part in _assembling(kind, counts, ratios, space, key_of, wanted, rejected):
        parts.append(part)
        size += len(part)
        if size > MOST_TOOTH_SETS:
            raise SpaceTooLargeError(
                f"more than {MOST_TOOTH_SETS:,} {kind.name} sets assemble, which is the limit. "
                "Narrow the range of teeth or planets, or leave out profile_shift."
            )
    if not parts:
        middle = np.sqrt(wanted[0] * wanted[1])

        def nearest(sets: ToothSets) -> ToothSets:
            distance = np.abs(np.log(sets.key / middle))
            return take(sets, np.argsort(distance, kind="stable")[:_NEAREST_KEPT])

        parts = [nearest(part) for part in every_set(kind, tooth_counts, ratios, space, key_of)]
        parts = [nearest(_joined(parts))] if parts else []
    counted = {name: count for name, count in rejected.items() if count}
    if not parts and not counted:
        counted = {"coaxiality": len(counts) ** (1 + kind.steps)}
    return Listing(_joined(parts) if parts else None, counted)

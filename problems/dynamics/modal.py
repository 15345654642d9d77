"""The modes of a structure with planets, each with its family and multiplicity.

An eigensolver mixes the shapes of equal roots at will, so a family cannot be read off a shape.
The full matrix is instead projected on the harmonics of the planets' angle, which it never
couples. A mode's family and multiplicity then follow from the harmonic that it was found in.

Unequal spacing couples the first harmonic with the rotations. Those modes are solved together, and
each is named after the motion that holds most of its kinetic energy.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import structural_rank

from problems.arrays import Array
from problems.dynamics.structure import Structure, independent_springs

# Below this share of a family's highest frequency, fewer than five digits of a root are good.
_LEAST_SHARE = 1e-11


class IllConditionedError(ValueError):
    """The lowest frequency is lost in the rounding error of the highest."""


@dataclass(frozen=True)
class Mode:
    frequency: float  # rad/s; exactly 0 for rigid-body motion
    family: str  # rotational, translational, planet, or transverse (in a pair)
    stage: int | None  # None where the family runs through the whole train
    shapes: Array  # a real column of unit modal mass for each repeat

    @property
    def multiplicity(self) -> int:
        return int(self.shapes.shape[1])

    @property
    def hertz(self) -> float:
        return self.frequency / (2 * np.pi)


@dataclass(frozen=True)
class _Family:
    name: str
    stage: int | None
    bases: list[Array]  # orthonormal columns, for each harmonic that has these roots
    sideways: dict[int, slice] = field(default_factory=dict)  # by unequal stage, its columns


def natural_modes(structure: Structure) -> list[Mode]:
    """Every distinct mode, in ascending order."""
    factor, scale = structure.factor(), 1 / np.sqrt(structure.masses)[:, None]
    modes = []
    for family in _families(structure):
        block = factor @ family.bases[0]
        if family.name == "planet":
            # Every harmonic has the roots and real vectors of one planet between fixed members.
            alone = [spring.planet == 1 for spring in structure.springs]
            block = factor[alone] @ (family.bases[0] != 0)
        _, values, right = np.linalg.svd(block)
        elastic = _elastic_count(structure, family.bases[0])
        if family.sideways:
            levers = np.array([coordinate.lever for coordinate in structure.coordinates])
            elastic = independent_springs((structure.stretches() / levers) @ family.bases[0])
        if elastic and values[elastic - 1] < _LEAST_SHARE * values[0]:
            raise IllConditionedError
        vectors = right.conj().T
        roots = [(float(values[index]), vectors[:, [index]]) for index in range(elastic)]
        if elastic < len(vectors):
            roots.append((0.0, vectors[:, elastic:]))
        for frequency, vector in roots:
            shapes = np.hstack([_real_shapes(basis @ vector) for basis in family.bases])
            name, stage = family.name, family.stage
            for index, columns in family.sideways.items():
                if frequency and np.sum(vector[columns] ** 2) > 0.5:
                    name, stage = "translational", index
            modes.append(Mode(frequency, name, stage, scale * shapes))
    return sorted(modes, key=lambda mode: mode.frequency)


def all_frequencies(modes: Sequence[Mode]) -> Array:
    """In rad/s, with repeats and rigid-body zeros."""
    return np.repeat([mode.frequency for mode in modes], [mode.multiplicity for mode in modes])


def strain_energy(structure: Structure, modes: Sequence[Mode]) -> dict[str, Array]:
    """Each part's share of each mode's strain energy; 0 in a rigid-body mode.

    It is summed over a mode's repeats, and so does not depend on how their shapes were chosen.
    """
    weighted = np.sqrt(structure.rates())[:, None] * structure.stretches()
    energy = np.zeros((len(structure.springs), len(modes)))
    for column, mode in zip(energy.T, modes, strict=True):
        if mode.frequency:
            column[:] = ((weighted @ mode.shapes) ** 2).sum(axis=1)
            column /= column.sum()
    parts = dict.fromkeys(spring.part for spring in structure.springs)
    return {part: energy[structure.springs_of(part)].sum(axis=0) for part in parts}


def displacements(structure: Structure, mode: Mode) -> Array:
    """The shapes with each angle times its lever, and each scaled to a largest entry of 1."""
    shapes = mode.shapes * np.array([[c.lever] for c in structure.coordinates])
    largest = np.abs(shapes).argmax(axis=0)
    return shapes / shapes[largest, np.arange(mode.multiplicity)]


def _real_shapes(vectors: Array) -> Array:
    """A travelling wave is two standing ones. The first is taken when its largest entry peaks."""
    if not np.iscomplexobj(vectors):
        return vectors
    largest = np.round(np.abs(vectors), 9).argmax(axis=0)
    turned = vectors * np.exp(-1j * np.angle(vectors[largest, np.arange(vectors.shape[1])]))
    return np.sqrt(2) * np.hstack([turned.real, turned.imag])


def _families(structure: Structure) -> Iterator[_Family]:
    unit = np.eye(len(structure.coordinates))
    single: dict[tuple[int, str], list[int]] = defaultdict(list)
    repeated: dict[int, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, coordinate in enumerate(structure.coordinates):
        if coordinate.planet:
            repeated[coordinate.stage][coordinate.group].append(index)
        else:
            single[coordinate.stage, coordinate.axis].append(index)

    def wave(stage: int, harmonic: int) -> Array:
        """A column for each freedom of a planet; real where the wave cannot travel."""
        groups = np.array(list(repeated[stage].values()))
        count = groups.shape[1]
        phases = np.exp(2j * np.pi * harmonic * np.arange(count) / count) / np.sqrt(count)
        return unit[:, groups] @ (phases if 2 * harmonic % count else phases.real)

    turning = [
        i for (_, axis), found in single.items() if axis in ("angle", "along") for i in found
    ]
    columns = [unit[:, turning], *(wave(stage, 0) for stage in repeated)]
    sideways = {}
    for stage, angles in structure.planet_angles.items():
        # Central members feel only these three patterns of the planets; the rest leave them still.
        felt = np.array([np.ones(len(angles)), np.cos(angles), np.sin(angles)]).T
        patterns = np.linalg.qr(np.hstack([felt, np.eye(len(angles))]))[0].T
        waves = [unit[:, np.array(list(repeated[stage].values()))] @ row for row in patterns]
        start = sum(block.shape[1] for block in columns)
        columns += [unit[:, single[stage, "x"] + single[stage, "y"]], *waves[1:3]]
        sideways[stage] = slice(start, sum(block.shape[1] for block in columns))
        if waves[3:]:
            yield _Family("planet", stage, waves[3:])
    yield _Family("rotational", None, [np.hstack(columns)], sideways)
    for (stage, axis), found in single.items():
        if axis == "across":
            yield _Family("transverse", stage, [unit[:, found]])
    for stage, groups in repeated.items():
        if stage in sideways:
            continue
        count = len(next(iter(groups.values())))
        harmonics = list(range(1, count // 2 + 1))
        if (stage, "x") in single:
            x, y = unit[:, single[stage, "x"]], unit[:, single[stage, "y"]]
            central = [x, y] if count == 2 else [(x + 1j * y) / np.sqrt(2)]
            yield _Family("translational", stage, [np.hstack([*central, wave(stage, 1)])])
            del harmonics[0]
        if harmonics:
            yield _Family("planet", stage, [wave(stage, harmonic) for harmonic in harmonics])


def _elastic_count(structure: Structure, basis: Array) -> int:
    """How many of a family's freedoms its springs take away, from which spring touches which.

    No stiffness or mass enters. The first planet stands for all, and in a travelling wave a
    bearing's x and y are one spring.
    """
    travels = np.iscomplexobj(basis)
    rows = [s.planet <= 1 and not (travels and s.axis == "y") for s in structure.springs]
    touches = (structure.stretches()[rows] != 0) @ (basis != 0)
    return int(structural_rank(csr_matrix(touches)))

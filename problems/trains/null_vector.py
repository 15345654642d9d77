"""The one linear solver behind speeds and torques."""

from collections.abc import Mapping, Sequence

import numpy as np

from problems.arrays import Array


def null_vector(rows: Sequence[Mapping[int, Array]]) -> list[Array]:
    """A solution of n homogeneous equations in n + 1 unknowns, for each design of a batch.

    Each row maps an unknown's index to its coefficient. The unknowns are the signed minors,
    expanded along the rows. Unlike elimination that never divides, so a singular design gives
    zeros where a batched LAPACK call would raise, and whole tooth counts give exact results.
    """
    minors: dict[int, Array] = {0: np.ones(1)}  # by the bit set of the columns used so far
    for row in rows:
        grown: dict[int, Array] = {}
        for used, minor in minors.items():
            for column, coefficient in row.items():
                if used >> column & 1:
                    continue
                term = minor * coefficient
                if (used >> column).bit_count() % 2:
                    term = -term
                key = used | 1 << column
                grown[key] = grown[key] + term if key in grown else term
        minors = grown
    every = (1 << len(rows) + 1) - 1
    return [
        (-1) ** column * minors.get(every ^ 1 << column, np.zeros(1))
        for column in range(len(rows) + 1)
    ]

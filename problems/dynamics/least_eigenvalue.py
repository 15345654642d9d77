"""The least eigenvalue of many small matrices, worked out for the whole batch at once.

LAPACK takes one matrix at a time, and finds all of its eigenvalues. That is far slower.
"""

from collections.abc import Mapping
from functools import reduce
from operator import add

import numpy as np

from problems.arrays import Array

_MOST_STEPS = 12
_TOLERANCE = 1e-16
_TINY = 1e-150


def _square(values: Array) -> Array:
    return values.real**2 + values.imag**2 if np.iscomplexobj(values) else values**2


def _tridiagonal(rows: list[list[Array]]) -> tuple[list[Array], list[Array]]:
    """The diagonal, and the squares beside it, after Householder's reflections.

    Each row holds a Hermitian matrix's entries from the diagonal on. A reflection I − β·v·vᴴ
    clears one row, and changes the rest by −v·wᴴ − w·vᴴ (Golub and Van Loan, section 8.3.1).
    """
    diagonal, beside = [], []
    while len(rows) > 1:
        (first, *rest), *rows = rows
        diagonal.append(first)
        squares = list(map(_square, rest))
        beside.append(reduce(add, squares))
        if len(rows) == 1:
            break
        v = [entry.conj() for entry in rest]
        length, lead = np.sqrt(beside[-1]), np.sqrt(squares[0])
        none = lead < _TINY
        v[0] = v[0] + (v[0] + none) * (length / (lead + none))
        beta = 1 / (length * (length + lead) + _TINY**2)
        v_bar = [share.conj() for share in v]
        p = []
        for i, row in enumerate(rows):
            product = reduce(add, (entry * share for entry, share in zip(row, v[i:], strict=True)))
            if i:
                product += reduce(add, (rows[j][i - j] * v_bar[j] for j in range(i))).conj()
            p.append(beta * product)
        half = beta / 2 * reduce(add, ((a * b).real for a, b in zip(v_bar, p, strict=True)))
        w = [a - half * b for a, b in zip(p, v, strict=True)]
        w_bar = [share.conj() for share in w]
        for i, row in enumerate(rows):
            row[0] = row[0] - 2 * (v[i] * w_bar[i]).real
            for j in range(i + 1, len(rows)):
                row[j - i] = row[j - i] - (v[i] * w_bar[j] + w[i] * v_bar[j])
    return [*diagonal, rows[0][0]], beside


def _least_root(diagonal: Array, beside: Array) -> Array:
    """Laguerre's iteration on f = det(T − x·I), which rises from 0 to the least root.

    With n rows, x grows by n·f / (−f′ + √((n − 1)·((n − 1)·f′² − n·f·f″))) (Wilkinson, The
    Algebraic Eigenvalue Problem, chapter 7). The result is 0 where that does not settle.
    """
    n, size = diagonal.shape
    roots, x, active = np.zeros(size), np.zeros(size), np.arange(size)
    for _ in range(_MOST_STEPS):
        # f, −f′ and f″/2 of the leading blocks, by their three-term recurrence
        f, slope, bend = diagonal[0] - x, 1.0, 0.0
        before = 1.0, 0.0, 0.0
        for entry, square in zip(diagonal[1:], beside, strict=True):
            shifted, last = entry - x, (f, slope, bend)
            bend = shifted * bend - square * before[2] + slope
            slope = shifted * slope - square * before[1] + f
            f, before = shifted * f - square * before[0], last
        step = n * f / (slope + np.sqrt(np.abs((n - 1) * ((n - 1) * slope**2 - 2 * n * f * bend))))
        x = x + step
        # The error that is left is about the step's cube, over the square of the next root's gap.
        settled = np.abs(step) * (step * bend) ** 2 <= _TOLERANCE * x * slope**2
        if settled.any():
            roots[active[settled]] = x[settled]
            left = np.flatnonzero(~settled)
            x, active = x[left], active[left]
            diagonal, beside = diagonal.take(left, axis=1), beside.take(left, axis=1)
        if not len(active):
            break
    return roots


def least_eigenvalue(
    matrix: Mapping[tuple[int, int], Array], order: int, size: int
) -> tuple[Array, Array]:
    """Of `size` positive definite Hermitian matrices, given by their upper entries; and the traces.

    The error is about 1e-16 of the trace. Where no result is found it is 0.
    """
    trace = sum((matrix[i, i] for i in range(order)), np.zeros(size))
    kind = np.result_type(*matrix.values())
    with np.errstate(all="ignore"):
        scale, zero = 1 / trace, np.zeros(size, dtype=kind)
        rows = [
            [matrix[i, i] * scale]
            + [
                zero + matrix[i, j] * scale if (i, j) in matrix else zero
                for j in range(i + 1, order)
            ]
            for i in range(order)
        ]
        diagonal, beside = _tridiagonal(rows)
        roots = _least_root(np.array(diagonal), np.reshape(beside, (-1, size)))
    return roots * trace, trace

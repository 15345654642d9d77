"""The least eigenvalue of a batch, against closed forms and LAPACK."""

import numpy as np
import pytest

from problems.dynamics.least_eigenvalue import least_eigenvalue
from problems.dynamics.network import Network


@pytest.mark.parametrize("order", [1, 2, 3, 6, 14])
@pytest.mark.parametrize("unit", [1, 1j])
def test_sparse_matrices_agree_with_lapack(order, unit):
    random, shape = np.random.default_rng(order), (400, order + 1, order)
    factor = (random.normal(size=shape) + unit * random.normal(size=shape)) * 1e4
    factor *= 10 ** random.uniform(-1, 1, (400, 1, order)) * (random.random(shape) < 0.6)
    dense = factor.conj().transpose(0, 2, 1) @ factor + 1e5 * np.eye(order)
    upper = {(i, j): dense[:, i, j] for i in range(order) for j in range(i + 1, order)}
    upper |= {(i, i): dense[:, i, i].real for i in range(order)}
    found, trace = least_eigenvalue(upper, order, 400)
    error = np.abs(found - np.linalg.eigvalsh(dense)[:, 0]) / trace
    assert (found > 0).mean() > 0.95
    assert error[found > 0].max() < 2e-15


@pytest.mark.parametrize("count", [2, 5, 14, 20])
@pytest.mark.parametrize("held", [False, True])
def test_a_uniform_chain_has_its_closed_form(count, held):
    network, stiffness = Network(), np.array([1.0, 3e8])
    for index in range(count):
        network.add_mass(index, 2.0)
        if index or held:
            network.add_spring(stiffness, {index: 1.0, index - 1 if index else None: -1.0})
    angle = np.pi / (4 * count + 2 if held else 2 * count)
    assert network.lowest() == pytest.approx(2 * stiffness * np.sin(angle) ** 2, rel=1e-12)


@pytest.mark.parametrize("others", [(1, 1), (1, 2), (1 + 1e-9, 1 + 1e-7), (1e6, 1e14)])
def test_equal_close_and_far_roots_lose_no_digits(others):
    network = Network()
    for index, stiffness in enumerate((others[0], 1, others[1])):
        network.add_mass(index, 4.0)
        network.add_spring(stiffness, {index: 1.0})
    assert network.lowest() == pytest.approx([0.25], rel=1e-13)

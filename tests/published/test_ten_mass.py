"""The ten-mass chain with its paper's data. The paper prints no results, so the expected values
come from a separate calculation with the matrices written out."""

import numpy as np
import pytest

from optimizer.inputs.vibration.subject import load_subject
from problems.dynamics.chain import assemble_chain
from problems.dynamics.forced import Forcing, Solver
from problems.dynamics.modal import natural_modes


@pytest.fixture
def chain(studies):
    return load_subject(studies / "models/ten-mass.toml").chain


def test_frequencies(chain):
    modes = natural_modes(assemble_chain(chain).structure)
    expected = [0, 1001.9, 2309.6, 3693.5, 4708.6, 13327.6, 16116.1, 16835.3]
    assert [mode.frequency for mode in modes] == pytest.approx(expected, abs=0.051)
    assert [mode.multiplicity for mode in modes] == [1, 1, 1, 1, 2, 1, 2, 1]
    assert modes[0].frequency == 0


def test_load_sharing_with_one_tight_mesh(chain):
    response = Solver(chain, Forcing(100, np.array([1e-3, 0, 0]))).at(np.array([100.0]))
    assert response.mean[0] == pytest.approx([35.206, 32.397, 32.397] * 2, abs=5e-4)
    assert response.load_sharing[0] == pytest.approx(1.0562, abs=5e-5)

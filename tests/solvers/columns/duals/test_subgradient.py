"""The dual update, against values worked out by hand."""

import numpy as np
import pytest

from solvers.columns.duals.augmented_lagrangian import DualState
from solvers.columns.duals.subgradient import update_centre
from solvers.columns.formulation.curves import stack

# Two nurses are wanted. Each one short costs 10, and each one over costs 3.
TWO_WANTED = [(0, 20.0), (2, 0.0), (5, 9.0)]


@pytest.mark.parametrize(
    ("centre", "count", "after"),
    [(-1, 2, -1), (-1, 1, -3), (-1, 0, -5), (-1, 3, 1), (-9, 0, -10), (2, 4, 3)],
)
def test_a_dual_follows_its_residual_and_stays_between_the_slopes(centre, count, after):
    state = DualState(stack([TWO_WANTED]), *np.zeros((5, 1)))
    state.centre[:], state.counts[:], state.rho[:] = centre, count, 4
    update_centre(state, 0.5)
    assert state.centre[0] == after

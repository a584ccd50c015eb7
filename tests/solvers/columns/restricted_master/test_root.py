"""The root relaxation, on a problem whose linear programme can be solved by hand."""

from math import inf

import numpy as np
import pytest

from solvers import Cover, Problem, at_least, at_most
from solvers.columns.integer_solutions.lagrangian_heuristic import initial_solution
from solvers.columns.restricted_master.root import BOUNDING_EFFORT, solve_root
from tests.solvers.columns.one_nurse import compiled


def test_the_relaxation_splits_a_nurse_and_its_bound_meets_its_value():
    # She counts twice where one is wanted, so half of her is exact cover, at half her cost of 4.
    bounds = at_least(1, 5), at_most(1, 5)
    rule = Cover(nurses=(0,), weights=(2,), days=(0,), shifts=(1,), bounds=bounds)
    master = compiled(Problem(allowed=np.ones((1, 1, 2)), cost=[[[0, 4]]], rules=(rule,)))
    first = initial_solution(master, None)
    assert first.cost == 5
    solve_root(master, first, inf)
    assert master.fractions().ravel() == pytest.approx([0.5, 0.5], abs=0.01)
    assert master.dual_state.centre == pytest.approx([-2], abs=0.01)
    assert 1.99 < master.lagrangian_bound(BOUNDING_EFFORT) <= 2

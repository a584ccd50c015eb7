"""A lower bound on the score that needs no search."""

import numpy as np

from solvers.problem import Problem


def cheapest_cells(problem: Problem) -> int:
    """What the cheapest allowed shift of every cell costs. No rule has a negative price."""
    costs = np.where(problem.allowed, problem.cost, problem.cost.max())
    return int(costs.min(axis=2).sum())

"""The root relaxation: column generation on the whole problem, with nothing fixed."""

import time
from typing import NamedTuple

import numpy as np

from solvers.columns.formulation.column_pool import cell_fractions
from solvers.columns.jit import Floats
from solvers.columns.model import Solution
from solvers.columns.pricing.shortest_path import Effort
from solvers.columns.restricted_master.master import RestrictedMaster

MOST_ROUNDS = 400
CONVERGED_ROUNDS = 3
CONVERGED_GAP = 0.05  # see `RestrictedMaster.gap`
BOUNDING_EFFORT = Effort(room=4096, reach=0, beam=256, passes=4)


class RootSolution(NamedTuple):
    """What the root relaxation tells diving and neighbourhood search."""

    root: RestrictedMaster  # its columns and duals start every neighbourhood
    fractions: Floats | None  # [nurse, day, shift]; None if the relaxation was not solved
    scarcity: Floats  # [day]: the size of its rows' duals, scaled from 0 to 1


def solve_root(root: RestrictedMaster, solution: Solution, deadline: float) -> None:
    """Generate columns until the gap stays small for a few rounds, or until `deadline`."""
    root.start_from(solution, root.model.allowed.copy())
    converged = 0
    for _ in range(MOST_ROUNDS):
        root.iterate()
        converged = converged + 1 if root.gap < CONVERGED_GAP else 0
        if converged == CONVERGED_ROUNDS or time.monotonic() > deadline:
            break


def root_solution_of(root: RestrictedMaster, *, relaxed: bool) -> RootSolution:
    covers = root.model.covers
    entries_by_day = np.diff(covers.first[:: covers.choices])
    day = np.repeat(np.arange(len(entries_by_day)) % covers.days, entries_by_day)
    worth = np.bincount(
        day, np.abs(root.dual_state.centre[covers.row] * covers.weight), covers.days
    )
    fractions = None
    if relaxed:
        fractions = root.model.allowed.astype(np.float64)
        fractions[root.nurses] = cell_fractions(root.pool, root.nurses, covers.choices)
    return RootSolution(root, fractions, worth / max(worth.max(), 1e-9))

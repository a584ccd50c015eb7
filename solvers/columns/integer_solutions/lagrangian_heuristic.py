"""The Lagrangian heuristic: rosters built nurse by nurse, at sizes too large for the relaxation.

In a sweep, each nurse in turn takes her cheapest schedule at the current duals. After it, a
subgradient step makes the rows that stay short more rewarding. The penalty parameter starts small,
so a dual hardly depends on who else is on the shift, and nurses go where they are needed over the
whole period. It grows until the duals are the true marginal costs.
"""

import time
from collections.abc import Iterator
from functools import partial

import numpy as np

from solvers.columns.duals.subgradient import update_centre
from solvers.columns.formulation.covers import count_roster
from solvers.columns.integer_solutions.best_response import best_response
from solvers.columns.jit import Longs
from solvers.columns.model import Solution
from solvers.columns.pricing.shortest_path import Effort
from solvers.columns.restricted_master.master import RestrictedMaster
from solvers.problem import Roster

# The penalty parameter, in typical prices for each nurse too many or too few.
FIRST_RHO, LAST_RHO, MARGINAL_COST_RHO = 0.15, 3.0, 1e12
RHO_PER_DUAL, FIRST_CENTRE_STEP = 0.2, 0.6
WIDEST_BEAM, MOST_ROOM = 1 << 11, 1 << 16


class NoSchedule(Exception):
    """It is proven that one nurse's own hard rules cannot all be kept."""


def initial_solution(master: RestrictedMaster, start: Roster | None) -> Solution:
    """Nurses keep their rows of `start` where those are legal, and the others are priced greedily.

    A nurse for whom pricing finds nothing is tried again with more effort.
    """
    model = master.model
    roster = np.full(model.allowed.shape[:2], -1, dtype=np.int16)
    own = np.full(len(roster), np.inf)
    for nurse, schedule in enumerate(() if start is None else start.astype(np.int16)):
        own[nurse] = model.own_cost(nurse, schedule)
        if own[nurse] < np.inf:
            roster[nurse] = schedule
    solution, effort = Solution(roster, own, np.inf), master.effort
    master.dual_state.rho[:] = MARGINAL_COST_RHO
    while len(waiting := np.flatnonzero(solution.own == np.inf)):
        solution = _sweep(master, solution, waiting, effort)
        if (master.pricing_state.bound[waiting] == np.inf).any():
            raise NoSchedule
        reach = 2 * effort.reach if effort.reach < 32 else 0
        beam, room = min(2 * effort.beam, WIDEST_BEAM), min(2 * effort.room, MOST_ROOM)
        effort = effort._replace(room=room, reach=reach, beam=beam)
    return solution


def lagrangian_heuristic(
    master: RestrictedMaster, solution: Solution, sweeps: int, deadline: float
) -> Iterator[Solution]:
    """Raise the penalty parameter over `sweeps` sweeps, or by `deadline` if that comes first.

    Yields the solution after each sweep. The last is usually the best.
    """
    began, dual_state = time.monotonic(), master.dual_state
    everyone, progress, done = np.arange(len(solution.roster)), 0.0, 0
    while progress < 1:
        growth = (LAST_RHO / FIRST_RHO) ** progress
        master.set_penalty_parameter(FIRST_RHO * growth, RHO_PER_DUAL)
        solution = _sweep(master, solution, everyone, master.effort)
        yield solution
        update_centre(dual_state, FIRST_CENTRE_STEP / growth)
        done += 1
        progress = max(done / sweeps, (time.monotonic() - began) / max(deadline - began, 1e-9))
    yield marginal_cost_sweep(master, solution)


def marginal_cost_sweep(master: RestrictedMaster, solution: Solution) -> Solution:
    """One sweep in which each dual is the slope of its row's curve: a step of local search."""
    master.dual_state.rho[:] = MARGINAL_COST_RHO
    return _sweep(master, solution, np.arange(len(solution.roster)), master.effort)


def _sweep(master: RestrictedMaster, solution: Solution, nurses: Longs, effort: Effort) -> Solution:
    model, dual_state = master.model, master.dual_state
    roster, own = solution.roster.copy(), solution.own.copy()
    dual_state.counts[:] = count_roster(model.covers, roster)
    respond = partial(
        best_response, model.networks, master.pricing_state, model.covers, dual_state, roster, own
    )
    master.in_batches(lambda batch, thread: respond(batch, effort, master.tables[thread]), nurses)
    # Threads may have overwritten each other's updates to a count.
    dual_state.counts[:] = count_roster(model.covers, roster)
    return model.solution(roster, own)

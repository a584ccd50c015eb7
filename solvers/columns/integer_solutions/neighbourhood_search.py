"""Large neighbourhood search: free part of a roster, solve its relaxation, and dive again."""

import math
import time
from collections.abc import Callable

import numpy as np

from solvers.columns.integer_solutions.diving import DiveStrategy, dive
from solvers.columns.integer_solutions.incumbent import Incumbent
from solvers.columns.integer_solutions.neighbourhoods import Context, neighbourhoods
from solvers.columns.jit import Bools
from solvers.columns.model import Solution
from solvers.columns.restricted_master.master import RestrictedMaster
from solvers.columns.restricted_master.root import RootSolution

GROWTH = 1.05  # a neighbourhood with nothing better in it grows; one whose dive fails shrinks
PATIENCE, CHALLENGER_PATIENCE = 20, 12  # neighbourhoods in a row with no gain
OPENING_ROUNDS = 25
TIES = 0.5  # the chance of also accepting an equal cost, which lets the search cross plateaus
ROOT_FIX_SHARE, ROOT_DIVE_ROUNDS = 0.05, 3
FIX_SHARE, ROUNDS = 0.08, 2
# Orders of fixing, as (weight of a day's scarcity, shift handicap, work handicap). They take turns,
# because no one order suits every ward.
ORDERS = ((1.0, 0.6, 0.3), (0.0, 0.3, 9.0), (0.5, 0.3, 9.0), (2.0, 1.0, 0.0))


class NeighbourhoodSearch:
    """One thread's search. The threads share only the incumbent and the root solution."""

    def __init__(
        self, root_solution: RootSolution, best: Incumbent, random: np.random.Generator
    ) -> None:
        self._root_solution, self._best, self._random = root_solution, best, random
        root = root_solution.root
        self._master = RestrictedMaster(root.model, root.thread_pool.single_threaded(), random)
        self._master.pricing_state.priority[:] = root.pricing_state.priority
        self._master.pricing_state.multipliers[:] = root.pricing_state.multipliers
        self._kinds = neighbourhoods(
            best.solution.roster.size, relaxed=root_solution.fractions is not None
        )

    def run(self, first_order: int, dive_deadline: Callable[[], float]) -> None:
        """Improve the incumbent. When that stalls, dive for a challenger and recombine the two."""
        best, order = self._best, first_order
        if self._root_solution.fractions is None:
            self._improve(None, math.inf)
        while not best.meets_bound:
            challenger = self._dive_from_root(order, dive_deadline())
            if challenger.cost > best.solution.cost and order > first_order:
                challenger = self._improve(challenger, CHALLENGER_PATIENCE)
            self._crossover(challenger)
            self._improve(None, PATIENCE)
            order += 1

    def _dive_from_root(self, order: int, deadline: float) -> Solution:
        master = self._master
        master.start_from(
            self._best.latest(), master.model.allowed.copy(), self._root_solution.root
        )
        master.iterate()
        strategy = self._strategy(order)._replace(fix_share=ROOT_FIX_SHARE, rounds=ROOT_DIVE_ROUNDS)
        found = dive(master, strategy, math.inf, deadline)
        assert found is not None
        self._best.propose(found)
        return found

    def _improve(self, challenger: Solution | None, patience: float) -> Solution:
        """Improve `challenger`, or the incumbent if None, until `patience` tries in a row fail."""
        idle = 0
        while idle < patience and not self._best.meets_bound:
            origin = challenger or self._best.latest()
            found = self._try_a_neighbourhood(origin)
            idle = 0 if found.cost < origin.cost else idle + 1
            self._best.propose(found, None if challenger else origin)
            challenger = challenger and found
        return challenger or self._best.solution

    def _crossover(self, challenger: Solution) -> None:
        """Fix the cells on which the incumbent and `challenger` agree, and solve the rest again."""
        origin = self._best.latest()
        cells = self._context(origin).freeing(origin.roster != challenger.roster)
        self._best.propose(self._solve(origin, cells)[0], origin)

    def _try_a_neighbourhood(self, origin: Solution) -> Solution:
        kind = min(self._kinds, key=lambda kind: kind.seconds / math.sqrt(1 + kind.wins))
        began = time.monotonic()
        found, exhausted = self._solve(origin, kind.draw(self._context(origin), kind.size))
        kind.seconds += time.monotonic() - began
        if found.cost < origin.cost:
            kind.wins += 1
        else:
            kind.resize(GROWTH if exhausted or found is not origin else 1 / GROWTH)
        return found

    def _solve(self, origin: Solution, cells: Bools) -> tuple[Solution, bool]:
        """A solution in `cells` that is no worse, and whether the relaxation ruled out a gain."""
        master = self._master
        master.start_from(origin, cells & master.model.allowed, self._root_solution.root)
        cutoff = origin.cost + (0.9 if self._random.random() < TIES else -0.1)
        for done in range(OPENING_ROUNDS):
            master.iterate()
            if done > 1 and (master.estimate > cutoff or master.gap < 0.1):
                break
        exhausted = master.estimate > origin.cost - 0.9
        strategy = self._strategy(int(self._random.integers(len(ORDERS))))
        found = None if master.estimate > cutoff else dive(master, strategy, cutoff)
        return found if found and found.cost <= origin.cost else origin, exhausted

    def _context(self, origin: Solution) -> Context:
        root_solution, choices = self._root_solution, self._master.model.covers.choices
        return Context(
            origin.roster, choices, root_solution.fractions, root_solution.scarcity, self._random
        )

    def _strategy(self, order: int) -> DiveStrategy:
        weight, shift_handicap, work_handicap = ORDERS[order % len(ORDERS)]
        scarcity = self._root_solution.scarcity
        day_bonus = weight * scarcity + 0.1 * self._random.random(len(scarcity))
        return DiveStrategy(day_bonus, shift_handicap, work_handicap, FIX_SHARE, ROUNDS)

"""The incumbent: the best solution so far, shared by all threads and reported to the `Search`."""

import math
import threading
import time

import numpy as np

from solvers.columns.model import Model, Solution
from solvers.search import Search
from solvers.trivial_bound import cheapest_cells

EVALUATION_SHARE = 0.05  # of the time, since `evaluate` takes most of a second on a year's roster
ROUNDING = 1e-9  # relative, with room to spare


class Incumbent:
    def __init__(self, search: Search, model: Model, solution: Solution) -> None:
        self.solution, self._search, self._model = solution, search, model
        self._lock = threading.Lock()
        self._bound, self._reported, self._quiet_until = -math.inf, math.inf, 0.0
        self._seen = search.best
        self._cheapest = cheapest_cells(search.problem)
        self.report()

    @property
    def meets_bound(self) -> bool:
        return self.solution.cost <= self._bound

    def latest(self) -> Solution:
        """The best solution, after a look at what methods running beside this one have found."""
        best = self._search.best
        if best is not None and best is not self._seen:
            self._seen = best
            if best.score + best.shortfall * self._model.penalties.shortfall < self.solution.cost:
                roster = best.roster.astype(np.int16)
                own = [self._model.own_cost(nurse, row) for nurse, row in enumerate(roster)]
                self.propose(self._model.solution(roster, np.array(own)))
        return self.solution

    def propose(self, solution: Solution, origin: Solution | None = None) -> None:
        """Keep `solution` unless it is worse.

        If another thread has replaced its `origin`, both sets of changes are tried together.
        """
        with self._lock:
            held = self.solution
            if origin is not None and origin is not held:
                both = self._model.merge(origin, solution, held)
                solution = min(both, solution, key=lambda each: each.cost)
            if solution.cost <= held.cost:
                self.solution = solution
        if time.monotonic() >= self._quiet_until:
            self.report()

    def record_bound(self, bound: float) -> None:
        """Record that no roster costs less than `bound` in penalty points."""
        if math.isfinite(bound):
            margin = ROUNDING * (abs(bound) + self._model.penalties.missed_cover) + 1e-4
            self._bound = max(self._bound, math.ceil(bound - margin))
            self.report()

    def report(self) -> None:
        """Pass the roster and the bound to the search, converted from penalty points."""
        search, solution, began = self._search, self.solution, time.monotonic()
        if solution.cost < self._reported:
            self._reported = solution.cost
            search.offer(solution.roster)
            self._quiet_until = began + (time.monotonic() - began) / EVALUATION_SHARE
        if self._bound > -math.inf:
            shortfall = search.best.shortfall if search.best else 0
            least = max(self._bound - shortfall * self._model.penalties.shortfall, self._cheapest)
            search.prove_score(int(least), shortfall=shortfall)

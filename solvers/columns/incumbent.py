"""The best draft so far, which all threads improve, and its traffic with the search."""

import math
import threading
import time

import numpy as np

from solvers.columns.model import Draft, Model
from solvers.floor import cheapest_cells
from solvers.search import Search

JUDGING_SHARE = 0.05  # of the time; judging a year's roster takes a good part of a second
ROUNDING = 1e-9  # relative, with room to spare


class Incumbent:
    def __init__(self, search: Search, model: Model, draft: Draft) -> None:
        self.draft, self._search, self._model = draft, search, model
        self._lock = threading.Lock()
        self._bound, self._reported, self._quiet_until = -math.inf, math.inf, 0.0
        self._seen = search.best
        self._cheapest = cheapest_cells(search.problem)
        self.report()

    @property
    def unbeatable(self) -> bool:
        return self.draft.cost <= self._bound

    def latest(self) -> Draft:
        """The best draft, after a look at what methods running beside this one have found."""
        best = self._search.best
        if best is not None and best is not self._seen:
            self._seen = best
            if best.score + best.shortfall * self._model.tariff.shortfall < self.draft.cost:
                roster = best.roster.astype(np.int16)
                own = [self._model.own_cost(nurse, row) for nurse, row in enumerate(roster)]
                self.propose(self._model.draft(roster, np.array(own)))
        return self.draft

    def propose(self, draft: Draft, origin: Draft | None = None) -> None:
        """Keep `draft` unless it is worse.

        If another thread has moved on from its `origin`, the two changes are tried together.
        """
        with self._lock:
            held = self.draft
            if origin is not None and origin is not held:
                both = self._model.merge(origin, draft, held)
                draft = min(both, draft, key=lambda each: each.cost)
            if draft.cost <= held.cost:
                self.draft = draft
        if time.monotonic() >= self._quiet_until:
            self.report()

    def prove(self, bound: float) -> None:
        """Record that no roster costs less than `bound` in the tariff's points."""
        if math.isfinite(bound):
            margin = ROUNDING * (abs(bound) + self._model.tariff.missed_cover) + 1e-4
            self._bound = max(self._bound, math.ceil(bound - margin))
            self.report()

    def report(self) -> None:
        search, draft, began = self._search, self.draft, time.monotonic()
        if draft.cost < self._reported:
            self._reported = draft.cost
            search.offer(draft.roster)
            self._quiet_until = began + (time.monotonic() - began) / JUDGING_SHARE
        if self._bound > -math.inf:
            shortfall = search.best.shortfall if search.best else 0
            least = max(self._bound - shortfall * self._model.tariff.shortfall, self._cheapest)
            search.prove_score(int(least), shortfall=shortfall)

"""Strict priorities: first the least shortfall, then the best score that it allows."""

from collections import Counter

from solvers.exact.engine import Finding, minimise
from solvers.exact.grid import Grid
from solvers.exact.model import build
from solvers.search import Search

# With a roster in hand, proving its shortfall the least gets this share of the time.
_SHORTFALL_SHARE = 1 / 3


def run(search: Search) -> None:
    start = search.best.roster if search.best else search.start
    grid = build(search.problem, start, search.over)
    if grid is None:
        return
    if grid.formula.impossible:
        search.prove_impossible()
        return
    tiers = _Tiers(search, grid, hinted=start is not None)
    tiers.lower_shortfall()
    if not search.over():
        tiers.lower_score()


class _Tiers:
    def __init__(self, search: Search, grid: Grid, *, hinted: bool) -> None:
        self.search, self.grid, self.formula, self.hinted = search, grid, grid.formula, hinted
        self.least_shortfall = 0
        self._prove_shortfall(self.formula.shortfall.least)

    def _prove_shortfall(self, least: int) -> None:
        self.least_shortfall = max(self.least_shortfall, least)
        self.search.prove_shortfall(least)

    def _record(self, found: Finding) -> None:
        if found.impossible:
            self.search.prove_impossible()
        if found.solution:
            self.search.offer(self.grid.roster(found.solution))
            self.formula.hint, self.hinted = found.solution, True

    def lower_shortfall(self) -> None:
        search, shortfall = self.search, self.formula.shortfall
        reserve = search.seconds_left() * (1 - _SHORTFALL_SHARE)

        def enough() -> bool:
            best = search.best
            if best and (best.shortfall <= self.least_shortfall or search.seconds_left() < reserve):
                return True
            return search.over()

        if not shortfall.terms or enough():
            return
        for found in minimise(
            self.formula, shortfall.terms, search, hinted=self.hinted, enough=enough
        ):
            if found.bound is not None:
                self._prove_shortfall(found.bound + shortfall.constant)
            self._record(found)

    def lower_score(self) -> None:
        """While the shortfall may yet fall, a unit of it outweighs the whole range of the score."""
        search, shortfall, score = self.search, self.formula.shortfall, self.formula.score
        ceiling = search.best.shortfall if search.best else shortfall.most
        self.formula.confine(shortfall, self.least_shortfall, ceiling)
        objective, weight = Counter(score.terms), 0
        if ceiling > self.least_shortfall:
            weight = score.most - score.least + 1
            objective.update({piece: weight * units for piece, units in shortfall.terms.items()})
        offset, bound = score.constant + weight * shortfall.constant, None
        for found in minimise(
            self.formula, objective, search, hinted=self.hinted, enough=search.over
        ):
            if found.bound is not None:
                bound = found.bound + offset
                self._prove(bound, weight, ceiling)
            self._record(found)
            if bound is not None and search.best and search.best.shortfall < ceiling:
                self._prove(bound, weight, search.best.shortfall)

    def _prove(self, bound: int, weight: int, shortfall: int) -> None:
        """Split a bound on `weight` * shortfall + score into one for each tier."""
        score = self.formula.score
        self.search.prove_score(max(bound - weight * shortfall, score.least), shortfall=shortfall)
        if weight:
            self._prove_shortfall(-((score.most - bound) // weight))

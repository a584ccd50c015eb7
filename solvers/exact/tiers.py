"""Lexicographic optimisation: first the least shortfall, then the best score that it allows."""

from collections import Counter

from solvers.exact.engine import Update, minimise
from solvers.exact.grid import Grid
from solvers.exact.model import build
from solvers.search import Search

# With a roster in hand, proving its shortfall the least gets this share of the time.
_SHORTFALL_SHARE = 1 / 3


def run(search: Search) -> None:
    hinted = search.best
    if (grid := _model(search)) is None:
        return
    least_shortfall = _lower_shortfall(search, grid)
    if search.over():
        return
    # The first stage does not minimise the penalty variables, so its solution is a poor hint. A
    # model is built afresh to hint them from the roster.
    if fresh := (grid if search.best is hinted else _model(search)):
        _lower_score(search, fresh, least_shortfall)


def _model(search: Search) -> Grid | None:
    """Hinted with the best roster so far. None if there is nothing to search."""
    grid = build(search.problem, search.best.roster if search.best else search.start, search.over)
    if grid is not None and grid.formula.impossible:
        search.prove_impossible()
        return None
    return grid


def _record(search: Search, grid: Grid, found: Update) -> None:
    if found.impossible:
        search.prove_impossible()
    if found.solution:
        search.offer(grid.roster(found.solution))


def _lower_shortfall(search: Search, grid: Grid) -> int:
    """Returns the shortfall below which it has proved that no roster goes."""
    shortfall = grid.formula.shortfall
    least, reserve = max(shortfall.least, 0), search.seconds_left() * (1 - _SHORTFALL_SHARE)
    search.prove_shortfall(least)

    def enough() -> bool:
        best = search.best
        if best and (best.shortfall <= least or search.seconds_left() < reserve):
            return True
        return search.over()

    if shortfall.least < shortfall.most and not enough():
        for found in minimise(grid.formula, shortfall.terms, search, enough):
            if found.bound is not None:
                least = max(least, found.bound + shortfall.constant)
                search.prove_shortfall(least)
            _record(search, grid, found)
    return least


def _lower_score(search: Search, grid: Grid, least_shortfall: int) -> None:
    """While the shortfall may yet fall, a unit of it outweighs the whole range of the score."""
    shortfall, score = grid.formula.shortfall, grid.formula.score
    most_shortfall = search.best.shortfall if search.best else shortfall.most
    grid.formula.constrain(shortfall, least_shortfall, most_shortfall)
    objective, weight = Counter(score.terms), 0
    if most_shortfall > least_shortfall:
        weight = score.most - score.least + 1
        objective.update({piece: weight * units for piece, units in shortfall.terms.items()})
    bound = None  # on weight * shortfall + score

    def prove() -> None:
        if bound is not None:
            most = min(search.best.shortfall, most_shortfall) if search.best else most_shortfall
            search.prove_score(max(bound - weight * most, score.least), shortfall=most)
            if weight:
                search.prove_shortfall(-((score.most - bound) // weight))

    for found in minimise(grid.formula, objective, search, search.over):
        if found.bound is not None:
            bound = found.bound + score.constant + weight * shortfall.constant
        prove()  # so that progress reports carry the bound
        _record(search, grid, found)
        prove()  # a roster with less shortfall has a bound of its own

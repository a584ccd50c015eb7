"""How a chain spends its time: short rounds for an early roster, long ones for a good one."""

from math import inf
from typing import Final

from solvers.annealing.chain import Chain, Round
from solvers.annealing.paper import DEAR_WEIGHT, START_TEMPERATURE
from solvers.annealing.scale import Scale

# In trials per free cell. Past the longest, several rounds do better than one.
_SHORTEST: Final = 150
_LONGEST: Final = 100_000
_GROWTH: Final = 8

_COLDEST: Final = 0.18  # of `Scale.cheap`: a rise of that size is then accepted once in 250 trials
_SHORTFALL_PRICE: Final = 8.0  # in units of `Scale.dear`
_POLISH_SHARE: Final = 0.03


def _full(scale: Scale) -> Round:
    hottest = START_TEMPERATURE / DEAR_WEIGHT * scale.dear
    return Round(hottest=hottest, coldest=_COLDEST * scale.cheap, strict_until=0.3)


def _short_staffed(scale: Scale) -> Round:
    """Shortfall is annealed as one more soft cost, far above the others."""
    price = _SHORTFALL_PRICE * scale.dear
    return Round(
        hottest=price / 4, coldest=_COLDEST * scale.cheap, strict_until=0.4, shortfall_price=price
    )


def _repair(scale: Scale) -> Round:
    """A start may need only a few changes, which a high temperature would scramble."""
    coldest = _COLDEST * scale.cheap
    return Round(hottest=coldest, coldest=coldest, strict_until=1, decays=False)


def _polishing(scale: Scale, short: bool) -> Round:
    coldest, price = _COLDEST * scale.cheap, short * _SHORTFALL_PRICE * scale.dear
    return Round(
        hottest=2 * coldest, coldest=coldest, strict_until=0, decays=False, shortfall_price=price
    )


def run_rounds(chain: Chain, *, most_rounds: float = inf) -> None:
    search, scale, cells = chain.search, chain.scale, len(chain.model.cells.free)
    start = search.best.roster if search.best else search.start
    chain.load(start)
    if not cells:
        return
    trials, rounds = _SHORTEST * cells, 0
    if start is not None:
        chain.anneal(_repair(scale), trials=trials, seconds=search.seconds_left() / 3)
    reserve = _POLISH_SHARE * search.seconds_left()
    while (seconds := search.seconds_left() - reserve) > reserve:
        if search.over() or rounds >= most_rounds:
            return
        settings = _short_staffed(scale) if rounds and chain.best_rank[1] else _full(scale)
        # A round takes all the time if what it would leave is too little for a better one.
        last = rounds > 0 and 4 * trials > seconds * chain.speed
        chain.anneal(settings, trials=inf if last else trials, seconds=seconds)
        trials, rounds = min(trials * _GROWTH, _LONGEST * cells), rounds + 1
    chain.load(search.best.roster if search.best else chain.best)
    settings = _polishing(scale, short=chain.best_rank[1] > 0)
    chain.anneal(settings, trials=inf, seconds=search.seconds_left())

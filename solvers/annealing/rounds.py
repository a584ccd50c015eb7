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

_COLDEST: Final = 0.18  # of a cheap price, which then passes about once in 250 trials
_GAP_PRICE: Final = 8.0  # in dear prices
_POLISH_SHARE: Final = 0.03


def _full(scale: Scale) -> Round:
    hottest = START_TEMPERATURE / DEAR_WEIGHT * scale.dear
    return Round(hottest=hottest, coldest=_COLDEST * scale.cheap, pressing=0.3)


def _short_staffed(scale: Scale) -> Round:
    """Shortfall is annealed as one more price, far above the others."""
    price = _GAP_PRICE * scale.dear
    return Round(hottest=price / 4, coldest=_COLDEST * scale.cheap, pressing=0.4, gap_price=price)


def _mending(scale: Scale) -> Round:
    """A given roster may need only a few changes, and heat would melt it."""
    coldest = _COLDEST * scale.cheap
    return Round(hottest=coldest, coldest=coldest, pressing=1, eases=False)


def _polishing(scale: Scale, short: bool) -> Round:
    coldest, price = _COLDEST * scale.cheap, short * _GAP_PRICE * scale.dear
    return Round(hottest=2 * coldest, coldest=coldest, pressing=0, eases=False, gap_price=price)


def run_rounds(chain: Chain, *, most_rounds: float = inf) -> None:
    search, scale, cells = chain.search, chain.scale, len(chain.model.cells.free)
    start = search.best.roster if search.best else search.start
    chain.load(start)
    if not cells:
        return
    trials, rounds = _SHORTEST * cells, 0
    if start is not None:
        chain.anneal(_mending(scale), trials=trials, seconds=search.seconds_left() / 3)
    reserve = _POLISH_SHARE * search.seconds_left()
    while (seconds := search.seconds_left() - reserve) > reserve:
        if search.over() or rounds >= most_rounds:
            return
        plan = _short_staffed(scale) if rounds and chain.best_rank[1] else _full(scale)
        # A round takes all the time if what it would leave is too little for a better one.
        last = rounds > 0 and 4 * trials > seconds * chain.speed
        chain.anneal(plan, trials=inf if last else trials, seconds=seconds)
        trials, rounds = min(trials * _GROWTH, _LONGEST * cells), rounds + 1
    chain.load(search.best.roster if search.best else chain.best)
    plan = _polishing(scale, short=chain.best_rank[1] > 0)
    chain.anneal(plan, trials=inf, seconds=search.seconds_left())

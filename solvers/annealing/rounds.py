"""How a chain spends its time: short rounds for an early roster, long ones for a good one."""

from math import inf
from typing import Final

from solvers.annealing.chain import Chain

# In trials per free cell. Past the longest, several rounds do better than one.
_SHORTEST: Final = 150
_LONGEST: Final = 100_000
_GROWTH: Final = 8
_POLISH_SHARE: Final = 0.03


def run_rounds(chain: Chain, *, most_rounds: float = inf) -> None:
    search, cells = chain.search, len(chain.model.cells.free)
    start = search.best.roster if search.best else search.start
    chain.load(start)
    if not cells:
        return
    trials, rounds = _SHORTEST * cells, 0
    if start is not None:  # It may need only mending, and heat would melt it.
        seconds = search.seconds_left() / 3
        chain.anneal(trials=trials, seconds=seconds, temperature=chain.coldest, explore=False)
    reserve = _POLISH_SHARE * search.seconds_left()
    while (seconds := search.seconds_left() - reserve) > reserve:
        if search.over() or rounds >= most_rounds:
            return
        # A round takes all the time if what it would leave is too little for a better one.
        last = rounds > 0 and 4 * trials > seconds * chain.speed
        budget = inf if last else trials
        chain.anneal(trials=budget, seconds=seconds, temperature=chain.hottest, explore=True)
        trials, rounds = min(trials * _GROWTH, _LONGEST * cells), rounds + 1
    chain.load(search.best.roster if search.best else chain.best)
    seconds = search.seconds_left()
    chain.anneal(trials=inf, seconds=seconds, temperature=2 * chain.coldest, explore=False)

"""Counters: the sums that Cover, Total and Groups rules bound, and the price of their bounds."""

from typing import Final

import numpy as np

from solvers.annealing.compiling import Indices, Integers, Records, kernel
from solvers.annealing.ledger import Ledger, SitePlan, stage, tiers
from solvers.rules import Bound

BOUND: Final = np.dtype([(name, "i8") for name in ("sign", "limit", "hard", "shortfall", "score")])
_ENDLESS: Final = 2**62


class CounterPlan:
    """Hands out counters. Those with the same bounds share one stretch of the table of bounds."""

    def __init__(self, sites: SitePlan) -> None:
        self.sites = sites
        self._rows: list[tuple[int, ...]] = []
        self._known: dict[tuple[Bound, ...], tuple[tuple[int, int], tuple[int, int]]] = {}

    def add(
        self, nurse: int, days: tuple[int, int], bounds: tuple[Bound, ...], base: int, step: float
    ) -> int:
        if bounds not in self._known:
            first = len(self._rows)
            self._rows += [
                (1 if b.side == "most" else -1, b.limit, *tiers(b.price)) for b in bounds
            ]
            least = max((b.limit for b in bounds if b.side == "least"), default=-_ENDLESS)
            most = min((b.limit for b in bounds if b.side == "most"), default=_ENDLESS)
            self._known[bounds] = (least, most), (first, len(self._rows))
        free, stretch = self._known[bounds]
        return self.sites.add(nurse, days, value=base, step=step, free=free, bounds=stretch)

    def bounds(self) -> Records:
        return np.array(self._rows, dtype=BOUND)


def grouped(keys: Integers, count: int) -> tuple[Indices, Integers]:
    """Where each key's stretch starts once the items are sorted by key, and that order."""
    starts = np.zeros(count + 1, dtype=np.uint32)
    starts[1:] = np.bincount(keys, minlength=count).cumsum()
    return starts, np.argsort(keys, kind="stable")


@kernel
def add_to(ledger: Ledger, index: int, amount: int) -> None:
    site = ledger.sites[index]
    site.change += amount
    if not site.open:
        site.open = True
        ledger.opened[ledger.totals[0].opened] = index
        ledger.totals[0].opened += 1


@kernel
def price_counters(bounds: Records, ledger: Ledger, unchanged_too: bool) -> float:
    """Stage every open counter, and return their rise in energy."""
    rise = 0.0
    for place in range(ledger.totals[0].opened):
        index = ledger.opened[place]
        site = ledger.sites[index]
        value = site.value + site.change
        site.change, site.open = 0, False
        if value == site.value and not unchanged_too:
            continue
        hard = shortfall = score = 0
        severity = 0.0
        if not site.least <= value <= site.most:
            for row in range(site.first_bound, site.end_bound):
                bound = bounds[row]
                missed = max(bound.sign * (value - bound.limit), 0)
                hard += missed * bound.hard
                shortfall += missed * bound.shortfall
                score += missed * bound.score
            if hard:
                # A miss of one minute is as illegal as a miss of one shift.
                severity = 0.3 + 0.7 * hard / site.step
        rise += stage(ledger, index, value, severity, hard, shortfall, score)
    ledger.totals[0].opened = 0
    return rise

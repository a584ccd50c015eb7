"""The running account of a roster: what is missed at each site, and what a move would change.

A site is a place where rules can be missed: a nurse's day, a counter, or a day's matching. Each
holds what it misses in the three tiers, and its own weights for the upper two, which turn the
tiers into the single energy that annealing lowers. A move stages new entries for the sites it
touches, and they are posted only if it is accepted.
"""

from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.annealing.compiling import Indices, Record, Records, kernel
from solvers.rules import HARD, SHORTFALL, Price

ANYONE: Final = -1

_MISSED: Final = [
    ("value", "i8"),  # a counter's sum, or a bit set
    ("energy", "f8"),
    ("severity", "f8"),  # about how many cells must change to mend the hard rules
    ("hard", "i8"),  # units missed
    ("shortfall", "i8"),
    ("score", "i8"),
]
ENTRY: Final = np.dtype([*_MISSED, ("site", "u4")], align=True)
SITE: Final = np.dtype(
    [
        ("change", "i8"),  # what the move being judged adds to a counter
        ("open", "?"),  # whether that move has touched the counter
        ("account", "u4"),  # where in `Ledger.owed` its energy is summed
        ("least", "i8"),  # from `least` to `most` a counter misses no bound
        ("most", "i8"),
        *_MISSED,
        ("hard_weight", "f8"),
        ("shortfall_weight", "f8"),
        ("step", "f8"),  # what one cell typically adds to a counter
        ("first_bound", "u4"),
        ("end_bound", "u4"),
        ("nurse", "i4"),  # whose cells can mend it, or ANYONE, and on which days
        ("first_day", "u4"),
        ("last_day", "u4"),
    ],
    align=True,
)
TOTALS: Final = np.dtype(
    [(name, "i8") for name in ("hard", "shortfall", "score", "staged", "opened")], align=True
)


class Ledger(NamedTuple):
    sites: Records  # [site] of SITE
    staged: Records  # [entry] of ENTRY
    opened: Indices  # the counters that the move has touched, waiting to be priced
    owed: NDArray[np.float64]  # [account]: energy by nurse, then by day, then of the whole ward
    totals: Records  # [1] of TOTALS


def tiers(price: Price) -> tuple[int, int, int]:
    """What one missed unit adds to (hard, shortfall, score)."""
    return int(price == HARD), int(price == SHORTFALL), price if isinstance(price, int) else 0


class SitePlan:
    """Hands out site numbers as rules are compiled. The nurses' days come first, row by row."""

    def __init__(self, nurses: int, days: int) -> None:
        self._nurses, self._days = nurses, days
        self._rows: list[tuple[float, ...]] = []

    def add(
        self,
        nurse: int,
        days: tuple[int, int],
        *,
        value: int = 0,
        step: float = 1,
        free: tuple[int, int] = (0, 0),
        bounds: tuple[int, int] = (0, 0),
    ) -> int:
        shared = self._nurses + (days[0] if days[0] == days[1] else self._days)
        account = shared if nurse == ANYONE else nurse
        self._rows.append((nurse, *days, account, value, step, *free, *bounds))
        return self._nurses * self._days + len(self._rows) - 1

    def sites(self) -> Records:
        cells = self._nurses * self._days
        sites = np.zeros(cells + len(self._rows), dtype=SITE)
        nurse, day = np.divmod(np.arange(cells), self._days)
        sites["nurse"][:cells] = sites["account"][:cells] = nurse
        sites["first_day"][:cells] = sites["last_day"][:cells] = day
        sites["step"] = 1
        fields = "nurse first_day last_day account value step least most first_bound end_bound"
        for name, column in zip(fields.split(), zip(*self._rows, strict=True), strict=False):
            sites[name][cells:] = column
        return sites


def new_ledger(sites: Records, nurses: int, days: int) -> Ledger:
    return Ledger(
        sites=sites.copy(),
        # The first move on a blank board stages each counter unfed, and may stage it again fed.
        staged=np.zeros(2 * len(sites), dtype=ENTRY),
        opened=np.zeros(len(sites), dtype=np.uint32),
        owed=np.zeros(nurses + days + 1),
        totals=np.zeros(1, dtype=TOTALS),
    )


@kernel
def energy_of(missed: Record, site: Record) -> float:
    hard: float = missed.severity * site.hard_weight
    rest: float = missed.shortfall * site.shortfall_weight + missed.score
    return hard + rest


@kernel
def stage(
    ledger: Ledger, index: int, value: int, severity: float, hard: int, shortfall: int, score: int
) -> float:
    """Note a site's state after the move, and return its rise in energy."""
    totals, site = ledger.totals[0], ledger.sites[index]
    entry = ledger.staged[totals.staged]
    totals.staged += 1
    entry.site, entry.value, entry.severity = index, value, severity
    entry.hard, entry.shortfall, entry.score = hard, shortfall, score
    entry.energy = energy_of(entry, site)
    rise: float = entry.energy - site.energy
    return rise


@kernel
def post(ledger: Ledger) -> None:
    """Make the staged entries the state of their sites."""
    totals = ledger.totals[0]
    for index in range(totals.staged):
        entry = ledger.staged[index]
        site = ledger.sites[entry.site]
        totals.hard += entry.hard - site.hard
        totals.shortfall += entry.shortfall - site.shortfall
        totals.score += entry.score - site.score
        ledger.owed[site.account] += entry.energy - site.energy
        site.value, site.energy, site.severity = entry.value, entry.energy, entry.severity
        site.hard, site.shortfall, site.score = entry.hard, entry.shortfall, entry.score

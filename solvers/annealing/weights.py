"""Weights for hard rules and shortfall, which adapt as the search goes.

Fixed weights fail either way: low ones are traded for score, and high ones wall in the search.
So a site that stays missed grows heavier, and all sites grow lighter while the roster is sound
and heavier while it is not. That holds the search at the edge of what is legal.
"""

from typing import Final

import numpy as np

from solvers.annealing.compiling import Indices, Record, kernel
from solvers.annealing.ledger import Ledger, energy_of

GROWTH: Final = 1.1
"""The factor on the weight of a site that is missed, each sweep."""

_FLOOR: Final = 5.0  # the least weight, in temperatures
_HARD_OVER_SHORTFALL: Final = 1e6  # between their greatest weights

PRESSURE: Final = np.dtype(
    [
        ("easing", "f8"),  # the factor on what is not missed, while the roster is sound
        ("tightening", "f8"),  # and while it is not
        ("tolerated", "i8"),  # the shortfall that counts as sound
        ("yielding_growth", "f8"),  # for missed cover while hard rules, which come first, are too
        ("least_gap_weight", "f8"),
        ("most_gap_weight", "f8"),
        ("sore", "i8"),  # how many sites were missed when last weighed
    ]
)


@kernel
def _factors(totals: Record, pressure: Record) -> tuple[float, float, float]:
    """For hard rules that are kept, for cover that is short, and for cover that is met."""
    kept = pressure.tightening if totals.hard else pressure.easing
    if totals.shortfall <= pressure.tolerated:
        return kept, pressure.easing, pressure.easing
    if totals.hard:
        return kept, pressure.yielding_growth, 1.0
    return kept, GROWTH, pressure.tightening


@kernel
def reweigh(ledger: Ledger, pressure: Record, temperature: float, sore: Indices) -> None:
    """Adapt every weight, and list in `sore` the sites that miss a hard or shortfall bound."""
    kept, short, met = _factors(ledger.totals[0], pressure)
    least_hard, most_hard = _FLOOR * temperature, _HARD_OVER_SHORTFALL * pressure.most_gap_weight
    least_gap, most_gap = max(least_hard, pressure.least_gap_weight), pressure.most_gap_weight
    for account in range(len(ledger.owed)):
        ledger.owed[account] = 0.0
    pressure.sore = 0
    for index in range(len(ledger.sites)):
        site = ledger.sites[index]
        weight = site.hard_weight * (GROWTH if site.severity else kept)
        site.hard_weight = min(max(weight, least_hard), most_hard)
        weight = site.shortfall_weight * (short if site.shortfall else met)
        site.shortfall_weight = min(max(weight, least_gap / site.step), most_gap)
        site.energy = energy_of(site, site)
        ledger.owed[site.account] += site.energy
        if site.severity or site.shortfall:
            sore[pressure.sore] = index
            pressure.sore += 1

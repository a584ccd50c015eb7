"""Weights for hard rules and shortfall, which adapt as the search goes.

Fixed weights fail either way: low ones are traded for score, and high ones wall in the search.
So a site that stays missed grows heavier, and all sites grow lighter while the roster is sound
and heavier while it is not. That holds the search at the edge of what is legal.
"""

from typing import Final

import numpy as np

from solvers.annealing.compiling import Indices, Record, kernel
from solvers.annealing.ledger import Ledger, energy_of

PRESSURE: Final = np.dtype(
    [
        ("growth", "f8"),  # the factor for a site that is missed
        ("easing", "f8"),  # the factor for the others while the roster is sound
        ("tightening", "f8"),  # and while it is not
        ("floor", "f8"),  # the least weight, in temperatures
        ("ceiling", "f8"),  # the most weight of a unit of shortfall, in score points
        ("tolerated", "i8"),  # the shortfall that counts as sound
        ("sore", "i8"),  # how many sites were missed when last weighed
    ]
)

_HARD_OVER_SHORTFALL: Final = 1e6


@kernel
def _factors(totals: Record, pressure: Record) -> tuple[float, float, float]:
    """For hard rules that are kept, for cover that is short, and for cover that is met."""
    kept = pressure.tightening if totals.hard else pressure.easing
    if totals.shortfall <= pressure.tolerated:
        return kept, pressure.easing, pressure.easing
    if totals.hard:  # Hard rules come first, so their weights must outgrow the shortfall's.
        return kept, np.sqrt(pressure.growth), 1.0
    return kept, pressure.growth, pressure.tightening


@kernel
def reweigh(ledger: Ledger, pressure: Record, temperature: float, sore: Indices) -> None:
    """Adapt every weight, and list in `sore` the sites that miss a hard or shortfall bound."""
    kept, short, met = _factors(ledger.totals[0], pressure)
    floor = pressure.floor * temperature
    for account in range(len(ledger.owed)):
        ledger.owed[account] = 0.0
    pressure.sore = 0
    for index in range(len(ledger.sites)):
        site = ledger.sites[index]
        weight = site.hard_weight * (pressure.growth if site.severity else kept)
        site.hard_weight = min(max(weight, floor), _HARD_OVER_SHORTFALL * pressure.ceiling)
        weight = site.shortfall_weight * (short if site.shortfall else met)
        site.shortfall_weight = min(max(weight, floor / site.step), pressure.ceiling)
        site.energy = energy_of(site, site)
        ledger.owed[site.account] += site.energy
        if site.severity or site.shortfall:
            sore[pressure.sore] = index
            pressure.sore += 1

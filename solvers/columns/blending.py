"""The master problem by an augmented Lagrangian: each nurse in turn moves share between columns.

Every row has a rate, the price of one more nurse on it. The rate is its slowly moving centre plus
a push for how far the row stands from a corner of its curve. That keeps the duals stable however
degenerate the master is, and a sweep costs no more than reading the pool once.
"""

from typing import NamedTuple

import numpy as np

from solvers.columns.curves import next_rate
from solvers.columns.jit import Floats, Longs, entry_point, leaf
from solvers.columns.pool import Pool, price_slots

OVERSHOOT = 1.5


class Market(NamedTuple):
    curves: Floats  # [row, corner, 2]
    counts: Floats  # [row], by the pool's shares
    centre: Floats  # [row]
    rates: Floats  # [row]
    push: Floats  # [row]: what the rate gains for each unit of count
    change: Floats  # [row]: scratch space, all zero between calls


@entry_point
def blend(pool: Pool, market: Market, nurses: Longs, rows: Longs, sweeps: int, pull: float) -> None:
    """After each sweep the centres of `rows` move the fraction `pull` of the way to their rates."""
    curves, counts, centre, rates, push, _ = market
    costs = np.empty(pool.own.shape[1])
    for _sweep in range(sweeps):
        for row in rows:
            centre[row] += pull * (rates[row] - centre[row])
            rates[row] = next_rate(curves, row, centre[row], counts[row], push[row])
        for nurse in nurses:
            if rebalance(pool, market, nurse, costs):
                rebalance(pool, market, nurse, costs)


@leaf
def rebalance(pool: Pool, market: Market, nurse: int, costs: Floats) -> bool:
    """Move share from her dearest column to her cheapest until they cost about the same."""
    curves, counts, centre, rates, push, change = market
    share, size, row, weight = pool.share, pool.size, pool.row, pool.weight
    cheap = dear = price_slots(pool, nurse, rates, costs)
    for slot in range(len(costs)):
        if share[nurse, slot] > 0 and costs[slot] > costs[dear]:
            dear = slot
    if not costs[dear] - costs[cheap] > 1e-6:
        return False
    for slot, sign in ((cheap, 1.0), (dear, -1.0)):
        for entry in range(size[nurse, slot]):
            change[row[nurse, slot, entry]] += sign * weight[nurse, slot, entry]
    stiffness = 1e-9
    for slot, sign in ((cheap, 1.0), (dear, -1.0)):
        for entry in range(size[nurse, slot]):
            at = row[nurse, slot, entry]
            stiffness += sign * weight[nurse, slot, entry] * change[at] * push[at]
    moved = min(share[nurse, dear], OVERSHOOT * (costs[dear] - costs[cheap]) / stiffness)
    share[nurse, dear] -= moved
    share[nurse, cheap] += moved
    for slot in (cheap, dear):
        for entry in range(size[nurse, slot]):
            at = row[nurse, slot, entry]
            if change[at]:
                counts[at] += moved * change[at]
                rates[at] = next_rate(curves, at, centre[at], counts[at], push[at])
                change[at] = 0.0
    return True

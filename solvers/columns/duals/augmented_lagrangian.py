"""The restricted master and its duals, by the augmented Lagrangian method (method of multipliers).

A row's dual is the marginal cost of one more nurse on it, so it is negative where cover is short.
It equals a slowly moving stability `centre` plus the penalty parameter `rho` times the row's
residual. That keeps the duals stable however degenerate the master is. The primal side is block
coordinate descent: a sweep visits each nurse, and costs about one reading of the pool.
"""

from typing import NamedTuple

import numpy as np

from solvers.columns.duals.proximal import proximal_step
from solvers.columns.formulation.column_pool import ColumnPool, price_columns
from solvers.columns.jit import Floats, Longs, entry_point, leaf

OVER_RELAXATION = 1.5


class DualState(NamedTuple):
    curves: Floats  # [row, breakpoint, 2]
    counts: Floats  # [row]: its activity in the fractional solution
    centre: Floats  # [row]: the stability centre, which the method calls the multiplier
    duals: Floats  # [row]
    rho: Floats  # [row]: the penalty parameter, by which a unit of count moves the dual
    change: Floats  # [row]: scratch space, all zero between calls


@entry_point
def optimise_master(
    pool: ColumnPool,
    dual_state: DualState,
    nurses: Longs,
    rows: Longs,
    sweeps: int,
    centre_step: float,
) -> None:
    """Alternate dual and primal updates for `sweeps` sweeps over `nurses`.

    Before each, the centres of `rows` move the part `centre_step` of the way to their duals.
    """
    curves, counts, centre, duals, rho, _ = dual_state
    costs = np.empty(pool.own.shape[1])
    for _sweep in range(sweeps):
        for row in rows:
            centre[row] += centre_step * (duals[row] - centre[row])
            duals[row] = proximal_step(curves, row, centre[row], counts[row], rho[row])
        for nurse in nurses:
            if pairwise_step(pool, dual_state, nurse, costs):
                pairwise_step(pool, dual_state, nurse, costs)


@leaf
def pairwise_step(pool: ColumnPool, dual_state: DualState, nurse: int, costs: Floats) -> bool:
    """Shift weight from her costliest used column to her cheapest, as in pairwise Frank-Wolfe.

    The step is that of a line search on the quadratic penalty, over-relaxed. The duals of the rows
    that change are updated at once. Returns False if her columns already cost the same.
    """
    curves, counts, centre, duals, rho, change = dual_state
    fraction, size, row, weight = pool.fraction, pool.size, pool.row, pool.weight
    cheap = dear = price_columns(pool, nurse, duals, costs)
    for slot in range(len(costs)):
        if fraction[nurse, slot] > 0 and costs[slot] > costs[dear]:
            dear = slot
    if not costs[dear] - costs[cheap] > 1e-6:
        return False
    for slot, sign in ((cheap, 1.0), (dear, -1.0)):
        for entry in range(size[nurse, slot]):
            change[row[nurse, slot, entry]] += sign * weight[nurse, slot, entry]
    curvature = 1e-9
    for slot, sign in ((cheap, 1.0), (dear, -1.0)):
        for entry in range(size[nurse, slot]):
            at = row[nurse, slot, entry]
            curvature += sign * weight[nurse, slot, entry] * change[at] * rho[at]
    moved = min(fraction[nurse, dear], OVER_RELAXATION * (costs[dear] - costs[cheap]) / curvature)
    fraction[nurse, dear] -= moved
    fraction[nurse, cheap] += moved
    for slot in (cheap, dear):
        for entry in range(size[nurse, slot]):
            at = row[nurse, slot, entry]
            if change[at]:
                counts[at] += moved * change[at]
                duals[at] = proximal_step(curves, at, centre[at], counts[at], rho[at])
                change[at] = 0.0
    return True

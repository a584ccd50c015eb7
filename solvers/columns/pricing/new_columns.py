"""Pricing many nurses in one call: from the duals to new columns in the pool."""

from typing import NamedTuple

import numpy as np

from solvers.columns.duals.augmented_lagrangian import DualState, pairwise_step
from solvers.columns.formulation.column_pool import (
    ColumnPool,
    price_columns,
    spare_slot,
    store,
)
from solvers.columns.formulation.covers import Covers
from solvers.columns.jit import Bools, Floats, Ints, Longs, entry_point, kernel, leaf
from solvers.columns.networks.network import FIXED_DAY, Network, own_cost, write_schedule
from solvers.columns.pricing.shortest_path import Effort, WarmStart, price

REDUCED_COST_TOLERANCE = 1e-4


class PricingState(NamedTuple):
    """Each nurse's `WarmStart`, and what her last pricing problem found."""

    multipliers: Floats  # [nurse, resource]
    priority: Longs  # [nurse, resource]
    path: Ints  # [nurse, layer]
    improvement: Floats  # [nurse]: minus the reduced cost of the cheapest column found
    bound: Floats  # [nurse]: a proven lower bound on her pricing problem


@kernel
def warm_start_of(pricing_state: PricingState, nurse: int) -> WarmStart:
    return WarmStart(
        pricing_state.multipliers[nurse], pricing_state.priority[nurse], pricing_state.path[nurse]
    )


@entry_point
def generate(
    networks: list[Network],
    pricing_state: PricingState,
    covers: Covers,
    pool: ColumnPool,
    dual_state: DualState,
    nurses: Longs,
    effort: Effort,
    table: Ints,
    update_master: bool,
) -> None:
    """Add a column for each nurse who has one cheaper at the duals than all hers in the pool.

    With `update_master`, the fractions and duals are updated after each nurse, Gauss-Seidel
    fashion, so that the nurses do not all fill the same short shifts. Otherwise `dual_state` is
    only read.
    """
    prices = np.empty((covers.days, covers.choices))
    schedule = np.empty(covers.days, dtype=np.int16)
    costs = np.empty(pool.own.shape[1])
    for nurse in nurses:
        network, warm_start = networks[nurse], warm_start_of(pricing_state, nurse)
        _price_cells(network, covers, nurse, pool.counted[nurse], dual_state.duals, prices)
        best_in_pool = costs[price_columns(pool, nurse, dual_state.duals, costs)]
        found, pricing_state.bound[nurse] = price(
            network, warm_start, prices, best_in_pool - REDUCED_COST_TOLERANCE, effort, table
        )
        pricing_state.improvement[nurse] = 0.0
        for slot, cost in enumerate(costs):
            if pool.fraction[nurse, slot] > 0:
                saving = cost - min(found, best_in_pool)
                pricing_state.improvement[nurse] += pool.fraction[nurse, slot] * saving
        if found < np.inf:
            write_schedule(network.transitions, warm_start.path, schedule)
            slot = spare_slot(pool, nurse, costs)
            fraction = pool.fraction[nurse, slot]
            _count(pool, nurse, slot, -fraction, dual_state, update_master)
            own = own_cost(network.transitions, warm_start.path)
            store(pool, covers, nurse, slot, schedule, own)
            pool.fraction[nurse, slot] = fraction
            _count(pool, nurse, slot, fraction, dual_state, update_master)
        if update_master:
            pairwise_step(pool, dual_state, nurse, costs)


@leaf
def _count(
    pool: ColumnPool,
    nurse: int,
    slot: int,
    fraction: float,
    dual_state: DualState,
    update_master: bool,
) -> None:
    if update_master and fraction:
        for entry in range(pool.size[nurse, slot]):
            row = pool.row[nurse, slot, entry]
            dual_state.counts[row] += fraction * pool.weight[nurse, slot, entry]


@leaf
def _price_cells(
    network: Network, covers: Covers, nurse: int, counted: Bools, duals: Floats, prices: Floats
) -> None:
    """Fill `prices` [day, shift] for the cells she can take."""
    days, shifts = network.transitions.day, network.transitions.shift
    for transition in network.used:
        day, total = days[transition], 0.0
        if day == FIXED_DAY:
            continue
        if counted[day]:
            cell = (nurse * covers.days + day) * covers.choices + shifts[transition]
            for entry in range(covers.first[cell], covers.first[cell + 1]):
                total += duals[covers.row[entry]] * covers.weight[entry]
        prices[day, shifts[transition]] = total

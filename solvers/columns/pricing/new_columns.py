"""Pricing many nurses in one call: from the duals to new columns in the pool."""

from typing import NamedTuple

import numpy as np
from numba.typed import List

from solvers.columns.duals.augmented_lagrangian import DualState, pairwise_step
from solvers.columns.formulation.column_pool import (
    ColumnPool,
    drop_incompatible,
    price_columns,
    spare_slot,
    store,
)
from solvers.columns.formulation.covers import Covers
from solvers.columns.jit import Bools, Floats, Ints, Longs, Shifts, entry_point, kernel, leaf
from solvers.columns.networks.network import FIXED_DAY, Network, own_cost, trace, write_schedule
from solvers.columns.networks.restriction import open_transitions, restrict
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
def repeated(network: Network, times: int) -> list[Network]:
    """A list that kernels can take. Built here because Numba caches none of its list methods."""
    networks: list[Network] = List()
    for _ in range(times):
        networks.append(network)
    return networks


@entry_point
def put(networks: list[Network], nurse: int, network: Network) -> None:
    networks[nurse] = network


@entry_point
def restrict_nurses(
    source: list[Network],
    networks: list[Network],
    paths: Ints,
    pool: ColumnPool,
    nurses: Longs,
    cells: Bools,
) -> None:
    """Restrict these nurses' networks and columns to `cells` [nurse, day, shift]."""
    for nurse in nurses:
        networks[nurse] = restrict(
            source[nurse], open_transitions(source[nurse].transitions, cells[nurse])
        )
        slot = drop_incompatible(pool, nurse, cells[nurse])
        # Pricing searches a corridor around her last path, so that path must still be allowed.
        cost_of(networks, nurse, pool.schedule[nurse, slot], paths[nurse])


@entry_point
def cost_of(networks: list[Network], nurse: int, schedule: Shifts, path: Ints) -> float:
    """Her own cost for `schedule`, infinite if it is not legal. Its path is left in `path`."""
    if trace(networks[nurse], schedule, path):
        return own_cost(networks[nurse].transitions, path)
    path[0] = -1
    return np.inf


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
    prices, schedule = (
        np.empty((covers.days, covers.choices)),
        np.empty(covers.days, dtype=np.int16),
    )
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
                pricing_state.improvement[nurse] += pool.fraction[nurse, slot] * (
                    cost - min(found, best_in_pool)
                )
        if found < np.inf:
            write_schedule(network.transitions, warm_start.path, schedule)
            slot = spare_slot(pool, nurse, costs)
            fraction = pool.fraction[nurse, slot]
            _count(pool, nurse, slot, -fraction, dual_state, update_master)
            store(
                pool, covers, nurse, slot, schedule, own_cost(network.transitions, warm_start.path)
            )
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
            dual_state.counts[pool.row[nurse, slot, entry]] += (
                fraction * pool.weight[nurse, slot, entry]
            )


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

"""Pricing many nurses in one call, from the rows' rates to new columns in the pool."""

from typing import NamedTuple

import numpy as np
from numba.typed import List

from solvers.columns.blending import Market, rebalance
from solvers.columns.covers import Covers
from solvers.columns.jit import Bools, Floats, Ints, Longs, Shifts, entry_point, kernel, leaf
from solvers.columns.lattice import FIXED_DAY, Lattice, own_cost, trace, write_schedule
from solvers.columns.narrowing import narrow, open_moves
from solvers.columns.pool import Pool, keep_within, price_slots, spare_slot, store
from solvers.columns.pricing import Effort, Memory, price

WORTH_HAVING = 1e-4


class Pricers(NamedTuple):
    """Each nurse's `Memory`, and what her last call found."""

    rates: Floats  # [nurse, tally]
    trouble: Longs  # [nurse, tally]
    path: Ints  # [nurse, layer]
    regret: Floats  # [nurse]: how much more her shares cost than her cheapest schedule found
    bound: Floats  # [nurse]: proven, on the cost of any schedule of hers


@kernel
def recall(pricers: Pricers, nurse: int) -> Memory:
    return Memory(pricers.rates[nurse], pricers.trouble[nurse], pricers.path[nurse])


@entry_point
def repeated(lattice: Lattice, times: int) -> list[Lattice]:
    """A list that kernels can take. Built here because Numba caches none of its list methods."""
    lattices: list[Lattice] = List()
    for _ in range(times):
        lattices.append(lattice)
    return lattices


@entry_point
def put(lattices: list[Lattice], nurse: int, lattice: Lattice) -> None:
    lattices[nurse] = lattice


@entry_point
def confine(
    source: list[Lattice],
    lattices: list[Lattice],
    paths: Ints,
    pool: Pool,
    nurses: Longs,
    cells: Bools,
) -> None:
    """Narrow these nurses' lattices and columns to `cells` [nurse, day, shift]."""
    for nurse in nurses:
        lattices[nurse] = narrow(source[nurse], open_moves(source[nurse].moves, cells[nurse]))
        slot = keep_within(pool, nurse, cells[nurse])
        # Pricing looks in a corridor around her last path, which must still be open.
        cost_of(lattices, nurse, pool.schedule[nurse, slot], paths[nurse])


@entry_point
def cost_of(lattices: list[Lattice], nurse: int, schedule: Shifts, path: Ints) -> float:
    """Her own cost for `schedule`, infinite if it is not legal. Its moves are left in `path`."""
    if trace(lattices[nurse], schedule, path):
        return own_cost(lattices[nurse].moves, path)
    path[0] = -1
    return np.inf


@entry_point
def generate(
    lattices: list[Lattice],
    pricers: Pricers,
    covers: Covers,
    pool: Pool,
    market: Market,
    nurses: Longs,
    effort: Effort,
    table: Ints,
    at_once: bool,
) -> None:
    """Add a column for each nurse who has one cheaper than all she has.

    `at_once` gives it its share before the next nurse is priced, so they do not all chase the
    same gaps. Otherwise the market is only read, and several threads may share it.
    """
    prices, schedule = (
        np.empty((covers.days, covers.choices)),
        np.empty(covers.days, dtype=np.int16),
    )
    costs = np.empty(pool.own.shape[1])
    for nurse in nurses:
        lattice, memory = lattices[nurse], recall(pricers, nurse)
        _price_cells(lattice, covers, nurse, pool.counted[nurse], market.rates, prices)
        held = costs[price_slots(pool, nurse, market.rates, costs)]
        found, pricers.bound[nurse] = price(
            lattice, memory, prices, held - WORTH_HAVING, effort, table
        )
        pricers.regret[nurse] = 0.0
        for slot, cost in enumerate(costs):
            if pool.share[nurse, slot] > 0:
                pricers.regret[nurse] += pool.share[nurse, slot] * (cost - min(found, held))
        if found < np.inf:
            write_schedule(lattice.moves, memory.path, schedule)
            slot = spare_slot(pool, nurse, costs)
            share = pool.share[nurse, slot]
            _count(pool, nurse, slot, -share, market, at_once)
            store(pool, covers, nurse, slot, schedule, own_cost(lattice.moves, memory.path))
            pool.share[nurse, slot] = share
            _count(pool, nurse, slot, share, market, at_once)
        if at_once:
            rebalance(pool, market, nurse, costs)


@leaf
def _count(pool: Pool, nurse: int, slot: int, share: float, market: Market, at_once: bool) -> None:
    if at_once and share:
        for entry in range(pool.size[nurse, slot]):
            market.counts[pool.row[nurse, slot, entry]] += share * pool.weight[nurse, slot, entry]


@leaf
def _price_cells(
    lattice: Lattice, covers: Covers, nurse: int, counted: Bools, rates: Floats, prices: Floats
) -> None:
    """Fill `prices` [day, shift] for the cells she can take."""
    days, shifts = lattice.moves.day, lattice.moves.shift
    for move in lattice.used:
        day, total = days[move], 0.0
        if day == FIXED_DAY:
            continue
        if counted[day]:
            cell = (nurse * covers.days + day) * covers.choices + shifts[move]
            for entry in range(covers.first[cell], covers.first[cell + 1]):
                total += rates[covers.row[entry]] * covers.weight[entry]
        prices[day, shifts[move]] = total

"""A nurse's cheapest schedule at given prices for her cells, with a bound on how cheap one can be.

The tallies that matter most go into the table. The loose ones are charged Lagrange multipliers,
which she keeps from one call to the next. If the table's best path suits the loose tallies too it
is optimal; otherwise a beam search looks for the best path that does.
"""

from typing import NamedTuple

import numpy as np

from solvers.columns.beam import search_beam
from solvers.columns.curves import cheapest_counts, next_rate, price_at
from solvers.columns.jit import Floats, Ints, Longs, kernel, leaf
from solvers.columns.lanes import LANES
from solvers.columns.lattice import (
    FIXED_DAY,
    LEAST,
    MOST,
    Lattice,
    is_empty,
    own_cost,
    sum_along,
)
from solvers.columns.table import LIVE, descend, fill, largest_step, lay_out

ESSENTIAL = 1 << 40
TOLERANCE = 1e-6


class Effort(NamedTuple):
    """How hard one call tries."""

    room: int  # entries in a row of the table
    reach: int  # see `lay_out`
    beam: int  # labels kept on each day
    passes: int  # times the multipliers are moved and the table filled again


class Memory(NamedTuple):
    """What one nurse's calls have taught."""

    rates: Floats  # [tally]: its Lagrange multiplier
    trouble: Longs  # [tally]: how often leaving it loose has mattered, or ESSENTIAL
    path: Ints  # [layer]: her last schedule's moves, or -1


@kernel
def price(
    lattice: Lattice, memory: Memory, prices: Floats, cutoff: float, effort: Effort, table: Ints
) -> tuple[float, float]:
    """Look for a schedule that costs less than `cutoff`, with `prices` [day, shift] added.

    Returns its cost, infinite if none was found, and a proven bound on every schedule's cost.
    The schedule is left in `memory.path`. `table` is scratch space.
    """
    if is_empty(lattice):
        return np.inf, np.inf
    moves, nodes = lattice.moves, len(lattice.to_go)
    room = min(effort.room, len(table) // (2 * nodes) - LANES)
    layout = lay_out(lattice, _wanted(lattice, memory.trouble), room, effort.reach, memory.path)
    if layout.margin + nodes * layout.row > len(table):
        table = np.empty(layout.margin + nodes * layout.row, dtype=np.int32)
    loose = _others(layout.tallies, len(moves.curves))
    cost, path = np.empty(len(moves.day)), np.empty_like(memory.path)
    sums = np.empty(len(moves.curves))
    found, bound = np.inf, -np.inf
    for _ in range(effort.passes):
        rebate = _charge_moves(lattice, prices, loose, memory.rates, cost)
        filled = fill(lattice, layout, cost, table)
        if table[layout.margin] >= LIVE:
            bound = np.inf
            break
        relaxed = table[layout.margin] * filled.unit + rebate
        slack = filled.unit * len(path) + TOLERANCE
        bound = max(bound, relaxed)
        if bound >= min(found, cutoff) - slack:
            break
        descend(lattice, filled, path)
        for tally in loose:
            sums[tally] = sum_along(moves.adds, path, tally)
        found = _keep(lattice, prices, path, min(found, cutoff), found, memory.path)
        if found <= bound + slack:
            break
        ceiling = min(found, cutoff) - TOLERANCE
        reached, dropped = search_beam(
            lattice, filled, loose, memory.rates, ceiling, effort.beam, path
        )
        bound = max(bound, min(reached, dropped, ceiling))
        if reached < np.inf:
            found = _keep(lattice, prices, path, min(found, cutoff), found, memory.path)
        gap = min(found, cutoff) - relaxed
        _learn(lattice, loose, sums, gap if gap < np.inf else 0.1 * abs(relaxed) + 1.0, memory)
        if bound >= min(found, cutoff) - slack:
            break
    return found, bound if layout.whole else -np.inf


@kernel
def _wanted(lattice: Lattice, trouble: Longs) -> Longs:
    """The tallies worth a place in the table, worst trouble first."""
    wanted, size = np.empty_like(trouble), 0
    for tally in range(len(lattice.moves.curves)):
        if trouble[tally] and _linear_rate(lattice.moves.curves, lattice.to_go, tally) == np.inf:
            at, size = size, size + 1
            while at and trouble[wanted[at - 1]] < trouble[tally]:
                wanted[at], at = wanted[at - 1], at - 1
            wanted[at] = tally
    return wanted[:size]


@leaf
def _linear_rate(curves: Floats, to_go: Ints, tally: int) -> float:
    """The curve's slope if it has just one over all the sums within reach, else infinity."""
    least, most = float(to_go[0, LEAST, tally]), float(to_go[0, MOST, tally])
    for corner in range(curves.shape[1]):
        if least < curves[tally, corner, 0] < most:
            return np.inf
    low, high = price_at(curves, tally, least), price_at(curves, tally, most)
    return (high - low) / max(most - least, 1.0) if max(low, high) < np.inf else np.inf


@kernel
def _others(tabled: Longs, tallies: int) -> Longs:
    loose, size = np.empty(tallies, dtype=np.int64), 0
    for tally in range(tallies):
        loose[size] = tally
        size += 1
        for other in tabled:
            size -= other == tally
    return loose[:size]


@leaf
def _charge_moves(
    lattice: Lattice, prices: Floats, loose: Longs, rates: Floats, cost: Floats
) -> float:
    """Fill `cost` [move]. Returns the least that the loose curves charge beyond their rates."""
    day, shift, charge, adds, span, curves = lattice.moves
    for move in lattice.used:
        cost[move] = charge[move] + (
            0 if day[move] == FIXED_DAY else prices[day[move], shift[move]]
        )
    rebate = 0.0
    for tally in loose:
        slope = _linear_rate(curves, lattice.to_go, tally)
        rate = rates[tally] = slope if slope < np.inf else rates[tally]
        best = cheapest_counts(curves, tally, rate)[0]
        best = min(max(best, lattice.to_go[0, LEAST, tally]), lattice.to_go[0, MOST, tally])
        rebate += price_at(curves, tally, best) - rate * best
        if rate:
            first, last = (
                lattice.first_used[span[tally, LEAST]],
                lattice.first_used[span[tally, MOST] + 1],
            )
            for move in lattice.used[first:last]:
                cost[move] += rate * adds[move, tally]
    return rebate


@leaf
def _keep(
    lattice: Lattice, prices: Floats, path: Ints, cutoff: float, found: float, best: Ints
) -> float:
    """Copy `path` to `best` if it costs less than `cutoff`. Returns the cost of what is kept."""
    moves = lattice.moves
    cost = own_cost(moves, path)
    for move in path:
        if moves.day[move] != FIXED_DAY:
            cost += prices[moves.day[move], moves.shift[move]]
    if cost >= cutoff:
        return found
    for layer, move in enumerate(path):
        best[layer] = move
    return cost


@kernel
def _learn(lattice: Lattice, loose: Longs, sums: Floats, gap: float, memory: Memory) -> None:
    """Move the multipliers against the table's best path, by Polyak's step for this `gap`."""
    curves, rates = lattice.moves.curves, memory.rates
    scale, norm = np.zeros(len(sums)), 0.0
    for tally in loose:
        least, most = cheapest_counts(curves, tally, rates[tally])
        miss = max(least - sums[tally], sums[tally] - most)
        if miss > 0:
            scale[tally] = 1.0 / largest_step(lattice.moves.adds, lattice.used, tally) ** 2
            norm += miss * miss * scale[tally]
            memory.trouble[tally] += 1
    for tally in loose:
        if scale[tally]:
            step = gap * scale[tally] / max(norm, 1.0)
            rates[tally] = next_rate(curves, tally, rates[tally], sums[tally], step)

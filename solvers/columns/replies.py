"""One nurse's best schedule at the rates that the others' schedules set."""

import numpy as np

from solvers.columns.blending import Market
from solvers.columns.covers import Covers, add_schedule
from solvers.columns.curves import next_rate
from solvers.columns.generation import WORTH_HAVING, Pricers, recall
from solvers.columns.jit import Floats, Ints, Longs, Shifts, entry_point, leaf
from solvers.columns.lattice import Lattice, own_cost, trace, write_schedule
from solvers.columns.pricing import Effort, price


@entry_point
def reply(
    lattices: list[Lattice],
    pricers: Pricers,
    covers: Covers,
    market: Market,
    roster: Shifts,
    own: Floats,
    nurses: Longs,
    effort: Effort,
    table: Ints,
) -> None:
    """Improve these nurses' rows in turn, keeping `own` and the market's counts in step.

    A nurse with no schedule yet has a row of -1 and an infinite cost. Several threads may share
    the market: she stays in its counts while she is priced, or others would rush to replace her,
    and she moves only if that still pays after what they did meanwhile.
    """
    others, prices = np.empty_like(market.counts), np.empty((covers.days, covers.choices))
    found = np.empty(covers.days, dtype=np.int16)
    for nurse in nurses:
        lattice, held, memory = lattices[nurse], roster[nurse], recall(pricers, nurse)
        _count_others(covers, market, nurse, held, others)
        for day in range(covers.days):
            for shift in range(covers.choices):
                prices[day, shift] = _cell_price(covers, market, others, nurse, day, shift)
        cutoff = np.inf
        if own[nurse] < np.inf:
            trace(lattice, held, memory.path)
            cutoff = own[nurse] + _row_price(covers, market, others, nurse, held) - WORTH_HAVING
        cost, pricers.bound[nurse] = price(lattice, memory, prices, cutoff, effort, table)
        if cost == np.inf:
            continue
        write_schedule(lattice.moves, memory.path, found)
        new_own = own_cost(lattice.moves, memory.path)
        if own[nurse] < np.inf:
            _count_others(covers, market, nurse, held, others)
            before = own[nurse] + _row_price(covers, market, others, nurse, held)
            if new_own + _row_price(covers, market, others, nurse, found) >= before:
                continue
        add_schedule(covers, nurse, held, -1.0, market.counts)
        add_schedule(covers, nurse, found, 1.0, market.counts)
        own[nurse] = new_own
        for day in range(covers.days):
            held[day] = found[day]


@leaf
def _count_others(covers: Covers, market: Market, nurse: int, held: Shifts, others: Floats) -> None:
    for row, count in enumerate(market.counts):
        others[row] = count
    add_schedule(covers, nurse, held, -1.0, others)


@leaf
def _row_price(covers: Covers, market: Market, others: Floats, nurse: int, row: Shifts) -> float:
    total = 0.0
    for day, shift in enumerate(row):
        total += _cell_price(covers, market, others, nurse, day, shift)
    return total


@leaf
def _cell_price(
    covers: Covers, market: Market, others: Floats, nurse: int, day: int, shift: int
) -> float:
    """At the rates that hold when she is half-way into the cell."""
    curves, _, centre, _, push, _ = market
    cell, total = (nurse * covers.days + day) * covers.choices + shift, 0.0
    for entry in range(covers.first[cell], covers.first[cell + 1]):
        row, weight = covers.row[entry], covers.weight[entry]
        count = min(max(others[row] + weight / 2, curves[row, 0, 0]), curves[row, -1, 0])
        total += weight * next_rate(curves, row, centre[row], count, push[row])
    return total


@entry_point
def learn_rates(market: Market, pull: float) -> None:
    """Make the rows that stay short dearer, and those that stay full cheaper."""
    curves, counts, centre, _, push, _ = market
    for row in range(len(centre)):
        centre[row] = next_rate(curves, row, centre[row], counts[row], pull * push[row])

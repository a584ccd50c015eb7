"""One nurse's best schedule while everyone else stands still."""

import numpy as np

from solvers.columns.blending import Market
from solvers.columns.covers import Covers, add_schedule
from solvers.columns.curves import next_rate
from solvers.columns.generation import WORTH_HAVING, Pricers, recall
from solvers.columns.jit import Floats, Ints, Longs, Shifts, entry_point, kernel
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

    A nurse with no schedule yet has a row of -1 and an infinite cost.
    """
    for nurse in nurses:
        lattice, schedule, memory = lattices[nurse], roster[nurse], recall(pricers, nurse)
        add_schedule(covers, nurse, schedule, -1.0, market.counts)
        prices, held = _marginal_prices(covers, market, nurse), own[nurse]
        if held < np.inf:
            trace(lattice, schedule, memory.path)
            for day, shift in enumerate(schedule):
                held += prices[day, shift]
        cutoff = held - WORTH_HAVING
        found, pricers.bound[nurse] = price(lattice, memory, prices, cutoff, effort, table)
        if found < np.inf:
            write_schedule(lattice.moves, memory.path, schedule)
            own[nurse] = own_cost(lattice.moves, memory.path)
        add_schedule(covers, nurse, schedule, 1.0, market.counts)


@kernel
def _marginal_prices(covers: Covers, market: Market, nurse: int) -> Floats:
    """[day, shift] -> what that cell costs at the rates that hold when she is half-way into it."""
    prices = np.zeros((covers.days, covers.choices))
    curves, counts, centre, _, push, _ = market
    for day in range(covers.days):
        for shift in range(covers.choices):
            cell = (nurse * covers.days + day) * covers.choices + shift
            for entry in range(covers.first[cell], covers.first[cell + 1]):
                row, weight = covers.row[entry], covers.weight[entry]
                count = min(max(counts[row] + weight / 2, curves[row, 0, 0]), curves[row, -1, 0])
                prices[day, shift] += weight * next_rate(curves, row, centre[row], count, push[row])
    return prices


@entry_point
def learn_rates(market: Market, pull: float) -> None:
    """Make the rows that stay short dearer, and those that stay full cheaper."""
    curves, counts, centre, _, push, _ = market
    for row in range(len(centre)):
        centre[row] = next_rate(curves, row, centre[row], counts[row], pull * push[row])

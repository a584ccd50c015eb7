"""The column pool: a fixed number of slots for each nurse's schedules.

A column's `fraction` is its variable in the restricted master. A nurse's fractions sum to one,
which is her convexity constraint.
"""

from typing import NamedTuple

import numpy as np

from solvers.columns.formulation.covers import Covers
from solvers.columns.jit import Bools, Floats, Ints, Longs, Shifts, entry_point, leaf

EMPTY = np.inf


class ColumnPool(NamedTuple):
    counted: Bools  # [nurse, day]: False if the day is fixed, and so left out of her columns
    schedule: Shifts  # [nurse, slot, day]
    own: Floats  # [nurse, slot]: the column's objective coefficient, or EMPTY
    fraction: Floats  # [nurse, slot]: they sum to one
    size: Ints  # [nurse, slot]: the column's number of entries
    row: Ints  # [nurse, slot, entry]
    weight: Floats  # [nurse, slot, entry]


def empty_pool(covers: Covers, nurses: int, slots: int) -> ColumnPool:
    entries = np.diff(covers.first).reshape(nurses, covers.days, -1).max(axis=2).sum(axis=1).max()
    return ColumnPool(
        counted=np.ones((nurses, covers.days), dtype=np.bool_),
        schedule=np.zeros((nurses, slots, covers.days), dtype=np.int16),
        own=np.full((nurses, slots), EMPTY),
        fraction=np.zeros((nurses, slots)),
        size=np.zeros((nurses, slots), dtype=np.int32),
        row=np.zeros((nurses, slots, entries), dtype=np.int32),
        weight=np.zeros((nurses, slots, entries)),
    )


@leaf
def price_columns(pool: ColumnPool, nurse: int, duals: Floats, costs: Floats) -> int:
    """Fill `costs` [slot] with her columns' costs at `duals`, and return the cheapest slot.

    These are the reduced costs, but for the dual of her convexity constraint, which all share.
    """
    own, size, row, weight = pool.own, pool.size, pool.row, pool.weight
    cheapest = 0
    for slot in range(len(costs)):
        cost = own[nurse, slot]
        if cost != EMPTY:
            for entry in range(size[nurse, slot]):
                cost += duals[np.uint32(row[nurse, slot, entry])] * weight[nurse, slot, entry]
        costs[slot] = cost
        if cost < costs[cheapest]:
            cheapest = slot
    return cheapest


@leaf
def spare_slot(pool: ColumnPool, nurse: int, costs: Floats) -> int:
    """The slot to overwrite: her costliest unused column, or else the one used least."""
    fraction, spare = pool.fraction, 0
    for slot in range(len(costs)):
        if (fraction[nurse, slot], -costs[slot]) < (fraction[nurse, spare], -costs[spare]):
            spare = slot
    return spare


@leaf
def store(
    pool: ColumnPool, covers: Covers, nurse: int, slot: int, schedule: Shifts, own: float
) -> None:
    size = 0
    for day, shift in enumerate(schedule):
        pool.schedule[nurse, slot, day] = shift
        if not pool.counted[nurse, day]:
            continue
        cell = (nurse * covers.days + day) * covers.choices + shift
        for entry in range(covers.first[cell], covers.first[cell + 1]):
            pool.row[nurse, slot, size] = covers.row[entry]
            pool.weight[nurse, slot, size] = covers.weight[entry]
            size += 1
    pool.own[nurse, slot], pool.size[nurse, slot], pool.fraction[nurse, slot] = own, size, 0.0


@entry_point
def refill(
    pool: ColumnPool,
    source: ColumnPool,
    covers: Covers,
    nurses: Longs,
    cells: Bools,
    roster: Shifts,
    own: Floats,
) -> None:
    """Give each nurse her row of `roster`, and the columns used in `source` that fit `cells`."""
    for nurse in nurses:
        size, kept = 1, 0.0
        store(pool, covers, nurse, 0, roster[nurse], own[nurse])
        for slot in range(pool.own.shape[1]):
            fraction, schedule = source.fraction[nurse, slot], source.schedule[nurse, slot]
            if fraction > 0 and size < pool.own.shape[1] and _fits(schedule, cells[nurse]):
                store(pool, covers, nurse, size, schedule, source.own[nurse, slot])
                pool.fraction[nurse, size] = fraction
                size, kept = size + 1, kept + fraction
        pool.fraction[nurse, 0] = max(1.0 - kept, 1e-9)
        for slot in range(size, pool.own.shape[1]):
            pool.own[nurse, slot], pool.fraction[nurse, slot] = EMPTY, 0.0


@leaf
def drop_incompatible(pool: ColumnPool, nurse: int, cells: Bools) -> int:
    """Drop her columns that leave `cells` [day, shift], and rescale the others' fractions.

    At least one with a positive fraction must fit. Returns the slot with the largest.
    """
    kept, largest = 0.0, 0
    for slot in range(pool.own.shape[1]):
        if pool.own[nurse, slot] != EMPTY and not _fits(pool.schedule[nurse, slot], cells):
            pool.own[nurse, slot], pool.fraction[nurse, slot] = EMPTY, 0.0
        kept += pool.fraction[nurse, slot]
        if pool.fraction[nurse, slot] > pool.fraction[nurse, largest]:
            largest = slot
    for slot in range(pool.own.shape[1]):
        pool.fraction[nurse, slot] /= kept
    return largest


@leaf
def _fits(schedule: Shifts, cells: Bools) -> bool:
    day = 0
    while day < len(schedule) and cells[day, schedule[day]]:
        day += 1
    return day == len(schedule)


@entry_point
def add_counts(pool: ColumnPool, nurses: Longs, counts: Floats) -> float:
    """Add these nurses' columns to `counts` [row], and return their own costs, both by fraction."""
    own = 0.0
    for nurse in nurses:
        for slot in range(pool.own.shape[1]):
            fraction = pool.fraction[nurse, slot]
            if fraction > 0:
                own += fraction * pool.own[nurse, slot]
                for entry in range(pool.size[nurse, slot]):
                    row = pool.row[nurse, slot, entry]
                    counts[row] += fraction * pool.weight[nurse, slot, entry]
    return own


@entry_point
def cell_fractions(pool: ColumnPool, nurses: Longs, choices: int) -> Floats:
    """The fractional solution by cell: [index in `nurses`, day, shift]."""
    fractions = np.zeros((len(nurses), pool.schedule.shape[2], choices))
    for index, nurse in enumerate(nurses):
        for slot in range(pool.own.shape[1]):
            if pool.fraction[nurse, slot] > 0:
                for day in range(pool.schedule.shape[2]):
                    shift = pool.schedule[nurse, slot, day]
                    fractions[index, day, shift] += pool.fraction[nurse, slot]
    return fractions

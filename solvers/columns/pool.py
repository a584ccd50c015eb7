"""The columns in hand: a few schedules for each nurse, and the share of her that each one has."""

from typing import NamedTuple

import numpy as np

from solvers.columns.covers import Covers
from solvers.columns.jit import Bools, Floats, Ints, Longs, Shifts, entry_point, leaf

EMPTY = np.inf


class Pool(NamedTuple):
    counted: Bools  # [nurse, day]: False where all her schedules agree, and are counted apart
    schedule: Shifts  # [nurse, slot, day]
    own: Floats  # [nurse, slot]: what her cells and her own rules charge, or EMPTY
    share: Floats  # [nurse, slot]: they sum to one
    size: Ints  # [nurse, slot]: how many rows it counts in
    row: Ints  # [nurse, slot, entry]
    weight: Floats  # [nurse, slot, entry]


def empty_pool(covers: Covers, nurses: int, slots: int) -> Pool:
    entries = np.diff(covers.first).reshape(nurses, covers.days, -1).max(axis=2).sum(axis=1).max()
    return Pool(
        counted=np.ones((nurses, covers.days), dtype=np.bool_),
        schedule=np.zeros((nurses, slots, covers.days), dtype=np.int16),
        own=np.full((nurses, slots), EMPTY),
        share=np.zeros((nurses, slots)),
        size=np.zeros((nurses, slots), dtype=np.int32),
        row=np.zeros((nurses, slots, entries), dtype=np.int32),
        weight=np.zeros((nurses, slots, entries)),
    )


@leaf
def price_slots(pool: Pool, nurse: int, rates: Floats, costs: Floats) -> int:
    """Fill `costs` [slot] at the rows' `rates`, and return the cheapest slot."""
    own, size, row, weight = pool.own, pool.size, pool.row, pool.weight
    cheapest = 0
    for slot in range(len(costs)):
        cost = own[nurse, slot]
        if cost != EMPTY:
            for entry in range(size[nurse, slot]):
                cost += rates[np.uint32(row[nurse, slot, entry])] * weight[nurse, slot, entry]
        costs[slot] = cost
        if cost < costs[cheapest]:
            cheapest = slot
    return cheapest


@leaf
def spare_slot(pool: Pool, nurse: int, costs: Floats) -> int:
    """Her dearest slot with no share, or failing that the one with the least."""
    share, spare = pool.share, 0
    for slot in range(len(costs)):
        if (share[nurse, slot], -costs[slot]) < (share[nurse, spare], -costs[spare]):
            spare = slot
    return spare


@leaf
def store(pool: Pool, covers: Covers, nurse: int, slot: int, schedule: Shifts, own: float) -> None:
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
    pool.own[nurse, slot], pool.size[nurse, slot], pool.share[nurse, slot] = own, size, 0.0


@entry_point
def restock(
    pool: Pool,
    source: Pool,
    covers: Covers,
    nurses: Longs,
    cells: Bools,
    roster: Shifts,
    own: Floats,
) -> None:
    """Give each nurse her row of `roster`, and her columns from `source` that fit `cells`."""
    for nurse in nurses:
        size, kept = 1, 0.0
        store(pool, covers, nurse, 0, roster[nurse], own[nurse])
        for slot in range(pool.own.shape[1]):
            share, schedule = source.share[nurse, slot], source.schedule[nurse, slot]
            if share > 0 and size < pool.own.shape[1] and _fits(schedule, cells[nurse]):
                store(pool, covers, nurse, size, schedule, source.own[nurse, slot])
                pool.share[nurse, size] = share
                size, kept = size + 1, kept + share
        pool.share[nurse, 0] = max(1.0 - kept, 1e-9)
        for slot in range(size, pool.own.shape[1]):
            pool.own[nurse, slot], pool.share[nurse, slot] = EMPTY, 0.0


@leaf
def keep_within(pool: Pool, nurse: int, cells: Bools) -> int:
    """Drop her schedules that leave `cells` [day, shift], and give their share to the rest.

    One with a share must stay. Returns the slot with the largest.
    """
    kept, largest = 0.0, 0
    for slot in range(pool.own.shape[1]):
        if pool.own[nurse, slot] != EMPTY and not _fits(pool.schedule[nurse, slot], cells):
            pool.own[nurse, slot], pool.share[nurse, slot] = EMPTY, 0.0
        kept += pool.share[nurse, slot]
        if pool.share[nurse, slot] > pool.share[nurse, largest]:
            largest = slot
    for slot in range(pool.own.shape[1]):
        pool.share[nurse, slot] /= kept
    return largest


@leaf
def _fits(schedule: Shifts, cells: Bools) -> bool:
    day = 0
    while day < len(schedule) and cells[day, schedule[day]]:
        day += 1
    return day == len(schedule)


@entry_point
def add_counts(pool: Pool, nurses: Longs, counts: Floats) -> float:
    """Add their shares to `counts` [row]. Returns their own costs, in the same shares."""
    own = 0.0
    for nurse in nurses:
        for slot in range(pool.own.shape[1]):
            share = pool.share[nurse, slot]
            if share > 0:
                own += share * pool.own[nurse, slot]
                for entry in range(pool.size[nurse, slot]):
                    counts[pool.row[nurse, slot, entry]] += share * pool.weight[nurse, slot, entry]
    return own


@entry_point
def cell_shares(pool: Pool, nurses: Longs, choices: int) -> Floats:
    """[index in `nurses`, day, shift]"""
    shares = np.zeros((len(nurses), pool.schedule.shape[2], choices))
    for index, nurse in enumerate(nurses):
        for slot in range(pool.own.shape[1]):
            if pool.share[nurse, slot] > 0:
                for day in range(pool.schedule.shape[2]):
                    shares[index, day, pool.schedule[nurse, slot, day]] += pool.share[nurse, slot]
    return shares

"""The diving heuristic: fix the cells that are nearest to integral, generate columns, and repeat.

A fixing is a day off, a shift, or only that she works. Days off are fixed before shifts, and days
with scarce cover before the rest, because later choices cannot make up for those.
"""

import math
import time
from typing import NamedTuple

import numpy as np

from solvers.columns.formulation.column_pool import ColumnPool
from solvers.columns.jit import Bools, Floats, Longs, entry_point
from solvers.columns.model import Solution
from solvers.columns.restricted_master.master import RestrictedMaster
from solvers.problem import OFF

INTEGRAL = 0.99  # a fraction from here up counts as one
LEAST_LEFT = 0.3  # of a fixing's support must survive her other fixings in the same step
LARGE_GAP = 5.0  # above this `RestrictedMaster.gap`, a step gets up to EXTRA_ROUNDS times more
EXTRA_ROUNDS = 4
WORKS = -1  # a fixing that only rules out the day off


class DiveStrategy(NamedTuple):
    day_bonus: Floats  # [day]: added to a fixing's fraction to give its priority
    shift_handicap: float  # taken from the priority of fixing a shift
    work_handicap: float  # taken from the priority of fixing that she works
    fix_share: float  # of the fractional cells, fixed in one step
    rounds: int  # of column generation after each step


def dive(
    master: RestrictedMaster, strategy: DiveStrategy, cutoff: float, deadline: float = math.inf
) -> Solution | None:
    """None if the relaxation rises above `cutoff`. It fixes more at a time to meet `deadline`."""
    while True:
        priority, choice = _rank(master.fractions(), strategy)
        fractional = int(np.count_nonzero(priority > -np.inf))
        if fractional == 0:
            return master.rounded()
        steps_left = math.log1p(fractional * strategy.fix_share) / strategy.fix_share + 1
        rounds_left = (deadline - time.monotonic()) / max(master.seconds_a_round, 1e-6)
        affordable = max(rounds_left, 1) / steps_left  # rounds for each step
        order = np.argsort(-priority, axis=None)[:fractional]
        order = order[: max(1, int(fractional * strategy.fix_share / min(affordable, 1)))]
        master.apply_fixings(_fix(master.pool, master.undecided, order, choice, master.cells))
        for done in range(1, int(max(1, min(EXTRA_ROUNDS * strategy.rounds, affordable))) + 1):
            master.iterate()
            is_clear = master.value <= cutoff and master.gap < LARGE_GAP
            if done >= strategy.rounds and (is_clear or master.estimate > cutoff):
                break
        if master.estimate > cutoff:
            return None


@entry_point
def _rank(fractions: Floats, strategy: DiveStrategy) -> tuple[Floats, Longs]:
    """For each fractional [nurse, day]: the priority of its best fixing, and that fixing."""
    priority = np.full(fractions.shape[:2], -np.inf)
    choice = np.zeros(fractions.shape[:2], dtype=np.int64)
    for nurse in range(fractions.shape[0]):
        for day in range(fractions.shape[1]):
            off, best = fractions[nurse, day, OFF], OFF
            for shift in range(fractions.shape[2]):
                if fractions[nurse, day, shift] > fractions[nurse, day, best]:
                    best = shift
            if fractions[nurse, day, best] >= INTEGRAL:
                continue
            options = (
                (off if off > 1 - INTEGRAL else -np.inf, OFF),
                (1 - off - strategy.work_handicap if off > 1 - INTEGRAL else -np.inf, WORKS),
                (fractions[nurse, day, best] - strategy.shift_handicap, best),
            )
            for fraction, decision in options:
                if fraction + strategy.day_bonus[day] > priority[nurse, day]:
                    priority[nurse, day] = fraction + strategy.day_bonus[day]
                    choice[nurse, day] = decision
    return priority, choice


@entry_point
def _fix(pool: ColumnPool, nurses: Longs, order: Longs, choice: Longs, cells: Bools) -> Longs:
    """Write fixings to `cells`, but skip any that too few of her remaining columns agree with.

    `order` holds flat indices into `choice` [index in `nurses`, day]. Returns who was changed.
    """
    days, slots = choice.shape[1], pool.own.shape[1]
    dropped = np.zeros((len(nurses), slots), dtype=np.bool_)
    agrees = np.empty(slots, dtype=np.bool_)
    is_changed = np.zeros(len(nurses), dtype=np.bool_)
    changed, size = np.empty_like(nurses), 0
    for flat in order:
        index, day = flat // days, flat % days
        nurse, decision = nurses[index], choice[index, day]
        support = left = 0.0
        for slot in range(slots):
            shift = pool.schedule[nurse, slot, day]
            agrees[slot] = shift != OFF if decision == WORKS else shift == decision
            support += pool.fraction[nurse, slot] * agrees[slot]
            left += pool.fraction[nurse, slot] * (agrees[slot] and not dropped[index, slot])
        if left <= LEAST_LEFT * support:
            continue
        for slot in range(slots):
            dropped[index, slot] |= not agrees[slot]
        for shift in range(cells.shape[2]):
            cells[nurse, day, shift] &= shift != OFF if decision == WORKS else shift == decision
        if not is_changed[index]:
            is_changed[index], changed[size] = True, nurse
            size += 1
    return changed[:size]

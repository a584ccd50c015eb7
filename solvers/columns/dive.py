"""From a blend of schedules to a roster, by deciding the surest cells and pricing again.

Days off are decided before shifts, and the days with the dearest cover before the rest, because
those are the choices that the others cannot make up for.
"""

import math
import time
from typing import NamedTuple

import numpy as np

from solvers.columns.jit import Bools, Floats, Longs, entry_point
from solvers.columns.master import Master
from solvers.columns.model import Draft
from solvers.columns.pool import Pool
from solvers.problem import OFF

SURE = 0.99
LEAST_LEFT = 0.3  # of the share that backs a decision, after her other decisions in the step
DOUBT = 5.0  # see `Master.doubt`: above this a step gets more rounds, up to EXTRA_ROUNDS times
EXTRA_ROUNDS = 4
WORKS = -1  # a decision that only rules out the day off


class Style(NamedTuple):
    urgency: Floats  # [day]: added to a decision's share when they are ranked
    shift_delay: float  # taken from a decision on a shift
    work_delay: float  # taken from a decision to work
    pace: float  # the fraction of the split cells decided in one step
    rounds: int  # of pricing after each step


def dive(master: Master, style: Style, ceiling: float, deadline: float = math.inf) -> Draft | None:
    """None if the relaxation rises above `ceiling`. It takes larger steps to meet `deadline`."""
    while True:
        merit, choice = _rank(master.shares(), style)
        split = int(np.count_nonzero(merit > -np.inf))
        if split == 0:
            return master.rounded()
        steps_left = math.log1p(split * style.pace) / style.pace + 1
        rounds_left = (deadline - time.monotonic()) / max(master.seconds_a_round, 1e-6)
        affordable = max(rounds_left, 1) / steps_left  # rounds for each step
        order = np.argsort(-merit, axis=None)[:split]
        order = order[: max(1, int(split * style.pace / min(affordable, 1)))]
        master.confine(_decide(master.pool, master.undecided, order, choice, master.cells))
        for done in range(1, int(max(1, min(EXTRA_ROUNDS * style.rounds, affordable))) + 1):
            master.improve()
            is_clear = master.value <= ceiling and master.doubt < DOUBT
            if done >= style.rounds and (is_clear or master.estimate > ceiling):
                break
        if master.estimate > ceiling:
            return None


@entry_point
def _rank(shares: Floats, style: Style) -> tuple[Floats, Longs]:
    """For each [nurse, day] that is split: the merit of its best decision, and that decision."""
    merit = np.full(shares.shape[:2], -np.inf)
    choice = np.zeros(shares.shape[:2], dtype=np.int64)
    for nurse in range(shares.shape[0]):
        for day in range(shares.shape[1]):
            off, best = shares[nurse, day, OFF], OFF
            for shift in range(shares.shape[2]):
                if shares[nurse, day, shift] > shares[nurse, day, best]:
                    best = shift
            if shares[nurse, day, best] >= SURE:
                continue
            options = (
                (off if off > 1 - SURE else -np.inf, OFF),
                (1 - off - style.work_delay if off > 1 - SURE else -np.inf, WORKS),
                (shares[nurse, day, best] - style.shift_delay, best),
            )
            for share, decision in options:
                if share + style.urgency[day] > merit[nurse, day]:
                    merit[nurse, day], choice[nurse, day] = share + style.urgency[day], decision
    return merit, choice


@entry_point
def _decide(pool: Pool, nurses: Longs, order: Longs, choice: Longs, cells: Bools) -> Longs:
    """Write decisions to `cells`, but none that leaves a nurse too little of her blend.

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
        backing = left = 0.0
        for slot in range(slots):
            shift = pool.schedule[nurse, slot, day]
            agrees[slot] = shift != OFF if decision == WORKS else shift == decision
            backing += pool.share[nurse, slot] * agrees[slot]
            left += pool.share[nurse, slot] * (agrees[slot] and not dropped[index, slot])
        if left <= LEAST_LEFT * backing:
            continue
        for slot in range(slots):
            dropped[index, slot] |= not agrees[slot]
        for shift in range(cells.shape[2]):
            cells[nurse, day, shift] &= shift != OFF if decision == WORKS else shift == decision
        if not is_changed[index]:
            is_changed[index], changed[size] = True, nurse
            size += 1
    return changed[:size]

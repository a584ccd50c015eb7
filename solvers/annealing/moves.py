"""The neighbourhood. Every move starts from one chosen cell, and leaves fixed cells as they are."""

from typing import Final

from solvers.annealing.jit import kernel
from solvers.annealing.random_numbers import RandomState, below
from solvers.annealing.search_state import Cells, SearchState, put
from solvers.problem import OFF

CHANGE, FILL, REPLACE, EXCHANGE, SHIFT_TYPE_SWAP, SWAP, DOUBLE_SWAP = range(7)
SHARES: Final = {CHANGE: 18, FILL: 5, REPLACE: 2, EXCHANGE: 20, SWAP: 45, DOUBLE_SWAP: 10}
"""How often each kind of move is drawn. CHANGE is the paper's."""

TIED_SHARES: Final = SHARES | {SHIFT_TYPE_SWAP: 10}
"""The same where a rule keeps nurses on one kind of shift, which no short move can then change."""


@kernel
def _other_shift(cells: Cells, current: SearchState, rng: RandomState, nurse: int, day: int) -> int:
    last = cells.option_count[nurse, day] - 1
    shift = int(cells.options[nurse, day, below(rng, last)])
    return int(cells.options[nurse, day, last]) if shift == current.roster[nurse, day] else shift


@kernel
def _partner(cells: Cells, current: SearchState, rng: RandomState, nurse: int, day: int) -> int:
    """A nurse who is free that day, and if a few tries find one, able to swap with her."""
    other, own = nurse, current.roster[nurse, day]
    for _ in range(4):
        other = cells.free_nurses[day, below(rng, cells.free_nurse_count[day])]
        theirs = current.roster[other, day]
        if own != theirs and cells.allowed[nurse, day, theirs] and cells.allowed[other, day, own]:
            break
    return other


@kernel
def _block(rng: RandomState, day: int, length: int, days: int) -> tuple[int, int]:
    """Up to `length` days that begin or end on `day`, as a start and a stop."""
    if below(rng, 2):
        return day, min(day + length, days)
    return max(day + 1 - length, 0), day + 1


@kernel
def _length(rng: RandomState, days: int) -> int:
    """Mostly a few days, and now and then up to the whole row."""
    if below(rng, 32):
        return 1 + below(rng, 1 + below(rng, 8))
    return 1 + below(rng, 2 * days)


@kernel
def _change(
    cells: Cells, current: SearchState, rng: RandomState, nurse: int, day: int, kind: int
) -> None:
    """Give her another shift: on the day, on a block, or wherever in a block she has this one."""
    days, old = current.roster.shape[1], current.roster[nurse, day]
    shift = _other_shift(cells, current, rng, nurse, day)
    start, stop = day, day + 1
    if kind == FILL:
        start, stop = _block(rng, day, 2 + below(rng, 3), days)
    elif kind == REPLACE:
        reach = 1 + below(rng, 4) if below(rng, 8) else days
        start, stop = max(day - reach, 0), min(day + reach + 1, days)
    for each in range(start, stop):
        if kind != REPLACE or current.roster[nurse, each] == old:
            put(cells, current, nurse, each, shift)


@kernel
def _exchange(cells: Cells, current: SearchState, rng: RandomState, nurse: int, day: int) -> None:
    """Exchange two blocks of her own row, which keeps her totals."""
    days = current.roster.shape[1]
    start, stop = _block(rng, day, 1 + below(rng, 1 + below(rng, 4)), days)
    length = stop - start
    distance = length + below(rng, 7 if below(rng, 2) else days)
    if below(rng, 2):
        start -= distance
    if start >= 0 and start + distance + length <= days:
        for first, offset in ((start, distance), (start + distance, -distance)):
            for each in range(first, first + length):
                put(cells, current, nurse, each, current.roster[nurse, each + offset])


@kernel
def _compensating_day(
    current: SearchState, rng: RandomState, nurse: int, other: int, day: int
) -> int:
    """A day on which a swap would offset a swap on `day`, or failing that any day."""
    roster, days = current.roster, current.roster.shape[1]
    back = below(rng, days)
    for _ in range(days):
        returns = roster[nurse, back] == roster[other, day] != roster[other, back]
        if returns and (roster[other, back] == roster[nurse, day] or not below(rng, 4)):
            break
        back = back + 1 if back + 1 < days else 0
    return back


@kernel
def _swap(
    cells: Cells, current: SearchState, rng: RandomState, nurse: int, day: int, kind: int
) -> None:
    """Swap a block of days with another nurse, which keeps the cover.

    A double swap adds a second block, in which the first one's change of hours can be undone.
    """
    roster, days = current.roster, current.roster.shape[1]
    other = _partner(cells, current, rng, nurse, day)
    start, stop = _block(rng, day, _length(rng, days), days)
    blocks = (start, stop), (stop, stop)
    if kind == DOUBLE_SWAP:
        back = _compensating_day(current, rng, nurse, other, day)
        extra = _block(rng, back, 1 + below(rng, min(stop - start, 3) + 1), days)
        if extra[0] >= stop:
            blocks = (start, stop), extra
        elif extra[1] <= start:
            blocks = extra, (start, stop)
    for taker, giver in ((nurse, other), (other, nurse)):
        for first, end in blocks:
            for each in range(first, end):
                if cells.allowed[giver, each, roster[taker, each]]:
                    put(cells, current, taker, each, roster[giver, each])


@kernel
def _swap_shift_types(
    cells: Cells, current: SearchState, rng: RandomState, nurse: int, day: int
) -> None:
    """Two nurses trade their kinds of shift for the whole period, and each keeps her days off."""
    other = _partner(cells, current, rng, nurse, day)
    own, theirs = current.roster[nurse, day], current.roster[other, day]
    if own != OFF and theirs != OFF:
        for taker, old, new in ((nurse, own, theirs), (other, theirs, own)):
            for each in range(current.roster.shape[1]):
                if current.roster[taker, each] == old:
                    put(cells, current, taker, each, new)


@kernel
def propose(
    cells: Cells, current: SearchState, rng: RandomState, nurse: int, day: int, kind: int
) -> bool:
    """Write a random move from this free cell to `current`, and say whether it is a swap."""
    swap = kind >= SWAP
    if swap:
        _swap(cells, current, rng, nurse, day, kind)
    elif kind == SHIFT_TYPE_SWAP:
        _swap_shift_types(cells, current, rng, nurse, day)
    elif kind == EXCHANGE:
        _exchange(cells, current, rng, nurse, day)
    else:
        _change(cells, current, rng, nurse, day, kind)
    return swap

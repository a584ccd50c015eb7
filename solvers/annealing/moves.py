"""The neighbourhood. Every move starts from one chosen cell, and leaves fixed cells as they are."""

from typing import Final

from solvers.annealing.board import Board, Cells, put
from solvers.annealing.compiling import kernel
from solvers.annealing.dice import Dice, below
from solvers.problem import OFF

CHANGE, FILL, REPLACE, EXCHANGE, RECAST, SWAP, DOUBLE_SWAP = range(7)
SHARES: Final = {CHANGE: 18, FILL: 5, REPLACE: 2, EXCHANGE: 20, SWAP: 45, DOUBLE_SWAP: 10}
"""How often each kind of move is drawn. CHANGE is the paper's."""

TIED_SHARES: Final = SHARES | {RECAST: 10}
"""The same where a rule keeps nurses on one kind of shift, which no short move can then change."""


@kernel
def _other_shift(cells: Cells, board: Board, dice: Dice, nurse: int, day: int) -> int:
    last = cells.option_count[nurse, day] - 1
    shift = int(cells.options[nurse, day, below(dice, last)])
    return int(cells.options[nurse, day, last]) if shift == board.roster[nurse, day] else shift


@kernel
def _partner(cells: Cells, board: Board, dice: Dice, nurse: int, day: int) -> int:
    """A nurse who is free that day, and if a few tries find one, able to swap with her."""
    other, own = nurse, board.roster[nurse, day]
    for _ in range(4):
        other = cells.free_nurses[day, below(dice, cells.free_nurse_count[day])]
        theirs = board.roster[other, day]
        if own != theirs and cells.allowed[nurse, day, theirs] and cells.allowed[other, day, own]:
            break
    return other


@kernel
def _block(dice: Dice, day: int, length: int, days: int) -> tuple[int, int]:
    """Up to `length` days that begin or end on `day`, as a start and a stop."""
    if below(dice, 2):
        return day, min(day + length, days)
    return max(day + 1 - length, 0), day + 1


@kernel
def _length(dice: Dice, days: int) -> int:
    """Mostly a few days, and now and then up to the whole row."""
    if below(dice, 32):
        return 1 + below(dice, 1 + below(dice, 8))
    return 1 + below(dice, 2 * days)


@kernel
def _change(cells: Cells, board: Board, dice: Dice, nurse: int, day: int, kind: int) -> None:
    """Give her another shift: on the day, on a block, or wherever in a block she has this one."""
    days, old = board.roster.shape[1], board.roster[nurse, day]
    shift = _other_shift(cells, board, dice, nurse, day)
    start, stop = day, day + 1
    if kind == FILL:
        start, stop = _block(dice, day, 2 + below(dice, 3), days)
    elif kind == REPLACE:
        reach = 1 + below(dice, 4) if below(dice, 8) else days
        start, stop = max(day - reach, 0), min(day + reach + 1, days)
    for each in range(start, stop):
        if kind != REPLACE or board.roster[nurse, each] == old:
            put(cells, board, nurse, each, shift)


@kernel
def _exchange(cells: Cells, board: Board, dice: Dice, nurse: int, day: int) -> None:
    """Exchange two blocks of her own row, which keeps her totals."""
    days = board.roster.shape[1]
    start, stop = _block(dice, day, 1 + below(dice, 1 + below(dice, 4)), days)
    length = stop - start
    distance = length + below(dice, 7 if below(dice, 2) else days)
    if below(dice, 2):
        start -= distance
    if start >= 0 and start + distance + length <= days:
        for first, offset in ((start, distance), (start + distance, -distance)):
            for each in range(first, first + length):
                put(cells, board, nurse, each, board.roster[nurse, each + offset])


@kernel
def _day_to_repay(board: Board, dice: Dice, nurse: int, other: int, day: int) -> int:
    """A day on which a swap hands back what a swap on `day` takes, or failing that any day."""
    roster, days = board.roster, board.roster.shape[1]
    back = below(dice, days)
    for _ in range(days):
        returns = roster[nurse, back] == roster[other, day] != roster[other, back]
        if returns and (roster[other, back] == roster[nurse, day] or not below(dice, 4)):
            break
        back = back + 1 if back + 1 < days else 0
    return back


@kernel
def _swap(cells: Cells, board: Board, dice: Dice, nurse: int, day: int, kind: int) -> None:
    """Swap a block of days with another nurse, which keeps the cover.

    A double swap adds a second block, in which the first one's change of hours can be undone.
    """
    roster, days = board.roster, board.roster.shape[1]
    other = _partner(cells, board, dice, nurse, day)
    start, stop = _block(dice, day, _length(dice, days), days)
    blocks = (start, stop), (stop, stop)
    if kind == DOUBLE_SWAP:
        back = _day_to_repay(board, dice, nurse, other, day)
        extra = _block(dice, back, 1 + below(dice, min(stop - start, 3) + 1), days)
        if extra[0] >= stop:
            blocks = (start, stop), extra
        elif extra[1] <= start:
            blocks = extra, (start, stop)
    for taker, giver in ((nurse, other), (other, nurse)):
        for first, end in blocks:
            for each in range(first, end):
                if cells.allowed[giver, each, roster[taker, each]]:
                    put(cells, board, taker, each, roster[giver, each])


@kernel
def _recast(cells: Cells, board: Board, dice: Dice, nurse: int, day: int) -> None:
    """Two nurses trade their kinds of shift for the whole period, and each keeps her days off."""
    other = _partner(cells, board, dice, nurse, day)
    own, theirs = board.roster[nurse, day], board.roster[other, day]
    if own != OFF and theirs != OFF:
        for taker, old, new in ((nurse, own, theirs), (other, theirs, own)):
            for each in range(board.roster.shape[1]):
                if board.roster[taker, each] == old:
                    put(cells, board, taker, each, new)


@kernel
def propose(cells: Cells, board: Board, dice: Dice, nurse: int, day: int, kind: int) -> bool:
    """Write a random move from this free cell on the board, and say whether it is a swap."""
    swap = kind >= SWAP
    if swap:
        _swap(cells, board, dice, nurse, day, kind)
    elif kind == RECAST:
        _recast(cells, board, dice, nurse, day)
    elif kind == EXCHANGE:
        _exchange(cells, board, dice, nurse, day)
    else:
        _change(cells, board, dice, nurse, day, kind)
    return swap

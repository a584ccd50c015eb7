"""The search state: the current roster, and the move being tried on it.

Days here run over the whole horizon: the fixed days before, the period, and those after. One extra
shift, "unassigned", counts for no rule. A new state is all unassigned, so that loading a roster is
evaluated by the same code as any other move.
"""

from typing import Final, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.annealing.jit import Indices, Integers, Records, kernel
from solvers.problem import Problem

Shifts = NDArray[np.uint16]

CHANGE: Final = np.dtype([(name, "u4") for name in ("nurse", "day", "old", "new")], align=True)
MOVE: Final = np.dtype([("size", "i8"), ("cost", "i8")], align=True)


class Cells(NamedTuple):
    """What each cell may hold. A cell is free if it has a choice."""

    allowed: NDArray[np.bool_]  # [nurse, day, shift]
    cost: Integers  # [nurse, day, shift]
    options: Shifts  # [nurse, day, k]: the allowed shifts first
    option_count: Shifts  # [nurse, day]
    free: Indices  # [k, 2]: the nurse and day of each free cell
    free_nurses: Indices  # [day, k]: the nurses who are free that day first
    free_nurse_count: Indices  # [day]


class SearchState(NamedTuple):
    roster: Shifts  # [nurse, day]
    trial: Shifts  # [nurse, day]: the roster with the move made
    changes: Records  # [k] of CHANGE: each nurse's together, in order of day
    move: Records  # [1] of MOVE


def horizon(problem: Problem) -> tuple[int, int]:
    """Where the period begins in the known days, and how many they are."""
    lead = problem.before.shape[1]
    return lead, lead + problem.days + problem.after.shape[1]


def compile_cells(problem: Problem) -> Cells:
    fixed = np.eye(problem.choices, dtype=np.bool_)
    known = np.hstack([fixed[problem.before], problem.allowed, fixed[problem.after]])
    allowed = np.pad(known, ((0, 0), (0, 0), (0, 1)))
    around = problem.before.shape[1], problem.after.shape[1]
    count = allowed.sum(axis=2)
    free = count > 1
    return Cells(
        allowed=allowed,
        cost=np.pad(problem.cost, ((0, 0), around, (0, 1))),
        options=np.argsort(~allowed, axis=2, kind="stable").astype(np.uint16, order="C"),
        option_count=count.astype(np.uint16, order="C"),
        free=np.argwhere(free).astype(np.uint32, order="C"),
        free_nurses=np.argsort(~free.T, axis=1, kind="stable").astype(np.uint32, order="C"),
        free_nurse_count=free.sum(axis=0).astype(np.uint32),
    )


def unassigned_state(cells: Cells) -> SearchState:
    nurses, days, shifts = cells.allowed.shape
    roster = np.full((nurses, days), shifts - 1, dtype=np.uint16)
    changes = np.zeros(2 * days, dtype=CHANGE)  # A move changes two rows at most.
    return SearchState(roster, roster.copy(), changes, np.zeros(1, dtype=MOVE))


@kernel
def put(cells: Cells, current: SearchState, nurse: int, day: int, shift: int) -> None:
    """Add one cell to the move, unless it holds that shift already or may not take it."""
    old = current.roster[nurse, day]
    if shift != old and cells.allowed[nurse, day, shift]:
        move = current.move[0]
        change = current.changes[move.size]
        change.nurse, change.day, change.old, change.new = nurse, day, old, shift
        current.trial[nurse, day] = shift
        move.size += 1
        move.cost += cells.cost[nurse, day, shift] - cells.cost[nurse, day, old]


@kernel
def finish_move(current: SearchState, keep: bool) -> None:
    """Keep the move or undo it, and clear it."""
    move = current.move[0]
    for index in range(move.size):
        change = current.changes[index]
        shift = change.new if keep else change.old
        current.roster[change.nurse, change.day] = current.trial[change.nurse, change.day] = shift
    move.size = move.cost = 0

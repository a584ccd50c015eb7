"""A problem compiled to arrays, and the scoring of a move against all its rules."""

from typing import NamedTuple

import numpy as np

from solvers.annealing.board import Board, Cells, blank_board, compile_cells, settle, timeline
from solvers.annealing.compiling import Records, kernel
from solvers.annealing.counters import CounterPlan, price_counters
from solvers.annealing.groups import Bundles, compile_groups, count_groups
from solvers.annealing.ledger import Ledger, SitePlan, new_ledger, post
from solvers.annealing.sequences import (
    Matches,
    Sequences,
    compile_sequences,
    judge_sequences,
    keep_matches,
    no_matches,
)
from solvers.annealing.stability import (
    Matching,
    Rankings,
    compile_rankings,
    empty_matching,
    judge_stability,
    rematch,
)
from solvers.annealing.sums import (
    Covers,
    Totals,
    compile_covers,
    compile_totals,
    count_covers,
    count_totals,
)
from solvers.problem import Problem


class Model(NamedTuple):
    """Read only, and shared by every chain."""

    cells: Cells
    sequences: Sequences
    covers: Covers
    totals: Totals
    groups: Bundles
    rankings: Rankings
    bounds: Records  # of BOUND
    sites: Records  # of SITE, as they are on a blank board


class State(NamedTuple):
    """One chain's roster, with all that is kept to rescore it."""

    board: Board
    ledger: Ledger
    matches: Matches
    matching: Matching


def compile_model(problem: Problem) -> Model:
    sites = SitePlan(problem.nurses, timeline(problem)[1])
    counters = CounterPlan(sites)
    return Model(
        cells=compile_cells(problem),
        sequences=compile_sequences(problem),
        covers=compile_covers(problem, counters),
        totals=compile_totals(problem, counters),
        groups=compile_groups(problem, counters),
        rankings=compile_rankings(problem, sites),
        bounds=counters.bounds(),
        sites=sites.sites(),
    )


def blank_state(model: Model) -> State:
    """Every counter is left open, so that the first move prices those no cell feeds as well."""
    board = blank_board(model.cells)
    ledger = new_ledger(model.sites, *board.roster.shape)
    counters = np.flatnonzero(model.sites["end_bound"])
    ledger.sites["open"][counters] = True
    ledger.opened[: len(counters)] = counters
    ledger.totals["opened"] = len(counters)
    return State(board, ledger, no_matches(model.sequences), empty_matching(model.rankings))


@kernel
def _owed(board: Board, ledger: Ledger, swap: bool) -> tuple[float, float]:
    """The most energy that the move could shed: at its nurses' sites, and at shared sites."""
    nurses, size = len(board.roster), board.move[0].size
    first, last = board.changes[0].nurse, board.changes[size - 1].nurse
    shared = ledger.owed[-1]
    for index in range(size):
        # In a swap, both nurses change on the same days.
        if not swap or board.changes[index].nurse == first:
            shared += ledger.owed[nurses + board.changes[index].day]
    return ledger.owed[first] + (ledger.owed[last] if last != first else 0.0), shared


@kernel
def _keeps_cover(covers: Covers, board: Board, swap: bool) -> bool:
    first, last = board.changes[0].nurse, board.changes[board.move[0].size - 1].nurse
    return swap and bool(covers.kind[first] == covers.kind[last])


@kernel
def try_move(model: Model, state: State, allowance: float, swap: bool) -> float:
    """Make the board's move and return its rise in energy, or take it back and return infinity.

    It is made if it rises by `allowance` or less. Sequences are judged first, then what nurses
    share, then their own counters, and a move is dropped once the rest cannot make up for it.
    """
    board, ledger = state.board, state.ledger
    keeps_cover = _keeps_cover(model.covers, board, swap)
    own, shared = _owed(board, ledger, swap)
    if keeps_cover and not len(model.rankings.site):
        shared = 0.0
    ledger.totals[0].staged = 0
    rise = float(board.move[0].cost)
    ceiling = allowance - rise + own + shared
    rise += judge_sequences(model.sequences, state.matches, board, ledger, ceiling)
    accepted = rematched = False
    # A loop, so that the pricing of counters is compiled once.
    for sharing in (True, False):
        if rise > allowance + own + shared:
            break
        if sharing:
            if not keeps_cover:
                count_covers(model.covers, board, ledger)
            rematch(model.rankings, state.matching, board, 1)
            rise += judge_stability(model.rankings, state.matching, board, ledger)
            rematched, shared = True, 0.0
        else:
            count_totals(model.totals, board, ledger)
            rise += count_groups(model.groups, board, ledger)
        rise += price_counters(model.bounds, ledger, allowance == np.inf)
        accepted = not sharing and rise <= allowance
    if accepted:
        ledger.totals[0].score += board.move[0].cost
        keep_matches(state.matches, ledger)
        post(ledger)
    elif rematched:
        rematch(model.rankings, state.matching, board, -1)
    settle(board, accepted)
    return rise if accepted else np.inf

"""The inner loop: select a cell, propose a move from it, and accept or reject that."""

from collections.abc import Callable
from typing import Final, NamedTuple

import numpy as np

from solvers.annealing.board import Board, Cells, Shifts, put
from solvers.annealing.compiling import (
    Indices,
    Integers,
    Record,
    Records,
    entry_point,
    kernel,
    source_digest,
)
from solvers.annealing.dice import Dice, below, uniform
from solvers.annealing.ledger import ANYONE, Ledger
from solvers.annealing.model import Model, State, try_move
from solvers.annealing.moves import SHARES, TIED_SHARES, propose
from solvers.annealing.paper import HEAT, Variant, admit, allowance, cool, empty_tabu_list
from solvers.annealing.weights import PRESSURE, reweigh

_FOCUS: Final = 0.1  # the share of moves that start beside a missed hard or shortfall bound
_ROUNDING: Final = 1e-6

PACE: Final = np.dtype([("sweep", "i8"), ("rows_to_load", "i8")])
RANK: Final = np.dtype([("hard", "i8"), ("shortfall", "i8"), ("score", "i8")])


class Walker(NamedTuple):
    """What steers a chain. After each sweep of trials it cools and adapts its weights."""

    pace: Records  # [1] of PACE
    heat: Records  # [1] of HEAT
    pressure: Records  # [1] of PRESSURE
    dice: Dice
    mix: Integers  # kinds of move, each as often as it should be drawn
    tabu: Integers  # the cells last selected, as nurse * days + day
    sore: Indices  # the sites that were missed when last weighed
    wanted: Shifts  # [nurse, day]: the roster to load
    best: Shifts  # [nurse, day]: the best roster met, legal or not
    best_rank: Records  # [1] of RANK


def new_walker(model: Model, variant: Variant, dice: Dice) -> Walker:
    heat = np.zeros(1, dtype=HEAT)
    heat["greedy_probability"] = variant.greedy_probability
    shape = model.cells.option_count.shape
    shares = TIED_SHARES if model.groups.tie_weeks else SHARES
    return Walker(
        pace=np.array([(1, 0)], dtype=PACE),
        heat=heat,
        pressure=np.zeros(1, dtype=PRESSURE),
        dice=dice,
        mix=np.repeat(list(shares), list(shares.values())).astype(np.int64),
        tabu=empty_tabu_list(variant, len(model.cells.free)),
        sore=np.zeros(len(model.sites), dtype=np.uint32),
        wanted=np.zeros(shape, dtype=np.uint16),
        best=np.zeros(shape, dtype=np.uint16),
        best_rank=np.array([(np.iinfo(np.int64).max, 0, 0)], dtype=RANK),
    )


@kernel
def _select(cells: Cells, ledger: Ledger, walker: Walker) -> tuple[int, int]:
    """A free cell that is not on the tabu list."""
    dice, sore = walker.dice, walker.pressure[0].sore
    nurses, days = cells.option_count.shape
    while True:
        if sore and uniform(dice) < _FOCUS:
            site = ledger.sites[walker.sore[below(dice, sore)]]
            nurse = below(dice, nurses) if site.nurse == ANYONE else site.nurse
            day = site.first_day - 1 + below(dice, site.last_day - site.first_day + 3)
            if not 0 <= day < days or cells.option_count[nurse, day] == 1:
                continue
        else:
            index = below(dice, len(cells.free))
            nurse, day = cells.free[index, 0], cells.free[index, 1]
        if admit(walker.tabu, nurse * days + day):
            return nurse, day


@kernel
def _keep_if_best(board: Board, totals: Record, best: Shifts, rank: Record) -> None:
    if (totals.hard, totals.shortfall, totals.score) < (rank.hard, rank.shortfall, rank.score):
        rank.hard, rank.shortfall, rank.score = totals.hard, totals.shortfall, totals.score
        for nurse in range(best.shape[0]):
            for day in range(best.shape[1]):
                best[nurse, day] = board.roster[nurse, day]


def _walk_compiled_for(sources: int) -> Callable[[Model, State, Walker, int], int]:
    # Numba keys its cache on what a function closes over, so an edit to any kernel renews it.
    def walk(model: Model, state: State, walker: Walker, trials: int) -> int:
        """Load any rows that are waiting, as moves that must be accepted, then try random ones."""
        pace, heat, board, dice = walker.pace[0], walker.heat[0], state.board, walker.dice
        for _ in range(pace.rows_to_load + trials):
            if heat.trials >= pace.sweep:
                cool(heat)
                reweigh(state.ledger, walker.pressure[0], heat.temperature, walker.sore)
            loading = pace.rows_to_load > 0
            if loading:
                pace.rows_to_load -= 1
                nurse, swap = pace.rows_to_load, False
                for day in range(board.roster.shape[1]):
                    put(model.cells, board, nurse, day, walker.wanted[nurse, day])
            else:
                heat.trials += 1
                nurse, day = _select(model.cells, state.ledger, walker)
                kind = walker.mix[below(dice, len(walker.mix))]
                swap = propose(model.cells, board, dice, nurse, day, kind)
            rise = np.inf
            if board.move[0].size:
                rise = try_move(model, state, np.inf if loading else allowance(heat, dice), swap)
            if rise < np.inf and not pace.rows_to_load:
                heat.climbs += rise > _ROUNDING
                _keep_if_best(board, state.ledger.totals[0], walker.best, walker.best_rank[0])
        return sources

    return entry_point(walk)


walk: Final = _walk_compiled_for(source_digest())

"""The inner loop: select a cell, propose a move from it, and accept or reject that."""

from collections.abc import Callable
from typing import Final, NamedTuple

import numpy as np

from solvers.annealing.incremental import ANYONE, IncrementalEvaluation
from solvers.annealing.jit import (
    Indices,
    Integers,
    Record,
    Records,
    entry_point,
    kernel,
    source_digest,
)
from solvers.annealing.model import ChainState, Model, try_move
from solvers.annealing.moves import SHARES, TIED_SHARES, propose
from solvers.annealing.paper import (
    HEAT,
    Variant,
    acceptance_threshold,
    admit,
    cool,
    empty_tabu_list,
)
from solvers.annealing.random_numbers import RandomState, below, uniform
from solvers.annealing.search_state import Cells, SearchState, Shifts, put
from solvers.annealing.weights import WEIGHTING, update_weights

_FOCUS: Final = 0.1  # the share of moves that start beside a missed hard or shortfall bound
_ROUNDING: Final = 1e-6

LOOP: Final = np.dtype([("sweep", "i8"), ("rows_to_load", "i8")])
RANK: Final = np.dtype([("hard", "i8"), ("shortfall", "i8"), ("score", "i8")])


class Control(NamedTuple):
    """A chain's control parameters. After each sweep of trials it cools and adapts its weights."""

    loop: Records  # [1] of LOOP
    heat: Records  # [1] of HEAT
    weighting: Records  # [1] of WEIGHTING
    rng: RandomState
    mix: Integers  # kinds of move, each as often as it should be drawn
    tabu: Integers  # the cells last selected, as nurse * days + day
    violated: Indices  # the constraints that were violated at the last update of the weights
    to_load: Shifts  # [nurse, day]: the roster to load
    best: Shifts  # [nurse, day]: the best roster met, legal or not
    best_rank: Records  # [1] of RANK


def new_control(model: Model, variant: Variant, rng: RandomState) -> Control:
    heat = np.zeros(1, dtype=HEAT)
    heat["greedy_probability"] = variant.greedy_probability
    shape = model.cells.option_count.shape
    shares = TIED_SHARES if model.groups.tie_weeks else SHARES
    return Control(
        loop=np.array([(1, 0)], dtype=LOOP),
        heat=heat,
        weighting=np.zeros(1, dtype=WEIGHTING),
        rng=rng,
        mix=np.repeat(list(shares), list(shares.values())).astype(np.int64),
        tabu=empty_tabu_list(variant, len(model.cells.free)),
        violated=np.zeros(len(model.constraints), dtype=np.uint32),
        to_load=np.zeros(shape, dtype=np.uint16),
        best=np.zeros(shape, dtype=np.uint16),
        best_rank=np.array([(np.iinfo(np.int64).max, 0, 0)], dtype=RANK),
    )


@kernel
def _select(cells: Cells, evaluation: IncrementalEvaluation, control: Control) -> tuple[int, int]:
    """A free cell that is not on the tabu list."""
    rng, violated = control.rng, control.weighting[0].violated
    nurses, days = cells.option_count.shape
    while True:
        if violated and uniform(rng) < _FOCUS:
            constraint = evaluation.constraints[control.violated[below(rng, violated)]]
            nurse = below(rng, nurses) if constraint.nurse == ANYONE else constraint.nurse
            # From the day before its first to the day after its last.
            nearby = constraint.last_day - constraint.first_day + 3
            day = constraint.first_day - 1 + below(rng, nearby)
            if not 0 <= day < days or cells.option_count[nurse, day] == 1:
                continue
        else:
            index = below(rng, len(cells.free))
            nurse, day = cells.free[index, 0], cells.free[index, 1]
        if admit(control.tabu, nurse * days + day):
            return nurse, day


@kernel
def _keep_if_best(current: SearchState, totals: Record, best: Shifts, rank: Record) -> None:
    if (totals.hard, totals.shortfall, totals.score) < (rank.hard, rank.shortfall, rank.score):
        rank.hard, rank.shortfall, rank.score = totals.hard, totals.shortfall, totals.score
        for nurse in range(best.shape[0]):
            for day in range(best.shape[1]):
                best[nurse, day] = current.roster[nurse, day]


def _compile_inner_loop(sources: int) -> Callable[[Model, ChainState, Control, int], int]:
    # Numba keys its cache on what a function closes over, so an edit to any kernel renews it.
    def run_trials(model: Model, state: ChainState, control: Control, trials: int) -> int:
        """Load any rows that are waiting, as moves that must be accepted, then try random ones."""
        loop, heat, current, rng = control.loop[0], control.heat[0], state.current, control.rng
        for _ in range(loop.rows_to_load + trials):
            if heat.trials >= loop.sweep:
                cool(heat)
                update_weights(
                    state.evaluation, control.weighting[0], heat.temperature, control.violated
                )
            loading = loop.rows_to_load > 0
            if loading:
                loop.rows_to_load -= 1
                nurse, swap = loop.rows_to_load, False
                for day in range(current.roster.shape[1]):
                    put(model.cells, current, nurse, day, control.to_load[nurse, day])
            else:
                heat.trials += 1
                nurse, day = _select(model.cells, state.evaluation, control)
                kind = control.mix[below(rng, len(control.mix))]
                swap = propose(model.cells, current, rng, nurse, day, kind)
            delta = np.inf
            if current.move[0].size:
                threshold = np.inf if loading else acceptance_threshold(heat, rng)
                delta = try_move(model, state, threshold, swap)
            if delta < np.inf and not loop.rows_to_load:
                heat.uphill += delta > _ROUNDING
                _keep_if_best(
                    current, state.evaluation.totals[0], control.best, control.best_rank[0]
                )
        return sources

    return entry_point(run_trials)


run_trials: Final = _compile_inner_loop(source_digest())

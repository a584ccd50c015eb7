"""A problem compiled to arrays, and the evaluation of a move against all its rules."""

from typing import NamedTuple

import numpy as np

from solvers.annealing.counters import CounterBuilder, price_counters
from solvers.annealing.groups import Bundles, compile_groups, count_groups
from solvers.annealing.incremental import (
    ConstraintBuilder,
    IncrementalEvaluation,
    commit,
    new_evaluation,
)
from solvers.annealing.jit import Records, kernel
from solvers.annealing.search_state import (
    Cells,
    SearchState,
    compile_cells,
    finish_move,
    horizon,
    unassigned_state,
)
from solvers.annealing.sequences import (
    Matches,
    Sequences,
    compile_sequences,
    evaluate_sequences,
    keep_matches,
    no_matches,
)
from solvers.annealing.stability import (
    Matching,
    Rankings,
    compile_rankings,
    empty_matching,
    evaluate_stability,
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
    constraints: Records  # of CONSTRAINT, as they are with every cell unassigned


class ChainState(NamedTuple):
    """One chain's search state, with all that is kept to evaluate a move incrementally."""

    current: SearchState
    evaluation: IncrementalEvaluation
    matches: Matches
    matching: Matching


def compile_model(problem: Problem) -> Model:
    constraints = ConstraintBuilder(problem.nurses, horizon(problem)[1])
    counters = CounterBuilder(constraints)
    return Model(
        cells=compile_cells(problem),
        sequences=compile_sequences(problem),
        covers=compile_covers(problem, counters),
        totals=compile_totals(problem, counters),
        groups=compile_groups(problem, counters),
        rankings=compile_rankings(problem, constraints),
        bounds=counters.bounds(),
        constraints=constraints.constraints(),
    )


def initial_state(model: Model) -> ChainState:
    """Every counter starts as touched, so the first move also prices those no cell adds to."""
    current = unassigned_state(model.cells)
    evaluation = new_evaluation(model.constraints, *current.roster.shape)
    counters = np.flatnonzero(model.constraints["end_bound"])
    evaluation.constraints["open"][counters] = True
    evaluation.opened[: len(counters)] = counters
    evaluation.totals["opened"] = len(counters)
    return ChainState(
        current, evaluation, no_matches(model.sequences), empty_matching(model.rankings)
    )


@kernel
def _removable_energy(
    current: SearchState, evaluation: IncrementalEvaluation, swap: bool
) -> tuple[float, float]:
    """The most energy that the move could remove: from its nurses' constraints, and shared ones."""
    nurses, size = len(current.roster), current.move[0].size
    first, last = current.changes[0].nurse, current.changes[size - 1].nurse
    shared = evaluation.energy_by_scope[-1]
    for index in range(size):
        # In a swap, both nurses change on the same days.
        if not swap or current.changes[index].nurse == first:
            shared += evaluation.energy_by_scope[nurses + current.changes[index].day]
    second = evaluation.energy_by_scope[last] if last != first else 0.0
    return evaluation.energy_by_scope[first] + second, shared


@kernel
def _keeps_cover(covers: Covers, current: SearchState, swap: bool) -> bool:
    first, last = current.changes[0].nurse, current.changes[current.move[0].size - 1].nurse
    return swap and bool(covers.kind[first] == covers.kind[last])


@kernel
def try_move(model: Model, state: ChainState, threshold: float, swap: bool) -> float:
    """Make the pending move and return its change in energy, or undo it and return infinity.

    It is accepted if the energy rises by `threshold` or less. Sequences are evaluated first, then
    the constraints that nurses share, then their own counters. A move is rejected early once the
    constraints still to come cannot make up for its rise.
    """
    current, evaluation = state.current, state.evaluation
    keeps_cover = _keeps_cover(model.covers, current, swap)
    own, shared = _removable_energy(current, evaluation, swap)
    if keeps_cover and not len(model.rankings.constraint):
        shared = 0.0
    evaluation.totals[0].staged = 0
    delta = float(current.move[0].cost)
    cutoff = threshold - delta + own + shared
    delta += evaluate_sequences(model.sequences, state.matches, current, evaluation, cutoff)
    accepted = rematched = False
    # A loop, so that `price_counters` is compiled once.
    for sharing in (True, False):
        if delta > threshold + own + shared:
            break
        if sharing:
            if not keeps_cover:
                count_covers(model.covers, current, evaluation)
            rematch(model.rankings, state.matching, current, 1)
            delta += evaluate_stability(model.rankings, state.matching, current, evaluation)
            rematched, shared = True, 0.0
        else:
            count_totals(model.totals, current, evaluation)
            delta += count_groups(model.groups, current, evaluation)
        delta += price_counters(model.bounds, evaluation, threshold == np.inf)
        accepted = not sharing and delta <= threshold
    if accepted:
        evaluation.totals[0].score += current.move[0].cost
        keep_matches(state.matches, evaluation)
        commit(evaluation)
    elif rematched:
        rematch(model.rankings, state.matching, current, -1)
    finish_move(current, accepted)
    return delta if accepted else np.inf

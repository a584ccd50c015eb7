"""Runs CP-SAT on a thread of its own, so that the caller can stop it at any moment.

CP-SAT's callbacks only put what they are given on a queue. An exception in one can abort the
process, so rosters are judged and reported on the caller's thread.
"""

import queue
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from math import ceil

from ortools.sat.python import cp_model_helper as sat

from solvers.exact.formula import Formula
from solvers.exact.model import POLL_SECONDS
from solvers.problem import InvalidProblem
from solvers.search import Search

# Some presolve steps do not look at the stop flag. Past this, the thread is left to end alone.
_GRACE_SECONDS = 0.4
_SMALL_MODEL = 2000  # variables; up to here branch and bound needs no help from heuristics


@dataclass(frozen=True)
class Update:
    solution: list[int] | None = None  # [variable]
    bound: int | None = None  # on the objective
    impossible: bool = False


class _Callback(sat.SolutionCallback):
    def __init__(self, updates: queue.SimpleQueue[Update]) -> None:
        super().__init__()
        self._updates = updates

    def OnSolutionCallback(self) -> None:  # noqa: N802
        response = self.Response()  # type: ignore[no-untyped-call]
        self._updates.put(Update(solution=list(response.solution)))

    def on_bound(self, bound: float) -> None:
        # A float holds whole numbers exactly only up to here.
        if abs(bound) < 2**53:
            self._updates.put(Update(bound=ceil(bound - 1e-6)))


def minimise(
    formula: Formula, objective: dict[int, int], search: Search, enough: Callable[[], bool]
) -> Iterator[Update]:
    """Yields better solutions and bounds until the end of the proof, or until `enough()`."""
    _set_objective(formula, objective, hinted=search.best is not None or search.start is not None)
    updates: queue.SimpleQueue[Update] = queue.SimpleQueue()
    callback, solver = _Callback(updates), sat.SolveWrapper()
    solver.set_parameters(_parameters(search, len(formula.hint)))
    solver.add_solution_callback(callback)
    solver.add_best_bound_callback(callback.on_bound)
    thread = ThreadPoolExecutor(1, thread_name_prefix="cp-sat")
    solving = thread.submit(solver.solve, formula.proto)
    solving.add_done_callback(lambda _: updates.put(Update()))
    give_up = float("inf")
    try:
        while not solving.done() and time.monotonic() < give_up:
            yield _latest(updates)
            if enough():
                solver.stop_search()
                if search.over():
                    give_up = min(give_up, time.monotonic() + _GRACE_SECONDS)
    finally:
        solver.stop_search()
        thread.shutdown(wait=False)
    if solving.done():
        yield _outcome(solving.result(), formula)


def _set_objective(formula: Formula, objective: dict[int, int], *, hinted: bool) -> None:
    proto = formula.proto
    proto.clear_objective()
    proto.objective.vars.extend(list(objective))
    proto.objective.coeffs.extend(list(objective.values()))
    proto.clear_solution_hint()
    if hinted:
        proto.solution_hint.vars.extend(range(len(formula.hint)))
        proto.solution_hint.values.extend(formula.hint)


def _parameters(search: Search, variables: int) -> sat.SatParameters:
    parameters = sat.SatParameters()
    parameters.max_time_in_seconds = search.seconds_left()
    parameters.num_workers = search.threads
    parameters.random_seed = search.seed % 2**31
    parameters.catch_sigint_signal = False
    if search.best:
        # A legal hint is accepted as it stands. Searching from it solves an LP for every cell.
        parameters.hint_conflict_limit = 0
    # Most rules become clauses, which only the fullest relaxation, max_lp, includes. By default
    # CP-SAT runs it only with many workers, and its bounds on rosters are then far weaker.
    if search.threads == 1 and variables <= _SMALL_MODEL:
        parameters.linearization_level = 2
    elif search.threads <= 2:
        parameters.subsolvers.append("max_lp")
        # A single worker interleaves the heuristics, or it may never find a first roster.
        parameters.interleave_search = search.threads == 1
    else:
        parameters.extra_subsolvers.append("max_lp")
    return parameters


def _latest(updates: queue.SimpleQueue[Update]) -> Update:
    """Waits a moment for updates and merges all there are, as evaluating a large roster is slow."""
    try:
        news = [updates.get(timeout=POLL_SECONDS)]
    except queue.Empty:
        return Update()
    news += [updates.get() for _ in range(updates.qsize())]
    return Update(
        solution=next((found.solution for found in reversed(news) if found.solution), None),
        bound=max((found.bound for found in news if found.bound is not None), default=None),
    )


def _outcome(response: sat.CpSolverResponse, formula: Formula) -> Update:
    if response.status == sat.CpSolverStatus.MODEL_INVALID:
        cause = sat.CpSatHelper.validate_model(formula.proto) or response.solution_info
        raise InvalidProblem(f"CP-SAT refused the problem: {cause.partition(':')[0]}")
    if response.status in (sat.CpSolverStatus.OPTIMAL, sat.CpSolverStatus.FEASIBLE):
        return Update(list(response.solution), response.inner_objective_lower_bound)
    return Update(impossible=response.status == sat.CpSolverStatus.INFEASIBLE)

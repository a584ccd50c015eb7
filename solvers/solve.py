"""The one entry point to every method."""

import os
import time
from collections.abc import Callable
from pkgutil import resolve_name

from numpy.typing import ArrayLike

from solvers.problem import Problem
from solvers.result import Progress, Result
from solvers.search import Search

# Named, not imported, so that a process which only evaluates never loads OR-Tools or Numba.
METHODS = {
    "auto": "solvers.auto:run",
    "exact": "solvers.exact:run",
    "columns": "solvers.columns:run",
    "bilevel": "solvers.bilevel:run",
    "anneal": "solvers.annealing:run_plain",
    "anneal-tabu": "solvers.annealing:run_tabu",
    "anneal-tabu-greedy": "solvers.annealing:run_tabu_greedy",
}


def solve(
    problem: Problem,
    *,
    method: str = "auto",
    time_limit: float = 60.0,
    threads: int | None = None,
    seed: int = 0,
    start: ArrayLike | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
) -> Result:
    """Find the best roster that time allows. The clock starts now, set-up included.

    The result is never worse than a legal `start`. `on_progress` and `should_stop` may be called
    from any thread and must be quick. Raises `UnsupportedRule` if the method cannot honour a rule.
    """
    began = time.monotonic()
    if method not in METHODS:
        raise ValueError(f"unknown method {method!r}: choose one of {', '.join(METHODS)}")
    if not time_limit > 0 or (threads is not None and threads < 1):
        raise ValueError("time_limit and threads must be more than zero")
    search = Search(
        problem=problem,
        began=began,
        deadline=began + time_limit,
        threads=threads or _usable_cores(),
        seed=seed,
        start=None if start is None else problem.as_roster(start),
        on_progress=on_progress,
        should_stop=should_stop,
    )
    if search.start is not None:
        search.offer(search.start)
    if problem.allowed.any(axis=2).all():
        resolve_name(METHODS[method])(search)
    else:
        search.prove_impossible()
    return search.result()


def warm_up() -> None:
    """Load every method that `auto` uses and compile its kernels, or read them from the cache."""
    resolve_name("solvers.auto:warm_up")()


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

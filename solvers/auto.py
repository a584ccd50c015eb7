"""The default method: annealing finds good rosters, and CP-SAT proves what is within its reach.

Every choice rests on how much is left to decide and on how the search is going.
"""

import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from importlib import import_module
from typing import Final

import numpy as np

from solvers import exact
from solvers.alone import check_nurses_alone
from solvers.problem import Problem
from solvers.search import Search

# In options: the allowed shifts of the cells that have a choice.
_TINY: Final = 600  # CP-SAT goes first
_MODERATE: Final = 8_000  # CP-SAT gets a turn
_HUGE: Final = 100_000  # CP-SAT is not worth building, even with no roster in hand

# In shares of the time left.
_FIRST_TRY: Final = 0.25
_GLANCE: Final = 0.1
_TURN: Final = 0.2
_LONG_TURN: Final = 0.6

_FIRST_TRY_SECONDS: Final = 2.0
_GLANCE_SECONDS: Final = 2.0
_READING_SECONDS: Final = 1.0  # Kernels that take longer than this to load are being compiled.
_CLOSE: Final = 0.1  # the open part of the gap at which a proof looks within reach


def warm_up() -> None:
    """Do the slow, one-off work. A worker calls this as it starts, so that no run pays for it."""
    import_module("solvers.annealing").warm_up()


def run(search: Search) -> None:
    options = _options(search.problem)
    if options <= _TINY:
        exact.run(search.share(seconds=min(_FIRST_TRY * search.seconds_left(), _FIRST_TRY_SECONDS)))
    if not search.over():
        _combine(search, options)


def _options(problem: Problem) -> int:
    counts = problem.allowed.sum(axis=2)
    return int(counts[counts > 1].sum())


def _until(search: Search, enough: Callable[[], bool]) -> Search:
    return replace(search, should_stop=lambda: enough() or search.over())


def _combine(search: Search, options: int) -> None:
    # Imported late, so that what CP-SAT settles at once never waits for Numba.
    from solvers.annealing import anneal, kernels

    loading = kernels()
    cold = time.monotonic() + _READING_SECONDS
    while not (loading.done() or search.over()):
        wait([loading], timeout=0.05)
        if options <= _MODERATE and time.monotonic() > cold:
            exact.run(_until(search.share(), loading.done))

    glance = min(_GLANCE * search.seconds_left(), _GLANCE_SECONDS)
    nearest = anneal(search.share(seconds=glance), most_rounds=2)
    if search.best is None and nearest is not None:
        check_nurses_alone(search.share(seconds=_TURN * search.seconds_left()), nearest)

    def prove_then_anneal(part: Search) -> None:
        _give_exact_a_turn(part, options)
        anneal(part.share())

    if options > (_MODERATE if search.best else _HUGE):
        anneal(search.share())
    elif search.threads == 1:
        prove_then_anneal(search)
    else:
        _side_by_side(search, prove_then_anneal, anneal)


def _give_exact_a_turn(search: Search, options: int) -> None:
    """A short turn, made longer while there is no roster at all or a proof looks close."""
    seconds = search.seconds_left()
    short_turn_ends = time.monotonic() + _TURN * seconds
    problem = search.problem
    cheapest = np.where(problem.allowed, problem.cost, problem.cost.max()).min(axis=2).sum()

    def enough() -> bool:
        found = search.result()
        if found.score is None:
            return False
        if options > _MODERATE:
            return True
        gap = found.score - (cheapest if found.bound is None else found.bound)
        return time.monotonic() > short_turn_ends and bool(gap > _CLOSE * (found.score - cheapest))

    if not search.over():
        exact.run(_until(search.share(seconds=_LONG_TURN * seconds), enough))


def _side_by_side(
    search: Search, first: Callable[[Search], object], second: Callable[[Search], object]
) -> None:
    """Each gets half the threads and a seed of its own. If one ends, so does the other."""
    ended = threading.Event()
    shared, half = _until(search, ended.is_set), search.threads // 2
    with ThreadPoolExecutor(1, thread_name_prefix="auto") as thread:
        beside = thread.submit(first, replace(shared.share(threads=half), seed=search.seed + 1))
        beside.add_done_callback(lambda _: ended.set())
        try:
            second(shared.share(threads=search.threads - half))
        finally:
            ended.set()
        beside.result()

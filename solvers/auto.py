"""The default method: annealing finds good rosters, and CP-SAT proves what is within its reach.

Every choice rests on how much is left to decide and on how the search is going.
"""

import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import replace
from importlib import import_module
from itertools import count
from typing import Final

from solvers import exact
from solvers.alone import check_nurses_alone
from solvers.floor import cheapest_cells
from solvers.problem import Problem
from solvers.search import Search

# In options: the allowed shifts of the cells that have a choice.
_TINY: Final = 600  # CP-SAT goes first
_MODERATE: Final = 8_000  # CP-SAT gets turns
_HUGE: Final = 100_000  # CP-SAT is not worth building, even with no roster in hand

# In shares of the time left.
_FIRST_TRY: Final = 0.25
_GLANCE: Final = 0.1
_ALONE: Final = 0.2
_TURN: Final = 0.12
_BETWEEN: Final = 0.25
_LAST: Final = 0.1

_FIRST_TRY_SECONDS: Final = 2.0
_GLANCE_SECONDS: Final = 2.0
_READING_SECONDS: Final = 1.0  # Kernels that take longer than this to load are being compiled.
_TURN_GROWTH: Final = 1.2
_CLOSE: Final = 0.05  # the open part of the gap at which a proof looks within reach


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

    _await_kernels(search, kernels(), options)
    glance = min(_GLANCE * search.seconds_left(), _GLANCE_SECONDS)
    nearest = anneal(search.share(seconds=glance), most_rounds=2)
    if search.best is None and nearest is not None:
        check_nurses_alone(search.share(seconds=_ALONE * search.seconds_left()), nearest)

    turn, last = _TURN * search.seconds_left(), _LAST * search.seconds_left()
    if options <= (_MODERATE if search.best else _HUGE):
        _exact_turn(search, options, turn, 0)
    # The roster is still rough, so a wider gap may yet close.
    if _proof_in_reach(search, options, 2 * _CLOSE):
        anneal(search.share(seconds=_BETWEEN * search.seconds_left()))
    # CP-SAT's time on one problem varies severalfold with the seed, so fresh turns beat a long one.
    for number in count(1):
        spare = search.seconds_left() - last
        if spare <= 0 or not _proof_in_reach(search, options, _CLOSE):
            break
        turn *= _TURN_GROWTH if search.best else 2
        _exact_turn(search, options, min(turn, spare), number)
    anneal(search.share())


def _await_kernels(search: Search, loading: Future[None], options: int) -> None:
    """While they compile, which happens once on a machine, CP-SAT looks for a roster."""
    cold = time.monotonic() + _READING_SECONDS
    while not (loading.done() or search.over()):
        wait([loading], timeout=0.05)
        if options <= _MODERATE and time.monotonic() > cold:
            exact.run(_until(search.share(), loading.done))


def _exact_turn(search: Search, options: int, seconds: float, number: int) -> None:
    """On a large problem, CP-SAT is asked only whether there is any roster at all."""
    if not search.over():
        part = replace(search.share(seconds=seconds), seed=search.seed + number)
        exact.run(_until(part, lambda: options > _MODERATE and search.best is not None))


def _proof_in_reach(search: Search, options: int, close: float) -> bool:
    """Whether the bound is close to the score, or else no roster is known and none may exist."""
    found = search.result()
    if search.over() or options > (_HUGE if found.score is None else _MODERATE):
        return False
    if found.score is None or found.bound is None:
        return found.score is None
    return found.score - found.bound <= close * (found.score - cheapest_cells(search.problem))

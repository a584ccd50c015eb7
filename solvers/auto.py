"""The default method: annealing gives an early roster, column generation a near-best one, and
CP-SAT proves what is within its reach. Annealing takes over whatever `columns` cannot do.

Every choice rests on the kinds of rule, on how much is left to decide, and on how the search goes.
"""

import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from itertools import count
from typing import Final

from solvers.problem import Problem, Roster
from solvers.rules import HARD, Cover, Stability
from solvers.search import Search, UnsupportedRule
from solvers.single_nurse import check_single_nurses
from solvers.trivial_bound import cheapest_cells

# In options: the allowed shifts of the cells that have a choice.
_TINY: Final = 600  # CP-SAT goes first
_SMALL: Final = 2_000  # CP-SAT gets several turns, even beside column generation
_MODERATE: Final = 8_000  # CP-SAT gets a turn
_HUGE: Final = 100_000  # CP-SAT is not worth building, even with no roster in hand

# The most that each stage takes, as a share of the time left. docs/methods.md lists the stages.
_FIRST_TRY: Final = 0.25
_BRIEF_ANNEAL: Final = 0.1
_SINGLE_NURSES: Final = 0.2
_OPENING: Final = 0.15
_PROVING: Final = 0.6
_ONE_TURN: Final = 0.05
_FRUITLESS: Final = 0.5
_TURN: Final = 0.12
_BETWEEN: Final = 0.25
_LAST: Final = 0.1

_FIRST_TRY_SECONDS: Final = 2.0
_BRIEF_ANNEAL_SECONDS: Final = 2.0
_BRIEFEST_ANNEAL_SECONDS: Final = 0.5
_OPENING_SECONDS: Final = 3.0
_TURN_SECONDS: Final = 2.0
_READING_SECONDS: Final = 1.0  # Kernels that take longer than this to load are being compiled.
_TURN_GROWTH: Final = 1.2
_CLOSE: Final = 0.05  # the relative optimality gap at which a proof looks within reach


def warm_up() -> None:
    """Do the slow, one-off work. A worker calls this as it starts, so that no run pays for it."""
    import_module("solvers.exact")
    import_module("solvers.annealing").warm_up()
    import_module("solvers.columns").warm_up()


def run(search: Search) -> None:
    options = _options(search.problem)
    if options <= _TINY:
        _exact(search.share(seconds=min(_FIRST_TRY * search.seconds_left(), _FIRST_TRY_SECONDS)))
    if not (search.over() or any(isinstance(rule, Stability) for rule in search.problem.rules)):
        with suppress(UnsupportedRule):
            _with_columns(search, options)
    if not search.over():
        _without_columns(search, options)


# Each method is imported when it is first needed: what CP-SAT settles at once never waits for
# Numba, and a large problem never waits for OR-Tools.
def _exact(search: Search) -> None:
    import_module("solvers.exact").run(search)


def _options(problem: Problem) -> int:
    counts = problem.allowed.sum(axis=2)
    return int(counts[counts > 1].sum())


def _until(search: Search, enough: Callable[[], bool]) -> Search:
    return replace(search, should_stop=lambda: enough() or search.over())


def _anneal_briefly(search: Search, options: int, most_seconds: float) -> Roster | None:
    """Two short rounds of annealing. Returns the roster that came nearest to legal."""
    from solvers.annealing import anneal, kernels

    _await_kernels(search, kernels(), options)
    seconds = min(_BRIEF_ANNEAL * search.seconds_left(), most_seconds)
    return anneal(search.share(seconds=seconds), most_rounds=2)


def _with_columns(search: Search, options: int) -> None:
    """Returns early if it finds no legal roster, or one that is optimal in penalty points."""
    # `columns` keeps each nurse's own rules by construction, but only prices a hard Cover.
    has_hard_cover = any(
        isinstance(rule, Cover) and any(bound.price == HARD for bound in rule.bounds)
        for rule in search.problem.rules
    )
    if options <= _HUGE or has_hard_cover:
        seconds = _BRIEFEST_ANNEAL_SECONDS if search.start is None else _BRIEF_ANNEAL_SECONDS
        _anneal_briefly(search, options, seconds)
    if not search.over():
        _await_columns(search)
    if options <= _MODERATE:
        _columns(search.share(seconds=min(_OPENING * search.seconds_left(), _OPENING_SECONDS)))
        _try_for_a_proof(search, options)
    elif has_hard_cover and search.best is None and options <= _HUGE:
        _exact_turn(search, options, _TURN * search.seconds_left(), 0)
    patience = time.monotonic() + _FRUITLESS * search.seconds_left()
    _columns(_until(search.share(), lambda: search.best is None and time.monotonic() > patience))


def _columns(search: Search) -> None:
    if not search.over():
        import_module("solvers.columns").run(search)


def _await_columns(search: Search) -> None:
    """While its kernels compile, which happens once on a machine, annealing goes on."""
    loading = import_module("solvers.columns").kernels()
    cold = time.monotonic() + 2 * _READING_SECONDS
    while not (loading.done() or search.over()):
        wait([loading], timeout=0.02)
        if time.monotonic() > cold:
            import_module("solvers.annealing").anneal(_until(search.share(), loading.done))


def _try_for_a_proof(search: Search, options: int) -> None:
    seconds = search.seconds_left()
    if options <= _SMALL or search.best is None:
        turn, spared = max(_TURN * seconds, _TURN_SECONDS), (1 - _PROVING) * seconds
        _exact_turn(search, options, min(turn, seconds - spared), 0)
        _exact_turns(search, options, turn * _TURN_GROWTH, spared)
    elif _proof_in_reach(search, options, _CLOSE) and _ONE_TURN * seconds > _TURN_SECONDS:
        _exact_turn(search, options, _ONE_TURN * seconds, 0)


def _without_columns(search: Search, options: int) -> None:
    from solvers.annealing import anneal

    nearest = _anneal_briefly(search, options, _BRIEF_ANNEAL_SECONDS)
    if search.best is None and nearest is not None:
        check_single_nurses(search.share(seconds=_SINGLE_NURSES * search.seconds_left()), nearest)
    turn, last = _TURN * search.seconds_left(), _LAST * search.seconds_left()
    if options <= (_MODERATE if search.best else _HUGE):
        _exact_turn(search, options, turn, 0)
    # The roster is still rough, so a wider gap may yet close.
    if _proof_in_reach(search, options, 2 * _CLOSE):
        anneal(search.share(seconds=_BETWEEN * search.seconds_left()))
    _exact_turns(search, options, turn * _TURN_GROWTH, last)
    anneal(search.share())


def _exact_turns(search: Search, options: int, turn: float, spared: float) -> None:
    """CP-SAT's time varies severalfold with the seed, so restarts beat one long run."""
    for number in count(1):
        spare = search.seconds_left() - spared
        if spare <= 0 or not _proof_in_reach(search, options, _CLOSE):
            break
        _exact_turn(search, options, min(turn, spare), number)
        turn *= _TURN_GROWTH if search.best else 2


def _await_kernels(search: Search, loading: Future[None], options: int) -> None:
    """While they compile, which happens once on a machine, CP-SAT looks for a roster."""
    cold = time.monotonic() + _READING_SECONDS
    while not (loading.done() or search.over()):
        wait([loading], timeout=0.05)
        if options <= _MODERATE and time.monotonic() > cold:
            _exact(_until(search.share(), loading.done))


def _exact_turn(search: Search, options: int, seconds: float, number: int) -> None:
    """On a large problem, CP-SAT is asked only whether there is any roster at all."""
    if not search.over():
        part = replace(search.share(seconds=seconds), seed=search.seed + number)
        _exact(_until(part, lambda: options > _MODERATE and search.best is not None))


def _proof_in_reach(search: Search, options: int, close: float) -> bool:
    """Whether the bound is close to the score, or else no roster is known and none may exist."""
    found = search.result()
    if search.over() or options > (_HUGE if found.score is None else _MODERATE):
        return False
    if found.score is None or found.bound is None:
        return found.score is None
    return found.score - found.bound <= close * (found.score - cheapest_cells(search.problem))

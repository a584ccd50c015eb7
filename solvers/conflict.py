"""Finds which hard rules contradict each other in a problem that has no legal roster."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from solvers.problem import Problem
from solvers.result import Status
from solvers.rules import HARD, Cover, Pattern, Rule, Stability
from solvers.solve import solve

Conflict = dict[str, tuple[int, ...]]
"""A source -> the nurses for whom it takes part. Empty for a rule that joins nurses."""

Item = TypeVar("Item")
_Part = tuple[str, int | None]


class _OutOfTime(Exception):
    pass


def find_conflict(
    problem: Problem, *, time_limit: float, should_stop: Callable[[], bool] | None = None
) -> Conflict | None:
    """A set of rules that cannot all hold, although they can with any one of them left out.

    A rule is dropped by its source, nurse by nurse. None if no such set is proved in time.
    """
    deadline = time.monotonic() + time_limit
    rules = list(_hard_rules(problem))

    def impossible(parts: Sequence[_Part]) -> bool:
        if (seconds := deadline - time.monotonic()) <= 0:
            raise _OutOfTime
        smaller = _only(problem, rules, set(parts))
        result = solve(smaller, method="exact", time_limit=seconds, should_stop=should_stop)
        if result.status == Status.UNKNOWN:
            raise _OutOfTime
        return result.status == Status.INFEASIBLE

    parts = list(dict.fromkeys(part for rule in rules for part in _parts(rule)))
    try:
        # Most hard rules bind one nurse, and one nurse alone is quick to decide.
        alone = ([part for part in parts if part[1] == nurse] for nurse in range(problem.nurses))
        suspects = next((hers for hers in alone if hers and impossible(hers)), None)
        if suspects is None and not (parts and impossible(parts)):
            return None
        culprits = _minimal([], suspects or parts, impossible)
    except _OutOfTime:
        return None
    return {
        source: tuple(n for other, n in culprits if other == source and n is not None)
        for source, _ in culprits
    }


def _minimal(
    kept: list[Item], suspects: list[Item], impossible: Callable[[Sequence[Item]], bool]
) -> list[Item]:
    """QuickXplain (Junker, 2004): the suspects that `kept` needs to be impossible, by halving."""
    if len(suspects) == 1:
        return suspects
    left, right = suspects[: len(suspects) // 2], suspects[len(suspects) // 2 :]
    from_right = [] if impossible(kept + left) else _minimal(kept + left, right, impossible)
    if from_right and impossible(kept + from_right):
        return from_right
    return _minimal(kept + from_right, left, impossible) + from_right


def _hard_rules(problem: Problem) -> Iterator[Rule]:
    for rule in problem.rules:
        if isinstance(rule, Pattern | Stability):
            if rule.price == HARD:
                yield rule
        elif bounds := tuple(bound for bound in rule.bounds if bound.price == HARD):
            yield replace(rule, bounds=bounds)


def _parts(rule: Rule) -> list[_Part]:
    if isinstance(rule, Cover | Stability):
        return [(rule.source, None)]
    return [(rule.source, nurse) for nurse in rule.nurses]


def _only(problem: Problem, rules: list[Rule], parts: set[_Part]) -> Problem:
    """These parts alone, at no cost. Nurses they do not bind are held still, so cost no time."""
    kept: list[Rule] = []
    bound: set[int] = set()
    for rule in rules:
        if isinstance(rule, Cover | Stability):
            if (rule.source, None) in parts:
                kept.append(rule)
                bound.update(rule.nurses if isinstance(rule, Cover) else range(problem.nurses))
        elif nurses := tuple(nurse for nurse in rule.nurses if (rule.source, nurse) in parts):
            kept.append(replace(rule, nurses=nurses))
            bound.update(nurses)
    first_allowed = problem.allowed.argmax(axis=2)[:, :, None] == np.arange(problem.choices)
    is_bound = np.isin(range(problem.nurses), list(bound))[:, None, None]
    allowed = np.where(is_bound, problem.allowed, first_allowed)
    return replace(problem, allowed=allowed, cost=np.zeros_like(problem.cost), rules=tuple(kept))

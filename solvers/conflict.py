"""Finds which hard rules contradict each other: an irreducible infeasible subset.

The subset is made of "parts". A part is all the rules of one source for one nurse, or all the rules
of one source that link nurses.
"""

import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from solvers.evaluate import evaluate
from solvers.problem import Problem, Roster
from solvers.result import Status
from solvers.rules import HARD, Cover, Pattern, Rule, Stability
from solvers.solve import solve

Conflict = dict[str, tuple[int, ...]]
"""A source -> the nurses for whom it takes part. Empty for a rule that links nurses."""

Item = TypeVar("Item")
_Part = tuple[str, int | None]


class _OutOfTime(Exception):
    pass


def find_conflict(
    problem: Problem, *, time_limit: float, should_stop: Callable[[], bool] | None = None
) -> Conflict | None:
    """A set of rules that cannot all hold, although they can with any one of them left out.

    A rule is dropped by its source, nurse by nurse. None if no such set is proved in time, and
    empty if a cell allows nothing, which no rule is to blame for.
    """
    if not problem.allowed.any(axis=2).all():
        return {}
    deadline = time.monotonic() + time_limit
    problem = replace(problem, cost=np.zeros_like(problem.cost), rules=tuple(_hard_rules(problem)))

    def roster_for(parts: Sequence[_Part]) -> Roster | None:
        if (seconds := deadline - time.monotonic()) <= 0:
            raise _OutOfTime
        smaller = _only(problem, set(parts))
        result = solve(smaller, method="exact", time_limit=seconds, should_stop=should_stop)
        if result.status == Status.UNKNOWN:
            raise _OutOfTime
        return result.roster

    def impossible(parts: Sequence[_Part]) -> bool:
        return bool(parts) and roster_for(parts) is None

    try:
        candidates = (parts for parts in _linked_candidates(problem) if impossible(parts))
        suspects = _one_nurse(problem, roster_for) or next(candidates, [])
        if not suspects:
            return None
        culprits = _minimal([], suspects, impossible)
    except _OutOfTime:
        return None
    return {
        source: tuple(n for other, n in culprits if other == source and n is not None)
        for source, _ in culprits
    }


def _one_nurse(
    problem: Problem, roster_for: Callable[[Sequence[_Part]], Roster | None]
) -> list[_Part]:
    """The parts of a nurse who has no legal row even on her own, as in most conflicts."""
    own = replace(problem, rules=tuple(rule for rule in problem.rules if not _is_linking(rule)))
    parts = _all_parts(own.rules)
    in_doubt = {nurse for _source, nurse in parts if nurse is not None}
    nurses, days = np.indices(problem.allowed.shape[:2])
    # How often colleagues' rows have broken each nurse's rules. The most often is tried first.
    violations: Counter[int | None] = Counter()
    while in_doubt:
        nurse = max(sorted(in_doubt), key=violations.__getitem__)
        hers = [part for part in parts if part[1] == nurse]
        row = roster_for(hers)
        if row is None:
            return hers
        # Nurses are much alike, so one evaluation of her row proves many others feasible too.
        tried = np.where(problem.allowed[nurses, days, row], row, problem.allowed.argmax(axis=2))
        missed = Counter(violation.nurse for violation in evaluate(own, tried).violations)
        violations += missed
        in_doubt = {other for other in in_doubt if other != nurse and other in missed}
    return []


def _linked_candidates(problem: Problem) -> Iterator[list[_Part]]:
    """Sets of parts that include linking rules, the quickest to decide first."""
    parts = sorted(_all_parts(problem.rules), key=lambda part: -1 if part[1] is None else part[1])
    linked: dict[str, set[int]] = defaultdict(set)
    for rule in filter(_is_linking, problem.rules):
        linked[rule.source].update(_nurses(rule, problem))
    if not linked:
        return
    one_day = (
        r for r in problem.rules if _is_linking(r) or (isinstance(r, Pattern) and not r.steps[1:])
    )
    pins = set(_all_parts(one_day))
    yield [part for part in parts if part in pins]
    for source, nurses in sorted(linked.items(), key=lambda item: len(item[1])):
        if len(nurses) <= problem.nurses // 2:
            yield [part for part in parts if part == (source, None) or part[1] in nurses]
    yield parts


def _minimal(
    kept: list[Item], suspects: list[Item], impossible: Callable[[Sequence[Item]], bool]
) -> list[Item]:
    """QuickXplain (Junker, 2004): a minimal set of `suspects` that is infeasible with `kept`."""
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


def _is_linking(rule: Rule) -> bool:
    return isinstance(rule, Cover | Stability)


def _nurses(rule: Rule, problem: Problem) -> Sequence[int]:
    return range(problem.nurses) if isinstance(rule, Stability) else rule.nurses


def _all_parts(rules: Iterable[Rule]) -> list[_Part]:
    parts: list[_Part] = []
    for rule in rules:
        if isinstance(rule, Cover | Stability):
            parts.append((rule.source, None))
        else:
            parts += [(rule.source, nurse) for nurse in rule.nurses]
    return list(dict.fromkeys(parts))


def _only(problem: Problem, parts: set[_Part]) -> Problem:
    """These parts alone, with a row only for the nurses they bind."""
    sources = defaultdict(set)
    for source, nurse in parts:
        sources[source].add(nurse)
    kept: list[Rule] = []
    for rule in problem.rules:
        if isinstance(rule, Cover | Stability):
            if None in sources[rule.source]:
                kept.append(rule)
        elif nurses := tuple(filter(sources[rule.source].__contains__, rule.nurses)):
            kept.append(replace(rule, nurses=nurses))
    bound = sorted({nurse for rule in kept for nurse in _nurses(rule, problem)}) or [0]
    rows = {nurse: row for row, nurse in enumerate(bound)}
    return Problem(
        allowed=problem.allowed[bound],
        cost=problem.cost[bound],
        before=problem.before[bound],
        after=problem.after[bound],
        rules=tuple(
            r if isinstance(r, Stability) else replace(r, nurses=tuple(rows[n] for n in r.nurses))
            for r in kept
        ),
    )

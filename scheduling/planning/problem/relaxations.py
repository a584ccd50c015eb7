"""Relaxes a problem by just enough that given violations become feasible."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from solvers import Bound, Cover, Groups, Pattern, Problem, Rule, Run, Total, Violation
from solvers.evaluate import pattern_starts


def relax(problem: Problem, violations: Iterable[Violation]) -> Problem:
    """Each rule is relaxed for that nurse, in that place, by that much, and no further."""
    missed: dict[int, dict[int | None, list[Violation]]] = defaultdict(lambda: defaultdict(list))
    for violation in violations:
        missed[id(violation.rule)][violation.nurse].append(violation)
    rules: list[Rule] = []
    for rule in problem.rules:
        by_nurse = missed.get(id(rule))
        if by_nurse and isinstance(rule, Cover):
            rules.append(replace(rule, bounds=_widened(rule.bounds, by_nurse[None])))
        elif by_nurse and isinstance(rule, Total | Groups | Pattern | Run):
            if others := tuple(nurse for nurse in rule.nurses if nurse not in by_nurse):
                rules.append(replace(rule, nurses=others))
            for nurse in rule.nurses:
                if nurse in by_nurse:
                    rules += _hers(problem, replace(rule, nurses=(nurse,)), by_nurse[nurse])
        else:
            rules.append(rule)
    return replace(problem, rules=tuple(rules))


def _widened(bounds: tuple[Bound, ...], violations: list[Violation]) -> tuple[Bound, ...]:
    def widened(bound: Bound) -> Bound:
        values = [bound.limit, *(v.value for v in violations if v.bound is bound)]
        return replace(bound, limit=min(values) if bound.side == "least" else max(values))

    return tuple(map(widened, bounds))


def _hers(
    problem: Problem, rule: Total | Groups | Pattern | Run, violations: list[Violation]
) -> Iterator[Rule]:
    if isinstance(rule, Pattern):
        excused = {violation.days[0] for violation in violations}
        if starts := tuple(day for day in pattern_starts(rule, problem) if day not in excused):
            yield replace(rule, starts=starts)
    elif isinstance(rule, Run):
        for bound in rule.bounds:
            missed = [violation for violation in violations if violation.bound is bound]
            yield from _in_stretches(problem, replace(rule, bounds=(bound,)), missed)
    else:
        yield replace(rule, bounds=_widened(rule.bounds, violations))


def _in_stretches(problem: Problem, rule: Run, violations: list[Violation]) -> Iterator[Run]:
    """A Run rule split by days: relaxed over the excused run, and unchanged elsewhere."""
    first, last = rule.span or (0, problem.days - 1)
    reach = int(rule.bounds[0].side == "least")

    def bounds_on(day: int) -> tuple[Bound, ...]:
        near = [v for v in violations if v.days[0] - reach <= day <= v.days[-1] + reach]
        return _widened(rule.bounds, near)

    for bounds, stretch in groupby(range(first, last + 1), bounds_on):
        days = list(stretch)
        yield replace(rule, bounds=bounds, span=(days[0], days[-1]))

"""Loosens a problem just enough that given violations are no longer violations."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from solvers import Bound, Cover, Groups, Pattern, Problem, Rule, Run, Total, Violation
from solvers.evaluate import pattern_starts


def waive(problem: Problem, violations: Iterable[Violation]) -> Problem:
    """Each rule gives way for that nurse, in that place, by that much, and no further."""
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
        yield replace(rule, bounds=_widened(rule.bounds, violations))
        # Away from the excused runs, the rule holds as it was.
        first, last = rule.span or (0, problem.days - 1)
        for violation in sorted(violations, key=lambda violation: violation.days):
            reach = int(violation.bound is not None and violation.bound.side == "least")
            if first < violation.days[0] - reach:
                yield replace(rule, span=(first, min(violation.days[0] - reach - 1, last)))
            first = max(first, violation.days[-1] + reach + 1)
        if first <= last:
            yield replace(rule, span=(first, last))
    else:
        yield replace(rule, bounds=_widened(rule.bounds, violations))

"""Boundary conditions: where a must-rule is relaxed, because published days already break it.

A rule that forbids work can always be kept from here on, by resting. A rule that calls for work,
such as a least run or a whole weekend, gives way where the others leave her no way to do it.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from solvers import (
    HARD,
    OFF,
    Groups,
    Pattern,
    Problem,
    Roster,
    Rule,
    Run,
    Total,
    Violation,
    evaluate,
)
from solvers.evaluate import pattern_starts

Mask = NDArray[np.bool_]


@dataclass(eq=False)
class _Options:
    """What each cell can still hold, over the period and the fixed days around it."""

    problem: Problem
    cells: Mask  # [nurse, known day, choice]
    _certain: dict[tuple[int, ...], Mask] = field(default_factory=dict)

    @property
    def lead(self) -> int:
        return int(self.problem.before.shape[1])

    @property
    def period(self) -> Mask:
        return self.cells[:, self.lead : self.lead + self.problem.days]

    def certain(self, shifts: tuple[int, ...]) -> Mask:
        """[nurse, known day] -> whether she can have nothing but one of `shifts`."""
        if shifts not in self._certain:
            self._certain[shifts] = np.delete(self.cells, shifts, axis=2).sum(axis=2) == 0
        return self._certain[shifts]

    def strike(self, nurse: int, day: int, shifts: list[int]) -> None:
        if self.period[nurse, day, shifts].any():
            self.period[nurse, day, shifts] = False
            self._certain.clear()


def unavoidable(problem: Problem, possible: Mask, usual: Mask) -> list[Violation]:
    """Breaches of hard rules that the fixed days or leave force on a nurse, whatever she is given.

    `possible` is [nurse, day, choice], what one-day rules leave open; `usual` is the same without
    the rules that look at published days or leave. The last choice is away.
    """
    before, after = (
        np.eye(problem.choices, dtype=bool)[d] for d in (problem.before, problem.after)
    )
    options = _Options(problem, np.concatenate([before, possible, after], axis=1))
    patterns = [r for r in problem.rules if isinstance(r, Pattern) and r.price == HARD]
    sequences = [rule for rule in patterns if len(rule.steps) > 1]
    runs = [r for r in problem.rules if isinstance(r, Run) and r.bounds[0].price == HARD]
    _strike_full_totals(options)
    for run in runs:
        _strike_full_runs(options, run)
    for rule in sequences:
        _strike_last_steps(options, rule)
    cornered = np.logical_and(usual.any(axis=2), ~options.period.any(axis=2))
    options.period[:, :, OFF] |= cornered
    options = _Options(problem, options.cells)
    return [
        *_days_that_must_be_worked(patterns, cornered),
        *(violation for rule in sequences for violation in _certain_matches(options, rule)),
        *(violation for run in runs for violation in _best_effort(options, run)),
    ]


def _is_work(shifts: tuple[int, ...], problem: Problem) -> bool:
    return OFF not in shifts and problem.choices - 1 not in shifts


def _strike_full_totals(options: _Options) -> None:
    """Removes the choices that would exceed a limit which published days have used up."""
    edges = 0, options.problem.days - 1
    for rule in options.problem.rules:
        if not isinstance(rule, Total | Groups) or (isinstance(rule, Total) and not rule.base):
            continue
        for bound in (b for b in rule.bounds if b.side == "most" and b.price == HARD):
            room = bound.limit - rule.base
            if isinstance(rule, Total):
                over = np.array(rule.weights) > room
                options.period[np.ix_(rule.nurses, rule.days)] &= ~over
                continue
            counts = Counter(cell for group in rule.groups for cell in group)
            for (day, choice), count in counts.items():
                if count > room and (rule.base or day in edges):
                    options.period[list(rule.nurses), day, choice] = False


def _strike_full_runs(options: _Options, run: Run) -> None:
    problem, bound = options.problem, run.bounds[0]
    if bound.side == "least" or not _is_work(run.shifts, problem):
        return
    first, last = run.span or (0, problem.days - 1)
    for day, outwards in ((0, problem.before[:, ::-1]), (problem.days - 1, problem.after)):
        full = np.isin(outwards[:, : bound.limit], run.shifts).sum(axis=1) == bound.limit
        for nurse in run.nurses:
            if full[nurse] and first <= day <= last:
                options.strike(nurse, day, list(run.shifts))


def _certain_steps(options: _Options, rule: Pattern, starts: list[int]) -> Mask:
    """[step, nurse of the rule, start]"""
    columns = np.array(starts, dtype=np.int64) + options.lead
    return np.array(
        [
            options.certain(shifts).take(columns + offset, 1).take(rule.nurses, 0)
            for offset, shifts in enumerate(rule.steps)
        ]
    )


def _crosses_an_edge(start: int, length: int, problem: Problem) -> bool:
    return start < 0 or start + length > problem.days


def _strike_last_steps(options: _Options, rule: Pattern) -> None:
    """Removes the shifts that would complete a forbidden sequence begun in published days."""
    problem, length = options.problem, len(rule.steps)
    starts = [s for s in pattern_starts(rule, problem) if _crosses_an_edge(s, length, problem)]
    open_steps = ~_certain_steps(options, rule, starts)
    for step, row, index in np.argwhere(open_steps & (open_steps.sum(axis=0) == 1)).tolist():
        day = starts[index] + step
        if 0 <= day < problem.days and _is_work(rule.steps[step], problem):
            options.strike(rule.nurses[row], day, list(rule.steps[step]))


def _days_that_must_be_worked(patterns: list[Pattern], cornered: Mask) -> Iterator[Violation]:
    for nurse, day in np.argwhere(cornered).tolist():
        for rule in patterns:
            if len(rule.steps) == 1 and OFF in rule.steps[0] and nurse in rule.nurses:
                yield Violation(rule, nurse, (day,), HARD)


def _certain_matches(options: _Options, rule: Pattern) -> Iterator[Violation]:
    problem, length = options.problem, len(rule.steps)
    starts = pattern_starts(rule, problem)
    for row, index in np.argwhere(_certain_steps(options, rule, starts).all(axis=0)).tolist():
        nurse, start = rule.nurses[row], starts[index]
        is_leave = options.period[nurse, max(start, 0) : start + length, -1].all()
        if is_leave or _crosses_an_edge(start, length, problem):
            yield Violation(rule, nurse, tuple(range(start, start + length)), HARD)


def _limits_on_work(problem: Problem) -> Iterator[Rule]:
    """The hard rules on one nurse that only working can break."""
    for rule in problem.rules:
        if isinstance(rule, Pattern):
            ends = rule.steps[0] + rule.steps[-1]
            if rule.price == HARD and _is_work(ends, problem):
                yield rule
        elif (
            isinstance(rule, Groups)
            or (isinstance(rule, Total) and not rule.weights[0][OFF])
            or (isinstance(rule, Run) and _is_work(rule.shifts, problem))
        ) and (most := tuple(b for b in rule.bounds if b.side == "most" and b.price == HARD)):
            yield replace(rule, bounds=most)


def _lengthened(options: _Options, run: Run) -> Roster:
    """Extends published runs that are too short a day at a time, as each day can bar the next."""
    problem, least = options.problem, run.bounds[0].limit
    limits = replace(problem, rules=tuple(_limits_on_work(problem)))

    def breaches(roster: Roster) -> NDArray[np.int64]:
        units = np.zeros(problem.nurses, dtype=np.int64)
        for violation in evaluate(limits, roster).violations:
            units[violation.nurse] += violation.units
        return units

    roster: Roster = options.period.argmax(axis=2)
    unavoided, days = breaches(roster), range(problem.days)
    for inwards, outwards in ((days, problem.before[:, ::-1]), (days[::-1], problem.after)):
        length = np.isin(outwards, run.shifts).cumprod(axis=1).sum(axis=1)
        going_on = (length > 0) & np.isin(range(problem.nurses), run.nurses)
        for step, day in enumerate(inwards[: least - 1]):
            waiting = going_on & (length + step < least)
            for choice in run.shifts:
                if (able := waiting & options.period[:, day, choice]).any():
                    trial = roster.copy()
                    trial[able, day] = choice
                    able &= breaches(trial) <= unavoided
                    roster[able, day] = choice
                    waiting &= ~able
            going_on &= ~waiting
    return roster


def _best_effort(options: _Options, run: Run) -> Iterator[Violation]:
    """Runs into published days that miss the bound even if she does all she can to keep it."""
    problem = options.problem
    bound = run.bounds[0]
    if bound.side == "least" and bound.limit > 2 and _is_work(run.shifts, problem):
        roster = _lengthened(options, run)
    else:
        helps = np.isin(range(problem.choices), run.shifts) == (bound.side == "least")
        roster = (options.period * (1 + helps)).argmax(axis=2)
    for violation in evaluate(replace(problem, rules=(run,)), roster).violations:
        if violation.rule and _crosses_an_edge(violation.days[0], len(violation.days), problem):
            yield violation

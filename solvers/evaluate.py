"""The only judge of a roster. Every method's answer and every manual edit comes through here."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from solvers.problem import Problem, Roster
from solvers.rules import (
    HARD,
    SHORTFALL,
    UNLISTED,
    Bound,
    Cover,
    Groups,
    Pattern,
    Price,
    Rule,
    Run,
    Stability,
    Total,
)


@dataclass(frozen=True, slots=True)
class Violation:
    """One rule missed in one place. Days outside the period are the fixed days around it."""

    rule: Rule | None  # None: a cell that is not allowed
    nurse: int | None  # None: a Cover, which is about a shift and no one nurse
    days: tuple[int, ...]
    price: Price
    units: int = 1
    bound: Bound | None = None
    value: int = 0  # the count, sum or length; for Stability, the shift she has a claim to

    @property
    def points(self) -> int:
        return 0 if isinstance(self.price, str) else int(self.units * self.price)


@dataclass(frozen=True, slots=True)
class Evaluation:
    hard_violations: int
    shortfall: int
    score: int
    violations: tuple[Violation, ...]

    @property
    def legal(self) -> bool:
        return self.hard_violations == 0

    @property
    def rank(self) -> tuple[int, int, int]:
        """Lower is better, and the order is strict."""
        return self.hard_violations, self.shortfall, self.score


def evaluate(problem: Problem, roster: ArrayLike) -> Evaluation:
    roster = problem.as_roster(roster)
    nurses, days = np.indices(roster.shape)
    found = [
        Violation(None, nurse, (day,), HARD)
        for nurse, day in np.argwhere(~problem.allowed[nurses, days, roster]).tolist()
    ]
    known = np.hstack([problem.before, roster, problem.after])
    for rule in problem.rules:
        match rule:
            case Cover():
                found += _cover(rule, problem, roster)
            case Total():
                found += _total(rule, roster)
            case Run():
                found += _runs(rule, problem, known)
            case Pattern():
                found += _pattern(rule, problem, known)
            case Groups():
                found += _groups(rule, roster)
            case Stability():
                found += _blocking_pairs(rule, roster)
    penalty = sum(violation.points for violation in found)
    return Evaluation(
        hard_violations=sum(v.price == HARD for v in found),
        shortfall=sum(v.units for v in found if v.price == SHORTFALL),
        score=int(problem.cost[nurses, days, roster].sum()) + penalty,
        violations=tuple(found),
    )


def _among(shifts: tuple[int, ...], problem: Problem) -> NDArray[np.bool_]:
    """[shift] -> whether it is one of `shifts`."""
    table = np.zeros(problem.choices, dtype=np.bool_)
    table.put(shifts, True)
    return table


def _missed(
    rule: Cover | Total | Groups, nurse: int | None, days: tuple[int, ...], value: int
) -> Iterator[Violation]:
    for bound in rule.bounds:
        if units := bound.missed_by(value):
            yield Violation(rule, nurse, days, bound.price, units, bound, value)


def _cover(rule: Cover, problem: Problem, roster: Roster) -> Iterator[Violation]:
    if rule.eve_shifts:
        rows = roster.take(rule.nurses, 0)
        columns = [_among(shifts, problem)[rows[:, day]] for day, shifts in rule.shifts_by_day]
        on_duty = np.array(columns, dtype=np.bool_).reshape(len(columns), len(rows)).T
    else:
        on_duty = _among(rule.shifts, problem)[roster.take(rule.days, 1).take(rule.nurses, 0)]
    count = on_duty.sum() if rule.weights is None else np.dot(rule.weights, on_duty.sum(axis=1))
    return _missed(rule, None, rule.days, int(count))


def _total(rule: Total, roster: Roster) -> Iterator[Violation]:
    cells = roster.take(rule.nurses, 0).take(rule.days, 1)
    rows = 0 if len(rule.weights) == 1 else np.arange(len(rule.days))
    sums = np.array(rule.weights)[rows, cells].sum(axis=1)
    for nurse, total in zip(rule.nurses, sums.tolist(), strict=True):
        yield from _missed(rule, nurse, rule.days, rule.base + total)


def _groups(rule: Groups, roster: Roster) -> Iterator[Violation]:
    rows = roster.take(rule.nurses, 0)
    counts = np.full(len(rows), rule.base)
    for group in filter(None, rule.groups):
        days, shifts = zip(*group, strict=True)
        counts += (rows.take(days, 1) == shifts).any(axis=1)
    all_days = tuple(sorted({day for group in rule.groups for day, _ in group}))
    for nurse, count in zip(rule.nurses, counts.tolist(), strict=True):
        yield from _missed(rule, nurse, all_days, count)


def _runs(rule: Run, problem: Problem, known: Roster) -> Iterator[Violation]:
    lead = problem.before.shape[1]
    first, last = rule.span or (0, problem.days - 1)
    inside = _among(rule.shifts, problem)[known.take(rule.nurses, 0)]
    # Each run shows as two edges in its row: its first day, and the day after its last.
    rows, edges = np.nonzero(np.diff(inside, axis=1, prepend=False, append=False))
    rows, starts, stops = rows[::2], edges[::2] - lead, edges[1::2] - lead
    for bound in rule.bounds:
        if bound.side == "most":
            missed = (stops - starts > bound.limit) & (starts <= last) & (stops > first)
        else:
            closed = (starts > -lead) & (stops < known.shape[1] - lead)
            near = (starts - 1 <= last) & (stops >= first)
            missed = (stops - starts < bound.limit) & closed & near
        for row, start, stop in np.column_stack([rows, starts, stops])[missed].tolist():
            days, units = tuple(range(start, stop)), bound.missed_by(stop - start)
            yield Violation(rule, rule.nurses[row], days, bound.price, units, bound, len(days))


def pattern_starts(rule: Pattern, problem: Problem) -> list[int]:
    """The days on which a match that counts can begin."""
    length = len(rule.steps)
    first = max(-problem.before.shape[1], 1 - length)
    last = min(problem.days - 1, problem.days + problem.after.shape[1] - length)
    if rule.starts is None:
        return list(range(first, last + 1))
    return [day for day in rule.starts if first <= day <= last]


def _pattern(rule: Pattern, problem: Problem, known: Roster) -> Iterator[Violation]:
    starts = pattern_starts(rule, problem)
    columns = np.array(starts, dtype=np.int64) + problem.before.shape[1]
    rows = known.take(rule.nurses, 0)
    matches = np.ones((len(rows), len(starts)), dtype=np.bool_)
    for offset, shifts in enumerate(rule.steps):
        matches &= _among(shifts, problem)[rows.take(columns + offset, 1)]
    for row, index in np.argwhere(matches).tolist():
        days = tuple(range(starts[index], starts[index] + len(rule.steps)))
        yield Violation(rule, rule.nurses[row], days, rule.price)


def _blocking_pairs(rule: Stability, roster: Roster) -> Iterator[Violation]:
    ranks = np.array(rule.ranks)  # [nurse, day, shift]
    priority = np.array(rule.priority, dtype=float)[:, None, None]
    holds = roster[:, :, None] == np.arange(ranks.shape[2])
    listed = ranks != UNLISTED
    given = np.take_along_axis(ranks, roster[:, :, None], axis=2)
    weakest_holder = np.where(holds, np.where(listed, priority, np.inf), -np.inf).max(axis=0)
    has_claim = (holds.sum(axis=0) < np.array(rule.places)) | (priority < weakest_holder)
    pairs = listed & ((given == UNLISTED) | ((ranks < given) & has_claim))
    for nurse, day, shift in np.argwhere(pairs).tolist():
        yield Violation(rule, nurse, (day,), rule.price, value=shift)

"""The paper's cover vector, rest rule and preference table, read from a problem's general rules."""

from collections import defaultdict
from itertools import product
from math import sqrt

import numpy as np

from solvers.evaluate import pattern_starts
from solvers.problem import OFF, Problem
from solvers.rules import HARD, Cover, Groups, Pattern, Rule, Stability
from solvers.search import UnsupportedRule

_WEEK = 7


class Instance:
    def __init__(self, problem: Problem) -> None:
        for rule in problem.rules:
            _check_supported(rule)
        self.problem = problem
        self.nurses, self.days = range(problem.nurses), range(problem.days)
        self.shifts = range(1, problem.choices)
        self.allowed: list[list[list[bool]]] = problem.allowed.tolist()  # [nurse][day][shift]
        self.cover = _cover(problem)  # (day, shift) -> nurses needed
        self._too_close = _too_close(problem)
        # How much worse a cell is than the best she could have that day.
        costs = np.ma.masked_array(problem.cost, ~problem.allowed)
        regret = (costs - costs.min(axis=2, keepdims=True)).filled(0)
        self.penalty: list[list[list[int]]] = regret.tolist()  # [nurse][day][shift]
        # The paper's penalties are 1 and 100. Other scales are split at the same geometric middle.
        positive = regret[regret > 0]
        self.strong_wish = (
            sqrt(float(positive.min()) * float(positive.max())) if positive.size else 1.0
        )

    def pinned(self, nurse: int, day: int) -> bool:
        """Whether she cannot be off, so that the first phase must leave her shift alone."""
        return not self.allowed[nurse][day][OFF]

    def too_close(self, nurse: int, day: int, shift: int, next_shift: int) -> bool:
        """Whether `shift` on `day` may not be followed by `next_shift` on the day after."""
        rules = self._too_close.get((shift, next_shift), ())
        return any(nurse in nurses and day in days for nurses, days in rules)

    def wants_day_off(self, nurse: int, day: int) -> bool:
        penalties, allowed = self.penalty[nurse][day], self.allowed[nurse][day]
        return all(penalties[shift] > penalties[OFF] for shift in self.shifts if allowed[shift])


def _check_supported(rule: Rule) -> None:
    if isinstance(rule, Stability):
        raise UnsupportedRule("bilevel", rule, "it trades shifts by penalty, not by ranked lists")
    if isinstance(rule, Groups) and any(bound.price == HARD for bound in rule.bounds):
        longest = max((len({day for day, _ in group}) for group in rule.groups), default=0)
        if longest > _WEEK:
            reason = "it trades a few days at a time, and this rule ties whole weeks together"
            raise UnsupportedRule("bilevel", rule, reason)


def _cover(problem: Problem) -> dict[tuple[int, int], int]:
    """The largest head count asked of each shift, within the ward-wide limit if there is one."""
    wanted: dict[tuple[int, int], int] = defaultdict(int)
    room: dict[tuple[int, int], int] = defaultdict(lambda: problem.nurses)
    for rule in problem.rules:
        if (
            isinstance(rule, Cover)
            and len(rule.days) == len(rule.shifts) == 1
            and not (rule.weights or rule.eve_shifts)
        ):
            key = (rule.days[0], rule.shifts[0])
            for bound in rule.bounds:
                if bound.side == "least" and bound.price:
                    wanted[key] = max(wanted[key], bound.limit)
                elif bound.price == HARD and len(rule.nurses) == problem.nurses:
                    room[key] = min(room[key], bound.limit)
    return {key: min(wanted[key], room[key]) for key in sorted(wanted) if key[1] != OFF}


def _too_close(problem: Problem) -> dict[tuple[int, int], list[tuple[set[int], set[int]]]]:
    """(shift, next day's shift) -> the nurses and first days of each hard rule against it."""
    pairs = defaultdict(list)
    for rule in problem.rules:
        if isinstance(rule, Pattern) and rule.price == HARD and len(rule.steps) == 2:
            scope = set(rule.nurses), set(pattern_starts(rule, problem))
            for pair in product(rule.steps[0], rule.steps[1]):
                pairs[pair].append(scope)
    return dict(pairs)

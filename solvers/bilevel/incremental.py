"""Incremental evaluation: a roster and its running cost, so a move is judged by what it touches."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import cycle

import numpy as np

from solvers.bilevel.evaluators import Count, Group, Matches, Runs
from solvers.problem import OFF, Problem, Roster
from solvers.rules import HARD, Cover, Groups, Pattern, Run, Total

Move = list[tuple[int, int, int]]
"""The cells to change, each as nurse, day and new shift."""


class IncrementalEvaluation:
    """Starts with everyone off. If `over()` cuts set-up short, it is incomplete and not to be used.

    `charge` is the roster's lexicographic cost: see `evaluators`.
    """

    def __init__(self, problem: Problem, over: Callable[[], bool]) -> None:
        self.problem, self.over = problem, over
        self._lead: int = problem.before.shape[1]
        empty = np.full((problem.nurses, problem.days), OFF)
        self._rows: list[list[int]] = np.hstack([problem.before, empty, problem.after]).tolist()
        self._allowed, self._cost = problem.allowed.tolist(), problem.cost.tolist()
        # (nurse, day, shift) -> what her taking that cell adds to, and how much.
        self._terms: dict[tuple[int, int, int], list[tuple[Count | Group, int]]] = defaultdict(list)
        self._sequences: list[list[Matches | Runs]] = [[] for _ in self._rows]  # [nurse]
        self._loads: list[list[Count]] = [[] for _ in self._rows]  # [nurse] -> her hard totals
        self.charge = int(problem.cost[:, :, OFF].sum())
        for rule in problem.rules:
            if over():
                return
            match rule:
                case Cover():
                    self._add_cover(rule)
                case Total():
                    self._add_total(rule)
                case Groups():
                    self._add_groups(rule)
                case Pattern():
                    self._add_sequence(rule.nurses, Matches(rule, problem))
                case Run():
                    self._add_sequence(rule.nurses, Runs(rule, problem))

    def _add_term(self, cell: tuple[int, int, int], evaluator: Count | Group, weight: int) -> None:
        nurse, day, shift = cell
        if weight and (shift == OFF or self._allowed[nurse][day][shift]):
            self._terms[cell].append((evaluator, weight))
            if shift == OFF:
                self.charge += evaluator.add(weight)

    def _register(self, count: Count) -> Count:
        self.charge += count.charge()
        return count

    def _add_cover(self, rule: Cover) -> None:
        count = self._register(Count(rule.bounds))
        cells = [(day, shift) for day, shifts in rule.shifts_by_day for shift in shifts]
        for nurse, weight in zip(rule.nurses, rule.weights or cycle([1]), strict=False):
            for day, shift in cells:
                self._add_term((nurse, day, shift), count, weight)

    def _add_total(self, rule: Total) -> None:
        step = max((abs(weight) for row in rule.weights for weight in row), default=0) or 1
        for nurse in rule.nurses:
            if self.over():
                return
            count = self._register(Count(rule.bounds, rule.base, step))
            if any(bound.price == HARD for bound in rule.bounds):
                self._loads[nurse].append(count)
            for day, weights in zip(rule.days, cycle(rule.weights), strict=False):
                for shift, weight in enumerate(weights):
                    self._add_term((nurse, day, shift), count, weight)

    def _add_groups(self, rule: Groups) -> None:
        for nurse in rule.nurses:
            if self.over():
                return
            count = self._register(Count(rule.bounds, rule.base))
            for cells in rule.groups:
                group = Group(count)
                for day, shift in cells:
                    self._add_term((nurse, day, shift), group, 1)

    def _add_sequence(self, nurses: Iterable[int], evaluator: Matches | Runs) -> None:
        for nurse in nurses:
            self._sequences[nurse].append(evaluator)
            self.charge += evaluator.charge(self._rows[nurse])

    def shift(self, nurse: int, day: int) -> int:
        return self._rows[nurse][self._lead + day]

    def roster(self) -> Roster:
        return np.array(self._rows, dtype=np.int64)[:, self._lead : self._lead + self.problem.days]

    def overload(self, nurse: int) -> int:
        """How far her hard totals are above their bands, or below them if negative."""
        return sum(count.excess() for count in self._loads[nurse])

    def load(self, roster: Iterable[Iterable[int]]) -> None:
        for nurse, row in enumerate(roster):
            for day, shift in enumerate(row):
                self._put(nurse, day, shift)

    def exchange(self, nurse: int, other: int, days: Sequence[int]) -> Move:
        """The move in which two nurses take each other's shifts on `days`."""
        return [
            (taker, day, self.shift(giver, day))
            for day in days
            if self.shift(nurse, day) != self.shift(other, day)
            for taker, giver in ((nurse, other), (other, nurse))
        ]

    def attempt(self, move: Move, accept: Callable[[int], bool]) -> bool:
        """Make the move if its cells are allowed and `accept(change in the charge)` is true."""
        if not move or not all(self._allowed[nurse][day][shift] for nurse, day, shift in move):
            return False
        before, undo = self.charge, [(nurse, day, self.shift(nurse, day)) for nurse, day, _ in move]
        for cell in move:
            self._put(*cell)
        if accept(self.charge - before):
            return True
        for nurse, day, shift in undo:
            self._count(nurse, day, shift)
            self._rows[nurse][self._lead + day] = shift
        self.charge = before
        return False

    def _put(self, nurse: int, day: int, shift: int) -> None:
        row, column = self._rows[nurse], self._lead + day
        old, costs = row[column], self._cost[nurse][day]
        if old == shift:
            return
        change = costs[shift] - costs[old] + self._count(nurse, day, shift)
        touched = [m for m in self._sequences[nurse] if old in m.shifts or shift in m.shifts]
        for evaluator in touched:
            change -= evaluator.charge_near(row, column)
        row[column] = shift
        for evaluator in touched:
            change += evaluator.charge_near(row, column)
        self.charge += change

    def _count(self, nurse: int, day: int, shift: int) -> int:
        """Move the sums from the shift she has to `shift`; returns the change in their charge."""
        change = 0
        for evaluator, weight in self._terms.get((nurse, day, self.shift(nurse, day)), ()):
            change += evaluator.add(-weight)
        for evaluator, weight in self._terms.get((nurse, day, shift), ()):
            change += evaluator.add(weight)
        return change

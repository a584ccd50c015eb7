"""An incremental evaluator for each kind of rule, kept up to date as single cells change.

A charge is a lexicographic cost packed in one integer: hard violations in the highest bits, then
shortfall, then score. Comparing two charges therefore compares the tiers in strict order.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from solvers.evaluate import pattern_starts
from solvers.problem import Problem
from solvers.rules import HARD, SHORTFALL, Bound, Pattern, Price, Run

SHORTFALL_UNIT = 1 << 64
HARD_UNIT = 1 << 128


def unit_charge(price: Price) -> int:
    return HARD_UNIT if price == HARD else SHORTFALL_UNIT if price == SHORTFALL else price


def hard_units(charge: int) -> int:
    return (charge + HARD_UNIT // 2) // HARD_UNIT


def without_score(charge: int) -> int:
    return (charge + SHORTFALL_UNIT // 2) // SHORTFALL_UNIT


@dataclass(slots=True)
class Count:
    """A running sum under bounds. Hard misses count in `step`s: shifts, say, and not minutes."""

    bounds: Sequence[Bound]
    value: int = 0
    step: int = 1
    _charges: dict[int, int] = field(default_factory=dict)

    def charge(self) -> int:
        if self.value not in self._charges:
            self._charges[self.value] = sum(map(self._charge_of, self.bounds))
        return self._charges[self.value]

    def _charge_of(self, bound: Bound) -> int:
        units = bound.missed_by(self.value)
        return unit_charge(bound.price) * (-(-units // self.step) if bound.price == HARD else units)

    def add(self, amount: int) -> int:
        """Returns the change in the charge."""
        before = self.charge()
        self.value += amount
        return self.charge() - before

    def excess(self) -> int:
        """How far above its hard bounds, or below them if negative."""
        hard = (bound for bound in self.bounds if bound.price == HARD)
        return sum(b.missed_by(self.value) * (1 if b.side == "most" else -1) for b in hard)


@dataclass(slots=True)
class Group:
    """Counts once in `groups` for as long as she takes any of its cells."""

    groups: Count
    cells: int = 0

    def add(self, amount: int) -> int:
        change = bool(self.cells + amount) - bool(self.cells)
        self.cells += amount
        return self.groups.add(change) if change else 0


class Matches:
    """A Pattern over a row of shifts that includes the fixed days."""

    def __init__(self, rule: Pattern, problem: Problem) -> None:
        self._steps, self._unit = [set(step) for step in rule.steps], unit_charge(rule.price)
        self._starts = {problem.before.shape[1] + day for day in pattern_starts(rule, problem)}
        self.shifts = set().union(*self._steps)

    def _at(self, row: list[int], start: int) -> bool:
        window = row[start : start + len(self._steps)]
        return start in self._starts and all(map(set.__contains__, self._steps, window))

    def charge(self, row: list[int]) -> int:
        return self._unit * sum(self._at(row, start) for start in self._starts)

    def charge_near(self, row: list[int], column: int) -> int:
        matches = 0
        for offset, step in enumerate(self._steps):
            matches += row[column] in step and self._at(row, column - offset)
        return self._unit * matches


class Runs:
    """A Run over a row of shifts that includes the fixed days."""

    def __init__(self, rule: Run, problem: Problem) -> None:
        self.shifts, self._bounds = set(rule.shifts), rule.bounds
        span = rule.span or (0, problem.days - 1)
        self._first, self._last = (problem.before.shape[1] + day for day in span)

    def charge(self, row: list[int]) -> int:
        gaps = [-1, *(at for at, shift in enumerate(row) if shift not in self.shifts), len(row)]
        return sum(self._charge_of(gap + 1, stop, len(row)) for gap, stop in pairwise(gaps))

    def charge_near(self, row: list[int], column: int) -> int:
        start, stop = column, column + 1
        while start > 0 and row[start - 1] in self.shifts:
            start -= 1
        while stop < len(row) and row[stop] in self.shifts:
            stop += 1
        if row[column] in self.shifts:
            return self._charge_of(start, stop, len(row))
        earlier = self._charge_of(start, column, len(row))
        return earlier + self._charge_of(column + 1, stop, len(row))

    def _charge_of(self, start: int, stop: int, width: int) -> int:
        charge = 0
        for bound in self._bounds if stop > start else ():
            if bound.side == "most":
                judged = start <= self._last and stop > self._first
            else:
                judged = 0 < start <= self._last + 1 and self._first <= stop < width
            if judged and (units := bound.missed_by(stop - start)):
                charge += unit_charge(bound.price) * units
        return charge

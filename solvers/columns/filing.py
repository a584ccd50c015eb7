"""The rules about single nurses, sorted by nurse, with those that say the same thing made one."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solvers.columns.curves import Corners, corners
from solvers.columns.jit import Bools, Longs
from solvers.columns.lattice import FAR
from solvers.columns.tariff import Tariff
from solvers.problem import Problem
from solvers.rules import Bound, Groups, Pattern, Run, Stability, Total
from solvers.search import UnsupportedRule


@dataclass(frozen=True, eq=False)
class Shape:
    """A rule that becomes part of the graph."""

    rule: Run | Pattern | Groups
    only_counts: bool  # The graph counts her groups, and a tally bounds the count.


@dataclass(frozen=True, eq=False)
class Sum:
    """A Total's weights, divided by their common factor."""

    weights: Longs  # [day, shift]
    unit: int
    days: int  # from the first that counts to the last


class Binding(NamedTuple):
    total: Sum
    bounds: tuple[Bound, ...]
    curve: Corners


class Filing:
    def __init__(self, problem: Problem) -> None:
        self._problem, nurses = problem, range(problem.nurses)
        self._known_shapes: dict[Hashable, Shape] = {}
        self._known_sums: dict[Hashable, Sum] = {}
        self.shapes: list[list[Shape]] = [[] for _ in nurses]
        self.counts: list[dict[Shape, list[Bound]]] = [defaultdict(list) for _ in nurses]
        self._sums: list[dict[Sum, list[Bound]]] = [defaultdict(list) for _ in nurses]
        for rule in problem.rules:
            if isinstance(rule, Stability):
                raise UnsupportedRule("columns", rule, "it ties her cost to the others' shifts")
            if isinstance(rule, Total):
                total, bounds = self._sum(rule), _from_zero(rule)
                for nurse in rule.nurses:
                    self._sums[nurse][total] += bounds
            elif isinstance(rule, Run | Pattern | Groups):
                self._file_shape(rule)
        # The commonest come first, so that nurses share as much of a graph's making as they can.
        uses = Counter(shape for shapes in self.shapes for shape in shapes)
        place = {shape: index for index, (shape, _) in enumerate(uses.most_common())}
        for shapes in self.shapes:
            shapes.sort(key=place.__getitem__)

    def binding_sums(self, nurse: int, allowed: Bools, tariff: Tariff) -> Iterator[Binding]:
        """Her Totals that can cost something. One that only forbids cells is put in `allowed`."""
        for total, bounds in self._sums[nurse].items():
            lightest = total.weights.min(axis=1, where=allowed, initial=FAR)
            heaviest = total.weights.max(axis=1, where=allowed, initial=-FAR)
            least, most = int(lightest.sum()), int(heaviest.sum())
            curve = corners(bounds, least, most, tariff, total.unit)
            if curve == [(least, 0)]:
                allowed &= total.weights == lightest[:, None]
            elif curve[:1] + curve[-1:] != [(least, 0), (most, 0)]:
                yield Binding(total, tuple(bounds), curve)

    def _file_shape(self, rule: Run | Pattern | Groups) -> None:
        if isinstance(rule, Groups) and _one_at_a_time(rule):
            shape = self._known_shapes.setdefault(rule.groups, Shape(rule, only_counts=True))
            for nurse in rule.nurses:
                if shape not in self.counts[nurse]:
                    self.shapes[nurse].append(shape)
                self.counts[nurse][shape] += _from_zero(rule)
        else:
            anyones = replace(rule, nurses=(), source="")
            shape = self._known_shapes.setdefault(anyones, Shape(rule, only_counts=False))
            for nurse in rule.nurses:
                self.shapes[nurse].append(shape)

    def _sum(self, rule: Total) -> Sum:
        key = rule.days, rule.weights
        if key not in self._known_sums:
            weights = np.zeros((self._problem.days, self._problem.choices), dtype=np.int64)
            if rule.days:
                np.add.at(weights, list(rule.days), np.array(rule.weights))
            unit = max(int(np.gcd.reduce(weights, axis=None)), 1)
            if np.abs(weights // unit).max(axis=1).sum() >= FAR // 2:
                raise UnsupportedRule("columns", rule, "its weights are too large; scale them down")
            days = np.flatnonzero(weights.any(axis=1))
            span = int(days[-1] - days[0] + 1) if len(days) else 0
            self._known_sums[key] = Sum(weights // unit, unit, span)
        return self._known_sums[key]


def _from_zero(rule: Total | Groups) -> list[Bound]:
    return [replace(bound, limit=bound.limit - rule.base) for bound in rule.bounds]


def _one_at_a_time(rule: Groups) -> bool:
    """Whether each group ends before the next begins, as weekends do."""
    spans = sorted((min(group)[0], max(group)[0]) for group in rule.groups if group)
    return all(earlier[1] < later[0] for earlier, later in pairwise(spans))

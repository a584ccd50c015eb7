"""The rules about single nurses, indexed by nurse, with duplicates merged."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solvers.columns.formulation.curves import Breakpoints, breakpoints
from solvers.columns.formulation.penalty_weights import PenaltyWeights
from solvers.columns.jit import Bools, Longs
from solvers.columns.networks.network import HUGE
from solvers.problem import Problem
from solvers.rules import Bound, Groups, Pattern, Run, Stability, Total
from solvers.search import UnsupportedRule


@dataclass(frozen=True, eq=False)
class GraphRule:
    """A rule that is enforced by the graph's nodes and arcs, through its automaton."""

    rule: Run | Pattern | Groups
    only_counts: bool  # The graph counts her groups, and a resource bounds the count.


@dataclass(frozen=True, eq=False)
class Sum:
    """A Total's weights, divided by their common factor."""

    weights: Longs  # [day, shift]
    unit: int
    days: int  # from the first that counts to the last


class BindingTotal(NamedTuple):
    """A Total that can be missed, given the cells that the nurse may take."""

    total: Sum
    bounds: tuple[Bound, ...]
    curve: Breakpoints


class NurseRules:
    """Raises `UnsupportedRule` for a rule that does not decompose by nurse or is too large."""

    def __init__(self, problem: Problem) -> None:
        self._problem, nurses = problem, range(problem.nurses)
        self._known_graph_rules: dict[Hashable, GraphRule] = {}
        self._known_sums: dict[Hashable, Sum] = {}
        self.graph_rules: list[list[GraphRule]] = [[] for _ in nurses]
        self.counts: list[dict[GraphRule, list[Bound]]] = [defaultdict(list) for _ in nurses]
        self._sums: list[dict[Sum, list[Bound]]] = [defaultdict(list) for _ in nurses]
        for rule in problem.rules:
            if isinstance(rule, Stability):
                raise UnsupportedRule("columns", rule, "it ties her cost to the others' shifts")
            if isinstance(rule, Total):
                total, bounds = self._sum(rule), _bounds_less_base(rule)
                for nurse in rule.nurses:
                    self._sums[nurse][total] += bounds
            elif isinstance(rule, Run | Pattern | Groups):
                self._add_graph_rule(rule)
        # The commonest come first, so that nurses share the most cached products of automata.
        uses = Counter(graph_rule for graph_rules in self.graph_rules for graph_rule in graph_rules)
        place = {graph_rule: index for index, (graph_rule, _) in enumerate(uses.most_common())}
        for graph_rules in self.graph_rules:
            graph_rules.sort(key=place.__getitem__)

    def binding_sums(
        self, nurse: int, allowed: Bools, penalties: PenaltyWeights
    ) -> Iterator[BindingTotal]:
        """Her Totals that can be missed. One that only forbids cells is written to `allowed`."""
        for total, bounds in self._sums[nurse].items():
            lightest = total.weights.min(axis=1, where=allowed, initial=HUGE)
            heaviest = total.weights.max(axis=1, where=allowed, initial=-HUGE)
            least, most = int(lightest.sum()), int(heaviest.sum())
            curve = breakpoints(bounds, least, most, penalties, total.unit)
            if curve == [(least, 0)]:
                allowed &= total.weights == lightest[:, None]
            elif curve[:1] + curve[-1:] != [(least, 0), (most, 0)]:
                yield BindingTotal(total, tuple(bounds), curve)

    def _add_graph_rule(self, rule: Run | Pattern | Groups) -> None:
        if isinstance(rule, Groups) and _disjoint_in_time(rule):
            graph_rule = self._known_graph_rules.setdefault(
                rule.groups, GraphRule(rule, only_counts=True)
            )
            for nurse in rule.nurses:
                if graph_rule not in self.counts[nurse]:
                    self.graph_rules[nurse].append(graph_rule)
                self.counts[nurse][graph_rule] += _bounds_less_base(rule)
        else:
            without_nurses = replace(rule, nurses=(), source="")
            graph_rule = self._known_graph_rules.setdefault(
                without_nurses, GraphRule(rule, only_counts=False)
            )
            for nurse in rule.nurses:
                self.graph_rules[nurse].append(graph_rule)

    def _sum(self, rule: Total) -> Sum:
        key = rule.days, rule.weights
        if key not in self._known_sums:
            weights = np.zeros((self._problem.days, self._problem.choices), dtype=np.int64)
            if rule.days:
                np.add.at(weights, list(rule.days), np.array(rule.weights))
            unit = max(int(np.gcd.reduce(weights, axis=None)), 1)
            if np.abs(weights // unit).max(axis=1).sum() >= HUGE // 2:
                raise UnsupportedRule("columns", rule, "its weights are too large; scale them down")
            days = np.flatnonzero(weights.any(axis=1))
            span = int(days[-1] - days[0] + 1) if len(days) else 0
            self._known_sums[key] = Sum(weights // unit, unit, span)
        return self._known_sums[key]


def _bounds_less_base(rule: Total | Groups) -> list[Bound]:
    return [replace(bound, limit=bound.limit - rule.base) for bound in rule.bounds]


def _disjoint_in_time(rule: Groups) -> bool:
    """Whether each group ends before the next begins, as weekends do."""
    spans = sorted((min(group)[0], max(group)[0]) for group in rule.groups if group)
    return all(earlier[1] < later[0] for earlier, later in pairwise(spans))

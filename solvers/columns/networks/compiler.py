"""From a problem's rules to each nurse's pricing network. Equal rules are compiled once."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from solvers.columns.formulation.curves import Breakpoints, breakpoints, stack
from solvers.columns.formulation.penalty_weights import PenaltyWeights
from solvers.columns.jit import Bools, Ints, Longs
from solvers.columns.networks import automata
from solvers.columns.networks.graph import NO_ARC, Graph, TooWide, free_graph, intersect
from solvers.columns.networks.network import FIXED_DAY, HUGE, LEAST, Network, Transitions
from solvers.columns.networks.nurse_rules import BindingTotal, GraphRule, NurseRules
from solvers.columns.networks.restriction import restrict
from solvers.problem import Problem
from solvers.rules import Pattern, Run
from solvers.search import UnsupportedRule

MOST_NODES = 2000  # on one day, beyond which a rule is refused
FOLDING_NODES = 250  # on one day, beyond which the short Totals stay resources
SHORT_DAYS = 8  # a Total over this many days or fewer becomes an automaton, if that fits

Cached = TypeVar("Cached")


class CompiledNurse(NamedTuple):
    network: Network
    allowed: Bools  # [day, shift]
    critical: Bools  # [resource]: whether it has first claim on the dynamic programme's state


class _Arcs(NamedTuple):
    """A graph as lists of arcs, shared by the nurses who have the same rules."""

    first_node: Ints
    first_arc: Ints
    head: Ints
    transition: Ints
    layer: Longs  # [transition]
    shift: Longs  # [transition]
    increment: Longs  # [transition, 1 + resource]


class Compiler:
    """`nurse` may be called from several threads. `check` is called between the slow steps."""

    def __init__(
        self, problem: Problem, penalties: PenaltyWeights, check: Callable[[], None]
    ) -> None:
        self._problem, self._penalties, self._check = problem, penalties, check
        self._nurse_rules = NurseRules(problem)
        self._free = free_graph(len(automata.known_days(problem)), problem.choices)
        # Graphs are known by their ids, which stay unique because every graph is kept here.
        self._cache: dict[Hashable, Any] = {}

    def nurse(self, nurse: int) -> CompiledNurse:
        allowed = self._problem.allowed[nurse].copy()
        graph, curves = self._free, []
        for graph_rule in self._nurse_rules.graph_rules[nurse]:
            if (product := self._with(graph, graph_rule, MOST_NODES)) is None:
                reason = "with her other rules, a nurse has too many histories to tell apart"
                raise UnsupportedRule("columns", graph_rule.rule, reason)
            graph = product
            if graph_rule.only_counts:
                bounds = self._nurse_rules.counts[nurse][graph_rule]
                curves.append(breakpoints(bounds, 0, self._problem.days, self._penalties))
        counters = len(curves)
        sums = list(self._nurse_rules.binding_sums(nurse, allowed, self._penalties))
        if folded := self._with_all(graph, [s for s in sums if s.total.days <= SHORT_DAYS]):
            graph, sums = folded, [s for s in sums if s.total.days > SHORT_DAYS]
        curves += [each.curve for each in sums]
        allowed &= all(curves)  # A curve with no breakpoint has no legal sum.
        weights = [each.total.weights for each in sums]
        network = self._network(nurse, graph, allowed, weights, [c or [(0, 0)] for c in curves])
        # Beam search handles two kinds of resource badly, so they are critical. With a hard lower
        # limit, every label that it keeps may turn out unable to reach the limit. And a count of
        # groups, such as weekends, is too coarse for a Lagrange multiplier to steer.
        least = network.to_go[0, LEAST] if len(network.to_go) else 0
        has_lower_limit = network.transitions.curves[:, 0, 0] > least
        counts_groups = np.arange(len(curves)) < counters
        return CompiledNurse(network, allowed, has_lower_limit | counts_groups)

    def _once(self, key: Hashable, make: Callable[[], Cached]) -> Cached:
        if key not in self._cache:
            self._check()
            self._cache.setdefault(key, make())
        return cast(Cached, self._cache[key])

    def _with_all(self, graph: Graph, sums: list[BindingTotal]) -> Graph | None:
        """The product of `graph` and all these Totals' automata, or None if it is too wide."""
        most_nodes = max(FOLDING_NODES, graph.width)
        # Rolling Totals cut off by the period's edge come last: their `base` differs by nurse, so
        # products that include them cannot be shared.
        for binding in sorted(sums, key=lambda each: -each.total.days):
            if (product := self._with(graph, binding, most_nodes)) is None:
                return None
            graph = product
        return graph

    def _with(self, graph: Graph, part: GraphRule | BindingTotal, most_nodes: int) -> Graph | None:
        """The product of `graph` and one rule's automaton, or None if it is too wide."""
        key = part if isinstance(part, GraphRule) else (part.total, part.bounds)

        def make() -> Graph | None:
            try:
                return intersect(graph, self._once(key, lambda: self._automaton(part)), most_nodes)
            except TooWide:
                return None

        return self._once((id(graph), key), make)

    def _automaton(self, part: GraphRule | BindingTotal) -> Graph:
        problem, penalties = self._problem, self._penalties
        if isinstance(part, BindingTotal):
            weights = part.total.weights * part.total.unit
            return automata.total_automaton(weights, part.bounds, problem, penalties)
        if isinstance(part.rule, Run):
            return automata.run_automaton(part.rule, problem, penalties)
        if isinstance(part.rule, Pattern):
            return automata.pattern_automaton(part.rule, problem, penalties)
        if part.only_counts:
            return automata.groups_counter(part.rule, problem)
        return automata.groups_automaton(part.rule, problem, penalties)

    def _network(
        self,
        nurse: int,
        graph: Graph,
        allowed: Bools,
        weights: list[Longs],
        curves: list[Breakpoints],
    ) -> Network:
        problem = self._problem
        arcs = self._once((_list_arcs, id(graph)), lambda: _list_arcs(graph))
        day, shift = arcs.layer - problem.before.shape[1], arcs.shift
        inside = (day >= 0) & (day < problem.days)
        day = np.where(inside, day, FIXED_DAY)
        fixed = np.hstack([problem.before[nurse], np.zeros(problem.days), problem.after[nurse]])
        consumption = np.column_stack(
            [arcs.increment[:, 1:], *(w[day, shift] * inside for w in weights)]
        )
        layers = np.broadcast_to(arcs.layer[:, None], consumption.shape)
        last = layers.max(axis=0, where=consumption != 0, initial=0)
        first = np.minimum(layers.min(axis=0, where=consumption != 0, initial=HUGE), last)
        charge = arcs.increment[:, 0] + problem.cost[nurse, day, shift] * inside
        transitions = Transitions(
            day=day.astype(np.int32),
            shift=shift.astype(np.int32),
            charge=charge.astype(np.float64),
            consumption=np.ascontiguousarray(consumption, dtype=np.int32),
            span=np.column_stack([first, last]),
            curves=stack(curves),
        )
        # `restrict` works out the last four fields, so these only have to be of the right types.
        unmeasured = np.zeros((0, 0, 0), dtype=np.int32)
        whole = Network(
            transitions, *arcs[:4], transitions.day, transitions.day, unmeasured, unmeasured
        )
        return restrict(whole, np.where(inside, allowed[day, shift], shift == fixed[arcs.layer]))


def _list_arcs(graph: Graph) -> _Arcs:
    node, shift = np.nonzero(graph.head != NO_ARC)
    layer = np.repeat(np.arange(len(graph.first_node) - 1), np.diff(graph.first_node))[node]
    increment = graph.increment[node, shift]
    effect = layer * graph.head.shape[1] + shift
    for column in increment.T:
        values, rank = np.unique(column, return_inverse=True)
        _, sample, effect = np.unique(
            effect * len(values) + rank, return_index=True, return_inverse=True
        )
    # A graph with no path has only its sink, which must not be taken for a source.
    first_node = graph.first_node if len(node) else np.zeros_like(graph.first_node)
    return _Arcs(
        first_node=first_node.astype(np.int32),
        first_arc=np.searchsorted(node, np.arange(first_node[-1] + 1)).astype(np.int32),
        head=(graph.first_node[layer + 1] + graph.head[node, shift]).astype(np.int32),
        transition=effect.astype(np.int32),
        layer=layer[sample],
        shift=shift[sample],
        increment=increment[sample],
    )

"""From a problem's rules to a lattice for each nurse. Nurses with the same rules share the work."""

from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeVar, cast

import numpy as np

from solvers.columns import automata
from solvers.columns.curves import Corners, corners, stack
from solvers.columns.filing import Binding, Filing, Shape
from solvers.columns.graph import NO_ARC, Graph, TooWide, free_graph, intersect
from solvers.columns.jit import Bools, Ints, Longs
from solvers.columns.lattice import FAR, FIXED_DAY, LEAST, Lattice, Moves
from solvers.columns.narrowing import narrow
from solvers.columns.tariff import Tariff
from solvers.problem import Problem
from solvers.rules import Pattern, Run
from solvers.search import UnsupportedRule

MOST_NODES = 2000  # on one day, beyond which a rule is refused
FOLDING_NODES = 250  # on one day, beyond which the short Totals stay tallies
SHORT_DAYS = 8

Made = TypeVar("Made")


class Nurse(NamedTuple):
    lattice: Lattice
    allowed: Bools  # [day, shift]
    essential: Bools  # [tally]: whether pricing should table it from the start


class _Arcs(NamedTuple):
    """A graph as lists of arcs, which nurses share."""

    first_node: Ints
    first_arc: Ints
    head: Ints
    move: Ints
    layer: Longs  # [move]
    shift: Longs  # [move]
    load: Longs  # [move, 1 + tally]


class Compiler:
    """`nurse` may be called from several threads. `check` is called between the slow steps."""

    def __init__(self, problem: Problem, tariff: Tariff, check: Callable[[], None]) -> None:
        self._problem, self._tariff, self._check = problem, tariff, check
        self._filing = Filing(problem)
        self._free = free_graph(len(automata.known_days(problem)), problem.choices)
        # Graphs are known by their ids, which stay unique because every graph is kept here.
        self._made: dict[Hashable, Any] = {}

    def nurse(self, nurse: int) -> Nurse:
        allowed = self._problem.allowed[nurse].copy()
        graph, curves = self._free, []
        for shape in self._filing.shapes[nurse]:
            if (narrower := self._with(graph, shape, MOST_NODES)) is None:
                reason = "with her other rules, a nurse has too many histories to tell apart"
                raise UnsupportedRule("columns", shape.rule, reason)
            graph = narrower
            if shape.only_counts:
                bounds = self._filing.counts[nurse][shape]
                curves.append(corners(bounds, 0, self._problem.days, self._tariff))
        counters = len(curves)
        sums = list(self._filing.binding_sums(nurse, allowed, self._tariff))
        if folded := self._with_all(graph, [s for s in sums if s.total.days <= SHORT_DAYS]):
            graph, sums = folded, [s for s in sums if s.total.days > SHORT_DAYS]
        curves += [each.curve for each in sums]
        allowed &= all(curves)  # A curve with no corner has no legal sum.
        weights = [each.total.weights for each in sums]
        lattice = self._lattice(nurse, graph, allowed, weights, [c or [(0, 0)] for c in curves])
        # A beam runs into dead ends under a floor, and rates guide it badly over whole groups.
        least = lattice.to_go[0, LEAST] if len(lattice.to_go) else 0
        has_floor = lattice.moves.curves[:, 0, 0] > least
        return Nurse(lattice, allowed, has_floor | (np.arange(len(curves)) < counters))

    def _once(self, key: Hashable, make: Callable[[], Made]) -> Made:
        if key not in self._made:
            self._check()
            self._made.setdefault(key, make())
        return cast(Made, self._made[key])

    def _with_all(self, graph: Graph, sums: list[Binding]) -> Graph | None:
        """The graph with all of these Totals folded in, unless that makes it too wide."""
        most_nodes = max(FOLDING_NODES, graph.width)
        # Windows cut off by the period's edge come last: their `base` differs from nurse to nurse.
        for binding in sorted(sums, key=lambda each: -each.total.days):
            if (narrower := self._with(graph, binding, most_nodes)) is None:
                return None
            graph = narrower
        return graph

    def _with(self, graph: Graph, part: Shape | Binding, most_nodes: int) -> Graph | None:
        key = part if isinstance(part, Shape) else (part.total, part.bounds)

        def make() -> Graph | None:
            try:
                return intersect(graph, self._once(key, lambda: self._automaton(part)), most_nodes)
            except TooWide:
                return None

        return self._once((id(graph), key), make)

    def _automaton(self, part: Shape | Binding) -> Graph:
        problem, tariff = self._problem, self._tariff
        if isinstance(part, Binding):
            weights = part.total.weights * part.total.unit
            return automata.total_automaton(weights, part.bounds, problem, tariff)
        if isinstance(part.rule, Run):
            return automata.run_automaton(part.rule, problem, tariff)
        if isinstance(part.rule, Pattern):
            return automata.pattern_automaton(part.rule, problem, tariff)
        if part.only_counts:
            return automata.groups_counter(part.rule, problem)
        return automata.groups_automaton(part.rule, problem, tariff)

    def _lattice(
        self, nurse: int, graph: Graph, allowed: Bools, weights: list[Longs], curves: list[Corners]
    ) -> Lattice:
        problem = self._problem
        arcs = self._once((_list_arcs, id(graph)), lambda: _list_arcs(graph))
        day, shift = arcs.layer - problem.before.shape[1], arcs.shift
        inside = (day >= 0) & (day < problem.days)
        day = np.where(inside, day, FIXED_DAY)
        fixed = np.hstack([problem.before[nurse], np.zeros(problem.days), problem.after[nurse]])
        adds = np.column_stack([arcs.load[:, 1:], *(w[day, shift] * inside for w in weights)])
        layers = np.broadcast_to(arcs.layer[:, None], adds.shape)
        last = layers.max(axis=0, where=adds != 0, initial=0)
        first = np.minimum(layers.min(axis=0, where=adds != 0, initial=FAR), last)
        moves = Moves(
            day=day.astype(np.int32),
            shift=shift.astype(np.int32),
            charge=(arcs.load[:, 0] + problem.cost[nurse, day, shift] * inside).astype(np.float64),
            adds=np.ascontiguousarray(adds, dtype=np.int32),
            span=np.column_stack([first, last]),
            curves=stack(curves),
        )
        unmeasured = np.zeros((0, 0, 0), dtype=np.int32)
        whole = Lattice(moves, *arcs[:4], moves.day, moves.day, unmeasured, unmeasured)
        return narrow(whole, np.where(inside, allowed[day, shift], shift == fixed[arcs.layer]))


def _list_arcs(graph: Graph) -> _Arcs:
    node, shift = np.nonzero(graph.head != NO_ARC)
    layer = np.repeat(np.arange(len(graph.first_node) - 1), np.diff(graph.first_node))[node]
    load = graph.load[node, shift]
    effect = layer * graph.head.shape[1] + shift
    for column in load.T:
        values, rank = np.unique(column, return_inverse=True)
        _, sample, effect = np.unique(
            effect * len(values) + rank, return_index=True, return_inverse=True
        )
    # A graph with no path has only its last node, which must not pass for its first.
    first_node = graph.first_node if len(node) else np.zeros_like(graph.first_node)
    return _Arcs(
        first_node=first_node.astype(np.int32),
        first_arc=np.searchsorted(node, np.arange(first_node[-1] + 1)).astype(np.int32),
        head=(graph.first_node[layer + 1] + graph.head[node, shift]).astype(np.int32),
        move=effect.astype(np.int32),
        layer=layer[sample],
        shift=shift[sample],
        load=load[sample],
    )

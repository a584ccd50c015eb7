"""Layered graphs whose paths are schedules: automata unrolled over the days, and their products."""

from typing import NamedTuple

import numpy as np

from solvers.columns.jit import Ints, Longs, entry_point, leaf

NO_ARC = -1


class TooWide(Exception):
    """A graph would need too many nodes on one day."""


class Graph(NamedTuple):
    """A layer of nodes for each known day, then one for the end. Paths start at node 0.

    A graph with no path has only the node for the end.
    """

    first_node: Longs  # [layer + 1]
    head: Ints  # [node, shift] -> place in the next layer, or NO_ARC
    increment: Longs  # [node, shift, 1 + resource]: the arc's cost, then its consumption

    @property
    def width(self) -> int:
        return int(np.diff(self.first_node).max())


def free_graph(days: int, choices: int) -> Graph:
    """Any shift on any day, at no charge."""
    head = np.zeros((days, choices), dtype=np.int32)
    return Graph(np.arange(days + 2), head, np.zeros((days, choices, 1), dtype=np.int64))


def intersect(a: Graph, b: Graph, most_nodes: int) -> Graph:
    """The minimised product: the paths in both, with costs added and resources side by side."""
    channels = a.increment.shape[2] + b.increment.shape[2] - 1
    if len(a.head) == 0:
        return a._replace(increment=np.zeros((*a.head.shape, channels), dtype=np.int64))
    place = np.full((a.width, b.width), NO_ARC, dtype=np.int32)
    pairs = np.empty((len(a.first_node) * min(4 * most_nodes, place.size) + 1, 2), dtype=np.int32)
    first_pair = np.zeros_like(a.first_node)
    if not _reach_pairs(a, b, place, pairs, first_pair):
        raise TooWide
    size, choices = first_pair[-2], a.head.shape[1]
    both = Graph(
        first_pair,
        np.full((size, choices), NO_ARC, dtype=np.int32),
        np.zeros((size, choices, channels), dtype=np.int64),
    )
    widths = np.ones(len(first_pair) - 1, dtype=np.int64)
    _merge_pairs(a, b, place, pairs, both, widths)
    if widths.max() > most_nodes:
        raise TooWide
    first_node = np.append(0, np.cumsum(widths))
    kept = np.arange(first_node[-2]) + np.repeat((first_pair - first_node)[:-2], widths[:-1])
    return Graph(first_node, both.head[kept], both.increment[kept])


@entry_point
def _reach_pairs(a: Graph, b: Graph, place: Ints, pairs: Ints, first_pair: Longs) -> bool:
    """List, layer by layer, the pairs of nodes that one schedule reaches. False if too many."""
    pairs[0, 0] = pairs[0, 1] = 0
    size = first_pair[1] = 1
    for layer in range(len(first_pair) - 2):
        for pair in range(first_pair[layer], first_pair[layer + 1]):
            in_a = a.first_node[layer] + pairs[pair, 0]
            in_b = b.first_node[layer] + pairs[pair, 1]
            for shift in range(a.head.shape[1]):
                to_a, to_b = a.head[in_a, shift], b.head[in_b, shift]
                if to_a != NO_ARC and to_b != NO_ARC and place[to_a, to_b] != layer:
                    if size == len(pairs):
                        return False
                    place[to_a, to_b] = layer
                    pairs[size, 0], pairs[size, 1] = to_a, to_b
                    size += 1
        first_pair[layer + 2] = size
    return True


@entry_point
def _merge_pairs(a: Graph, b: Graph, place: Ints, pairs: Ints, both: Graph, widths: Longs) -> None:
    """Minimise from the last day back: drop the dead ends, and merge equivalent pairs."""
    first_pair, head, increment = both
    merged = np.zeros(first_pair[-1], dtype=np.int32)  # [pair] -> its node's place, or NO_ARC
    for layer in range(len(first_pair) - 3, -1, -1):
        for pair in range(first_pair[layer + 1], first_pair[layer + 2]):
            place[pairs[pair, 0], pairs[pair, 1]] = merged[pair]
        first = node = first_pair[layer]
        seen = np.full(2 * (first_pair[layer + 1] - first) + 1, NO_ARC, dtype=np.int32)
        for pair in range(first, first_pair[layer + 1]):
            in_a = a.first_node[layer] + pairs[pair, 0]
            in_b = b.first_node[layer] + pairs[pair, 1]
            alive = False
            for shift in range(head.shape[1]):
                to_a, to_b = a.head[in_a, shift], b.head[in_b, shift]
                to = NO_ARC if min(to_a, to_b) == NO_ARC else place[to_a, to_b]
                head[node, shift] = to
                if to != NO_ARC:
                    alive = True
                    for k in range(a.increment.shape[2]):
                        increment[node, shift, k] = a.increment[in_a, shift, k]
                    for k in range(1, b.increment.shape[2]):
                        after_a = a.increment.shape[2] + k - 1
                        increment[node, shift, after_a] = b.increment[in_b, shift, k]
                    increment[node, shift, 0] += b.increment[in_b, shift, 0]
            twin = _find_twin(head, increment, node, seen) if alive else NO_ARC
            merged[pair] = twin - first if alive else NO_ARC
            node += twin == node
        widths[layer] = node - first


@leaf
def _find_twin(head: Ints, increment: Longs, node: int, seen: Ints) -> int:
    """The first node with the same arcs as this one, through the open hash table `seen`."""
    digest = 0
    for shift in range(head.shape[1]):
        if head[node, shift] != NO_ARC:
            digest = digest * 1000003 + head[node, shift] * 8191 + increment[node, shift, 0] + shift
    slot = digest % len(seen)
    while seen[slot] != NO_ARC:
        other, same = int(seen[slot]), True
        for shift in range(head.shape[1]):
            same &= head[node, shift] == head[other, shift]
            if head[node, shift] != NO_ARC:
                for k in range(increment.shape[2]):
                    same &= increment[node, shift, k] == increment[other, shift, k]
        if same:
            return other
        slot = (slot + 1) % len(seen)
    seen[slot] = node
    return node

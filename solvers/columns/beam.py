"""A forward search that honours the tallies left out of the table, with the table as its guide.

Each loose tally is charged a rate per unit in the moves' costs. What its curve charges beyond
that rate is at least its lowest value over the sums still in reach, so a label's estimate is a
lower bound. A search that never has to drop a label is exact.
"""

from typing import NamedTuple

import numpy as np

from solvers.columns.curves import cheapest_counts, price_at
from solvers.columns.heap import VACANT, add_if_new, heapify, sift_down
from solvers.columns.jit import Floats, Ints, Longs, kernel, leaf
from solvers.columns.lattice import LEAST, MOST, Lattice
from solvers.columns.table import LIVE, Table

SETTLED = -(1 << 40)
LABEL_BITS = 20  # An extension is packed as: arc, label, and one bit for "estimate checked".
FLOOR = 2


class Labels(NamedTuple):
    """Partial schedules, indexed [layer, label], and scratch space for choosing them."""

    node: Longs
    entry: Longs  # in the node's row of the table
    parent: Longs
    move: Longs
    paid: Floats  # for its moves and for the loose tallies that have ended
    excess: Floats  # the least that the running tallies will charge above their floors
    sums: Longs  # [layer % 2, label, tally]
    future: Longs  # [label, 2 + running tally]: all that the rest of its path depends on
    keys: Floats  # [extension]
    extensions: Longs
    seen: Longs


class Loose(NamedTuple):
    rates: Floats  # [tally]
    flat: Floats  # [tally, LEAST, MOST or FLOOR]: the sums that cost least beyond the rate
    running: Longs  # the tallies that the current layer may add to


@kernel
def search_beam(
    lattice: Lattice,
    table: Table,
    tallies: Longs,
    rates: Floats,
    cutoff: float,
    width: int,
    path: Ints,
) -> tuple[float, float]:
    """Write the best path found below `cutoff` to `path`, minding the loose `tallies`.

    Returns its cost, infinite if there is none, and the lowest estimate that was dropped.
    """
    curves, span = lattice.moves.curves, lattice.moves.span
    labels = _new_labels(lattice, width)
    flat, running = np.empty((len(curves), 3)), np.empty_like(tallies)
    for tally in tallies:
        least, most = cheapest_counts(curves, tally, rates[tally])
        flat[tally, LEAST], flat[tally, MOST] = least, most
        flat[tally, FLOOR] = price_at(curves, tally, least) - rates[tally] * least
        labels.paid[0, 0] += flat[tally, FLOOR]
    count, dropped = 1, np.inf
    for layer in range(len(path)):
        size = 0
        for tally in tallies:
            running[size] = tally
            size += span[tally, LEAST] <= layer <= span[tally, MOST]
        loose = Loose(rates, flat, running[:size])
        size = _extend(lattice, table, labels, layer, count, cutoff)
        wanted = width if layer + 1 < len(path) else 1
        count, lowest_left = _select(lattice, table, labels, loose, layer, size, wanted, cutoff)
        dropped = min(dropped, lowest_left)
        if count == 0:
            return np.inf, dropped
    label = 0
    for layer in range(len(path), 0, -1):
        path[layer - 1], label = labels.move[layer, label], labels.parent[layer, label]
    return labels.paid[-1, 0] + table.unit * _rest(
        table, labels.node[-1, 0], labels.entry[-1, 0]
    ), dropped


@kernel
def _new_labels(lattice: Lattice, width: int) -> Labels:
    fan = 1
    for node in range(len(lattice.to_go)):
        fan = max(fan, lattice.first_arc[node + 1] - lattice.first_arc[node])
    shape, tallies = (len(lattice.band), width), len(lattice.moves.curves)
    labels = Labels(
        np.empty(shape, dtype=np.int64),
        np.empty(shape, dtype=np.int64),
        np.empty(shape, dtype=np.int64),
        np.empty(shape, dtype=np.int64),
        np.empty(shape),
        np.empty(shape),
        np.zeros((2, width, tallies), dtype=np.int64),
        np.empty((width, 2 + tallies), dtype=np.int64),
        np.empty(width * fan),
        np.empty(width * fan, dtype=np.int64),
        np.empty(4 * width, dtype=np.int64),
    )
    labels.node[0, 0] = labels.entry[0, 0] = 0
    labels.paid[0, 0] = labels.excess[0, 0] = 0.0
    return labels


@leaf
def _rest(table: Table, node: int, entry: int) -> int:
    return int(table.entries[table.layout.margin + node * table.layout.row + entry])


@leaf
def _extend(
    lattice: Lattice, table: Table, labels: Labels, layer: int, count: int, cutoff: float
) -> int:
    """Heap up each label's arcs, with its own excess for now. Returns how many there are."""
    size = 0
    for label in range(count):
        node, entry = labels.node[layer, label], labels.entry[layer, label]
        so_far = labels.paid[layer, label] + labels.excess[layer, label]
        for arc in range(lattice.first_arc[node], lattice.first_arc[node + 1]):
            move = lattice.move[arc]
            rest = _rest(table, lattice.head[arc], entry + table.layout.offset[move])
            estimate = so_far + table.cost[move] + rest * table.unit
            if rest < LIVE and estimate < cutoff:
                labels.keys[size] = estimate
                labels.extensions[size] = ((arc << LABEL_BITS) | label) << 1
                size += 1
    heapify(labels.keys, labels.extensions, size)
    return size


@leaf
def _select(
    lattice: Lattice,
    table: Table,
    labels: Labels,
    loose: Loose,
    layer: int,
    size: int,
    wanted: int,
    cutoff: float,
) -> tuple[int, float]:
    """Make the best extensions the next layer's labels. Returns how many, and the best left."""
    keys, heap, count = labels.keys, labels.extensions, 0
    for slot in range(len(labels.seen)):
        labels.seen[slot] = VACANT
    while size and count < wanted:
        arc, label = heap[0] >> (LABEL_BITS + 1), (heap[0] >> 1) & ((1 << LABEL_BITS) - 1)
        move, node = lattice.move[arc], lattice.head[arc]
        ended, excess = _add_tallies(lattice, labels, loose, layer, label, arc, count)
        rise = ended + excess - labels.excess[layer, label]
        if rise > 1e-9 and not heap[0] & 1:
            keys[0], heap[0] = keys[0] + rise, heap[0] | 1
            if keys[0] < cutoff:
                sift_down(keys, heap, 0, size)
                continue
        entry = labels.entry[layer, label] + table.layout.offset[move]
        labels.future[count, 0], labels.future[count, 1] = node, entry
        # Of two labels with the same future, the one that leaves the heap first is the cheaper.
        if keys[0] < cutoff and add_if_new(
            labels.future, count, 2 + len(loose.running), labels.seen
        ):
            labels.node[layer + 1, count], labels.entry[layer + 1, count] = node, entry
            labels.parent[layer + 1, count], labels.move[layer + 1, count] = label, move
            labels.paid[layer + 1, count] = labels.paid[layer, label] + table.cost[move] + ended
            labels.excess[layer + 1, count] = excess
            count += 1
        size -= 1
        keys[0], heap[0] = keys[size], heap[size]
        sift_down(keys, heap, 0, size)
    return count, keys[0] if size else np.inf


@leaf
def _add_tallies(
    lattice: Lattice, labels: Labels, loose: Loose, layer: int, label: int, arc: int, new: int
) -> tuple[float, float]:
    """Write the `new` label's sums. Returns the excess of the tallies ending and going on."""
    moves, node, flat = lattice.moves, lattice.head[arc], loose.flat
    ended = going = 0.0
    for index, tally in enumerate(loose.running):
        total = labels.sums[layer & 1, label, tally] + moves.adds[lattice.move[arc], tally]
        labels.sums[~layer & 1, new, tally] = total
        least = total + lattice.to_go[node, LEAST, tally]
        most = total + lattice.to_go[node, MOST, tally]
        settled = least == most or (flat[tally, LEAST] <= least and most <= flat[tally, MOST])
        labels.future[new, 2 + index] = SETTLED if settled else total
        if least > flat[tally, MOST] or most < flat[tally, LEAST]:
            nearest = float(least if least > flat[tally, MOST] else most)
            beyond = price_at(moves.curves, tally, nearest) - loose.rates[tally] * nearest
            if layer == moves.span[tally, MOST]:
                ended += beyond - flat[tally, FLOOR]
            else:
                going += beyond - flat[tally, FLOOR]
    return ended, going

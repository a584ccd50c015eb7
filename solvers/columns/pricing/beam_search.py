"""A forward labelling algorithm, limited to a beam, for the resources that the table leaves out.

A label's estimate is its cost so far, plus the table's completion bound, plus an excess. The
transitions' costs already charge each dualised resource its multiplier. What its curve adds to that
is at least the minimum over the sums still reachable, and the excess is how far this lies above the
minimum over all sums. So an estimate is a lower bound, and a search that never drops a label for
lack of room is exact.
"""

from typing import NamedTuple

import numpy as np

from solvers.columns.formulation.curves import cheapest_counts, price_at
from solvers.columns.jit import Floats, Ints, Longs, kernel, leaf
from solvers.columns.networks.network import LEAST, MOST, Network
from solvers.columns.pricing.dynamic_programme import FEASIBLE_BELOW, Table
from solvers.columns.pricing.heap import VACANT, add_if_new, heapify, sift_down

IRRELEVANT = -(1 << 40)  # in a signature: a sum that cannot change which completion is best
LABEL_BITS = 20  # An extension packs an arc, a label, and a bit for "excess up to date".
MIN_COST = 2


class Labels(NamedTuple):
    """Paths from the source, indexed [layer, label], and scratch space for choosing them."""

    node: Longs
    entry: Longs  # in the node's row of the table
    parent: Longs
    transition: Longs
    cost: Floats  # of its transitions, and of the dualised resources that have ended
    excess: Floats  # a lower bound on what the active resources will add to that
    sums: Longs  # [layer % 2, label, resource]
    signature: Longs  # [label, 2 + active resource]: all that its completions depend on
    keys: Floats  # [extension]
    extensions: Longs
    seen: Longs


class Dualised(NamedTuple):
    """The dualised resources. `minimum` describes curve(sum) - multiplier * sum for each."""

    multipliers: Floats  # [resource]
    minimum: Floats  # [resource, LEAST, MOST or MIN_COST]: the minimising sums, and the minimum
    active: Longs  # the resources that the current layer may consume


@kernel
def search_beam(
    network: Network,
    table: Table,
    resources: Longs,
    multipliers: Floats,
    cutoff: float,
    width: int,
    path: Ints,
) -> tuple[float, float]:
    """Write to `path` the best path found below `cutoff`, with the dualised `resources` enforced.

    Returns its cost, infinite if there is none, and the lowest estimate of any label dropped.
    """
    curves, span = network.transitions.curves, network.transitions.span
    labels = _new_labels(network, width)
    minimum, active = np.empty((len(curves), 3)), np.empty_like(resources)
    for resource in resources:
        least, most = cheapest_counts(curves, resource, multipliers[resource])
        minimum[resource, LEAST], minimum[resource, MOST] = least, most
        minimum[resource, MIN_COST] = (
            price_at(curves, resource, least) - multipliers[resource] * least
        )
        labels.cost[0, 0] += minimum[resource, MIN_COST]
    count, dropped = 1, np.inf
    for layer in range(len(path)):
        size = 0
        for resource in resources:
            active[size] = resource
            size += span[resource, LEAST] <= layer <= span[resource, MOST]
        dualised = Dualised(multipliers, minimum, active[:size])
        size = _extend(network, table, labels, layer, count, cutoff)
        wanted = width if layer + 1 < len(path) else 1
        count, lowest_left = _select(network, table, labels, dualised, layer, size, wanted, cutoff)
        dropped = min(dropped, lowest_left)
        if count == 0:
            return np.inf, dropped
    label = 0
    for layer in range(len(path), 0, -1):
        path[layer - 1], label = labels.transition[layer, label], labels.parent[layer, label]
    rest = _rest(table, labels.node[-1, 0], labels.entry[-1, 0])
    return labels.cost[-1, 0] + table.unit * rest, dropped


@kernel
def _new_labels(network: Network, width: int) -> Labels:
    fan = 1
    for node in range(len(network.to_go)):
        fan = max(fan, network.first_arc[node + 1] - network.first_arc[node])
    shape, resources = (len(network.window), width), len(network.transitions.curves)
    labels = Labels(
        np.empty(shape, dtype=np.int64),
        np.empty(shape, dtype=np.int64),
        np.empty(shape, dtype=np.int64),
        np.empty(shape, dtype=np.int64),
        np.empty(shape),
        np.empty(shape),
        np.zeros((2, width, resources), dtype=np.int64),
        np.empty((width, 2 + resources), dtype=np.int64),
        np.empty(width * fan),
        np.empty(width * fan, dtype=np.int64),
        np.empty(4 * width, dtype=np.int64),
    )
    labels.node[0, 0] = labels.entry[0, 0] = 0
    labels.cost[0, 0] = labels.excess[0, 0] = 0.0
    return labels


@leaf
def _rest(table: Table, node: int, entry: int) -> int:
    """The completion bound: the table's cost to go, in its integer units."""
    return int(table.entries[table.layout.margin + node * table.layout.row + entry])


@leaf
def _extend(
    network: Network, table: Table, labels: Labels, layer: int, count: int, cutoff: float
) -> int:
    """Put every extension of the layer's labels on the heap, and return how many there are.

    Each is keyed with its parent's excess. `_select` works out its own only if it reaches the top.
    """
    size = 0
    for label in range(count):
        node, entry = labels.node[layer, label], labels.entry[layer, label]
        so_far = labels.cost[layer, label] + labels.excess[layer, label]
        for arc in range(network.first_arc[node], network.first_arc[node + 1]):
            transition = network.transition[arc]
            rest = _rest(table, network.head[arc], entry + table.layout.offset[transition])
            estimate = so_far + table.cost[transition] + rest * table.unit
            if rest < FEASIBLE_BELOW and estimate < cutoff:
                labels.keys[size] = estimate
                labels.extensions[size] = ((arc << LABEL_BITS) | label) << 1
                size += 1
    heapify(labels.keys, labels.extensions, size)
    return size


@leaf
def _select(
    network: Network,
    table: Table,
    labels: Labels,
    dualised: Dualised,
    layer: int,
    size: int,
    wanted: int,
    cutoff: float,
) -> tuple[int, float]:
    """Make the best extensions the next layer's labels. Returns how many, and the best key left."""
    keys, heap, count = labels.keys, labels.extensions, 0
    for slot in range(len(labels.seen)):
        labels.seen[slot] = VACANT
    while size and count < wanted:
        arc, label = heap[0] >> (LABEL_BITS + 1), (heap[0] >> 1) & ((1 << LABEL_BITS) - 1)
        transition, node = network.transition[arc], network.head[arc]
        ended, excess = _extend_resources(network, labels, dualised, layer, label, arc, count)
        rise = ended + excess - labels.excess[layer, label]
        if rise > 1e-9 and not heap[0] & 1:
            keys[0], heap[0] = keys[0] + rise, heap[0] | 1
            if keys[0] < cutoff:
                sift_down(keys, heap, 0, size)
                continue
        entry = labels.entry[layer, label] + table.layout.offset[transition]
        labels.signature[count, 0], labels.signature[count, 1] = node, entry
        # Dominance: of two labels with one signature, the cheaper leaves the heap first.
        if keys[0] < cutoff and add_if_new(
            labels.signature, count, 2 + len(dualised.active), labels.seen
        ):
            labels.node[layer + 1, count], labels.entry[layer + 1, count] = node, entry
            labels.parent[layer + 1, count], labels.transition[layer + 1, count] = label, transition
            labels.cost[layer + 1, count] = (
                labels.cost[layer, label] + table.cost[transition] + ended
            )
            labels.excess[layer + 1, count] = excess
            count += 1
        size -= 1
        keys[0], heap[0] = keys[size], heap[size]
        sift_down(keys, heap, 0, size)
    return count, keys[0] if size else np.inf


@leaf
def _extend_resources(
    network: Network, labels: Labels, dualised: Dualised, layer: int, label: int, arc: int, new: int
) -> tuple[float, float]:
    """Write the `new` label's sums. Returns the excess of resources ending here, and of others."""
    transitions, node, minimum = network.transitions, network.head[arc], dualised.minimum
    ended = going = 0.0
    for index, resource in enumerate(dualised.active):
        added = transitions.consumption[network.transition[arc], resource]
        total = labels.sums[layer & 1, label, resource] + added
        labels.sums[~layer & 1, new, resource] = total
        least = total + network.to_go[node, LEAST, resource]
        most = total + network.to_go[node, MOST, resource]
        irrelevant = least == most or (
            minimum[resource, LEAST] <= least and most <= minimum[resource, MOST]
        )
        labels.signature[new, 2 + index] = IRRELEVANT if irrelevant else total
        if least > minimum[resource, MOST] or most < minimum[resource, LEAST]:
            nearest = float(least if least > minimum[resource, MOST] else most)
            charged = dualised.multipliers[resource] * nearest
            beyond = price_at(transitions.curves, resource, nearest) - charged
            if layer == transitions.span[resource, MOST]:
                ended += beyond - minimum[resource, MIN_COST]
            else:
                going += beyond - minimum[resource, MIN_COST]
    return ended, going

"""Restricting a network to some of its cells, and tightening its resource windows to match."""

import numpy as np

from solvers.columns.jit import Bools, Ints, entry_point, kernel, leaf
from solvers.columns.networks.network import FIXED_DAY, HUGE, LEAST, MOST, Network, Transitions


@kernel
def open_transitions(transitions: Transitions, cells: Bools) -> Bools:
    """[transition] -> whether it keeps to `cells` [day, shift]."""
    is_open = np.empty(len(transitions.day), dtype=np.bool_)
    for transition, day in enumerate(transitions.day):
        is_open[transition] = day == FIXED_DAY or cells[day, transitions.shift[transition]]
    return is_open


@entry_point
def restrict(old: Network, is_open: Bools) -> Network:
    """The subnetwork of the paths that use only open transitions."""
    layers, resources = len(old.first_node) - 1, old.transitions.consumption.shape[1]
    renumbered, nodes, arcs = _renumber_live_nodes(old.first_arc, old.head, old.transition, is_open)
    first_node = np.zeros(layers + 1, dtype=np.int32)
    first_arc = np.zeros(nodes + 1, dtype=np.int32)
    head, transition = np.empty(arcs, dtype=np.int32), np.empty(arcs, dtype=np.int32)
    used, first_used = np.empty(len(is_open), dtype=np.int32), np.zeros(layers, dtype=np.int32)
    is_used = np.zeros(len(is_open), dtype=np.bool_)
    nodes = arcs = transitions = 0
    for layer in range(layers):
        first_used[layer] = transitions
        for node in range(old.first_node[layer], old.first_node[layer + 1]):
            if renumbered[node] < 0:
                continue
            for arc in range(old.first_arc[node], old.first_arc[node + 1]):
                transition_id = old.transition[arc]
                if is_open[transition_id] and renumbered[old.head[arc]] >= 0:
                    head[arcs], transition[arcs] = renumbered[old.head[arc]], transition_id
                    arcs += 1
                    if not is_used[transition_id]:
                        is_used[transition_id], used[transitions] = True, transition_id
                        transitions += 1
            nodes += 1
            first_arc[nodes] = arcs
        first_node[layer + 1] = nodes
    to_go = np.empty((nodes, 2, resources), dtype=np.int32)
    window = np.empty((layers, 2, resources), dtype=np.int32)
    new = Network(
        old.transitions,
        first_node,
        first_arc,
        head,
        transition,
        used[:transitions],
        first_used,
        to_go,
        window,
    )
    remaining, consumed = np.empty((nodes, 2), dtype=np.int32), np.empty((nodes, 2), dtype=np.int32)
    for resource in range(resources if nodes else 0):
        _propagate_backward(new, resource, remaining)
        _propagate_forward(new, resource, remaining, consumed)
    return new


@kernel
def _renumber_live_nodes(
    first_arc: Ints, head: Ints, transition: Ints, is_open: Bools
) -> tuple[Ints, int, int]:
    """[node] -> its new number, or -1 if on no open path; and how many nodes and arcs are left."""
    size = len(first_arc) - 1
    alive = np.zeros(size, dtype=np.bool_)
    for node in range(size):
        if node == 0 or alive[node]:
            alive[node] = True
            for arc in range(first_arc[node], first_arc[node + 1]):
                alive[head[arc]] |= is_open[transition[arc]]
    arcs = 0
    for node in range(size - 2, -1, -1):
        if alive[node]:
            before = arcs
            for arc in range(first_arc[node], first_arc[node + 1]):
                arcs += is_open[transition[arc]] & alive[head[arc]]
            alive[node] = arcs > before
    renumbered, nodes = np.empty(size, dtype=np.int32), 0
    for node in range(size):
        renumbered[node] = nodes if alive[node] else -1
        nodes += alive[node]
    return renumbered, nodes, arcs


@leaf
def _propagate_backward(network: Network, resource: int, remaining: Ints) -> None:
    """Fill `remaining` [node, LEAST or MOST] and `to_go` for one resource, from the sink back."""
    transitions, first_node, first_arc, head, transition, _, _, to_go, _ = network
    first, last = transitions.span[resource, LEAST], transitions.span[resource, MOST]
    for node in range(first_node[last + 1], len(remaining)):
        remaining[node, LEAST] = remaining[node, MOST] = 0
    for node in range(first_node[last + 1] - 1, first_node[first] - 1, -1):
        least, most = HUGE, -HUGE
        for arc in range(first_arc[node], first_arc[node + 1]):
            added = transitions.consumption[transition[arc], resource]
            least = min(least, remaining[head[arc], LEAST] + added)
            most = max(most, remaining[head[arc], MOST] + added)
        remaining[node, LEAST], remaining[node, MOST] = least, most
    # Before the resource's first day, one range serves for every node.
    least, most = HUGE, -HUGE
    for node in range(first_node[first], first_node[first + 1]):
        least, most = min(least, remaining[node, LEAST]), max(most, remaining[node, MOST])
    for node in range(len(remaining)):
        early = node < first_node[first]
        to_go[node, LEAST, resource] = least if early else remaining[node, LEAST]
        to_go[node, MOST, resource] = most if early else remaining[node, MOST]


@leaf
def _propagate_forward(network: Network, resource: int, remaining: Ints, consumed: Ints) -> None:
    """Fill `window` for one resource, from the sums that reach each node and can end legally."""
    transitions, first_node, first_arc, head, transition, _, _, _, window = network
    first, last = transitions.span[resource, LEAST], transitions.span[resource, MOST]
    lower, upper = int(transitions.curves[resource, 0, 0]), int(transitions.curves[resource, -1, 0])
    for node in range(first_node[first], first_node[last + 2]):
        unreached = HUGE if node >= first_node[first + 1] else 0
        consumed[node, LEAST], consumed[node, MOST] = unreached, -unreached
    lowest = highest = 0
    for layer in range(len(window)):
        if first <= layer <= last + 1:
            lowest, highest = HUGE, -HUGE
            for node in range(first_node[layer], first_node[layer + 1]):
                least = max(consumed[node, LEAST], lower - remaining[node, MOST])
                most = min(consumed[node, MOST], upper - remaining[node, LEAST])
                if least > most:
                    continue
                lowest, highest = min(lowest, least), max(highest, most)
                for arc in range(first_arc[node], first_arc[node + 1]):
                    to, added = head[arc], transitions.consumption[transition[arc], resource]
                    consumed[to, LEAST] = min(consumed[to, LEAST], least + added)
                    consumed[to, MOST] = max(consumed[to, MOST], most + added)
        window[layer, LEAST, resource], window[layer, MOST, resource] = lowest, highest

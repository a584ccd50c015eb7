"""The backward dynamic programme: the least cost to go from each node, in each resource state.

A node's row of the table has an entry for each combination of the tabled resources, so relaxing an
arc is one elementwise minimum of two rows, one of them shifted. Infeasible padding between the
values catches sums that leave their resource window. Costs are scaled to integers and rounded down,
which makes every entry a valid lower bound.
"""

from typing import NamedTuple

import numpy as np

from solvers.columns.formulation.curves import price_at
from solvers.columns.jit import Bools, Floats, Ints, Longs, kernel, leaf
from solvers.columns.networks.network import LEAST, MOST, Network
from solvers.columns.pricing.simd import VECTOR_WIDTH, min_plus

INFEASIBLE = 1 << 30
FEASIBLE_BELOW = 1 << 29  # an entry from here up is INFEASIBLE with some costs added
FULL_SCALE = 1 << 28


class Layout(NamedTuple):
    """Where each sum of the tabled resources stands in a row."""

    resources: Longs  # [axis], innermost first
    origin: Longs  # [resource, layer]: the sum at the start of its axis
    width: Longs  # [resource]
    stride: Longs  # [axis + 1]
    offset: Ints  # [transition]: how far it shifts the resource state along the row
    length: Longs  # [layer]: how much of the row is in use
    margin: int  # infeasible entries between rows
    row: int  # entries from one row to the next
    exact: bool  # False if a window was cut to a corridor, so that entries are not lower bounds


class Table(NamedTuple):
    layout: Layout
    entries: Ints  # node n's row starts at margin + n·row
    unit: float  # the points that one unit of an entry is worth
    cost: Floats  # [transition]


@kernel
def lay_out(network: Network, wanted: Longs, room: int, reach: int, last_path: Ints) -> Layout:
    """Add each resource of `wanted` to the state, if a row then has at most `room` entries.

    A positive `reach` makes it a heuristic: each resource window is cut to a corridor around
    `last_path`, as wide as `reach` times the most that one transition consumes.
    """
    window = network.window
    consumption = network.transitions.consumption
    used = network.used
    first_used = network.first_used
    layers = len(window)
    origin = np.empty((window.shape[2], layers), dtype=np.int64)
    width = np.empty(window.shape[2], dtype=np.int64)
    resources, stride = np.empty_like(wanted), np.ones(len(wanted) + 1, dtype=np.int64)
    offset = np.zeros(len(consumption), dtype=np.int32)
    axes, exact = 0, True
    for resource in wanted:
        width[resource], uncut = _place_axis(network, resource, reach, last_path, origin[resource])
        if stride[axes] * width[resource] > room:
            continue
        padding = 0
        for layer in range(layers - 1):
            drift = origin[resource, layer + 1] - origin[resource, layer]
            for at in range(first_used[layer], first_used[layer + 1]):
                step = consumption[used[at], resource] - drift
                offset[used[at]] += step * stride[axes]
                padding = max(padding, abs(step))
        resources[axes], stride[axes + 1] = resource, stride[axes] * (width[resource] + padding)
        axes, exact = axes + 1, exact and uncut
    length, longest, margin = np.ones(layers, dtype=np.int64), 0, 0
    for layer in range(layers):
        for axis in range(axes):
            resource = resources[axis]
            top = min(window[layer, MOST, resource] - origin[resource, layer], width[resource] - 1)
            length[layer] += top * stride[axis]
        longest = max(longest, length[layer])
    for transition in used:
        margin = max(margin, abs(offset[transition]))
    margin = -(-margin // VECTOR_WIDTH) * VECTOR_WIDTH
    row = -(-longest // VECTOR_WIDTH) * VECTOR_WIDTH + margin
    return Layout(resources[:axes], origin, width, stride, offset, length, margin, row, exact)


@leaf
def _place_axis(
    network: Network, resource: int, reach: int, last_path: Ints, origin: Longs
) -> tuple[int, bool]:
    """Fill `origin` [layer]. Returns the axis's width, and whether that is the whole window."""
    window, consumption, to_go = network.window, network.transitions.consumption, network.to_go
    width = 1
    for layer in range(len(window)):
        origin[layer] = window[layer, LEAST, resource]
        width = max(width, window[layer, MOST, resource] - origin[layer] + 1)
    corridor = reach * largest_step(consumption, network.used, resource) + 1
    if reach == 0 or width <= corridor:
        return width, True
    centre, most = 0, to_go[0, MOST, resource]
    for layer in range(1, len(window)):
        if last_path[0] >= 0:
            centre += consumption[last_path[layer - 1], resource]
        else:  # With no earlier path, consume evenly towards the window's upper limit.
            done = most - to_go[network.first_node[layer], MOST, resource]
            centre = done * window[-1, MOST, resource] // max(most, 1)
        highest = window[layer, MOST, resource] - corridor + 1
        origin[layer] = max(origin[layer], min(centre - corridor // 2, highest))
    return corridor, False


@leaf
def largest_step(consumption: Ints, used: Ints, resource: int) -> int:
    step = 1
    for transition in used:
        step = max(step, abs(consumption[transition, resource]))
    return step


@kernel
def fill_table(network: Network, layout: Layout, cost: Floats, table: Ints) -> Table:
    """Solve the dynamic programme for `cost` [transition], from the last day back, in `table`."""
    transitions, first_node, first_arc, head, transition, used, first_used, _, _ = network
    offset, margin, row = layout.offset, layout.margin, layout.row
    terminal, in_window = _terminal_costs(transitions.curves, layout)
    unit, units = _unit(used, first_used, cost, terminal), np.empty(len(cost), dtype=np.int32)
    for transition_id in used:
        units[transition_id] = np.floor(cost[transition_id] / unit)
    mask = np.empty(row, dtype=np.int32)
    last = margin + (first_node[-1] - 1) * row
    for at in range(row):
        mask[at] = -INFEASIBLE if in_window[at] else INFEASIBLE
        table[last + at] = np.floor(terminal[at] / unit) if terminal[at] < np.inf else INFEASIBLE
    for layer in range(len(first_used) - 2, -1, -1):
        _mark_infeasible(table[first_node[layer] * row : margin + first_node[layer + 1] * row])
        length = layout.length[layer]
        for node in range(first_node[layer], first_node[layer + 1]):
            here = margin + node * row
            for arc in range(first_arc[node], first_arc[node + 1]):
                there = margin + head[arc] * row + offset[transition[arc]]
                added = units[transition[arc]]
                at = 0
                while at < length:
                    min_plus(table, here + at, there + at, added, mask, at)
                    at += VECTOR_WIDTH
    return Table(layout, table, unit, cost)


@leaf
def _unit(used: Ints, first_used: Ints, cost: Floats, terminal: Floats) -> float:
    """The finest cost unit at which no path overflows. A power of two keeps integer costs exact."""
    span = 1.0
    for price in terminal:
        span = max(span, abs(price) if price < np.inf else 0.0)
    for layer in range(len(first_used) - 1):
        dearest = 0.0
        for at in range(first_used[layer], first_used[layer + 1]):
            dearest = max(dearest, abs(cost[used[at]]))
        span += dearest
    return float(2.0 ** np.ceil(np.log2(span / FULL_SCALE)))


@leaf
def _mark_infeasible(entries: Ints) -> None:
    for at in range(len(entries)):
        entries[at] = INFEASIBLE


@kernel
def _terminal_costs(curves: Floats, layout: Layout) -> tuple[Floats, Bools]:
    """For each entry of a row: the cost of ending in that state, and whether it is not padding."""
    terminal, in_window = np.full(layout.row, np.inf), np.zeros(layout.row, dtype=np.bool_)
    terminal[0], in_window[0] = 0.0, True
    for axis, resource in enumerate(layout.resources):
        stride = layout.stride[axis]
        for place in range(layout.width[resource] - 1, -1, -1):
            price = price_at(curves, resource, float(layout.origin[resource, -1] + place))
            for inner in range(min(stride, layout.row - place * stride)):
                terminal[place * stride + inner] = terminal[inner] + price
                in_window[place * stride + inner] = in_window[inner]
    return terminal, in_window


@leaf
def best_path(network: Network, table: Table, path: Ints) -> None:
    """Fill `path` [layer] with the table's shortest path. The source's entry must be feasible."""
    layout, entries, unit, cost = table
    node = at = 0
    for layer in range(len(path)):
        best, lowest = 0, np.inf
        for arc in range(network.first_arc[node], network.first_arc[node + 1]):
            transition = network.transition[arc]
            row = layout.margin + network.head[arc] * layout.row
            rest = entries[row + at + layout.offset[transition]]
            if rest < FEASIBLE_BELOW and cost[transition] + rest * unit < lowest:
                best, lowest = arc, cost[transition] + rest * unit
        path[layer], node = network.transition[best], network.head[best]
        at += layout.offset[path[layer]]

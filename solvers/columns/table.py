"""The dynamic programme: the least cost to go from each node, for each value of a few tallies.

A node's row holds one entry for each combination of the tabled tallies, so an arc is a single
shifted minimum of two rows. Dead padding between the values catches sums that leave their band.
Costs are whole numbers rounded down, which makes every entry a true lower bound.
"""

from typing import NamedTuple

import numpy as np

from solvers.columns.curves import price_at
from solvers.columns.jit import Bools, Floats, Ints, Longs, kernel, leaf
from solvers.columns.lanes import LANES, relax
from solvers.columns.lattice import LEAST, MOST, Lattice

DEAD = 1 << 30
LIVE = 1 << 29  # entries from here up are dead ones that costs have been added to
FULL_SCALE = 1 << 28


class Layout(NamedTuple):
    """Where each sum of the tabled tallies stands in a row."""

    tallies: Longs  # [axis], innermost first
    origin: Longs  # [tally, layer]: the sum at the start of its axis
    width: Longs  # [tally]
    stride: Longs  # [axis + 1]
    offset: Ints  # [move]: how far it moves along the row
    length: Longs  # [layer]: how much of the row is in use
    margin: int  # dead entries between rows
    row: int  # entries from one row to the next
    whole: bool  # False if a band was cut down to a corridor, so that entries bound nothing


class Table(NamedTuple):
    layout: Layout
    entries: Ints  # node n's row starts at margin + n·row
    unit: float  # the points that one unit of an entry is worth
    cost: Floats  # [move]


@kernel
def lay_out(lattice: Lattice, wanted: Longs, room: int, reach: int, guide: Ints) -> Layout:
    """Table each of `wanted` in turn if a row then has at most `room` entries.

    With a `reach`, a band is cut to that many of its largest steps, around the path `guide`.
    """
    band, adds, used, first_used = (
        lattice.band,
        lattice.moves.adds,
        lattice.used,
        lattice.first_used,
    )
    layers = len(band)
    origin = np.empty((band.shape[2], layers), dtype=np.int64)
    width = np.empty(band.shape[2], dtype=np.int64)
    tallies, stride = np.empty_like(wanted), np.ones(len(wanted) + 1, dtype=np.int64)
    offset = np.zeros(len(adds), dtype=np.int32)
    axes, whole = 0, True
    for tally in wanted:
        width[tally], uncut = _place_axis(lattice, tally, reach, guide, origin[tally])
        if stride[axes] * width[tally] > room:
            continue
        padding = 0
        for layer in range(layers - 1):
            drift = origin[tally, layer + 1] - origin[tally, layer]
            for at in range(first_used[layer], first_used[layer + 1]):
                step = adds[used[at], tally] - drift
                offset[used[at]] += step * stride[axes]
                padding = max(padding, abs(step))
        tallies[axes], stride[axes + 1] = tally, stride[axes] * (width[tally] + padding)
        axes, whole = axes + 1, whole and uncut
    length, longest, margin = np.ones(layers, dtype=np.int64), 0, 0
    for layer in range(layers):
        for axis in range(axes):
            tally = tallies[axis]
            top = min(band[layer, MOST, tally] - origin[tally, layer], width[tally] - 1)
            length[layer] += top * stride[axis]
        longest = max(longest, length[layer])
    for move in used:
        margin = max(margin, abs(offset[move]))
    margin = -(-margin // LANES) * LANES
    row = -(-longest // LANES) * LANES + margin
    return Layout(tallies[:axes], origin, width, stride, offset, length, margin, row, whole)


@leaf
def _place_axis(
    lattice: Lattice, tally: int, reach: int, guide: Ints, origin: Longs
) -> tuple[int, bool]:
    """Fill `origin` [layer]. Returns the axis's width, and whether that is the whole band."""
    band, adds, to_go = lattice.band, lattice.moves.adds, lattice.to_go
    width = 1
    for layer in range(len(band)):
        origin[layer] = band[layer, LEAST, tally]
        width = max(width, band[layer, MOST, tally] - origin[layer] + 1)
    corridor = reach * largest_step(adds, lattice.used, tally) + 1
    if reach == 0 or width <= corridor:
        return width, True
    centre, most = 0, to_go[0, MOST, tally]
    for layer in range(1, len(band)):
        if guide[0] >= 0:
            centre += adds[guide[layer - 1], tally]
        else:  # No schedule yet: keep an even pace towards the top of the band.
            done = most - to_go[lattice.first_node[layer], MOST, tally]
            centre = done * band[-1, MOST, tally] // max(most, 1)
        highest = band[layer, MOST, tally] - corridor + 1
        origin[layer] = max(origin[layer], min(centre - corridor // 2, highest))
    return corridor, False


@leaf
def largest_step(adds: Ints, used: Ints, tally: int) -> int:
    step = 1
    for move in used:
        step = max(step, abs(adds[move, tally]))
    return step


@kernel
def fill(lattice: Lattice, layout: Layout, cost: Floats, table: Ints) -> Table:
    """Fill the space `table` for the moves' `cost`, from the last day back."""
    moves, first_node, first_arc, head, move, used, first_used, _, _ = lattice
    offset, margin, row = layout.offset, layout.margin, layout.row
    ending, in_band = _endings(moves.curves, layout)
    unit, units = _unit(used, first_used, cost, ending), np.empty(len(cost), dtype=np.int32)
    for made in used:
        units[made] = np.floor(cost[made] / unit)
    floor = np.empty(row, dtype=np.int32)
    last = margin + (first_node[-1] - 1) * row
    for at in range(row):
        floor[at] = -DEAD if in_band[at] else DEAD
        table[last + at] = np.floor(ending[at] / unit) if ending[at] < np.inf else DEAD
    for layer in range(len(first_used) - 2, -1, -1):
        _kill(table[first_node[layer] * row : margin + first_node[layer + 1] * row])
        length = layout.length[layer]
        for node in range(first_node[layer], first_node[layer + 1]):
            here = margin + node * row
            for arc in range(first_arc[node], first_arc[node + 1]):
                there, added = margin + head[arc] * row + offset[move[arc]], units[move[arc]]
                at = 0
                while at < length:
                    relax(table, here + at, there + at, added, floor, at)
                    at += LANES
    return Table(layout, table, unit, cost)


@leaf
def _unit(used: Ints, first_used: Ints, cost: Floats, ending: Floats) -> float:
    """The finest at which no path overflows. A power of two keeps whole points whole."""
    span = 1.0
    for price in ending:
        span = max(span, abs(price) if price < np.inf else 0.0)
    for layer in range(len(first_used) - 1):
        dearest = 0.0
        for at in range(first_used[layer], first_used[layer + 1]):
            dearest = max(dearest, abs(cost[used[at]]))
        span += dearest
    return float(2.0 ** np.ceil(np.log2(span / FULL_SCALE)))


@leaf
def _kill(entries: Ints) -> None:
    for at in range(len(entries)):
        entries[at] = DEAD


@kernel
def _endings(curves: Floats, layout: Layout) -> tuple[Floats, Bools]:
    """For each entry of a row: the price of ending on it, and whether it is not padding."""
    ending, in_band = np.full(layout.row, np.inf), np.zeros(layout.row, dtype=np.bool_)
    ending[0], in_band[0] = 0.0, True
    for axis, tally in enumerate(layout.tallies):
        stride = layout.stride[axis]
        for place in range(layout.width[tally] - 1, -1, -1):
            price = price_at(curves, tally, float(layout.origin[tally, -1] + place))
            for inner in range(min(stride, layout.row - place * stride)):
                ending[place * stride + inner] = ending[inner] + price
                in_band[place * stride + inner] = in_band[inner]
    return ending, in_band


@leaf
def descend(lattice: Lattice, table: Table, path: Ints) -> None:
    """Fill `path` [layer] with the table's best moves. The first entry must be live."""
    layout, entries, unit, cost = table
    node = at = 0
    for layer in range(len(path)):
        best, lowest = 0, np.inf
        for arc in range(lattice.first_arc[node], lattice.first_arc[node + 1]):
            move = lattice.move[arc]
            row = layout.margin + lattice.head[arc] * layout.row
            rest = entries[row + at + layout.offset[move]]
            if rest < LIVE and cost[move] + rest * unit < lowest:
                best, lowest = arc, cost[move] + rest * unit
        path[layer], node = lattice.move[best], lattice.head[best]
        at += layout.offset[path[layer]]

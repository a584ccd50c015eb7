"""One nurse's legal schedules in the form that pricing reads.

Her Runs, Patterns and short rules are the shape of the graph. What is left are tallies: sums
along a path, such as minutes or weekends, each with a curve that bounds and prices it.
"""

from typing import NamedTuple

from solvers.columns.curves import price_at
from solvers.columns.jit import Floats, Ints, Longs, Shifts, leaf

FIXED_DAY = -1
LEAST, MOST = 0, 1
FAR = 1 << 29


class Moves(NamedTuple):
    """What arcs do. All the arcs of a layer with the same shift and effect share one move."""

    day: Ints  # [move], or FIXED_DAY
    shift: Ints  # [move]
    charge: Floats  # [move]
    adds: Ints  # [move, tally]
    span: Longs  # [tally, LEAST or MOST]: the first and last layer that adds to it
    curves: Floats  # [tally, corner, 2]


class Lattice(NamedTuple):
    """Every node lies on a path from node 0 to the last node. With no path there are no nodes."""

    moves: Moves
    first_node: Ints  # [layer + 1]
    first_arc: Ints  # [node + 1]
    head: Ints  # [arc] -> node
    move: Ints  # [arc]
    used: Ints  # the moves that some arc makes, in order of layer
    first_used: Ints  # [layer]
    to_go: Ints  # [node, LEAST or MOST, tally]: what the rest of a path can add
    band: Ints  # [layer, LEAST or MOST, tally]: where a legal schedule's sum can stand


@leaf
def is_empty(lattice: Lattice) -> bool:
    """True only if she has no legal schedule. False does not promise one."""
    empty = len(lattice.head) == 0
    for tally in range(lattice.band.shape[2]):
        empty = empty or lattice.band[-1, LEAST, tally] > lattice.band[-1, MOST, tally]
    return empty


@leaf
def trace(lattice: Lattice, schedule: Shifts, path: Ints) -> bool:
    """Fill `path` [layer] with the moves that make `schedule`, if the lattice holds it."""
    if len(lattice.head) == 0:
        return False
    node, moves = 0, lattice.moves
    for layer in range(len(path)):
        for arc in range(lattice.first_arc[node], lattice.first_arc[node + 1]):
            move = lattice.move[arc]
            if moves.day[move] == FIXED_DAY or schedule[moves.day[move]] == moves.shift[move]:
                path[layer], node = move, lattice.head[arc]
                break
        else:
            return False
    return True


@leaf
def write_schedule(moves: Moves, path: Ints, schedule: Shifts) -> None:
    for move in path:
        if moves.day[move] != FIXED_DAY:
            schedule[moves.day[move]] = moves.shift[move]


@leaf
def sum_along(adds: Ints, path: Ints, tally: int) -> int:
    total = 0
    for move in path:
        total += adds[move, tally]
    return total


@leaf
def own_cost(moves: Moves, path: Ints) -> float:
    """What her cells and her own rules charge for a path; infinite if it breaks a hard one."""
    cost = 0.0
    for move in path:
        cost += moves.charge[move]
    for tally in range(len(moves.curves)):
        cost += price_at(moves.curves, tally, float(sum_along(moves.adds, path, tally)))
    return cost

"""Cutting a lattice down to some of its cells, and measuring the tallies over what is left."""

import numpy as np

from solvers.columns.jit import Bools, Ints, entry_point, kernel, leaf
from solvers.columns.lattice import FAR, FIXED_DAY, LEAST, MOST, Lattice, Moves


@kernel
def open_moves(moves: Moves, cells: Bools) -> Bools:
    """[move] -> whether it keeps to `cells` [day, shift]."""
    is_open = np.empty(len(moves.day), dtype=np.bool_)
    for move, day in enumerate(moves.day):
        is_open[move] = day == FIXED_DAY or cells[day, moves.shift[move]]
    return is_open


@entry_point
def narrow(old: Lattice, is_open: Bools) -> Lattice:
    """The paths that make only open moves."""
    layers, tallies = len(old.first_node) - 1, old.moves.adds.shape[1]
    renamed, nodes, arcs = _survivors(old.first_arc, old.head, old.move, is_open)
    first_node = np.zeros(layers + 1, dtype=np.int32)
    first_arc = np.zeros(nodes + 1, dtype=np.int32)
    head, move = np.empty(arcs, dtype=np.int32), np.empty(arcs, dtype=np.int32)
    used, first_used = np.empty(len(is_open), dtype=np.int32), np.zeros(layers, dtype=np.int32)
    is_used = np.zeros(len(is_open), dtype=np.bool_)
    nodes = arcs = moves = 0
    for layer in range(layers):
        first_used[layer] = moves
        for node in range(old.first_node[layer], old.first_node[layer + 1]):
            if renamed[node] < 0:
                continue
            for arc in range(old.first_arc[node], old.first_arc[node + 1]):
                made = old.move[arc]
                if is_open[made] and renamed[old.head[arc]] >= 0:
                    head[arcs], move[arcs] = renamed[old.head[arc]], made
                    arcs += 1
                    if not is_used[made]:
                        is_used[made], used[moves] = True, made
                        moves += 1
            nodes += 1
            first_arc[nodes] = arcs
        first_node[layer + 1] = nodes
    to_go = np.empty((nodes, 2, tallies), dtype=np.int32)
    band = np.empty((layers, 2, tallies), dtype=np.int32)
    new = Lattice(
        old.moves, first_node, first_arc, head, move, used[:moves], first_used, to_go, band
    )
    ahead, behind = np.empty((nodes, 2), dtype=np.int32), np.empty((nodes, 2), dtype=np.int32)
    for tally in range(tallies if nodes else 0):
        _look_ahead(new, tally, ahead)
        _look_behind(new, tally, ahead, behind)
    return new


@kernel
def _survivors(first_arc: Ints, head: Ints, move: Ints, is_open: Bools) -> tuple[Ints, int, int]:
    """[node] -> its new number, or -1 if on no open path; and how many nodes and arcs are left."""
    size = len(first_arc) - 1
    alive = np.zeros(size, dtype=np.bool_)
    for node in range(size):
        if node == 0 or alive[node]:
            alive[node] = True
            for arc in range(first_arc[node], first_arc[node + 1]):
                alive[head[arc]] |= is_open[move[arc]]
    arcs = 0
    for node in range(size - 2, -1, -1):
        if alive[node]:
            before = arcs
            for arc in range(first_arc[node], first_arc[node + 1]):
                arcs += is_open[move[arc]] & alive[head[arc]]
            alive[node] = arcs > before
    renamed, nodes = np.empty(size, dtype=np.int32), 0
    for node in range(size):
        renamed[node] = nodes if alive[node] else -1
        nodes += alive[node]
    return renamed, nodes, arcs


@leaf
def _look_ahead(lattice: Lattice, tally: int, ahead: Ints) -> None:
    """Fill `ahead` [node, LEAST or MOST] and `to_go` for one tally."""
    moves, first_node, first_arc, head, move, _, _, to_go, _ = lattice
    first, last = moves.span[tally, LEAST], moves.span[tally, MOST]
    for node in range(first_node[last + 1], len(ahead)):
        ahead[node, LEAST] = ahead[node, MOST] = 0
    for node in range(first_node[last + 1] - 1, first_node[first] - 1, -1):
        least, most = FAR, -FAR
        for arc in range(first_arc[node], first_arc[node + 1]):
            least = min(least, ahead[head[arc], LEAST] + moves.adds[move[arc], tally])
            most = max(most, ahead[head[arc], MOST] + moves.adds[move[arc], tally])
        ahead[node, LEAST], ahead[node, MOST] = least, most
    # Before the tally's first day, one range serves for every node.
    least, most = FAR, -FAR
    for node in range(first_node[first], first_node[first + 1]):
        least, most = min(least, ahead[node, LEAST]), max(most, ahead[node, MOST])
    for node in range(len(ahead)):
        early = node < first_node[first]
        to_go[node, LEAST, tally] = least if early else ahead[node, LEAST]
        to_go[node, MOST, tally] = most if early else ahead[node, MOST]


@leaf
def _look_behind(lattice: Lattice, tally: int, ahead: Ints, behind: Ints) -> None:
    """Fill `band` for one tally, from the sums that reach each node and can still end legally."""
    moves, first_node, first_arc, head, move, _, _, _, band = lattice
    first, last = moves.span[tally, LEAST], moves.span[tally, MOST]
    floor, ceiling = int(moves.curves[tally, 0, 0]), int(moves.curves[tally, -1, 0])
    for node in range(first_node[first], first_node[last + 2]):
        unreached = FAR if node >= first_node[first + 1] else 0
        behind[node, LEAST], behind[node, MOST] = unreached, -unreached
    lowest = highest = 0
    for layer in range(len(band)):
        if first <= layer <= last + 1:
            lowest, highest = FAR, -FAR
            for node in range(first_node[layer], first_node[layer + 1]):
                least = max(behind[node, LEAST], floor - ahead[node, MOST])
                most = min(behind[node, MOST], ceiling - ahead[node, LEAST])
                if least > most:
                    continue
                lowest, highest = min(lowest, least), max(highest, most)
                for arc in range(first_arc[node], first_arc[node + 1]):
                    to, added = head[arc], moves.adds[move[arc], tally]
                    behind[to, LEAST] = min(behind[to, LEAST], least + added)
                    behind[to, MOST] = max(behind[to, MOST], most + added)
        band[layer, LEAST, tally], band[layer, MOST, tally] = lowest, highest

"""One nurse's pricing network: a layered acyclic graph with resources, whose paths are schedules.

Her Runs, Patterns and short Totals are enforced by the nodes and arcs. Her other rules are
resources: sums along a path, such as minutes or weekends, each with a curve that limits and prices
its total. A path is stored as its transition on each layer.
"""

from typing import NamedTuple

from solvers.columns.formulation.curves import price_at
from solvers.columns.jit import Floats, Ints, Longs, Shifts, leaf

FIXED_DAY = -1
LEAST, MOST = 0, 1
HUGE = 1 << 29


class Transitions(NamedTuple):
    """The arcs of one layer with the same shift, cost and consumption share a transition."""

    day: Ints  # [transition], or FIXED_DAY
    shift: Ints  # [transition]
    charge: Floats  # [transition]
    consumption: Ints  # [transition, resource]
    span: Longs  # [resource, LEAST or MOST]: the first and last layer that consumes it
    curves: Floats  # [resource, breakpoint, 2]


class Network(NamedTuple):
    """Every node lies on a path from node 0 to the last node. With no path there are no nodes."""

    transitions: Transitions
    first_node: Ints  # [layer + 1]
    first_arc: Ints  # [node + 1]
    head: Ints  # [arc] -> node
    transition: Ints  # [arc]
    used: Ints  # the transitions that some arc makes, in order of layer
    first_used: Ints  # [layer]
    to_go: Ints  # [node, LEAST or MOST, resource]: what a path from it to the sink consumes
    window: Ints  # [layer, LEAST or MOST, resource]: feasible consumption up to that layer


@leaf
def is_empty(network: Network) -> bool:
    """True only if she has no legal schedule. False does not promise one."""
    empty = len(network.head) == 0
    for resource in range(network.window.shape[2]):
        empty = empty or network.window[-1, LEAST, resource] > network.window[-1, MOST, resource]
    return empty


@leaf
def trace(network: Network, schedule: Shifts, path: Ints) -> bool:
    """Fill `path` [layer] with the transitions that make `schedule`, if the network holds it."""
    if len(network.head) == 0:
        return False
    node, transitions = 0, network.transitions
    for layer in range(len(path)):
        for arc in range(network.first_arc[node], network.first_arc[node + 1]):
            transition = network.transition[arc]
            day = transitions.day[transition]
            if day == FIXED_DAY or schedule[day] == transitions.shift[transition]:
                path[layer], node = transition, network.head[arc]
                break
        else:
            return False
    return True


@leaf
def write_schedule(transitions: Transitions, path: Ints, schedule: Shifts) -> None:
    for transition in path:
        if transitions.day[transition] != FIXED_DAY:
            schedule[transitions.day[transition]] = transitions.shift[transition]


@leaf
def consumption_along(consumption: Ints, path: Ints, resource: int) -> int:
    total = 0
    for transition in path:
        total += consumption[transition, resource]
    return total


@leaf
def own_cost(transitions: Transitions, path: Ints) -> float:
    """A column's cost without duals, from her cells and her own rules. Infinite if illegal."""
    cost = 0.0
    for transition in path:
        cost += transitions.charge[transition]
    for resource in range(len(transitions.curves)):
        total = consumption_along(transitions.consumption, path, resource)
        cost += price_at(transitions.curves, resource, float(total))
    return cost

"""The pricing problem of one nurse: a resource-constrained shortest path, and a lower bound on it.

The resources that matter most are "tabled": they join the state of the dynamic programme. The rest
are dualised, with Lagrange multipliers that are kept from one call to the next. If the dynamic
programme's best path is feasible and complementary for those too, it is optimal. Otherwise a beam
search looks for the best path with every resource at its true cost.
"""

from typing import NamedTuple

import numpy as np

from solvers.columns.duals.proximal import proximal_step
from solvers.columns.formulation.curves import cheapest_counts, price_at
from solvers.columns.jit import Floats, Ints, Longs, kernel, leaf
from solvers.columns.networks.network import (
    FIXED_DAY,
    LEAST,
    MOST,
    Network,
    consumption_along,
    is_empty,
    own_cost,
)
from solvers.columns.pricing.beam_search import search_beam
from solvers.columns.pricing.dynamic_programme import (
    FEASIBLE_BELOW,
    best_path,
    fill_table,
    largest_step,
    lay_out,
)
from solvers.columns.pricing.simd import VECTOR_WIDTH

CRITICAL = 1 << 40
TOLERANCE = 1e-6


class Effort(NamedTuple):
    """The limits on one call of pricing, which trade exactness for speed."""

    room: int  # the most resource states for each node of the dynamic programme
    reach: int  # the width of the corridor around her last path, or 0 for none: see `lay_out`
    beam: int  # labels kept on each day
    passes: int  # subgradient iterations, each of which solves the dynamic programme


class WarmStart(NamedTuple):
    """What one nurse's pricing problem keeps from call to call."""

    multipliers: Floats  # [resource]: its Lagrange multiplier
    priority: Longs  # [resource]: how often dualising it left a violation, or CRITICAL
    path: Ints  # [layer]: her last schedule's transitions, or -1


@kernel
def price(
    network: Network,
    warm_start: WarmStart,
    prices: Floats,
    cutoff: float,
    effort: Effort,
    table: Ints,
) -> tuple[float, float]:
    """Look for a schedule that costs less than `cutoff`, with `prices` [day, shift] added.

    Returns its cost, infinite if none was found, and a proven bound on every schedule's cost.
    The schedule is left in `warm_start.path`. `table` is scratch space.
    """
    if is_empty(network):
        return np.inf, np.inf
    transitions, nodes = network.transitions, len(network.to_go)
    room = min(effort.room, len(table) // (2 * nodes) - VECTOR_WIDTH)
    wanted = _resources_to_table(network, warm_start.priority)
    layout = lay_out(network, wanted, room, effort.reach, warm_start.path)
    if layout.margin + nodes * layout.row > len(table):
        table = np.empty(layout.margin + nodes * layout.row, dtype=np.int32)
    dualised = _dualised_resources(layout.resources, len(transitions.curves))
    cost, path = np.empty(len(transitions.day)), np.empty_like(warm_start.path)
    sums = np.empty(len(transitions.curves))
    found, bound = np.inf, -np.inf
    for _ in range(effort.passes):
        constant = _price_transitions(network, prices, dualised, warm_start.multipliers, cost)
        filled = fill_table(network, layout, cost, table)
        if table[layout.margin] >= FEASIBLE_BELOW:
            bound = np.inf
            break
        relaxed = table[layout.margin] * filled.unit + constant
        slack = filled.unit * len(path) + TOLERANCE
        bound = max(bound, relaxed)
        if bound >= min(found, cutoff) - slack:
            break
        best_path(network, filled, path)
        for resource in dualised:
            sums[resource] = consumption_along(transitions.consumption, path, resource)
        found = _keep_if_cheaper(network, prices, path, min(found, cutoff), found, warm_start.path)
        if found <= bound + slack:
            break
        beam_cutoff = min(found, cutoff) - TOLERANCE
        reached, dropped = search_beam(
            network, filled, dualised, warm_start.multipliers, beam_cutoff, effort.beam, path
        )
        bound = max(bound, min(reached, dropped, beam_cutoff))
        if reached < np.inf:
            found = _keep_if_cheaper(
                network, prices, path, min(found, cutoff), found, warm_start.path
            )
        gap = min(found, cutoff) - relaxed
        _update_multipliers(
            network, dualised, sums, gap if gap < np.inf else 0.1 * abs(relaxed) + 1.0, warm_start
        )
        if bound >= min(found, cutoff) - slack:
            break
    return found, bound if layout.exact else -np.inf


@kernel
def _resources_to_table(network: Network, priority: Longs) -> Longs:
    """The resources worth a place in the dynamic programme's state, highest priority first."""
    wanted, size = np.empty_like(priority), 0
    for resource in range(len(network.transitions.curves)):
        if (
            priority[resource]
            and _constant_slope(network.transitions.curves, network.to_go, resource) == np.inf
        ):
            at, size = size, size + 1
            while at and priority[wanted[at - 1]] < priority[resource]:
                wanted[at], at = wanted[at - 1], at - 1
            wanted[at] = resource
    return wanted[:size]


@leaf
def _constant_slope(curves: Floats, to_go: Ints, resource: int) -> float:
    """The curve's slope if it is linear over all reachable sums, and otherwise infinity."""
    least, most = float(to_go[0, LEAST, resource]), float(to_go[0, MOST, resource])
    for piece in range(curves.shape[1]):
        if least < curves[resource, piece, 0] < most:
            return np.inf
    low, high = price_at(curves, resource, least), price_at(curves, resource, most)
    return (high - low) / max(most - least, 1.0) if max(low, high) < np.inf else np.inf


@kernel
def _dualised_resources(tabled: Longs, resources: int) -> Longs:
    dualised, size = np.empty(resources, dtype=np.int64), 0
    for resource in range(resources):
        dualised[size] = resource
        size += 1
        for other in tabled:
            size -= other == resource
    return dualised[:size]


@leaf
def _price_transitions(
    network: Network, prices: Floats, dualised: Longs, multipliers: Floats, cost: Floats
) -> float:
    """Fill `cost` [transition], multipliers included. Returns the Lagrangian's constant term."""
    day, shift, charge, consumption, span, curves = network.transitions
    for transition in network.used:
        cost[transition] = charge[transition] + (
            0 if day[transition] == FIXED_DAY else prices[day[transition], shift[transition]]
        )
    constant = 0.0
    for resource in dualised:
        slope = _constant_slope(curves, network.to_go, resource)
        multiplier = multipliers[resource] = slope if slope < np.inf else multipliers[resource]
        best = cheapest_counts(curves, resource, multiplier)[0]
        best = min(max(best, network.to_go[0, LEAST, resource]), network.to_go[0, MOST, resource])
        constant += price_at(curves, resource, best) - multiplier * best
        if multiplier:
            first = network.first_used[span[resource, LEAST]]
            last = network.first_used[span[resource, MOST] + 1]
            for transition in network.used[first:last]:
                cost[transition] += multiplier * consumption[transition, resource]
    return constant


@leaf
def _keep_if_cheaper(
    network: Network, prices: Floats, path: Ints, cutoff: float, found: float, best: Ints
) -> float:
    """Copy `path` to `best` if it costs less than `cutoff`. Returns the cost of what is kept."""
    transitions = network.transitions
    cost = own_cost(transitions, path)
    for transition in path:
        if transitions.day[transition] != FIXED_DAY:
            cost += prices[transitions.day[transition], transitions.shift[transition]]
    if cost >= cutoff:
        return found
    for layer, transition in enumerate(path):
        best[layer] = transition
    return cost


@kernel
def _update_multipliers(
    network: Network, dualised: Longs, sums: Floats, gap: float, warm_start: WarmStart
) -> None:
    """A subgradient step on the multipliers, from the relaxed path's `sums`, of Polyak's size."""
    curves, multipliers = network.transitions.curves, warm_start.multipliers
    scale, norm = np.zeros(len(sums)), 0.0
    for resource in dualised:
        least, most = cheapest_counts(curves, resource, multipliers[resource])
        miss = max(least - sums[resource], sums[resource] - most)
        if miss > 0:
            largest = largest_step(network.transitions.consumption, network.used, resource)
            scale[resource] = 1.0 / largest**2
            norm += miss * miss * scale[resource]
            warm_start.priority[resource] += 1
    for resource in dualised:
        if scale[resource]:
            step = gap * scale[resource] / max(norm, 1.0)
            multipliers[resource] = proximal_step(
                curves, resource, multipliers[resource], sums[resource], step
            )

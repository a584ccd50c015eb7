"""A nurse's best response: her cheapest schedule at the duals that the others' schedules set."""

import numpy as np

from solvers.columns.duals.augmented_lagrangian import DualState
from solvers.columns.duals.proximal import proximal_step
from solvers.columns.formulation.covers import Covers, add_schedule
from solvers.columns.jit import Floats, Ints, Longs, Shifts, entry_point, leaf
from solvers.columns.networks.network import Network, own_cost, trace, write_schedule
from solvers.columns.pricing.new_columns import REDUCED_COST_TOLERANCE, PricingState, warm_start_of
from solvers.columns.pricing.shortest_path import Effort, price


@entry_point
def best_response(
    networks: list[Network],
    pricing_state: PricingState,
    covers: Covers,
    dual_state: DualState,
    roster: Shifts,
    own: Floats,
    nurses: Longs,
    effort: Effort,
    table: Ints,
) -> None:
    """Improve these nurses' schedules in turn, keeping `own` and the rows' counts up to date.

    A nurse with no schedule yet has a row of -1 and an infinite cost. Several threads may share
    `dual_state`. So a nurse stays in the counts while she is priced, or other threads would fill
    her shifts, and she changes schedule only if that still pays at the counts afterwards.
    """
    others, prices = np.empty_like(dual_state.counts), np.empty((covers.days, covers.choices))
    found = np.empty(covers.days, dtype=np.int16)
    for nurse in nurses:
        network = networks[nurse]
        held = roster[nurse]
        warm_start = warm_start_of(pricing_state, nurse)
        _count_others(covers, dual_state, nurse, held, others)
        for day in range(covers.days):
            for shift in range(covers.choices):
                prices[day, shift] = _cell_price(covers, dual_state, others, nurse, day, shift)
        cutoff = np.inf
        if own[nurse] < np.inf:
            trace(network, held, warm_start.path)
            held_price = _schedule_price(covers, dual_state, others, nurse, held)
            cutoff = own[nurse] + held_price - REDUCED_COST_TOLERANCE
        cost, pricing_state.bound[nurse] = price(network, warm_start, prices, cutoff, effort, table)
        if cost == np.inf:
            continue
        write_schedule(network.transitions, warm_start.path, found)
        new_own = own_cost(network.transitions, warm_start.path)
        if own[nurse] < np.inf:
            _count_others(covers, dual_state, nurse, held, others)
            before = own[nurse] + _schedule_price(covers, dual_state, others, nurse, held)
            if new_own + _schedule_price(covers, dual_state, others, nurse, found) >= before:
                continue
        add_schedule(covers, nurse, held, -1.0, dual_state.counts)
        add_schedule(covers, nurse, found, 1.0, dual_state.counts)
        own[nurse] = new_own
        for day in range(covers.days):
            held[day] = found[day]


@leaf
def _count_others(
    covers: Covers, dual_state: DualState, nurse: int, held: Shifts, others: Floats
) -> None:
    for row, count in enumerate(dual_state.counts):
        others[row] = count
    add_schedule(covers, nurse, held, -1.0, others)


@leaf
def _schedule_price(
    covers: Covers, dual_state: DualState, others: Floats, nurse: int, schedule: Shifts
) -> float:
    total = 0.0
    for day, shift in enumerate(schedule):
        total += _cell_price(covers, dual_state, others, nurse, day, shift)
    return total


@leaf
def _cell_price(
    covers: Covers, dual_state: DualState, others: Floats, nurse: int, day: int, shift: int
) -> float:
    """The cell's cost, with each dual taken midway between the counts without her and with her."""
    curves, _, centre, _, rho, _ = dual_state
    cell, total = (nurse * covers.days + day) * covers.choices + shift, 0.0
    for entry in range(covers.first[cell], covers.first[cell + 1]):
        row, weight = covers.row[entry], covers.weight[entry]
        count = min(max(others[row] + weight / 2, curves[row, 0, 0]), curves[row, -1, 0])
        total += weight * proximal_step(curves, row, centre[row], count, rho[row])
    return total

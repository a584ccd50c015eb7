"""The tabu list, the greedy probability and the cooling do what the paper says."""

from math import exp

import numpy as np
import pytest

from solvers import Problem
from solvers.annealing.moves import CHANGE
from solvers.annealing.paper import HALVE_ABOVE, PLAIN, TABU, TABU_GREEDY
from tests.solvers.annealing.chains import chain_at, step


def one_cell_chain(costs, temperature, variant):
    """One nurse, who works or not each day at these costs, under the paper's one-cell move."""
    cost = np.array([[[0, each] for each in costs]])
    problem = Problem(allowed=np.ones(cost.shape, bool), cost=cost)
    chain = chain_at(problem, temperature, variant=variant, start=np.zeros((1, len(costs)), int))
    chain.control.mix[:] = CHANGE
    return chain


def gaps_between_selections(variant, days: int) -> set[int]:
    """With nothing to pay every move is accepted, so the cell that changes is the one selected."""
    chain = one_cell_chain([0] * days, 1, variant)
    gaps, last_selected = set(), {}
    for trial in range(500):
        before = chain.roster
        step(chain)
        (day,) = np.flatnonzero(before != chain.roster)
        if day in last_selected:
            gaps.add(trial - last_selected[day])
        last_selected[day] = trial
    return gaps


@pytest.mark.parametrize(("variant", "soonest"), [(PLAIN, 1), (TABU, 5), (TABU_GREEDY, 5)])
def test_a_cell_is_tabu_until_four_others_have_been_selected(variant, soonest):
    assert min(gaps_between_selections(variant, days=7)) == soonest


def test_the_tabu_list_always_leaves_a_cell_to_select():
    assert gaps_between_selections(TABU, days=3) == {3}


def share_accepted(variant, rise: int, temperature: float) -> float:
    chain, trials, accepted = one_cell_chain([rise], temperature, variant), 2000, 0
    for _ in range(trials):
        step(chain)
        if chain.roster.any():
            accepted += 1
            chain.load(np.zeros((1, 1), int))
    return accepted / trials


@pytest.mark.parametrize(("variant", "greedy"), [(PLAIN, 1), (TABU, 1), (TABU_GREEDY, 0.6)])
@pytest.mark.parametrize("rise", [1, 1800])
def test_a_worse_roster_must_pass_the_greedy_and_the_temperature_test(variant, greedy, rise):
    expected = greedy * exp(-rise / 1800)
    assert share_accepted(variant, rise, 1800) == pytest.approx(expected, abs=0.035)


def test_a_better_roster_is_always_taken():
    assert share_accepted(TABU_GREEDY, -1, 1e-9) == 1


@pytest.mark.parametrize(("rise", "after"), [(1, 900), (10**6, 1764)])
def test_the_temperature_halves_while_many_trials_climb_and_else_falls_slowly(rise, after):
    chain = one_cell_chain([rise] * 10, 1800, PLAIN)
    chain.control.loop["sweep"] = 100
    chain.control.heat[["cooling", "halve_above"]] = 0.98, HALVE_ABOVE
    step(chain, 101)
    assert chain.control.heat["temperature"][0] == pytest.approx(after)

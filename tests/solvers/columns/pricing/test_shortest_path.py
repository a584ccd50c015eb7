"""Pricing against every schedule of one nurse."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers import Groups, Problem, Run, Total, at_least, at_most
from solvers.columns.duals.augmented_lagrangian import DualState
from solvers.columns.formulation.covers import Covers
from solvers.columns.formulation.curves import stack
from solvers.columns.integer_solutions.best_response import best_response
from solvers.columns.pricing.shortest_path import Effort
from tests.solvers.columns.one_nurse import OWN_KINDS, compiled, first_nurse, true_costs
from tests.solvers.strategies import problems, seeded

EXACT = {
    "tabled": Effort(room=4096, reach=0, beam=4096, passes=1),
    "loose": Effort(room=0, reach=0, beam=4096, passes=2),
}
HASTY = {
    "narrow beam": Effort(room=0, reach=0, beam=1, passes=1),
    "corridor": Effort(room=4096, reach=1, beam=2, passes=1),
}


def price(master, prices, effort):
    """(schedule, its cost with `prices` [day, shift], bound), through a row for each cell."""
    cells, (days, choices) = prices.size, prices.shape
    curves = stack([[(0, 0.0), (1, each)] for each in prices.ravel()])
    first = np.arange(cells + 1, dtype=np.int32)
    covers = Covers(first, first[:-1], np.ones(cells), curves, days, choices)
    dual_state = DualState(curves, *np.zeros((5, cells)))
    dual_state.rho[:] = 1e12
    roster, own = np.full((1, days), -1, dtype=np.int16), np.full(1, np.inf)
    networks, pricing_state, table = master.model.networks, master.pricing_state, master.tables[0]
    best_response(
        networks, pricing_state, covers, dual_state, roster, own, np.arange(1), effort, table
    )
    return roster[0], own[0] + prices[np.arange(days), roster[0]].sum(), pricing_state.bound[0]


def check_pricing(problem, seed):
    master, random = compiled(problem), np.random.default_rng(seed)
    costs = {tuple(schedule): cost for schedule, cost in true_costs(problem, master.model)}
    schedules, own = np.array(list(costs)), np.array(list(costs.values()))
    # The calls share one warm start, so later ones inherit multipliers and a path from the earlier.
    for name, effort in [*EXACT.items(), *HASTY.items()] * 2:
        prices = random.normal(0, 10, (problem.days, problem.choices))
        totals = own + prices[np.arange(problem.days), schedules].sum(axis=1)
        schedule, cost, bound = price(master, prices, effort)
        assert bound <= totals.min() + 1e-6
        if cost < np.inf:
            assert cost == pytest.approx(totals[list(costs).index(tuple(schedule))])
        if name in EXACT:
            assert cost == pytest.approx(totals.min(), abs=0.1)
            assert bound == pytest.approx(totals.min(), abs=0.1)


@pytest.mark.parametrize("kinds", [*((kind,) for kind in OWN_KINDS), OWN_KINDS], ids=str)
@seeded(40)
@given(data=st.data(), seed=st.integers(0, 99))
def test_pricing_finds_the_cheapest_schedule_and_never_bounds_above_it(kinds, data, seed):
    check_pricing(first_nurse(data.draw(problems(kinds, most_rosters=100, most_rules=4))), seed)


@pytest.mark.parametrize("seed", range(12))
def test_pricing_holds_with_several_resources_over_the_whole_period(seed):
    random, days = np.random.default_rng(seed), tuple(range(6))
    rules = [Run(nurses=(0,), shifts=(1, 2), bounds=(at_most(4), at_least(2, 3)))]
    for _ in range(3):
        weights = random.integers(-1, 5, (6, 3))
        middle = int(weights.mean(axis=1).sum())
        bounds = (
            at_least(middle - 3),
            at_most(middle + 3),
            at_most(middle, 4),
            at_least(middle, 2),
        )
        rows = tuple(map(tuple, weights.tolist()))
        rules.append(Total(nurses=(0,), days=days, weights=rows, bounds=bounds[seed % 2 :]))
    pairs = tuple(tuple((d, s) for d in (day, day + 1) for s in (1, 2)) for day in (0, 2, 4))
    rules.append(Groups(nurses=(0,), groups=pairs, bounds=(at_most(2, 9),)))
    allowed = np.ones((1, 6, 3), dtype=bool)
    allowed[0, seed % 6, 1 + seed % 2] = False
    check_pricing(Problem(allowed=allowed, cost=np.zeros((1, 6, 3)), rules=tuple(rules)), seed)

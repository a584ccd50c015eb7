"""Pricing against every schedule of one nurse."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers import Groups, Pattern, Problem, Run, Total, at_least, at_most, evaluate
from solvers.columns import compiler
from solvers.columns.blending import Market
from solvers.columns.covers import Covers
from solvers.columns.crew import Crew
from solvers.columns.curves import stack
from solvers.columns.master import Master
from solvers.columns.model import compile_model
from solvers.columns.pricing import Effort
from solvers.columns.replies import reply
from tests.solvers.brute_force import every_roster
from tests.solvers.strategies import problems, seeded

OWN_KINDS = (Total, Run, Pattern, Groups)
EXACT = {
    "tabled": Effort(room=4096, reach=0, beam=4096, passes=1),
    "loose": Effort(room=0, reach=0, beam=4096, passes=2),
}
HASTY = {
    "narrow beam": Effort(room=0, reach=0, beam=1, passes=1),
    "corridor": Effort(room=4096, reach=1, beam=2, passes=1),
}


def first_nurse(problem):
    rules = [replace(rule, nurses=(0,)) for rule in problem.rules]
    parts = {name: getattr(problem, name)[:1] for name in ("allowed", "cost", "before", "after")}
    return Problem(**parts, rules=tuple(rules))


def compiled(problem):
    crew = Crew(lambda: False, ThreadPoolExecutor(1), threads=1)
    return Master(compile_model(problem, crew), crew, np.random.default_rng(0))


def true_costs(problem, model):
    """Each schedule with its cost in the tariff's points, by the judge."""
    for roster in every_roster(problem):
        judged = evaluate(problem, roster)
        cost = judged.score + judged.shortfall * model.tariff.shortfall
        yield roster[0], cost if judged.legal else np.inf


def price(master, prices, effort):
    """(schedule, its cost with `prices` [day, shift], bound), through a row for each cell."""
    cells, (days, choices) = prices.size, prices.shape
    curves = stack([[(0, 0.0), (1, each)] for each in prices.ravel()])
    first = np.arange(cells + 1, dtype=np.int32)
    covers = Covers(first, first[:-1], np.ones(cells), curves, days, choices)
    market = Market(curves, *np.zeros((5, cells)))
    market.push[:] = 1e12
    roster, own = np.full((1, days), -1, dtype=np.int16), np.full(1, np.inf)
    lattices, pricers, table = master.model.lattices, master.pricers, master.tables[0]
    reply(lattices, pricers, covers, market, roster, own, np.arange(1), effort, table)
    return roster[0], own[0] + prices[np.arange(days), roster[0]].sum(), pricers.bound[0]


def check_pricing(problem, seed):
    master, random = compiled(problem), np.random.default_rng(seed)
    costs = {tuple(schedule): cost for schedule, cost in true_costs(problem, master.model)}
    schedules, own = np.array(list(costs)), np.array(list(costs.values()))
    # The calls share one memory, so the later ones meet multipliers and a guide from the earlier.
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
@pytest.mark.parametrize("short_days", [0, 8])
@seeded(40)
@given(data=st.data())
def test_a_lattice_charges_what_the_judge_does(kinds, short_days, data):
    problem = first_nurse(data.draw(problems(kinds, most_rosters=100, most_rules=4)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compiler, "SHORT_DAYS", short_days)
        model = compiled(problem).model
    for schedule, cost in true_costs(problem, model):
        assert model.own_cost(0, schedule.astype(np.int16)) == pytest.approx(cost)


@pytest.mark.parametrize("kinds", [*((kind,) for kind in OWN_KINDS), OWN_KINDS], ids=str)
@seeded(40)
@given(data=st.data(), seed=st.integers(0, 99))
def test_pricing_finds_the_cheapest_schedule_and_never_bounds_above_it(kinds, data, seed):
    check_pricing(first_nurse(data.draw(problems(kinds, most_rosters=100, most_rules=4))), seed)


@pytest.mark.parametrize("seed", range(12))
def test_pricing_holds_with_several_tallies_over_the_whole_period(seed):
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

"""The running totals equal `evaluate` after any moves, for every kind of rule."""

from copy import deepcopy
from math import inf

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers import (
    HARD,
    SHORTFALL,
    Cover,
    Groups,
    Pattern,
    Problem,
    Run,
    Stability,
    Total,
    at_least,
    at_most,
)
from solvers.annealing.moves import TIED_SHARES
from tests.solvers.annealing.chains import chain_at, judged_totals, running_totals, step
from tests.solvers.strategies import KINDS, problems, seeded

ANY_SIZE = 10**30


def draw_every_kind_of_move(chain) -> None:
    chain.control = chain.control._replace(mix=np.array(list(TIED_SHARES)))


def assert_totals_follow(problem: Problem, temperature: float, checks: int = 12) -> None:
    chain = chain_at(problem, temperature)
    draw_every_kind_of_move(chain)
    for _ in range(checks):
        assert running_totals(chain) == judged_totals(problem, chain.roster)
        if len(chain.model.cells.free):
            step(chain, 7)
    assert chain.best_rank == judged_totals(problem, chain.best)


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)
@seeded(60)
@given(data=st.data(), temperature=st.sampled_from([2, 1000]))
def test_totals_follow_the_moves_for_each_kind_of_rule(kind, data, temperature):
    problem = data.draw(problems([kind], most_rosters=ANY_SIZE))
    assert_totals_follow(problem, temperature)


@seeded(80)
@given(problems(most_rosters=ANY_SIZE, most_rules=8), st.sampled_from([2, 1000]))
def test_totals_follow_the_moves_with_all_kinds_together(problem, temperature):
    assert_totals_follow(problem, temperature)


def open_problem(nurses: int, days: int, choices: int, *rules) -> Problem:
    shape = (nurses, days, choices)
    return Problem(allowed=np.ones(shape, bool), cost=np.zeros(shape, int), rules=rules)


def test_sequences_may_fill_several_words():
    rules = [
        Run(nurses=(0, 1), shifts=(1, 2), bounds=(at_least(14, 3), at_most(2, 5)), span=(3, 70)),
        Run(nurses=(1,), shifts=(0, 1, 2), bounds=(at_most(4, SHORTFALL),), span=(75, 76)),
        Pattern(nurses=(0,), steps=((0, 1, 2),) * 69 + ((1,),), price=7),
    ]
    assert_totals_follow(open_problem(2, 150, 3, *rules), 1000)


def test_groups_may_fill_several_words():
    groups = tuple(((day, 1), (day + 1, 2)) for day in range(140))
    rule = Groups(nurses=(0, 1), groups=groups, bounds=(at_most(20), at_least(100, 2)))
    assert_totals_follow(open_problem(2, 141, 3, rule), 1000)


def test_nurses_in_a_matching_may_fill_several_words():
    random = np.random.default_rng(0)
    ranks = random.integers(3, size=(140, 2, 3))
    ranks[::70, :, 1] = -1
    rule = Stability(
        ranks=tuple(tuple(map(tuple, lists)) for lists in ranks.tolist()),
        priority=tuple(random.integers(60, size=140).tolist()),
        places=((45, 40, 0),) * 2,
    )
    assert_totals_follow(open_problem(140, 2, 3, rule), 1000, checks=40)


def test_what_a_rule_lists_twice_counts_twice():
    rules = [
        Cover(nurses=(0, 0, 1), days=(1, 1), shifts=(1, 1), bounds=(at_most(0, 1),)),
        Total(nurses=(1, 1), days=(0, 0, 2), weights=((0, 1),), bounds=(at_most(0, 10),)),
        Pattern(nurses=(0,), steps=((1,),), starts=(2, 2), price=100),
    ]
    assert_totals_follow(open_problem(2, 3, 2, *rules), 1000)


def test_a_rule_over_nothing_is_still_priced():
    rules = [
        Cover(nurses=(), days=(0,), shifts=(1,), bounds=(at_least(2, SHORTFALL),)),
        Total(nurses=(0,), days=(), weights=((0, 1),), bounds=(at_most(1, 5),), base=3),
        Groups(nurses=(0,), groups=((),), bounds=(at_least(1, HARD),)),
    ]
    assert running_totals(chain_at(open_problem(1, 2, 2, *rules), 1)) == (1, 2, 10)


def energy(chain) -> float:
    evaluation = chain.state.evaluation
    return (
        evaluation.constraints["energy"].sum()
        + evaluation.totals["score"][0]
        - evaluation.constraints["score"].sum()
    )


@seeded(40)
@given(problems(most_rosters=ANY_SIZE, most_rules=6))
def test_judging_in_stages_never_drops_a_move_that_lowers_the_energy(problem):
    chain = chain_at(problem, 0)
    draw_every_kind_of_move(chain)
    for _ in range(25 if len(chain.model.cells.free) else 0):
        twin = chain_at(problem, inf, start=chain.roster)
        twin.control = deepcopy(chain.control)
        twin.control.heat["temperature"] = 1e30
        before = energy(chain)
        step(twin)
        step(chain)
        assert energy(chain) == pytest.approx(min(before, energy(twin)))


@pytest.mark.parametrize("kind", TIED_SHARES)
def test_each_kind_of_move_changes_the_roster_within_the_allowed_cells(kind):
    random = np.random.default_rng(1)
    allowed = random.random((4, 12, 4)) < 0.6
    allowed[:, :, 0] |= ~allowed.any(axis=2)
    fixed = random.integers(4, size=(4, 2))
    problem = Problem(allowed=allowed, cost=allowed * 0, before=fixed, after=fixed)
    chain = chain_at(problem, 1)
    chain.control.mix[:] = kind
    seen = set()
    for _ in range(100):
        step(chain, 3)
        assert np.take_along_axis(allowed, chain.roster[..., None], axis=2).all()
        assert (chain.state.current.roster[:, [0, 1, -2, -1]] == np.hstack([fixed, fixed])).all()
        seen.add(chain.roster.tobytes())
    assert len(seen) > 20

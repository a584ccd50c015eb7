"""The whole method, through `solve`."""

from dataclasses import replace
from itertools import count

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers import (
    Cover,
    Groups,
    Pattern,
    Problem,
    Run,
    Stability,
    Status,
    Total,
    UnsupportedRule,
    at_least,
    at_most,
    evaluate,
    solve,
)
from tests.solvers.brute_force import assert_truthful, optimum
from tests.solvers.strategies import problems, seeded
from tests.solvers.wards import PATIENCE, planted_ward, solve_until

ACCEPTED = (Cover, Total, Run, Pattern, Groups)


def after_looks(looks):
    """A `should_stop` that counts work done, so that a slow machine gets as far as a fast one."""
    asked = count()
    return lambda: next(asked) > looks


def solve_briefly(problem, looks=600, threads=1, **options):
    stop = after_looks(looks)
    return solve(
        problem, method="columns", time_limit=1e6, threads=threads, should_stop=stop, **options
    )


@pytest.mark.parametrize("kinds", [*((Cover, kind) for kind in ACCEPTED), ACCEPTED], ids=str)
@seeded(30)
@given(data=st.data())
def test_a_tiny_problem_gets_its_optimum_and_no_false_claim(kinds, data):
    problem = data.draw(problems(kinds, most_rosters=100, most_rules=4))
    result = solve_briefly(problem)
    best = assert_truthful(problem, result)
    assert (result.shortfall, result.score) == (best or (None, None))


@seeded(40)
@given(problems(ACCEPTED[1:], most_rosters=100))
def test_with_no_cover_the_answer_is_proved(problem):
    result, best = solve_briefly(problem), optimum(problem)
    if best is None:
        assert result.status == Status.INFEASIBLE
    else:
        assert result.bound == best[1]


@pytest.mark.parametrize("threads", [1, 2])
def test_a_ward_with_no_slack_is_covered(threads):
    problem, planted = planted_ward(nurses=24, days=28)
    goal = evaluate(problem, planted).score
    result = solve_until(problem, (0, goal), method="columns", threads=threads)
    assert result.shortfall == 0
    assert result.score <= goal


def test_a_short_staffed_ward_misses_no_more_than_it_must():
    # Every shift that the nurses may work is already needed, so each extra place is a gap.
    problem, _ = planted_ward(extra_demand=1)
    result = solve_until(problem, (problem.days, np.inf), method="columns")
    assert result.shortfall == problem.days


@pytest.mark.parametrize("threads", [1, 2])
def test_the_lagrangian_heuristic_covers_a_ward_without_the_relaxation(threads, monkeypatch):
    monkeypatch.setattr("solvers.columns.restricted_master.master.ARCS_WORTH_A_THREAD", 1)
    monkeypatch.setattr("solvers.columns.engine.SWEEPS_TO_RELAX", np.inf)
    monkeypatch.setattr("solvers.columns.engine.LONG_HEURISTIC_SWEEPS", 40)
    problem, _ = planted_ward(days=70)
    result = solve_until(problem, (0, np.inf), method="columns", threads=threads)
    assert (result.shortfall, result.bound) == (0, None)


def test_pins_are_kept():
    problem, planted = planted_ward()
    allowed = problem.allowed.copy()
    allowed[:5], allowed[:, :7] = (
        planted[part][..., None] == np.arange(3) for part in np.s_[:5, np.s_[:, :7]]
    )
    result = solve_until(replace(problem, allowed=allowed), (0, np.inf), method="columns")
    assert (result.roster[:5] == planted[:5]).all()
    assert (result.roster[:, :7] == planted[:, :7]).all()


def test_only_the_illegal_row_of_a_start_is_rebuilt_for_the_first_roster():
    problem, planted = planted_ward()
    start, reports = planted.copy(), []
    start[3] = 1
    solve(
        problem,
        method="columns",
        start=start,
        on_progress=reports.append,
        should_stop=lambda: bool(reports),
    )
    assert np.flatnonzero((reports[0].roster != start).any(axis=1)).tolist() == [3]


def test_it_does_no_more_work_once_told_to_stop():
    problem, _ = planted_ward(nurses=24, days=28)
    asked = count()
    solve(
        problem,
        method="columns",
        time_limit=PATIENCE,
        threads=2,
        should_stop=lambda: next(asked) > 60,
    )
    assert 60 < next(asked) < 70


def test_one_nurses_contradiction_is_proved():
    problem, _ = planted_ward()
    # She may work two days in a row at most, which is 14 of the 21.
    rules = (
        Run(nurses=(7,), shifts=(1, 2), bounds=(at_most(2),)),
        Total(nurses=(7,), days=tuple(range(21)), weights=((0, 1, 1),), bounds=(at_least(15),)),
    )
    assert solve_briefly(replace(problem, rules=rules)).status == Status.INFEASIBLE


def _one_nurse(days, rule):
    return Problem(allowed=np.ones((1, days, 2)), cost=np.zeros((1, days, 2)), rules=(rule,))


def test_stability_is_refused_by_name():
    rule = Stability(ranks=(((0, 1),),), priority=(1,), places=((1, 1),), source="ranked lists")
    with pytest.raises(
        UnsupportedRule, match="columns cannot honour the Stability rule ranked lists"
    ):
        solve_briefly(_one_nurse(1, rule))


def test_a_rule_that_needs_too_long_a_memory_is_refused_by_name():
    groups = tuple(((day, 1), (day + 14, 1)) for day in range(14))
    rule = Groups(nurses=(0,), groups=groups, bounds=(at_most(7, 1),), source="echo")
    with pytest.raises(UnsupportedRule, match=r"Groups rule echo: .* too many histories"):
        solve_briefly(_one_nurse(28, rule))

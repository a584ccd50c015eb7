"""The three methods, through `solve`. Runs end on what they find, never on the clock."""

import threading
from concurrent.futures import Future
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given

from solvers import (
    SHORTFALL,
    Cover,
    Groups,
    Problem,
    Status,
    Total,
    at_least,
    at_most,
    evaluate,
    solve,
)
from solvers.annealing import running
from tests.solvers.brute_force import assert_truthful, optimum
from tests.solvers.strategies import problems, seeded
from tests.solvers.wards import PATIENCE, planted_ward, solve_until

METHODS = ["anneal", "anneal-tabu", "anneal-tabu-greedy"]


@pytest.mark.parametrize("method", METHODS)
@seeded(50)
@given(problem=problems(most_rosters=150))
def test_each_variant_reaches_the_optimum_of_a_tiny_problem(method, problem):
    best = optimum(problem)
    assume(best is not None)
    result = solve_until(problem, best, method=method)
    assert (result.shortfall, result.score) == best
    assert_truthful(problem, result)


@pytest.mark.parametrize("scale", [1, 1000, 10**6])
def test_a_ward_with_no_slack_is_covered_at_any_scale_of_prices(scale):
    problem, planted = planted_ward(scale=scale)
    goal = evaluate(problem, planted)
    result = solve_until(problem, (0, goal.score), method="anneal-tabu-greedy")
    assert result.shortfall == 0
    assert result.score <= goal.score


def test_a_short_staffed_ward_gets_a_legal_roster_with_the_least_shortfall():
    problem, planted = planted_ward(extra_demand=1)
    # Nobody may work more than in the planted roster, so each extra place stays empty.
    least = problem.days
    assert evaluate(problem, planted).rank[:2] == (0, least)
    result = solve_until(problem, (least, 10**9), method="anneal-tabu-greedy")
    assert result.shortfall == least


def test_shortfall_outranks_any_score():
    rules = (Cover(nurses=(0,), days=(0,), shifts=(1,), bounds=(at_least(1, SHORTFALL),)),)
    problem = Problem(allowed=np.ones((1, 1, 2), bool), cost=np.array([[[0, 10**9]]]), rules=rules)
    result = solve_until(problem, (0, 10**9), method="anneal", start=[[0]])
    assert result.roster.tolist() == [[1]]


def test_a_start_that_breaks_a_rule_is_mended_with_the_fewest_changes():
    problem, planted = planted_ward()
    start = planted.copy()
    start[0, 5:7] = 2, 1  # a day shift straight after a night
    changed = start[..., None] != np.arange(problem.choices)
    hard = tuple(rule for rule in problem.rules if rule.source != "should")
    problem = replace(problem, cost=changed * 100, rules=hard)
    assert not evaluate(problem, start).legal
    result = solve_until(problem, (0, 200), method="anneal-tabu-greedy", start=start)
    assert result.shortfall == 0
    assert (result.roster != start).sum() <= 2


def test_a_start_is_followed_wherever_it_is_allowed():
    allowed = np.ones((3, 20, 4), bool)
    allowed[0, 0, 3] = False
    start = np.full((3, 20), 3)
    result = solve(Problem(allowed=allowed, cost=allowed * 0), method="anneal", start=start)
    assert result.status == Status.OPTIMAL
    assert np.argwhere(result.roster != start).tolist() == [[0, 0]]


def test_an_impossible_problem_ends_as_nothing_found():
    rule = Total(nurses=(0,), days=(0, 1), weights=((0, 1),), bounds=(at_least(2), at_most(1)))
    problem = Problem(allowed=np.ones((1, 2, 2), bool), cost=np.zeros((1, 2, 2)), rules=(rule,))
    asked = iter(range(500))
    result = solve(problem, method="anneal", should_stop=lambda: next(asked, None) is None)
    assert (result.status, result.roster) == (Status.UNKNOWN, None)


def test_each_thread_runs_a_chain():
    both = threading.Barrier(2)

    def should_stop() -> bool:
        if threading.current_thread().name.startswith("anneal") and not met.is_set():
            both.wait(PATIENCE)
            met.set()
        return met.is_set()

    met = threading.Event()
    problem, _ = planted_ward()
    solve(problem, method="anneal", threads=2, time_limit=PATIENCE, should_stop=should_stop)
    assert met.is_set()


def test_an_error_in_a_callback_reaches_the_caller_and_ends_every_chain():
    def fail(progress):
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        solve(planted_ward()[0], method="anneal", threads=2, time_limit=PATIENCE, on_progress=fail)
    assert not [thread for thread in threading.enumerate() if thread.name.startswith("anneal")]


def test_the_time_limit_holds_while_the_kernels_compile(monkeypatch):
    monkeypatch.setattr(running, "kernels", Future)
    problem, planted = planted_ward()
    result = solve(problem, method="anneal", time_limit=0.1, start=planted)
    assert (result.roster == planted).all()


def test_nurses_kept_on_one_kind_of_shift_still_get_the_kind_they_wish_for():
    everyone, days = tuple(range(12)), tuple(range(28))
    kinds = tuple(tuple((day, shift) for day in days) for shift in (1, 2, 3))
    rules = [Groups(nurses=everyone, groups=kinds, bounds=(at_most(1),))]
    rules += [
        Cover(nurses=everyone, days=(day,), shifts=(shift,), bounds=(at_least(3),))
        for day in days
        for shift in (1, 2, 3)
    ]
    cost = np.ones((12, 28, 4), int)
    cost[:, :, 0] = cost[everyone, :, np.arange(12) % 3 + 1] = 0
    problem = Problem(allowed=np.ones(cost.shape, bool), cost=cost, rules=tuple(rules))
    start = np.repeat((np.arange(12)[:, None] + 1) % 3 + 1, 28, axis=1)
    result = solve_until(problem, (0, 0), method="anneal-tabu-greedy", start=start)
    assert (result.status, result.score) == (Status.OPTIMAL, 0)

"""`auto` proves what CP-SAT can, generates columns where it may, and anneals the rest."""

import subprocess
import sys
from concurrent.futures import Future
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given

from solvers import (
    Cover,
    Groups,
    Run,
    Status,
    Total,
    annealing,
    at_least,
    at_most,
    auto,
    columns,
    evaluate,
    solve,
)
from tests.solvers.brute_force import assert_truthful
from tests.solvers.strategies import problems, seeded
from tests.solvers.wards import PATIENCE, planted_ward, solve_until


@pytest.fixture(scope="module", autouse=True)
def _compiled():
    auto.warm_up()


@seeded(60)
@given(problems(most_rosters=150))
def test_a_tiny_problem_ends_with_a_proof(problem):
    result = solve(problem, time_limit=PATIENCE, threads=1)
    best = assert_truthful(problem, result)
    assert result.status == (Status.INFEASIBLE if best is None else Status.OPTIMAL)


@pytest.mark.parametrize("threads", [1, 2])
@seeded(15)
@given(problem=problems(most_rosters=150))
def test_the_proof_is_the_same_when_cp_sat_does_not_go_first(threads, problem):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(auto, "_TINY", -1)
        result = solve(problem, time_limit=PATIENCE, threads=threads)
    best = assert_truthful(problem, result)
    assert result.status == (Status.INFEASIBLE if best is None else Status.OPTIMAL)


def test_a_heavily_pinned_ward_is_proved_without_loading_numba():
    script = """
import sys
from dataclasses import replace
import numpy as np
from solvers import auto, solve
from tests.solvers.wards import PATIENCE, planted_ward
auto._FIRST_TRY_SECONDS = PATIENCE
problem, planted = planted_ward()
allowed = planted[..., None] == np.arange(3)
allowed[:, 9:11] = True
print(solve(replace(problem, allowed=allowed), time_limit=PATIENCE).status, "numba" in sys.modules)
"""
    root = Path(__file__).parents[2]
    output = subprocess.check_output([sys.executable, "-c", script], cwd=root, text=True)
    assert output.split() == ["optimal", "False"]


@pytest.mark.parametrize("threads", [1, 2])
def test_a_ward_with_no_slack_is_covered(threads):
    problem, planted = planted_ward()
    goal = evaluate(problem, planted).score
    result = solve_until(problem, (0, goal), threads=threads)
    assert result.shortfall == 0
    assert result.score <= goal


def test_one_nurses_contradiction_is_proved_without_a_model_of_the_whole_ward(monkeypatch):
    monkeypatch.setattr(auto, "_HUGE", 0)
    problem, _ = planted_ward()
    # Two days on and four off leave her eight days at most, yet she must work nine.
    rules = (
        Run(nurses=(7,), shifts=(0,), bounds=(at_least(4),)),
        Run(nurses=(7,), shifts=(1, 2), bounds=(at_most(2),)),
        Total(nurses=(7,), days=tuple(range(21)), weights=((0, 1, 1),), bounds=(at_least(9),)),
    )
    result = solve(replace(problem, rules=problem.rules + rules), time_limit=PATIENCE, threads=1)
    assert result.status == Status.INFEASIBLE


@pytest.mark.parametrize("threads", [1, 2])
def test_a_contradiction_between_nurses_is_proved(threads):
    problem, _ = planted_ward()
    nights_then_days = tuple(
        Cover(nurses=tuple(range(16)), days=(day,), shifts=(shift,), bounds=(at_least(9),))
        for day, shift in [(3, 2), (4, 1)]
    )
    problem = replace(problem, rules=problem.rules + nights_then_days)
    assert solve(problem, time_limit=PATIENCE, threads=threads).status == Status.INFEASIBLE


def test_cp_sat_finds_a_roster_while_the_kernels_compile(monkeypatch):
    monkeypatch.setattr(annealing, "kernels", Future)
    monkeypatch.setattr(auto, "_READING_SECONDS", 0)
    problem, _ = planted_ward()
    result = solve_until(problem, (np.inf, np.inf))
    assert evaluate(problem, result.roster).legal


def test_annealing_finds_a_roster_while_the_kernels_of_columns_compile(monkeypatch):
    monkeypatch.setattr(columns, "kernels", Future)
    monkeypatch.setattr(auto, "_READING_SECONDS", 0)
    monkeypatch.setattr(auto, "_HUGE", 0)
    assert solve_until(planted_ward()[0], (0, np.inf)).shortfall == 0


def test_a_ward_too_large_for_cp_sat_is_proved_by_columns(monkeypatch):
    for size in ("_TINY", "_SMALL", "_MODERATE", "_HUGE"):
        monkeypatch.setattr(auto, size, 0)
    problem, _ = planted_ward()
    own_rules = tuple(rule for rule in problem.rules if not isinstance(rule, Cover))
    result = solve(replace(problem, rules=own_rules), time_limit=PATIENCE, threads=1)
    assert result.status == Status.OPTIMAL
    assert result.score > 0


def test_a_rule_that_columns_refuses_is_left_to_annealing(monkeypatch):
    for size in ("_TINY", "_SMALL", "_MODERATE", "_HUGE"):
        monkeypatch.setattr(auto, size, 0)
    problem, _ = planted_ward(days=28)
    echoes = tuple(((day, 1), (day + 14, 1)) for day in range(14))
    rule = Groups(nurses=(0,), groups=echoes, bounds=(at_most(7, 1),))
    result = solve_until(replace(problem, rules=(*problem.rules, rule)), (np.inf, np.inf))
    assert result.status == Status.FEASIBLE

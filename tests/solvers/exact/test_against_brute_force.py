from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from ortools.sat.python import cp_model_helper as sat

from solvers import Status, evaluate, solve
from solvers.exact import tiers
from solvers.exact.model import build
from tests.solvers.brute_force import assert_truthful
from tests.solvers.strategies import KINDS, problems, rosters, seeded

each_kind = pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.__name__)


def assert_solved(problem, **options):
    result = solve(problem, method="exact", **options)
    best = assert_truthful(problem, result)
    assert result.status == (Status.INFEASIBLE if best is None else Status.OPTIMAL)
    assert result.bound == result.score


@each_kind
@seeded(50)
@given(data=st.data())
def test_each_kind_of_rule_is_solved_to_the_optimum(kind, data):
    assert_solved(data.draw(problems([kind], most_rosters=100)), threads=1)


@seeded(60)
@given(data=st.data(), threads=st.integers(1, 2))
def test_mixed_rules_are_solved_to_the_optimum_from_any_start(data, threads):
    problem = data.draw(problems(most_rosters=100, most_rules=5))
    assert_solved(problem, threads=threads, start=data.draw(st.none() | rosters(problem)))


@seeded(60)
@given(data=st.data())
def test_the_tiers_stay_strict_when_the_first_stage_runs_out_of_time(data):
    problem = data.draw(problems(most_rosters=100))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(tiers, "_SHORTFALL_SHARE", -1)
        assert_solved(problem, threads=1, start=data.draw(rosters(problem)))


@each_kind
@seeded(60)
@given(data=st.data())
def test_the_hint_is_complete_and_costs_what_the_judge_says(kind, data):
    problem = data.draw(problems([kind], most_rosters=10**9))
    roster = data.draw(rosters(problem))
    judged, formula = evaluate(problem, roster), build(problem, roster, lambda: False).formula
    for variable, value in enumerate(formula.hint):
        formula.linear({variable: 1}, value, value)
    parameters, solver = sat.SatParameters(), sat.SolveWrapper()
    parameters.num_workers, parameters.catch_sigint_signal = 1, False
    solver.set_parameters(parameters)
    accepted = solver.solve(formula.proto).status == sat.CpSolverStatus.OPTIMAL
    assert (accepted and not formula.impossible) == judged.legal
    if judged.legal:
        assert formula.hinted_value(formula.shortfall) == judged.shortfall
        assert formula.hinted_value(formula.score) == judged.score


@seeded(60)
@given(data=st.data())
def test_fixed_cells_fold_to_constants(data):
    problem = data.draw(problems())
    roster = data.draw(rosters(problem))
    fixed = replace(problem, allowed=roster[:, :, None] == np.arange(problem.choices))
    judged, formula = evaluate(problem, roster), build(fixed, None, lambda: False).formula
    assert len(formula.proto.variables) == 1  # the constant TRUE
    assert formula.impossible != judged.legal
    if judged.legal:
        assert (0, formula.shortfall.constant, formula.score.constant) == judged.rank

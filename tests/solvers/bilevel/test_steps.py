"""Each of the paper's steps does its own job, and undoes none of the steps before it."""

from itertools import pairwise
from random import Random

import numpy as np
import pytest

from benchmarks.papers import swapping
from solvers import Problem, evaluate
from solvers.bilevel import hard_phase, soft_phase
from solvers.bilevel.incremental import IncrementalEvaluation
from solvers.bilevel.instance import Instance


def never():
    return False


def paper_model(cost, needs, delta, before=()):
    nurses, days, _ = np.shape(cost)
    rules = swapping.rules(nurses, days, needs, delta)
    return Problem(allowed=np.ones(np.shape(cost)), cost=cost, rules=rules, before=before)


@pytest.mark.parametrize("shifts", [2, 3, 4])
def test_phase_one_meets_the_hard_constraints_in_order(shifts):
    nurses, days, random = 6 * shifts, 14, Random(1)
    last_night = np.array([[shifts]] * 4 + [[0]] * (nurses - 4))
    problem = paper_model(np.zeros((nurses, days, shifts + 1)), (4,) * shifts, 1, last_night)
    instance, evaluation = Instance(problem), IncrementalEvaluation(problem, never)

    def faults():
        table = np.array(  # the paper's: [nurse, day * shift]
            [[shift in held for held in row for shift in instance.shifts] for row in duties]
        )
        assert (table.sum(axis=0) == 4).all()
        rows = np.hstack([last_night > 0, table])
        consecutive = any(first and second for row in rows for first, second in pairwise(row))
        return consecutive, any(len(held) > 1 for row in duties for held in row)

    duties = hard_phase.fill_cover(instance, random, never)
    assert faults() == (True, True)
    hard_phase.separate_consecutive_shifts(instance, duties, random, never)
    assert faults() == (False, shifts > 2)
    hard_phase.keep_one_shift_a_day(instance, duties, random, never)
    assert faults() == (False, False)
    evaluation.load([[min(held, default=0) for held in row] for row in duties])
    assert {found.rule.source for found in evaluate(problem, evaluation.roster()).violations} == {
        "load"
    }
    hard_phase.even_loads(instance, evaluation, random)
    assert evaluate(problem, evaluation.roster()).legal


DAY_OFF, NOT_MORNING, LIKES_NIGHT, ANYTHING = (0, 100, 100), (0, 100, 1), (0, 1, 0), (0, 0, 0)


def after(step, wishes, shifts, before=()):
    """One day with a morning and a night. The first nurse has `wishes`; the others have none."""
    problem = paper_model([[wishes], [ANYTHING], [ANYTHING]], (1, 1), 1, before)
    evaluation = IncrementalEvaluation(problem, never)
    evaluation.load([[shift] for shift in shifts])
    step(Instance(problem), evaluation, Random(0))
    return evaluation.roster().ravel().tolist()


def test_step_5_passes_a_wanted_day_off_to_a_free_nurse():
    assert after(soft_phase.grant_days_off, DAY_OFF, [1, 2, 0]) == [0, 2, 1]
    assert after(soft_phase.grant_days_off, LIKES_NIGHT, [1, 2, 0]) == [1, 2, 0]


def test_step_5_never_puts_a_morning_after_a_night():
    assert after(soft_phase.grant_days_off, DAY_OFF, [1, 2, 0], before=[[0], [0], [2]]) == [1, 2, 0]


def test_step_6_trades_an_unwanted_shift_and_leaves_mild_dislikes():
    free_nurse_must_rest = [[0], [0], [2]]
    traded = after(soft_phase.grant_shifts_off, NOT_MORNING, [1, 2, 0], before=free_nurse_must_rest)
    assert traded == [2, 1, 0]
    assert after(soft_phase.grant_shifts_off, NOT_MORNING, [2, 1, 0]) == [2, 1, 0]


def test_step_7_trades_for_the_preferred_shift():
    assert after(soft_phase.grant_preferred_shifts, LIKES_NIGHT, [1, 2, 0]) == [2, 1, 0]

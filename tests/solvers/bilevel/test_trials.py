from dataclasses import replace
from itertools import count

import numpy as np
import pytest
from hypothesis import given

from benchmarks.papers import INSTANCES, load
from solvers import (
    SHORTFALL,
    Cover,
    Groups,
    Pattern,
    Problem,
    Run,
    Status,
    Total,
    UnsupportedRule,
    at_least,
    at_most,
    evaluate,
    solve,
)
from solvers.bilevel import trials
from tests.solvers.brute_force import assert_truthful
from tests.solvers.strategies import problems, seeded

EARLY, LATE, NIGHT, AWAY = 1, 2, 3, 4


@pytest.fixture
def bilevel(monkeypatch):
    def run(problem, *, most_trials=1, **options):
        monkeypatch.setattr(trials, "MAX_TRIALS", most_trials)
        return solve(problem, method="bilevel", **options)

    return run


@pytest.fixture(scope="module")
def paper():
    return load(INSTANCES / "swapping-32x28.json").problem


def ward(needed, *more_rules):
    """Twelve nurses for two weeks. The first has three days of leave; the last is part-time."""
    everyone, period = tuple(range(12)), tuple(range(14))
    allowed = np.ones((12, 14, 5), dtype=bool)
    allowed[:, :, AWAY] = False
    allowed[0, 3:6] = np.arange(5) == AWAY
    allowed[1, 7] = np.arange(5) == EARLY
    need, minutes = (at_least(needed, SHORTFALL), at_most(needed)), ((0, 480, 480, 600, 480),)
    rules = (
        *(
            Cover(nurses=everyone, days=(day,), shifts=(shift,), bounds=need)
            for day in period
            for shift in (EARLY, LATE, NIGHT)
        ),
        Pattern(nurses=everyone, steps=((NIGHT,), (EARLY, LATE))),
        Pattern(nurses=everyone, steps=((LATE,), (EARLY,))),
        Total(
            nurses=everyone[:-1],
            days=period,
            weights=minutes,
            bounds=(at_least(3300), at_most(4800)),
        ),
        Total(nurses=(11,), days=period, weights=minutes, bounds=(at_least(1800), at_most(2400))),
    )
    cost = np.random.default_rng(0).choice([0, 0, 10, 1000], allowed.shape)
    before = np.array([[NIGHT], [AWAY], [LATE]] * 4)
    return Problem(allowed=allowed, cost=cost, rules=rules + more_rules, before=before)


@pytest.mark.parametrize("seed", range(10))
def test_one_trial_gives_a_legal_roster(bilevel, paper, seed):
    assert bilevel(paper, seed=seed).status == Status.FEASIBLE


def test_restarts_improve_and_a_seed_repeats(bilevel, paper):
    once, again = bilevel(paper, seed=3), bilevel(paper, seed=3)
    assert (once.roster == again.roster).all()
    assert bilevel(paper, seed=3, most_trials=15).score < once.score


def test_a_ward_with_leave_pins_and_minutes_is_fully_covered(bilevel):
    assert bilevel(ward(2)).shortfall == 0


def test_a_short_staffed_ward_still_gets_a_roster(bilevel):
    result = bilevel(ward(4))
    most_shifts = 11 * 10 - 3 + 5  # all of 480 minutes, less the leave
    assert 14 * 12 - most_shifts <= result.shortfall <= 14 * 12 - most_shifts + 12


def test_rules_beyond_the_paper_are_honoured(bilevel):
    everyone, work = tuple(range(12)), (EARLY, LATE, NIGHT)
    weekends = tuple(tuple((d, s) for d in (day, day + 1) for s in work) for day in (5, 12))
    problem = ward(
        2,
        Run(nurses=everyone, shifts=work, bounds=(at_most(4), at_least(2, 50))),
        Groups(nurses=everyone[:6], groups=weekends, bounds=(at_most(1),)),
        Cover(nurses=(2, 3), days=(0,), shifts=(NIGHT,), bounds=(at_least(1),)),
    )
    assert evaluate(problem, bilevel(problem).roster).rank[:2] == (0, 0)


@pytest.mark.parametrize(
    ("name", "rule"),
    [("stable-10x7", "Stability rule blocking pairs"), ("history-30x14", "one kind of shift")],
)
def test_a_rule_it_cannot_honour_is_refused_by_name(bilevel, name, rule):
    with pytest.raises(UnsupportedRule, match=rule):
        bilevel(load(INSTANCES / f"{name}.json").problem)


def test_it_claims_no_proof_when_it_finds_nothing(bilevel, paper):
    nobody = Cover(nurses=(), days=(0,), shifts=(1,), bounds=(at_least(1),))
    polls = count()
    result = bilevel(replace(paper, rules=(nobody,)), should_stop=lambda: next(polls) > 500)
    assert result.status == Status.UNKNOWN


@seeded(60)
@given(problems([Cover, Total, Run, Pattern, Groups], most_rosters=30))
def test_it_finds_a_legal_roster_for_any_tiny_problem_that_has_one(problem):
    found, polls = [], count()
    result = solve(
        problem,
        method="bilevel",
        on_progress=found.append,
        should_stop=lambda: bool(found) or next(polls) > 400,
    )
    assert (assert_truthful(problem, result) is None) == (result.roster is None)

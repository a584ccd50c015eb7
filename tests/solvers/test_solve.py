import threading
from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from benchmarks.papers import INSTANCES, load
from solvers import (
    HARD,
    SHORTFALL,
    Cover,
    InvalidProblem,
    Problem,
    Status,
    at_least,
    evaluate,
    solve,
)


def one_day(needed, price=HARD):
    """Three nurses and one shift, which costs them 30, 10 and 20 points."""
    cover = Cover(nurses=(0, 1, 2), days=(0,), shifts=(1,), bounds=(at_least(needed, price),))
    cost = np.array([[[0, 30]], [[0, 10]], [[0, 20]]])
    return Problem(allowed=np.ones((3, 1, 2), dtype=bool), cost=cost, rules=(cover,))


def exact(problem, **options):
    return solve(problem, method="exact", threads=1, **options)


@pytest.fixture(scope="module")
def unprovable():
    """Legal rosters are easy to find here, and no search comes near a proof."""
    return load(INSTANCES / "stable-20x7.json")


def test_a_proved_best_roster_is_optimal():
    result = exact(one_day(2))
    assert (result.status, result.score, result.bound) == (Status.OPTIMAL, 30, 30)
    assert result.roster.tolist() == [[0], [1], [1]]


def test_a_problem_with_no_legal_roster_is_infeasible():
    result = exact(one_day(4))
    assert (result.status, result.roster, result.score) == (Status.INFEASIBLE, None, None)


def test_a_cell_that_allows_nothing_is_infeasible():
    allowed = np.ones((3, 1, 2), dtype=bool)
    allowed[0] = False
    assert exact(replace(one_day(1), allowed=allowed)).status == Status.INFEASIBLE


def test_stopping_before_anything_is_found_is_unknown_not_infeasible():
    result = exact(one_day(4), should_stop=lambda: True)
    assert (result.status, result.roster) == (Status.UNKNOWN, None)


def test_running_out_of_time_is_unknown(unprovable):
    assert exact(unprovable.problem, time_limit=1e-9).status == Status.UNKNOWN


def test_no_saving_in_score_is_worth_a_gap():
    result = exact(one_day(4, SHORTFALL))
    assert (result.status, result.shortfall, result.score) == (Status.OPTIMAL, 1, 60)


def test_a_legal_start_is_kept_when_there_is_no_time():
    result = exact(one_day(2), start=[[1], [1], [0]], should_stop=lambda: True)
    assert (result.status, result.score, result.bound) == (Status.FEASIBLE, 40, None)


@pytest.mark.parametrize("start", [[[1], [1], [1]], [[0], [0], [0]]])
def test_a_poor_or_illegal_start_is_improved_on(start):
    assert exact(one_day(2), start=start).score == 30


@pytest.mark.parametrize("threads", [1, 2])
def test_progress_only_improves_and_stopping_keeps_the_last(unprovable, threads):
    seen = []
    result = solve(
        unprovable.problem,
        method="exact",
        threads=threads,
        on_progress=seen.append,
        should_stop=lambda: len(seen) >= 2,
    )
    scores = [step.score for step in seen]
    assert len(scores) >= 2
    assert scores == sorted(set(scores), reverse=True)
    assert scores == [evaluate(unprovable.problem, step.roster).score for step in seen]
    assert (result.status, result.score) == (Status.FEASIBLE, scores[-1])
    assert result.bound is None or result.bound <= unprovable.best.value


def test_a_stop_is_noticed_while_the_model_is_built(unprovable, monkeypatch):
    monkeypatch.setattr("solvers.exact.model.POLL_SECONDS", 0)
    monkeypatch.setattr("solvers.exact.tiers.minimise", None)  # fails if the search begins
    polls = count()
    assert exact(unprovable.problem, should_stop=lambda: next(polls) > 200).status == Status.UNKNOWN


def test_an_error_in_a_callback_reaches_the_caller_and_ends_the_search(unprovable):
    def fail(_):
        raise KeyError("the database went away")

    with pytest.raises(KeyError, match="went away"):
        exact(unprovable.problem, time_limit=3600, on_progress=fail)
    for thread in threading.enumerate():
        if thread.name.startswith("cp-sat"):
            thread.join(60)
            assert not thread.is_alive()


def test_numbers_too_large_for_the_solver_are_refused():
    with pytest.raises(InvalidProblem, match="overflow"):
        exact(replace(one_day(2), cost=np.array([[[0, 2**62 - 1]]] * 3)))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "guess"}, "choose one of auto, exact"),
        ({"time_limit": 0}, "more than zero"),
        ({"time_limit": float("nan")}, "more than zero"),
        ({"threads": 0}, "more than zero"),
        ({"start": [[0]]}, "the roster is"),
    ],
)
def test_bad_options_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        solve(one_day(1), **options)


def test_fractional_costs_are_refused_and_not_rounded_away():
    with pytest.raises(InvalidProblem, match="cost must hold whole numbers"):
        Problem(allowed=np.ones((1, 1, 2)), cost=[[[0, 1.9]]])


def test_a_numpy_integer_is_a_price_like_any_other():
    cover = Cover(nurses=(0,), days=(0,), shifts=(1,), bounds=(at_least(1, np.int64(7)),))
    problem = Problem(allowed=np.ones((1, 1, 2)), cost=np.zeros((1, 1, 2)), rules=(cover,))
    assert evaluate(problem, [[0]]).score == 7

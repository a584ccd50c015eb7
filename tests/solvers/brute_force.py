"""The answer to a tiny problem, found by judging every roster."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from solvers import Problem, Result, Roster, Status, evaluate


def every_roster(problem: Problem) -> Iterator[Roster]:
    cells = problem.allowed.reshape(-1, problem.choices)
    for shifts in product(*map(np.flatnonzero, cells)):
        yield np.reshape(shifts, (problem.nurses, problem.days))


def optimum(problem: Problem) -> tuple[int, int] | None:
    """The least (shortfall, score) of a legal roster, or None if there is no legal roster."""
    judged = (evaluate(problem, roster) for roster in every_roster(problem))
    return min(((each.shortfall, each.score) for each in judged if each.legal), default=None)


def assert_truthful(problem: Problem, result: Result) -> tuple[int, int] | None:
    """Hold every claim in `result` to brute force, and return the optimum."""
    best = optimum(problem)
    if result.roster is None:
        assert result.status == Status.UNKNOWN or (result.status, best) == (Status.INFEASIBLE, None)
        return best
    assert evaluate(problem, result.roster).rank == (0, result.shortfall, result.score)
    if result.status == Status.OPTIMAL:
        assert (result.shortfall, result.score) == best
    if result.bound is not None:
        judged = (evaluate(problem, roster) for roster in every_roster(problem))
        rivals = [each.score for each in judged if each.rank[:2] <= (0, result.shortfall)]
        assert result.bound <= min(rivals)
    return best

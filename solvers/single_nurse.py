"""Proves a problem impossible by finding one nurse who cannot keep her own hard rules."""

from dataclasses import replace

import numpy as np

from solvers.evaluate import evaluate
from solvers.problem import Problem, Roster
from solvers.result import Status
from solvers.rules import HARD, Groups, Pattern, Rule, Run, Total
from solvers.search import Search
from solvers.solve import solve


def single_nurse_problem(problem: Problem, nurse: int) -> Problem:
    """The problem of her row alone: only the hard rules that concern nobody else, and no costs."""
    rules: list[Rule] = []
    for rule in problem.rules:
        if isinstance(rule, Pattern) and nurse in rule.nurses and rule.price == HARD:
            rules.append(replace(rule, nurses=(0,)))
        elif isinstance(rule, Total | Run | Groups) and nurse in rule.nurses:
            hard = tuple(bound for bound in rule.bounds if bound.price == HARD)
            rules += [replace(rule, nurses=(0,), bounds=hard)] if hard else []
    row = slice(nurse, nurse + 1)
    return Problem(
        allowed=problem.allowed[row],
        cost=np.zeros_like(problem.cost[row]),
        rules=tuple(rules),
        before=problem.before[row],
        after=problem.after[row],
    )


def check_single_nurses(search: Search, nearest: Roster) -> None:
    """Only a nurse who breaks a hard rule in `nearest` can be infeasible, so no other is tried."""
    broken = evaluate(search.problem, nearest).violations
    for nurse in sorted({v.nurse for v in broken if v.price == HARD and v.nurse is not None}):
        seconds = search.seconds_left()
        if not seconds or search.over():
            return
        own = single_nurse_problem(search.problem, nurse)
        result = solve(own, method="exact", time_limit=seconds, threads=1, should_stop=search.over)
        if result.status == Status.INFEASIBLE:
            search.prove_impossible()

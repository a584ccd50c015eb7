"""Problems of one nurse, compiled, with the true cost of each of her schedules."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np

from solvers import Groups, Pattern, Problem, Run, Total, evaluate
from solvers.columns.model import compile_model
from solvers.columns.restricted_master.master import RestrictedMaster
from solvers.columns.thread_pool import ThreadPool
from tests.solvers.brute_force import every_roster

OWN_KINDS = (Total, Run, Pattern, Groups)


def first_nurse(problem):
    rules = [replace(rule, nurses=(0,)) for rule in problem.rules]
    parts = {name: getattr(problem, name)[:1] for name in ("allowed", "cost", "before", "after")}
    return Problem(**parts, rules=tuple(rules))


def compiled(problem):
    thread_pool = ThreadPool(lambda: False, ThreadPoolExecutor(1), threads=1)
    return RestrictedMaster(
        compile_model(problem, thread_pool), thread_pool, np.random.default_rng(0)
    )


def true_costs(problem, model):
    """Each schedule with its cost in penalty points, by the judge."""
    for roster in every_roster(problem):
        judged = evaluate(problem, roster)
        cost = judged.score + judged.shortfall * model.penalties.shortfall
        yield roster[0], cost if judged.legal else np.inf

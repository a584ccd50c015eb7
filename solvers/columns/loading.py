"""Gets the kernels ready on a thread of their own, so that a run can keep to its time limit."""

import math
import threading
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from solvers.columns.integer_solutions.diving import DiveStrategy, dive
from solvers.columns.integer_solutions.lagrangian_heuristic import (
    initial_solution,
    lagrangian_heuristic,
)
from solvers.columns.model import compile_model
from solvers.columns.restricted_master.master import RestrictedMaster
from solvers.columns.restricted_master.root import BOUNDING_EFFORT
from solvers.columns.thread_pool import ThreadPool
from solvers.problem import Problem
from solvers.rules import Cover, Run, at_least, at_most

_lock = threading.Lock()
_loading: list[Future[None]] = []


def kernels() -> Future[None]:
    """Done once they are read from disk or compiled. Python waits for that before it exits."""
    with _lock:
        if not _loading:
            thread = ThreadPoolExecutor(1, thread_name_prefix="numba")
            _loading.append(thread.submit(_call_every_kernel))
            thread.shutdown(wait=False)
        return _loading[0]


def warm_up() -> None:
    """Compile the kernels, or read them from disk, before a run's clock is ticking."""
    kernels().result()


def _call_every_kernel() -> None:
    """Every problem compiles to the same types. This one is fractional, so a dive has work."""
    half_a_nurse = at_least(1, 5), at_most(1, 5)
    rules = (
        Cover(nurses=(0,), weights=(2,), days=(0,), shifts=(1,), bounds=half_a_nurse),
        Run(nurses=(0,), shifts=(1,), bounds=(at_most(1),)),
    )
    shape = (1, 2, 2)
    problem = Problem(allowed=np.ones(shape, bool), cost=np.zeros(shape, np.int64), rules=rules)
    thread_pool = ThreadPool(lambda: False, ThreadPoolExecutor(1), threads=1)
    model = compile_model(problem, thread_pool)
    master = RestrictedMaster(model, thread_pool, np.random.default_rng(0))
    *_, solution = lagrangian_heuristic(
        master, initial_solution(master, np.zeros(shape[:2], np.int64)), 1, math.inf
    )
    master.start_from(solution, model.allowed.copy())
    for _ in range(5):
        master.iterate()
    master.lagrangian_bound(BOUNDING_EFFORT)
    dive(master, DiveStrategy(np.zeros(problem.days), 0.0, 0.0, 0.5, 1), math.inf)

"""Gets the kernels ready on a thread of their own, so that a run can keep to its time limit."""

import math
import threading
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from solvers.columns.crew import Crew
from solvers.columns.dive import Style, dive
from solvers.columns.haggling import first_draft, haggle
from solvers.columns.master import Master
from solvers.columns.model import compile_model
from solvers.columns.root import PROVING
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
    """Every problem compiles to the same types. This one's blend is split, so a dive has work."""
    half_a_nurse = at_least(1, 5), at_most(1, 5)
    rules = (
        Cover(nurses=(0,), weights=(2,), days=(0,), shifts=(1,), bounds=half_a_nurse),
        Run(nurses=(0,), shifts=(1,), bounds=(at_most(1),)),
    )
    shape = (1, 2, 2)
    problem = Problem(allowed=np.ones(shape, bool), cost=np.zeros(shape, np.int64), rules=rules)
    crew = Crew(lambda: False, ThreadPoolExecutor(1), threads=1)
    model = compile_model(problem, crew)
    master = Master(model, crew, np.random.default_rng(0))
    *_, draft = haggle(master, first_draft(master, np.zeros(shape[:2], np.int64)), 1, math.inf)
    master.open(draft, model.allowed.copy())
    for _ in range(5):
        master.improve()
    master.prove(PROVING)
    dive(master, Style(np.zeros(problem.days), 0.0, 0.0, 0.5, 1), math.inf)

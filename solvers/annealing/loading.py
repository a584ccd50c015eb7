"""Gets the kernels ready on a thread of their own, so that a run can keep to its time limit."""

import threading
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np

from solvers.annealing.inner_loop import new_control, run_trials
from solvers.annealing.model import compile_model, initial_state
from solvers.annealing.paper import PLAIN
from solvers.annealing.random_numbers import seeded_rng
from solvers.problem import Problem

_lock = threading.Lock()
_loading: list[Future[None]] = []


def _load() -> None:
    """Every problem compiles to the same types, so the smallest one serves for all."""
    shape = (1, 1, 1)
    model = compile_model(Problem(allowed=np.ones(shape, bool), cost=np.zeros(shape, np.int64)))
    run_trials(model, initial_state(model), new_control(model, PLAIN, seeded_rng(0, 0)), 0)


def kernels() -> Future[None]:
    """Done once they are read from disk or compiled. Python waits for that before it exits."""
    with _lock:
        if not _loading:
            thread = ThreadPoolExecutor(1, thread_name_prefix="numba")
            _loading.append(thread.submit(_load))
            thread.shutdown(wait=False)
        return _loading[0]


def warm_up() -> None:
    """Compile the kernels, or read them from disk, before a run's clock is ticking."""
    kernels().result()

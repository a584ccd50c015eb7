"""The stages: Lagrangian heuristic, root relaxation, diving and neighbourhood search."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

import numpy as np

from solvers.columns.integer_solutions.incumbent import Incumbent
from solvers.columns.integer_solutions.lagrangian_heuristic import (
    NoSchedule,
    initial_solution,
    lagrangian_heuristic,
    marginal_cost_sweep,
)
from solvers.columns.integer_solutions.neighbourhood_search import NeighbourhoodSearch
from solvers.columns.model import Solution, compile_model
from solvers.columns.restricted_master.master import RestrictedMaster
from solvers.columns.restricted_master.root import BOUNDING_EFFORT, root_solution_of, solve_root
from solvers.columns.thread_pool import ThreadPool, TimeUp
from solvers.search import Search

# In sweeps, each of which prices every nurse once.
SWEEPS_TO_RELAX = 600  # With time for fewer, the relaxation and a dive would not finish.
SHORT_HEURISTIC_SWEEPS, LONG_HEURISTIC_SWEEPS = 30, 600

# The most that a stage takes, as a share of the time left.
OPENING_SHARE, HEURISTIC_SHARE, ROOT_SHARE, DIVE_SHARE = 0.1, 0.7, 0.2, 0.5


def generate_columns(search: Search) -> None:
    """Ends when the search is over, or when the incumbent meets the Lagrangian bound."""
    with ThreadPoolExecutor(search.threads, "columns") as executor, suppress(TimeUp):
        thread_pool = ThreadPool(search.over, executor, search.threads)
        model = compile_model(search.problem, thread_pool)
        root = RestrictedMaster(model, thread_pool, np.random.default_rng(abs(search.seed)))
        try:
            best = Incumbent(search, model, initial_solution(root, search.start))
        except NoSchedule:
            search.prove_impossible()
            return
        try:
            _improve(search, root, best)
        finally:
            best.report()


def _improve(search: Search, root: RestrictedMaster, best: Incumbent) -> None:
    def after(share: float) -> float:
        return time.monotonic() + share * search.seconds_left()

    def construct(start: Solution, sweeps: int, share: float) -> None:
        for candidate in lagrangian_heuristic(root, start, sweeps, after(share)):
            best.propose(candidate)

    began = time.monotonic()
    solution = marginal_cost_sweep(root, best.solution)
    relaxed = SWEEPS_TO_RELAX * (time.monotonic() - began) <= search.seconds_left()
    best.propose(solution)
    construct(solution, SHORT_HEURISTIC_SWEEPS, OPENING_SHARE)
    if relaxed:
        solve_root(root, best.latest(), after(ROOT_SHARE))
        best.record_bound(root.lagrangian_bound(BOUNDING_EFFORT))
    else:
        construct(best.latest(), LONG_HEURISTIC_SWEEPS, HEURISTIC_SHARE)
    root_solution = root_solution_of(root, relaxed=relaxed)
    randoms = root.random.spawn(search.threads)

    def run(index: int, _thread: int) -> None:
        worker = NeighbourhoodSearch(root_solution, best, randoms[index])
        worker.run(index, partial(after, DIVE_SHARE))

    root.thread_pool.map(run, range(search.threads))

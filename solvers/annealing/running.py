"""The three methods: one independent chain on each thread, all reporting to one search."""

import threading
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from math import inf
from weakref import WeakKeyDictionary

from solvers.annealing.chain import Chain
from solvers.annealing.loading import kernels
from solvers.annealing.model import Model, compile_model
from solvers.annealing.paper import PLAIN, TABU, TABU_GREEDY, Variant
from solvers.annealing.rounds import run_rounds
from solvers.problem import Problem, Roster
from solvers.search import Search
from solvers.trivial_bound import cheapest_cells

# A search may anneal in several stages, which then compile the problem once.
_models: WeakKeyDictionary[Problem, Model] = WeakKeyDictionary()


def run_plain(search: Search) -> None:
    anneal(search, PLAIN)


def run_tabu(search: Search) -> None:
    anneal(search, TABU)


def run_tabu_greedy(search: Search) -> None:
    anneal(search, TABU_GREEDY)


def anneal(
    search: Search, variant: Variant = TABU_GREEDY, *, most_rounds: float = inf
) -> Roster | None:
    """Offer what is found. Returns the roster nearest to legal, or None if there was no time."""
    search.prove_score(cheapest_cells(search.problem), shortfall=0)
    if search.over():
        return None
    if (model := _models.get(search.problem)) is None:
        model = _models[search.problem] = compile_model(search.problem)
    loading = kernels()
    while not (loading.done() or search.over()):
        wait([loading], timeout=0.05)
    if search.over():
        return None
    loading.result()
    abandoned = threading.Event()
    shared = replace(search, should_stop=lambda: abandoned.is_set() or search.over())
    chains = [Chain(shared, model, variant, number) for number in range(search.threads)]

    def run(chain: Chain) -> None:
        try:
            run_rounds(chain, most_rounds=most_rounds)
        except BaseException:
            abandoned.set()
            raise

    with ThreadPoolExecutor(len(chains), thread_name_prefix="anneal") as threads:
        try:
            list(threads.map(run, chains))
        finally:
            abandoned.set()
    return min(chains, key=lambda chain: chain.best_rank).best

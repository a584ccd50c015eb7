"""The stages of the method, in order."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial

import numpy as np

from solvers.columns.crew import Crew, TimeUp
from solvers.columns.exploring import Explorer
from solvers.columns.haggling import NoSchedule, first_draft, haggle, settle
from solvers.columns.incumbent import Incumbent
from solvers.columns.master import Master
from solvers.columns.model import compile_model
from solvers.columns.root import PROVING, guide_from, relax
from solvers.search import Search

# In sweeps, each of which prices every nurse once.
SWEEPS_TO_RELAX = 600  # With time for fewer, the relaxation and a dive would not finish.
SHORT_HAGGLE, LONG_HAGGLE = 30, 600

# The most that a stage takes, as a share of the time left.
OPENING, HAGGLING, RELAXING, DIVING = 0.1, 0.7, 0.2, 0.5


def generate_columns(search: Search) -> None:
    """Ends when the search is over, or when no roster can cost less in the tariff's points."""
    with ThreadPoolExecutor(search.threads, "columns") as executor, suppress(TimeUp):
        crew = Crew(search.over, executor, search.threads)
        model = compile_model(search.problem, crew)
        root = Master(model, crew, np.random.default_rng(abs(search.seed)))
        try:
            best = Incumbent(search, model, first_draft(root, search.start))
        except NoSchedule:
            search.prove_impossible()
            return
        try:
            _improve(search, root, best)
        finally:
            best.report()


def _improve(search: Search, root: Master, best: Incumbent) -> None:
    def after(share: float) -> float:
        return time.monotonic() + share * search.seconds_left()

    began = time.monotonic()
    draft = settle(root, best.draft)
    relaxed = SWEEPS_TO_RELAX * (time.monotonic() - began) <= search.seconds_left()
    best.propose(draft)
    for haggled in haggle(root, draft, SHORT_HAGGLE, after(OPENING)):
        best.propose(haggled)
    if relaxed:
        relax(root, best.latest(), after(RELAXING))
        best.prove(root.prove(PROVING))
    else:
        for haggled in haggle(root, best.latest(), LONG_HAGGLE, after(HAGGLING)):
            best.propose(haggled)
    guide, randoms = guide_from(root, relaxed=relaxed), root.random.spawn(search.threads)

    def explore(index: int, _thread: int) -> None:
        Explorer(guide, best, randoms[index]).explore(index, partial(after, DIVING))

    root.crew.map(explore, range(search.threads))

"""A problem compiled for column generation. Every thread reads it and none changes it."""

from dataclasses import dataclass

import numpy as np

from solvers.columns.formulation.covers import Covers, compile_covers, count_roster, cover_cost
from solvers.columns.formulation.penalty_weights import PenaltyWeights, penalty_weights
from solvers.columns.jit import Bools, Floats, Longs, Shifts
from solvers.columns.networks.compiler import Compiler
from solvers.columns.networks.network import Network
from solvers.columns.networks.network_list import cost_of, put, repeated
from solvers.columns.thread_pool import ThreadPool
from solvers.problem import Problem


@dataclass(frozen=True, eq=False)
class Solution:
    """A roster that keeps every nurse's own hard rules. It may miss a hard Cover."""

    roster: Shifts  # [nurse, day]
    own: Floats  # [nurse]: her column's cost, from her cells and her own rules
    cost: float  # everything, in penalty points


@dataclass(frozen=True, eq=False)
class Model:
    penalties: PenaltyWeights
    covers: Covers
    rows: Longs  # all of them
    networks: list[Network]
    sample: Network  # any one, to give new lists their type
    allowed: Bools  # [nurse, day, shift]
    critical: Bools  # [nurse, resource]
    arcs: Longs  # [nurse]

    def solution(self, roster: Shifts, own: Floats) -> Solution:
        counts = count_roster(self.covers, roster)
        return Solution(roster, own, own.sum() + cover_cost(self.covers.curves, counts, self.rows))

    def own_cost(self, nurse: int, schedule: Shifts) -> float:
        """Infinite if the schedule breaks one of her hard rules."""
        path = np.empty(len(self.sample.window) - 1, dtype=np.int32)
        return cost_of(self.networks, nurse, schedule, path)

    def merge(self, origin: Solution, ours: Solution, theirs: Solution) -> Solution:
        """Both sets of changes to `origin`. A nurse who cannot legally take both takes ours."""
        changed = ours.roster != origin.roster
        roster, own = np.where(changed, ours.roster, theirs.roster), theirs.own.copy()
        for nurse in np.flatnonzero(changed.any(axis=1)).tolist():
            own[nurse] = self.own_cost(nurse, roster[nurse])
            if own[nurse] == np.inf:
                roster[nurse], own[nurse] = ours.roster[nurse], ours.own[nurse]
        return self.solution(roster, own)


def compile_model(problem: Problem, thread_pool: ThreadPool) -> Model:
    penalties = penalty_weights(problem)
    compiler = Compiler(problem, penalties, thread_pool.check)
    nurses = thread_pool.map(lambda nurse, _thread: compiler.nurse(nurse), range(problem.nurses))
    covers = compile_covers(problem, penalties)
    thread_pool.check()
    networks = repeated(nurses[0].network, len(nurses))
    critical = np.zeros((len(nurses), max(len(n.critical) for n in nurses)), dtype=np.bool_)
    for index, nurse in enumerate(nurses):
        put(networks, index, nurse.network)
        critical[index, : len(nurse.critical)] = nurse.critical
    return Model(
        penalties=penalties,
        covers=covers,
        rows=np.arange(len(covers.curves)),
        networks=networks,
        sample=nurses[0].network,
        allowed=np.array([nurse.allowed for nurse in nurses]),
        critical=critical,
        arcs=np.array([len(nurse.network.head) for nurse in nurses]),
    )

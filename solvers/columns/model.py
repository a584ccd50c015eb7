"""A problem compiled for column generation. Every thread reads it and none changes it."""

from dataclasses import dataclass

import numpy as np

from solvers.columns.compiler import Compiler
from solvers.columns.covers import Covers, compile_covers, count_roster, cover_cost
from solvers.columns.crew import Crew
from solvers.columns.generation import cost_of, put, repeated
from solvers.columns.jit import Bools, Floats, Longs, Shifts
from solvers.columns.lattice import Lattice
from solvers.columns.tariff import Tariff, tariff_for
from solvers.problem import Problem


@dataclass(frozen=True, eq=False)
class Draft:
    """A roster that keeps every nurse's own hard rules. It may miss a hard Cover."""

    roster: Shifts  # [nurse, day]
    own: Floats  # [nurse]: what her cells and her own rules charge
    cost: float  # everything, in the tariff's points


@dataclass(frozen=True, eq=False)
class Model:
    tariff: Tariff
    covers: Covers
    rows: Longs  # all of them
    lattices: list[Lattice]
    sample: Lattice  # any one, to give new lists their type
    allowed: Bools  # [nurse, day, shift]
    essential: Bools  # [nurse, tally]
    arcs: Longs  # [nurse]

    def draft(self, roster: Shifts, own: Floats) -> Draft:
        counts = count_roster(self.covers, roster)
        return Draft(roster, own, own.sum() + cover_cost(self.covers.curves, counts, self.rows))

    def own_cost(self, nurse: int, schedule: Shifts) -> float:
        """Infinite if the schedule breaks one of her hard rules."""
        path = np.empty(len(self.sample.band) - 1, dtype=np.int32)
        return cost_of(self.lattices, nurse, schedule, path)

    def merge(self, origin: Draft, ours: Draft, theirs: Draft) -> Draft:
        """Both sets of changes to `origin`. A nurse who cannot legally take both takes ours."""
        changed = ours.roster != origin.roster
        roster, own = np.where(changed, ours.roster, theirs.roster), theirs.own.copy()
        for nurse in np.flatnonzero(changed.any(axis=1)).tolist():
            own[nurse] = self.own_cost(nurse, roster[nurse])
            if own[nurse] == np.inf:
                roster[nurse], own[nurse] = ours.roster[nurse], ours.own[nurse]
        return self.draft(roster, own)


def compile_model(problem: Problem, crew: Crew) -> Model:
    tariff = tariff_for(problem)
    compiler = Compiler(problem, tariff, crew.check)
    nurses = crew.map(lambda nurse, _thread: compiler.nurse(nurse), range(problem.nurses))
    covers = compile_covers(problem, tariff)
    crew.check()
    lattices = repeated(nurses[0].lattice, len(nurses))
    essential = np.zeros((len(nurses), max(len(n.essential) for n in nurses)), dtype=np.bool_)
    for index, nurse in enumerate(nurses):
        put(lattices, index, nurse.lattice)
        essential[index, : len(nurse.essential)] = nurse.essential
    return Model(
        tariff=tariff,
        covers=covers,
        rows=np.arange(len(covers.curves)),
        lattices=lattices,
        sample=nurses[0].lattice,
        allowed=np.array([nurse.allowed for nurse in nurses]),
        essential=essential,
        arcs=np.array([len(nurse.lattice.head) for nurse in nurses]),
    )

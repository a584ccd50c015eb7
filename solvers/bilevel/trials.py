"""Algorithm 1 of the paper: many independent trials, of which the best is kept."""

from random import Random

from solvers.bilevel import hard_phase, soft_phase
from solvers.bilevel.incremental import IncrementalEvaluation
from solvers.bilevel.instance import Instance
from solvers.bilevel.repair import improve_priced_rules, repair_other_rules
from solvers.problem import OFF, Roster
from solvers.search import Search

MAX_TRIALS = 1000  # as in the paper's experiment


def run(search: Search) -> None:
    instance, random = Instance(search.problem), Random(search.seed)
    evaluation = IncrementalEvaluation(search.problem, search.over)
    trials = 0
    while trials < MAX_TRIALS and not search.over():
        if (roster := trial(instance, evaluation, random)) is not None:
            search.offer(roster)
            trials += 1


def trial(instance: Instance, evaluation: IncrementalEvaluation, random: Random) -> Roster | None:
    """A legal roster, or None if this start is dismissed."""
    duties = hard_phase.fill_cover(instance, random, evaluation.over)
    if not hard_phase.separate_consecutive_shifts(instance, duties, random, evaluation.over):
        return None
    hard_phase.keep_one_shift_a_day(instance, duties, random, evaluation.over)
    evaluation.load([[min(shifts, default=OFF) for shifts in row] for row in duties])
    hard_phase.even_loads(instance, evaluation, random)
    if not repair_other_rules(evaluation, random):
        return None
    while not evaluation.over():
        before = evaluation.charge
        soft_phase.grant_days_off(instance, evaluation, random)
        soft_phase.grant_shifts_off(instance, evaluation, random)
        soft_phase.grant_preferred_shifts(instance, evaluation, random)
        improve_priced_rules(evaluation, random)
        if evaluation.charge == before:
            break
    return evaluation.roster()

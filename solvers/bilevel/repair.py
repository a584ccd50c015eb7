"""Beyond the paper: local search on rules that its seven steps ignore, and on shifts left short."""

from collections.abc import Callable
from random import Random

from solvers.bilevel.evaluators import hard_units, without_score
from solvers.bilevel.incremental import IncrementalEvaluation, Move
from solvers.evaluate import Violation, evaluate
from solvers.rules import Cover

_PATIENCE = 30  # rounds without progress before repair gives up
_TRIES = 40  # moves tried on each violation in a round
_LENGTHS = (1, 1, 1, 2, 3, 4)  # of the stretch of days exchanged


def repair_other_rules(evaluation: IncrementalEvaluation, random: Random) -> bool:
    """Remove hard violations and shortfall, by moves that ignore the score. True if legal."""
    least, stalled = without_score(evaluation.charge), 0
    while least > 0 and stalled < _PATIENCE and not evaluation.over():
        faults = [found for found in _violations(evaluation) if isinstance(found.price, str)]
        _local_search(faults, evaluation, random, lambda change: without_score(change) <= 0)
        now = without_score(evaluation.charge)
        least, stalled = min(least, now), 0 if now < least else stalled + 1
    return hard_units(evaluation.charge) == 0


def improve_priced_rules(evaluation: IncrementalEvaluation, random: Random) -> None:
    """One round of improving moves wherever a rule still charges something."""
    _local_search(_violations(evaluation), evaluation, random, lambda change: change < 0)


def _violations(evaluation: IncrementalEvaluation) -> list[Violation]:
    return list(evaluate(evaluation.problem, evaluation.roster()).violations)


def _local_search(
    faults: list[Violation],
    evaluation: IncrementalEvaluation,
    random: Random,
    accept: Callable[[int], bool],
) -> None:
    random.shuffle(faults)
    for fault in faults:
        if evaluation.over():
            return
        before = evaluation.charge
        for _ in range(_TRIES):
            evaluation.attempt(_move_near(fault, evaluation, random), accept)
            if without_score(evaluation.charge - before) < 0:
                break


def _move_near(fault: Violation, evaluation: IncrementalEvaluation, random: Random) -> Move:
    """A random exchange, or change of one shift, that touches the violation."""
    problem = evaluation.problem
    everyone = range(problem.nurses)
    involved = fault.rule.nurses if isinstance(fault.rule, Cover) else everyone
    nurse = random.choice(involved or everyone) if fault.nurse is None else fault.nurse
    # Runs that are too short are repaired from the days beside them.
    day = random.choice(fault.days or range(problem.days)) + random.choice((0, 0, 0, 0, -1, 1))
    day = min(max(day, 0), problem.days - 1)
    kind = random.random()
    if kind < 0.25:
        return [(nurse, day, random.randrange(problem.choices))]
    if kind < 0.5:
        # She takes something else today and makes up for it on another day.
        other_day = random.randrange(problem.days)
        cells = {other_day: evaluation.shift(nurse, day), day: random.randrange(problem.choices)}
        return [(nurse, at, shift) for at, shift in cells.items()]
    length = random.choice(_LENGTHS)
    first = max(day - random.randrange(length), 0)
    days = range(first, min(first + length, problem.days))
    return evaluation.exchange(nurse, random.choice(everyone), days)

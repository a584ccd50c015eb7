"""Beyond the paper: rules that its seven steps do not know, and gaps that they leave."""

from collections.abc import Callable
from random import Random

from solvers.bilevel.ledger import Ledger, Move
from solvers.bilevel.meters import hard_units, without_score
from solvers.evaluate import Violation, evaluate
from solvers.rules import Cover

_PATIENCE = 30  # rounds without progress before mending gives up
_TRIES = 40  # moves tried on each violation in a round
_LENGTHS = (1, 1, 1, 2, 3, 4)  # of the stretch of days exchanged


def mend_other_rules(ledger: Ledger, random: Random) -> bool:
    """Remove hard violations and gaps, by moves that make neither worse. True if legal."""
    least, stalled = without_score(ledger.charge), 0
    while least > 0 and stalled < _PATIENCE and not ledger.over():
        faults = [found for found in _violations(ledger) if isinstance(found.price, str)]
        _work_on(faults, ledger, random, lambda change: without_score(change) <= 0)
        now = without_score(ledger.charge)
        least, stalled = min(least, now), 0 if now < least else stalled + 1
    return hard_units(ledger.charge) == 0


def lighten_priced_rules(ledger: Ledger, random: Random) -> None:
    """One round of improving moves wherever a rule still charges something."""
    _work_on(_violations(ledger), ledger, random, lambda change: change < 0)


def _violations(ledger: Ledger) -> list[Violation]:
    return list(evaluate(ledger.problem, ledger.roster()).violations)


def _work_on(
    faults: list[Violation], ledger: Ledger, random: Random, accept: Callable[[int], bool]
) -> None:
    random.shuffle(faults)
    for fault in faults:
        if ledger.over():
            return
        before = ledger.charge
        for _ in range(_TRIES):
            ledger.attempt(_move_near(fault, ledger, random), accept)
            if without_score(ledger.charge - before) < 0:
                break


def _move_near(fault: Violation, ledger: Ledger, random: Random) -> Move:
    """A random exchange, or change of one shift, that touches the violation."""
    problem = ledger.problem
    everyone = range(problem.nurses)
    involved = fault.rule.nurses if isinstance(fault.rule, Cover) else everyone
    nurse = random.choice(involved or everyone) if fault.nurse is None else fault.nurse
    # Runs that are too short are mended from the days beside them.
    day = random.choice(fault.days or range(problem.days)) + random.choice((0, 0, 0, 0, -1, 1))
    day = min(max(day, 0), problem.days - 1)
    kind = random.random()
    if kind < 0.25:
        return [(nurse, day, random.randrange(problem.choices))]
    if kind < 0.5:
        # She takes something else today and makes up for it on another day.
        other_day = random.randrange(problem.days)
        cells = {other_day: ledger.shift(nurse, day), day: random.randrange(problem.choices)}
        return [(nurse, at, shift) for at, shift in cells.items()]
    length = random.choice(_LENGTHS)
    first = max(day - random.randrange(length), 0)
    days = range(first, min(first + length, problem.days))
    return ledger.exchange(nurse, random.choice(everyone), days)

"""Phase 2, steps 5 to 7: trade days to meet wishes, strongest first, and break no hard rule."""

from collections.abc import Callable, Iterator
from random import Random

from solvers.bilevel.incremental import IncrementalEvaluation
from solvers.bilevel.instance import Instance
from solvers.problem import OFF


def grant_days_off(instance: Instance, evaluation: IncrementalEvaluation, random: Random) -> None:
    """Step 5: a nurse who works on a day she wants off gives it to one who is off."""
    for nurse, day in _unmet(instance, evaluation, random, at_least=1):
        if instance.wants_day_off(nurse, day):
            _trade(instance, evaluation, random, nurse, day, lambda penalty, shift: shift == OFF)


def grant_shifts_off(instance: Instance, evaluation: IncrementalEvaluation, random: Random) -> None:
    """Step 6: a nurse on a shift she asked not to have trades it for anything she minds little."""
    for nurse, day in _unmet(instance, evaluation, random, at_least=instance.strong_wish):
        _trade(
            instance,
            evaluation,
            random,
            nurse,
            day,
            lambda penalty, shift: penalty < instance.strong_wish,
        )


def grant_preferred_shifts(
    instance: Instance, evaluation: IncrementalEvaluation, random: Random
) -> None:
    """Step 7: a nurse on a shift she does not prefer trades it for one that suits her better."""
    for nurse, day in _unmet(instance, evaluation, random, at_least=1):
        _trade(instance, evaluation, random, nurse, day, lambda penalty, shift: shift != OFF)


def _unmet(
    instance: Instance, evaluation: IncrementalEvaluation, random: Random, *, at_least: float
) -> Iterator[tuple[int, int]]:
    # Nurses go in a random order, so that none always has the first pick.
    for nurse in random.sample(instance.nurses, len(instance.nurses)):
        for day, penalties in enumerate(instance.penalty[nurse]):
            if penalties[evaluation.shift(nurse, day)] >= at_least:
                if evaluation.over():
                    return
                yield nurse, day


def _trade(
    instance: Instance,
    evaluation: IncrementalEvaluation,
    random: Random,
    nurse: int,
    day: int,
    suits: Callable[[int, int], bool],
) -> None:
    """Make the exchange that lowers the pair's penalty most, of those that the rules allow."""
    hers, given = instance.penalty[nurse][day], evaluation.shift(nurse, day)
    offers = []
    for other in instance.nurses:
        theirs, taken = instance.penalty[other][day], evaluation.shift(other, day)
        change = hers[taken] - hers[given] + theirs[given] - theirs[taken]
        if change < 0 and hers[taken] < hers[given] and suits(hers[taken], taken):
            offers.append((change, random.random(), other))
    for _, _, other in sorted(offers):
        if evaluation.attempt(evaluation.exchange(nurse, other, [day]), lambda change: change < 0):
            return

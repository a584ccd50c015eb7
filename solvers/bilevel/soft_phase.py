"""Phase 2, steps 5 to 7: trade days to meet wishes, strongest first, and break no hard rule."""

from collections.abc import Callable, Iterator
from random import Random

from solvers.bilevel.ledger import Ledger
from solvers.bilevel.ward import Ward
from solvers.problem import OFF


def grant_days_off(ward: Ward, ledger: Ledger, random: Random) -> None:
    """Step 5: a nurse who works on a day she wants off gives it to one who is off."""
    for nurse, day in _unmet(ward, ledger, random, at_least=1):
        if ward.wants_day_off(nurse, day):
            _trade(ward, ledger, random, nurse, day, lambda penalty, shift: shift == OFF)


def grant_shifts_off(ward: Ward, ledger: Ledger, random: Random) -> None:
    """Step 6: a nurse on a shift she asked not to have trades it for anything she minds little."""
    for nurse, day in _unmet(ward, ledger, random, at_least=ward.strong_wish):
        _trade(ward, ledger, random, nurse, day, lambda penalty, shift: penalty < ward.strong_wish)


def grant_preferred_shifts(ward: Ward, ledger: Ledger, random: Random) -> None:
    """Step 7: a nurse on a shift she does not prefer trades it for one that suits her better."""
    for nurse, day in _unmet(ward, ledger, random, at_least=1):
        _trade(ward, ledger, random, nurse, day, lambda penalty, shift: shift != OFF)


def _unmet(
    ward: Ward, ledger: Ledger, random: Random, *, at_least: float
) -> Iterator[tuple[int, int]]:
    # Nurses go in a random order, so that none always has the first pick.
    for nurse in random.sample(ward.nurses, len(ward.nurses)):
        for day, penalties in enumerate(ward.penalty[nurse]):
            if penalties[ledger.shift(nurse, day)] >= at_least:
                if ledger.over():
                    return
                yield nurse, day


def _trade(
    ward: Ward,
    ledger: Ledger,
    random: Random,
    nurse: int,
    day: int,
    suits: Callable[[int, int], bool],
) -> None:
    """Make the exchange that lowers the pair's penalty most, of those that the rules allow."""
    hers, given = ward.penalty[nurse][day], ledger.shift(nurse, day)
    offers = []
    for other in ward.nurses:
        theirs, taken = ward.penalty[other][day], ledger.shift(other, day)
        change = hers[taken] - hers[given] + theirs[given] - theirs[taken]
        if change < 0 and hers[taken] < hers[given] and suits(hers[taken], taken):
            offers.append((change, random.random(), other))
    for _, _, other in sorted(offers):
        if ledger.attempt(ledger.exchange(nurse, other, [day]), lambda change: change < 0):
            return

"""Algorithm 1 of the paper: many independent trials, of which the best is kept."""

from random import Random

from solvers.bilevel import hard_phase, soft_phase
from solvers.bilevel.ledger import Ledger
from solvers.bilevel.mending import lighten_priced_rules, mend_other_rules
from solvers.bilevel.ward import Ward
from solvers.problem import OFF, Roster
from solvers.search import Search

MAX_TRIALS = 1000  # as in the paper's experiment


def run(search: Search) -> None:
    ward, random = Ward(search.problem), Random(search.seed)
    ledger = Ledger(search.problem, search.over)
    trials = 0
    while trials < MAX_TRIALS and not search.over():
        if (roster := trial(ward, ledger, random)) is not None:
            search.offer(roster)
            trials += 1


def trial(ward: Ward, ledger: Ledger, random: Random) -> Roster | None:
    """A legal roster, or None if this start is dismissed."""
    duties = hard_phase.fill_cover(ward, random, ledger.over)
    if not hard_phase.separate_consecutive_shifts(ward, duties, random, ledger.over):
        return None
    hard_phase.keep_one_shift_a_day(ward, duties, random, ledger.over)
    ledger.load([[min(shifts, default=OFF) for shifts in row] for row in duties])
    hard_phase.even_loads(ward, ledger, random)
    if not mend_other_rules(ledger, random):
        return None
    while not ledger.over():
        before = ledger.charge
        soft_phase.grant_days_off(ward, ledger, random)
        soft_phase.grant_shifts_off(ward, ledger, random)
        soft_phase.grant_preferred_shifts(ward, ledger, random)
        lighten_priced_rules(ledger, random)
        if ledger.charge == before:
            break
    return ledger.roster()

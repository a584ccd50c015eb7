from hypothesis import given
from hypothesis import strategies as st

from solvers import HARD, Stability, evaluate
from solvers.bilevel.ledger import Ledger
from solvers.bilevel.meters import HARD_UNIT, SHORTFALL_UNIT, hard_units
from tests.solvers.strategies import KINDS, problems, rosters, seeded

SUPPORTED = [kind for kind in KINDS if kind is not Stability]


@seeded(100)
@given(st.data())
def test_the_running_charge_agrees_with_the_judge_through_moves_and_refusals(data):
    problem = data.draw(problems(SUPPORTED, most_rosters=10**9, most_rules=4))
    ledger, kept = Ledger(problem, lambda: False), data.draw(rosters(problem))
    ledger.load(kept.tolist())
    for accepted in (True, False, True):
        roster = data.draw(rosters(problem))
        move = [
            (n, d, shift) for n, row in enumerate(roster.tolist()) for d, shift in enumerate(row)
        ]
        assert ledger.attempt(move, lambda _, answer=accepted: answer) == accepted
        kept = roster if accepted else kept
        judged, hard = evaluate(problem, kept), hard_units(ledger.charge)
        assert (ledger.roster() == kept).all()
        assert bool(hard) == any(found.price == HARD for found in judged.violations)
        assert ledger.charge - hard * HARD_UNIT == judged.shortfall * SHORTFALL_UNIT + judged.score

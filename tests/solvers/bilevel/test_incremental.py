from hypothesis import given
from hypothesis import strategies as st

from solvers import HARD, Stability, evaluate
from solvers.bilevel.evaluators import HARD_UNIT, SHORTFALL_UNIT, hard_units
from solvers.bilevel.incremental import IncrementalEvaluation
from tests.solvers.strategies import KINDS, problems, rosters, seeded

SUPPORTED = [kind for kind in KINDS if kind is not Stability]


@seeded(100)
@given(st.data())
def test_the_running_charge_agrees_with_the_judge_through_moves_and_refusals(data):
    problem = data.draw(problems(SUPPORTED, most_rosters=10**9, most_rules=4))
    evaluation, kept = IncrementalEvaluation(problem, lambda: False), data.draw(rosters(problem))
    evaluation.load(kept.tolist())
    for accepted in (True, False, True):
        roster = data.draw(rosters(problem))
        move = [
            (n, d, shift) for n, row in enumerate(roster.tolist()) for d, shift in enumerate(row)
        ]
        assert evaluation.attempt(move, lambda _, answer=accepted: answer) == accepted
        kept = roster if accepted else kept
        judged, hard = evaluate(problem, kept), hard_units(evaluation.charge)
        assert (evaluation.roster() == kept).all()
        assert bool(hard) == any(found.price == HARD for found in judged.violations)
        assert (
            evaluation.charge - hard * HARD_UNIT == judged.shortfall * SHORTFALL_UNIT + judged.score
        )

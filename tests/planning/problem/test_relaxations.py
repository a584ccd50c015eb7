from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from scheduling.planning.problem.relaxations import relax
from solvers import (
    Cover,
    Groups,
    Pattern,
    Problem,
    Run,
    Total,
    at_least,
    at_most,
    evaluate,
    formats,
)
from tests.solvers.strategies import problems, rosters, seeded


def places(violations):
    return {(v.rule.source, v.nurse, v.days, v.bound and v.bound.side, v.price) for v in violations}


@seeded(80)
@given(st.data())
def test_exactly_the_waived_go_and_anything_worse_is_caught(data):
    problem = data.draw(problems([Cover, Total, Run, Pattern, Groups]))
    rules = [replace(rule, source=str(index)) for index, rule in enumerate(problem.rules)]
    # One bound for each side, so that a violation is known by its place.
    rules = [
        r
        if isinstance(r, Pattern)
        else replace(r, bounds=tuple({b.side: b for b in r.bounds}.values()))
        for r in rules
    ]
    problem = replace(problem, rules=rules)
    roster, other = data.draw(rosters(problem)), data.draw(rosters(problem))
    found = evaluate(problem, roster).violations
    waived = [violation for violation in found if data.draw(st.booleans())]
    loosened = formats.loads(formats.dumps(relax(problem, waived)))

    assert not places(waived) & places(evaluate(loosened, roster).violations)
    for judged in (roster, other):
        before, after = (evaluate(p, judged).violations for p in (problem, loosened))
        assert places(after) <= places(before)
        for gone in (v for v in before if not places([v]) <= places(after)):
            assert any(_excuses(excused, gone) for excused in waived)


def _excuses(excused, violation):
    """The same rule and nurse, by no more, and in the same place. A run may shift by its ends."""
    same = (excused.rule, excused.nurse, excused.bound) == (
        violation.rule,
        violation.nurse,
        violation.bound,
    )
    if not isinstance(violation.rule, Run):
        return same and excused.days == violation.days and violation.units <= excused.units
    apart = max(excused.days[0] - violation.days[-1], violation.days[0] - excused.days[-1])
    return (
        same and violation.units <= excused.units and apart <= 2 * (excused.bound.side == "least")
    )


@pytest.mark.parametrize(
    ("bound", "excused", "row", "legal"),
    [
        (at_most(2), "xxx.......", "xxx....xx.", True),
        (at_most(2), "xxx.......", "xxxx......", False),
        (at_most(2), "xxx.......", ".xxx......", False),
        (at_most(2), "xxx.......", "xxx.xxx...", False),
        (at_least(3), ".xx.......", ".xx.xxx...", True),
        (at_least(3), ".xx.......", ".x........", False),
        (at_least(3), ".xx.......", ".xx.xx....", False),
    ],
)
def test_a_run_is_excused_only_where_it_is(bound, excused, row, legal):
    run = Run(nurses=(0,), shifts=(1,), bounds=(bound,))
    problem = Problem(allowed=np.ones((1, 10, 2)), cost=np.zeros((1, 10, 2)), rules=(run,))
    excused, row = ([[int(cell == "x") for cell in cells]] for cells in (excused, row))
    assert evaluate(relax(problem, evaluate(problem, excused).violations), row).legal == legal

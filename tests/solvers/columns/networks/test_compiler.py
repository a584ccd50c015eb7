"""A nurse's network against every schedule of hers."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solvers.columns.networks import compiler
from tests.solvers.columns.one_nurse import OWN_KINDS, compiled, first_nurse, true_costs
from tests.solvers.strategies import problems, seeded


@pytest.mark.parametrize("kinds", [*((kind,) for kind in OWN_KINDS), OWN_KINDS], ids=str)
@pytest.mark.parametrize("short_days", [0, 8])
@seeded(40)
@given(data=st.data())
def test_a_network_charges_what_the_judge_does(kinds, short_days, data):
    problem = first_nurse(data.draw(problems(kinds, most_rosters=100, most_rules=4)))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compiler, "SHORT_DAYS", short_days)
        model = compiled(problem).model
    for schedule, cost in true_costs(problem, model):
        assert model.own_cost(0, schedule.astype(np.int16)) == pytest.approx(cost)

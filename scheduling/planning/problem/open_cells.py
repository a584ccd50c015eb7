"""Which plans generating may give each nurse on each day."""

import numpy as np
from numpy.typing import NDArray

from scheduling.planning.problem import penalties
from scheduling.planning.problem.demands import Demand, can_count
from scheduling.planning.problem.inputs import PeriodInputs
from scheduling.planning.problem.wish_costs import asked_days
from scheduling.planning.rules import KINDS
from scheduling.planning.rules.scope import Scope
from scheduling.planning.wishes.rankings import key_of

Mask = NDArray[np.bool_]


def for_cover(inputs: PeriodInputs, demands: list[Demand]) -> Mask:
    """Any shift. A role, on-call or a second duty only where cover wants it of her."""
    plans = inputs.plans
    is_open = np.isin(range(inputs.shape[2]), inputs.free + inputs.open_shifts)
    cells = np.broadcast_to(is_open, inputs.shape).copy()
    if not (plans.richer or any(shift.is_on_call for shift in inputs.cover_shifts)):
        return cells
    for_role = can_count(inputs, (demand for demand in demands if demand.need.role_id))
    for_shift = can_count(inputs, (demand for demand in demands if not demand.need.role_id))
    for choice, plan in plans.by_choice.items():
        if plan.role_id:
            cells[:, :, choice] &= for_role[:, :, choice]
        for shift in plans.parts[choice]:
            if shift.is_on_call or shift.pk == plan.second_id:
                cells[:, :, choice] &= for_shift[:, :, inputs.layout.choices[shift.pk]]
    return cells


def asked_for(inputs: PeriodInputs, scopes: list[Scope]) -> Mask:
    """Office and study days, where she wishes for one or a rule calls for it."""
    cells, layout = np.zeros(inputs.shape, dtype=np.bool_), inputs.layout
    office = [s for s in inputs.plans.types.values() if not (s.gives_cover or s.retired)]
    choices = {layout.choices[shift.pk] for shift in office}
    for nurse in inputs.nurses if office else ():
        for day, ranking in asked_days(inputs, nurse).items():
            cells[nurse, day, [c for c in choices if key_of(layout.plan_id[c]) in ranking]] = True
    for scope in scopes if office else ():
        for nurses, days, called_for in KINDS[scope.rule.kind].calls_for(scope):
            cells[np.ix_(nurses, days, sorted(choices.intersection(called_for)))] = True
    return cells


def plan_costs(inputs: PeriodInputs) -> NDArray[np.int64]:
    """[choice]"""
    cost = np.zeros(inputs.shape[2], dtype=np.int64)
    for choice, parts in inputs.plans.parts.items():
        cost[choice] = penalties.DOUBLE_SHIFT * (sum(not s.is_standby for s in parts) > 1)
    return cost

"""A plan written as a `solvers.Problem`, with what is needed to read its violations back."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from uuid import UUID

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from scheduling.models import CoverNeed, Period, Ward, WardRule
from scheduling.planning.cover import Demand, cover_rules, read_demands, spread_surplus
from scheduling.planning.plan import LOOK_AROUND, Plan, read_plan
from scheduling.planning.rules import KINDS
from scheduling.planning.rules.hours import pull_to_target
from scheduling.planning.rules.people import fixed_pattern, pattern_days
from scheduling.planning.rules.rest import no_overlap
from scheduling.planning.rules.scope import Scope
from scheduling.planning.rules.wording import Wording
from scheduling.planning.sheet import blank_sheet
from scheduling.planning.waivers import waive
from scheduling.planning.wish_costs import stability, wish_costs
from scheduling.refusals import Refused
from solvers import HARD, OFF, Pattern, Problem, Roster, Rule, Run, Violation, evaluate


@dataclass(frozen=True, eq=False)
class Brief:
    """`problem` judges any draft, so it allows every shift. `narrowing` fits it for solving."""

    plan: Plan
    problem: Problem
    demands: list[Demand]
    wording: Wording
    # [nurse, day, choice]: the cells that generating may choose.
    open_cells: NDArray[np.bool_]
    # Those of them that no must-rule forbids outright.
    possible: NDArray[np.bool_]

    @cached_property
    def rules(self) -> dict[str, WardRule]:
        return {rule.source: rule for rule in self.plan.rules}

    @cached_property
    def needs(self) -> dict[str, CoverNeed]:
        return {need.source: need for need in self.plan.needs}

    @cached_property
    def demand(self) -> dict[tuple[str, int], Demand]:
        """By source and day."""
        return {(demand.need.source, demand.day): demand for demand in self.demands}


def brief_for(period: Period) -> Brief:
    """Kept between requests until the ward's stamp changes, so that an edit answers at once."""
    return _kept(period.pk, Ward.objects.values_list("stamp", flat=True).get(pk=period.ward_id))


@lru_cache(maxsize=16)
def _kept(period_id: int, _stamp: UUID) -> Brief:
    return write_brief(read_plan(Period.objects.select_related("ward").get(pk=period_id)))


def write_brief(plan: Plan) -> Brief:
    if not plan.contracts:
        raise Refused(
            _("Nobody is on the staff in {period}. Add nurses, or check their start dates.").format(
                period=plan.period
            )
        )
    demands = read_demands(plan)
    allowed = np.repeat(~plan.is_away[:, :, None], plan.shape[2], axis=2)
    allowed[:, :, plan.layout.away] = plan.is_away
    open_cells = allowed & np.isin(range(plan.shape[2]), plan.rest + plan.open_shifts)
    possible = open_cells.copy()
    cost, wish_rules = wish_costs(plan)
    rules: list[Rule] = [*cover_rules(demands), *spread_surplus(plan, demands), *no_overlap(plan)]
    order = list(KINDS)
    for ward_rule in sorted(plan.rules, key=lambda rule: order.index(rule.kind)):
        scope = Scope(plan, ward_rule, demands, possible)
        if scope.nurses and scope.days:
            built = list(KINDS[ward_rule.kind].build(scope))
            if ward_rule.kind == fixed_pattern.key:
                _open_pattern_shifts(scope, open_cells)
            _strike_out(built, possible)
            rules += built
    rules += [*pull_to_target(plan), *wish_rules, *stability(plan, demands)]
    problem = Problem(
        allowed=allowed,
        cost=cost,
        rules=tuple(rules),
        before=_fixed_days(plan, range(-1, -LOOK_AROUND - 1, -1))[:, ::-1],
        after=_fixed_days(plan, range(len(plan.days), len(plan.days) + LOOK_AROUND)),
    )
    problem = waive(problem, _cut_short_by_leave(plan, problem))
    return Brief(plan, problem, demands, Wording(plan.ward), open_cells, possible)


def _cut_short_by_leave(plan: Plan, problem: Problem) -> list[Violation]:
    """Published runs that are too short, and that she cannot lengthen because she is away."""
    runs = replace(problem, rules=tuple(rule for rule in problem.rules if isinstance(rule, Run)))
    edges = {-1: 0, len(plan.days): plan.days[-1]}
    return [
        violation
        for violation in evaluate(runs, blank_sheet(plan).choices).violations
        if not any(day in plan.days for day in violation.days)
        and any(plan.is_away[violation.nurse, edges[day]] for day in violation.days if day in edges)
    ]


def _open_pattern_shifts(scope: Scope, open_cells: NDArray[np.bool_]) -> None:
    """A fixed pattern may call for an office day, which generating would not hand out."""
    for step, days in pattern_days(scope).items():
        if isinstance(step, int):
            cells = np.ix_(scope.nurses, days)
            choice = scope.plan.layout.choices[step]
            open_cells[:, :, choice][cells] = ~scope.plan.is_away[cells]
            scope.possible[:, :, choice][cells] = ~scope.plan.is_away[cells]


def _strike_out(rules: list[Rule], possible: NDArray[np.bool_]) -> None:
    for rule in rules:
        if isinstance(rule, Pattern) and rule.price == HARD and len(rule.steps) == 1:
            days = range(possible.shape[1]) if rule.starts is None else rule.starts
            possible[np.ix_(rule.nurses, days, rule.steps[0])] = False


def _fixed_days(plan: Plan, outwards: range) -> Roster:
    """[nurse, day going away from the period], as far as the ward has published any."""
    known = [index for index, day in enumerate(outwards) if day in plan.published_days]
    days = outwards[: max(known, default=-1) + 1]
    fixed = np.full((len(plan.nurses), len(days)), plan.layout.away)
    for nurse, contract in enumerate(plan.contracts):
        worked = {shift.day: shift.choice for shift in plan.fixed[nurse]}
        for index, day in enumerate(days):
            if day in worked:
                fixed[nurse, index] = worked[day] or plan.layout.away
            elif (
                day in plan.published_days
                and (nurse, day) not in plan.leave
                and contract.employed_on(plan.layout.date(day))
            ):
                fixed[nurse, index] = OFF
    return fixed

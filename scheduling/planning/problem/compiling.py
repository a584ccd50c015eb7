"""A period's inputs as a `solvers.Problem`, with what is needed to read its violations back."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from uuid import UUID

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from scheduling.models import CoverNeed, Period, Ward, WardRule
from scheduling.planning.problem.boundary_conditions import unavoidable
from scheduling.planning.problem.cover import Demand, cover_rules, read_demands, spread_surplus
from scheduling.planning.problem.inputs import LOOK_AROUND, PeriodInputs, read_inputs
from scheduling.planning.problem.relaxations import relax
from scheduling.planning.problem.wish_costs import stability, wish_costs
from scheduling.planning.rules import KINDS, people
from scheduling.planning.rules.hours import pull_to_target
from scheduling.planning.rules.people import fixed_pattern, pattern_days
from scheduling.planning.rules.rest import no_overlap
from scheduling.planning.rules.scope import Scope
from scheduling.planning.rules.wording import Wording
from scheduling.refusals import Refused
from solvers import HARD, OFF, Pattern, Problem, Roster, Rule


@dataclass(frozen=True, eq=False)
class CompiledProblem:
    """`problem` judges any draft, so it allows every shift. `subproblems` fixes cells in it."""

    inputs: PeriodInputs
    problem: Problem
    demands: list[Demand]
    wording: Wording
    # [nurse, day, choice]: the cells that generating may choose.
    open_cells: NDArray[np.bool_]
    # Those of them that no must-rule forbids outright.
    possible: NDArray[np.bool_]

    @cached_property
    def rules(self) -> dict[str, WardRule]:
        return {rule.source: rule for rule in self.inputs.rules}

    @cached_property
    def needs(self) -> dict[str, CoverNeed]:
        return {need.source: need for need in self.inputs.needs}

    @cached_property
    def demand(self) -> dict[tuple[str, int], Demand]:
        """By source and day."""
        return {(demand.need.source, demand.day): demand for demand in self.demands}


def compiled_for(period: Period) -> CompiledProblem:
    """Kept between requests until the ward's cache version changes, so edits answer at once."""
    return _kept(period.pk, Ward.objects.values_list("stamp", flat=True).get(pk=period.ward_id))


@lru_cache(maxsize=16)
def _kept(period_id: int, _cache_version: UUID) -> CompiledProblem:
    return compile_problem(read_inputs(Period.objects.select_related("ward").get(pk=period_id)))


def compile_problem(inputs: PeriodInputs) -> CompiledProblem:
    if not inputs.contracts:
        raise Refused(
            _("Nobody is on the staff in {period}. Add nurses, or check their start dates.").format(
                period=inputs.period
            )
        )
    demands = read_demands(inputs)
    allowed = np.repeat(~inputs.is_away[:, :, None], inputs.shape[2], axis=2)
    allowed[:, :, inputs.layout.away] = inputs.is_away
    for barred in inputs.barred:
        allowed[barred] = False
    open_cells = allowed & np.isin(range(inputs.shape[2]), inputs.rest + inputs.open_shifts)
    possible, usual = open_cells.copy(), open_cells.copy()
    cost, wish_rules = wish_costs(inputs)
    rules: list[Rule] = [
        *cover_rules(demands),
        *spread_surplus(inputs, demands),
        *no_overlap(inputs),
    ]
    _strike_out(rules, possible)
    order = list(KINDS)
    for ward_rule in sorted(inputs.rules, key=lambda rule: order.index(rule.kind)):
        for scope in Scope(inputs, ward_rule, demands, possible).by_dates():
            built = list(KINDS[ward_rule.kind].build(scope))
            if ward_rule.kind == fixed_pattern.key:
                _open_pattern_shifts(scope, allowed, open_cells, possible, usual)
            _strike_out(built, possible)
            if ward_rule.kind in people.ONE_DAY_KINDS:
                _strike_out(built, usual)
            rules += built
    rules += [*pull_to_target(inputs), *wish_rules, *stability(inputs, demands)]
    problem = Problem(
        allowed=allowed,
        cost=cost,
        rules=tuple(rules),
        before=_fixed_days(inputs, range(-1, -LOOK_AROUND - 1, -1))[:, ::-1],
        after=_fixed_days(inputs, range(len(inputs.days), len(inputs.days) + LOOK_AROUND)),
    )
    excused = unavoidable(problem, possible, usual)
    for violation in excused:
        if isinstance(violation.rule, Pattern) and len(violation.days) == 1:
            cell = violation.nurse, violation.days[0]
            possible[cell] = open_cells[cell]
    problem = relax(problem, excused)
    return CompiledProblem(inputs, problem, demands, Wording(inputs.ward), open_cells, possible)


def _open_pattern_shifts(
    scope: Scope, allowed: NDArray[np.bool_], *masks: NDArray[np.bool_]
) -> None:
    """A fixed pattern may call for an office day, which generating would not hand out."""
    inputs = scope.inputs
    for step, days in pattern_days(scope).items():
        if isinstance(step, int) and inputs.layout.choices[step] not in inputs.open_shifts:
            cells = np.ix_(scope.nurses, days)
            for mask in masks:
                mask[:, :, inputs.layout.choices[step]][cells] = allowed[
                    :, :, inputs.layout.choices[step]
                ][cells]


def _strike_out(rules: list[Rule], possible: NDArray[np.bool_]) -> None:
    for rule in rules:
        if isinstance(rule, Pattern) and rule.price == HARD and len(rule.steps) == 1:
            days = range(possible.shape[1]) if rule.starts is None else rule.starts
            possible[np.ix_(rule.nurses, days, rule.steps[0])] = False


def _fixed_days(inputs: PeriodInputs, outwards: range) -> Roster:
    """[nurse, day going away from the period], as far as the ward has published any."""
    known = [index for index, day in enumerate(outwards) if day in inputs.published_days]
    days = outwards[: max(known, default=-1) + 1]
    fixed = np.full((len(inputs.nurses), len(days)), inputs.layout.away)
    for nurse, post in enumerate(inputs.posts):
        worked = {
            s.day: s.choice for s in sorted(inputs.fixed[nurse], key=lambda s: bool(s.choice))
        }
        for index, day in enumerate(days):
            if day in worked:
                fixed[nurse, index] = worked[day] or inputs.layout.away
            elif (
                day in inputs.published_days
                and (nurse, day) not in inputs.leave
                and post.holds(inputs.layout.date(day))
            ):
                fixed[nurse, index] = OFF
    return fixed

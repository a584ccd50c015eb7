"""A period's inputs as a `solvers.Problem`, with what is needed to read its violations back."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from uuid import UUID

import numpy as np
from django.utils.translation import gettext as _
from numpy.typing import NDArray

from scheduling.models import CoverNeed, Period, Ward, WardRule
from scheduling.planning.problem.aims import factors, weighed
from scheduling.planning.problem.boundary_conditions import unavoidable
from scheduling.planning.problem.cover import cover_rules, spread_surplus
from scheduling.planning.problem.demands import Demand, read_demands
from scheduling.planning.problem.inputs import LOOK_AROUND, OneOffs, PeriodInputs, read_inputs
from scheduling.planning.problem.open_cells import asked_for, for_cover, plan_costs
from scheduling.planning.problem.relaxations import relax
from scheduling.planning.problem.wish_costs import firm_costs, stability, wish_costs
from scheduling.planning.rules import KINDS, people
from scheduling.planning.rules.hours import even_work, pull_to_target
from scheduling.planning.rules.rest import no_overlap
from scheduling.planning.rules.scope import Scope, Windows
from scheduling.planning.rules.shares import even_duties
from scheduling.planning.rules.wording import Wording
from scheduling.refusals import Refused
from solvers import HARD, OFF, Pattern, Problem, Roster, Rule

Aim = Ward.Aim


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
    windows: Windows

    @cached_property
    def rules(self) -> dict[str, WardRule]:
        return {rule.source: rule for rule in self.inputs.rules}

    @cached_property
    def needs(self) -> dict[str, CoverNeed]:
        """By the source of each demand."""
        return {demand.source: demand.need for demand in self.demands}

    @cached_property
    def demand(self) -> dict[tuple[str, int], Demand]:
        """By source and day."""
        return {(demand.source, demand.day): demand for demand in self.demands}


def compiled_for(
    period: Period, *, one_offs: OneOffs = frozenset(), aims: Sequence[str] | None = None
) -> CompiledProblem:
    """Kept between requests until the ward's cache version changes, so edits answer at once.

    `aims` tries another order than the ward's.
    """
    usual = _kept(period.pk, Ward.objects.values_list("stamp", flat=True).get(pk=period.ward_id))
    order = usual.inputs.aims if aims is None else tuple(aims)
    return _variant(usual, one_offs, order) if one_offs or order != usual.inputs.aims else usual


@lru_cache(maxsize=16)
def _kept(period_id: int, _cache_version: UUID) -> CompiledProblem:
    return compile_problem(read_inputs(Period.objects.select_related("ward").get(pk=period_id)))


@lru_cache(maxsize=8)
def _variant(usual: CompiledProblem, one_offs: OneOffs, aims: tuple[str, ...]) -> CompiledProblem:
    return compile_problem(replace(usual.inputs, one_offs=one_offs, aims=aims))


def compile_problem(inputs: PeriodInputs) -> CompiledProblem:
    if not inputs.contracts:
        raise Refused(
            _("Nobody is on the staff in {period}. Add nurses, or check their start dates.").format(
                period=inputs.period
            )
        )
    demands, factor = read_demands(inputs), factors(inputs.aims)
    allowed = np.repeat(~inputs.is_away[:, :, None], inputs.shape[2], axis=2)
    allowed[:, :, inputs.layout.away] = inputs.is_away
    for barred in inputs.barred:
        allowed[barred] = False
    open_cells = allowed & for_cover(inputs, demands)
    possible, order, windows = open_cells.copy(), list(KINDS), Windows()
    scopes = [
        scope
        for ward_rule in sorted(inputs.rules, key=lambda rule: order.index(rule.kind))
        for scope in Scope(inputs, ward_rule, demands, possible, windows=windows).by_dates()
    ]
    open_cells |= allowed & asked_for(inputs, scopes)
    possible |= open_cells
    usual = open_cells.copy()
    rules: list[Rule] = [
        *(weighed(rule, factor(Aim.COVER)) for rule in cover_rules(demands)),
        *(weighed(rule, factor("")) for rule in spread_surplus(inputs, demands)),
        *no_overlap(inputs),
    ]
    _strike_out(rules, possible)
    for scope in scopes:
        kind = KINDS[scope.rule.kind]
        built = [weighed(rule, factor(kind.aim)) for rule in kind.build(scope)]
        _strike_out(built, possible)
        if kind.key in people.ONE_DAY_KINDS:
            _strike_out(built, usual)
        rules += built
    whole_ward = Scope(inputs, WardRule(ward=inputs.ward), demands, possible)
    cost, wish_rules = wish_costs(inputs)
    rules += (weighed(rule, factor(Aim.SHARES)) for rule in even_duties(whole_ward))
    rules += (weighed(r, factor("")) for r in (*pull_to_target(inputs), *even_work(whole_ward)))
    of_wishes: list[Rule] = [*wish_rules, *stability(inputs, demands)]
    rules += (weighed(rule, factor(Aim.WISHES)) for rule in of_wishes)
    problem = Problem(
        allowed=allowed,
        cost=cost * factor(Aim.WISHES)
        + plan_costs(inputs) * factor("")
        + firm_costs(inputs) * max(map(factor, Aim)),
        rules=tuple(rules),
        before=_fixed_days(inputs, range(-1, -LOOK_AROUND - 1, -1))[:, ::-1],
        after=_fixed_days(inputs, range(len(inputs.days), len(inputs.days) + LOOK_AROUND)),
    )
    excused = unavoidable(problem, possible, usual)
    for violation in excused:
        if isinstance(violation.rule, Pattern) and len(violation.days) == 1:
            cell = violation.nurse, violation.days[0]
            possible[cell] = open_cells[cell]
    wording, problem = Wording(inputs.ward, inputs.plans), relax(problem, excused)
    return CompiledProblem(inputs, problem, demands, wording, open_cells, possible, windows)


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
            s.day: s.choice for s in sorted(inputs.all_fixed[nurse], key=lambda s: bool(s.choice))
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

"""Rules on weekends. A weekend is worked if any shift starts on one of its days."""

from collections.abc import Iterator
from functools import partial
from itertools import groupby, pairwise

from django.utils.translation import gettext_lazy as _

from scheduling.planning.plan import LOOK_AROUND, Plan
from scheduling.planning.rules.kind import Blank, kind
from scheduling.planning.rules.scope import Cells, Scope
from solvers import OFF, Rule, at_most

_Weekend = tuple[int, ...]


def _weekends(plan: Plan) -> list[_Weekend]:
    days = range(-LOOK_AROUND, len(plan.days) + LOOK_AROUND)
    return [tuple(run) for is_weekend, run in groupby(days, plan.is_weekend) if is_weekend]


def _still_open(plan: Plan, weekends: list[_Weekend], nurse: int) -> tuple[_Weekend, ...]:
    """The weekends in which she has no published shift yet."""
    worked = {shift.day for shift in plan.fixed[nurse]}
    return tuple(weekend for weekend in weekends if worked.isdisjoint(weekend))


def _groups(plan: Plan, weekends: tuple[_Weekend, ...]) -> list[Cells]:
    groups = (tuple((d, c) for d in days if d in plan.days for c in plan.work) for days in weekends)
    return [group for group in groups if group]


@kind(
    Blank("number", "count", _("Most weekends"), 2, 0, 26),
    title=_("Most weekends in a period"),
    sentence=_("Work at most {number} weekends in a period"),
    breach=_("{nurse} works {value} weekends; the most is {limit}"),
)
def most_weekends(scope: Scope) -> Iterator[Rule]:
    plan = scope.plan
    weekends = [weekend for weekend in _weekends(plan) if scope.within(weekend)]
    # A weekend that straddles two periods counts once, in the one that was published first.
    for hers, nurses in scope.alike(partial(_still_open, plan, weekends)):
        if groups := _groups(plan, hers):
            yield scope.groups(nurses, groups, at_most(scope["number"], scope.price))


@kind(
    title=_("Whole weekends"),
    sentence=_("Work all of a weekend or none of it"),
    breach=_("{nurse} has a split weekend ({days})"),
)
def whole_weekends(scope: Scope) -> Iterator[Rule]:
    starts = [day for weekend in _weekends(scope.plan) for day in weekend[:-1]]
    yield from scope.pattern(scope.plan.work, [OFF], starts=starts)
    yield from scope.pattern([OFF], scope.plan.work, starts=starts)


@kind(
    title=_("Not two weekends running"),
    sentence=_("Never work two weekends running"),
    breach=_("{nurse} works two weekends running ({days})"),
)
def no_two_weekends_running(scope: Scope) -> Iterator[Rule]:
    plan = scope.plan
    for pair in pairwise(_weekends(plan)):
        if scope.within(pair[0] + pair[1]):
            for hers, nurses in scope.alike(partial(_still_open, plan, list(pair))):
                groups, worked = _groups(plan, hers), 2 - len(hers)
                if groups and len(groups) + worked > 1:
                    yield scope.groups(nurses, groups, at_most(1, scope.price), base=worked)

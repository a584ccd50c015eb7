"""Rules on who works what, and with whom."""

from collections.abc import Iterator
from itertools import product

from django.utils.translation import gettext_lazy as _

from scheduling.models import DayPlan
from scheduling.planning.rules.kind import Parameter, kind
from scheduling.planning.rules.patterns import fixed_pattern, rotating_pattern
from scheduling.planning.rules.scope import Scope
from scheduling.planning.rules.single_days import break_in_long_shift, earliest_start, longest_shift
from solvers import Rule, at_least, at_most

_SHIFTS = Parameter("shifts", "shifts", _("Shifts"))
_WEEKDAYS = Parameter("weekdays", "weekdays", _("Weekdays"))
_WHOLE_NURSE = 1000


def _on_weekdays(scope: Scope, *, listed: bool = True) -> list[int]:
    return [
        d for d in scope.days if (scope.inputs.dates[d].weekday() in scope["weekdays"]) == listed
    ]


@kind(
    _SHIFTS,
    title=_("Never certain shifts"),
    sentence=_("Never work {shifts}"),
    breach=_("{nurse} does not work {shifts}, but has {worked} on {day}"),
)
def never_shifts(scope: Scope) -> Iterator[Rule]:
    return scope.pattern(scope.choices("shifts"))


@kind(
    _SHIFTS,
    title=_("Only certain shifts"),
    sentence=_("Work only {shifts}"),
    breach=_("{nurse} works only {shifts}, but has {worked} on {day}"),
    calls_for=lambda scope: scope.calling("shifts"),
)
def only_shifts(scope: Scope) -> Iterator[Rule]:
    plans = scope.inputs.plans

    def is_listed(plan: DayPlan) -> bool:
        duties = plan._replace(second_id=None), *map(DayPlan, plan.shift_ids[1:])
        return all(any(plans.matches(duty, token) for token in scope["shifts"]) for duty in duties)

    return scope.pattern([c for c in scope.inputs.open_shifts if not is_listed(plans.by_choice[c])])


@kind(
    _WEEKDAYS,
    title=_("Never certain weekdays"),
    sentence=_("Never work on {weekdays}"),
    breach=_("{nurse} does not work on {weekdays}, but has a shift on {day}"),
)
def never_weekdays(scope: Scope) -> Iterator[Rule]:
    return scope.pattern(scope.inputs.on_duty, starts=_on_weekdays(scope))


@kind(
    _WEEKDAYS,
    title=_("Only certain weekdays"),
    sentence=_("Work only on {weekdays}"),
    breach=_("{nurse} works only on {weekdays}, but has a shift on {day}"),
)
def only_weekdays(scope: Scope) -> Iterator[Rule]:
    return scope.pattern(scope.inputs.on_duty, starts=_on_weekdays(scope, listed=False))


@kind(
    _SHIFTS,
    _WEEKDAYS,
    title=_("Never a shift on certain weekdays"),
    sentence=_("Never work {shifts} on {weekdays}"),
    breach=_("{nurse} does not work {shifts} on {weekdays}, but has {worked} on {day}"),
)
def never_shifts_on_weekdays(scope: Scope) -> Iterator[Rule]:
    return scope.pattern(scope.choices("shifts"), starts=_on_weekdays(scope))


ONE_DAY_KINDS = {
    rule.key
    for rule in (
        never_shifts,
        only_shifts,
        never_weekdays,
        only_weekdays,
        never_shifts_on_weekdays,
        fixed_pattern,
        rotating_pattern,
        longest_shift,
        break_in_long_shift,
        earliest_start,
    )
}
"""The kinds that judge a cell by itself, whatever is published around it."""


def _others(scope: Scope, parameter: str) -> list[int]:
    rows = scope.inputs.layout.rows
    return [rows[pk] for pk in scope[parameter] if pk in rows]


@kind(
    Parameter("others", "nurses", _("Keep apart from")),
    title=_("Keep apart"),
    sentence=_("Never share a shift with {others}"),
    breach=_("{nurse} share {shift} on {day}"),
)
def keep_apart(scope: Scope) -> Iterator[Rule]:
    others = _others(scope, "others")
    pairs = {(min(a, b), max(a, b)) for a in scope.nurses for b in others if a != b}
    for one, other in sorted(pairs):
        for day in scope.days:
            for shift in scope.inputs.cover_shifts:
                yield scope.cover({one: 1, other: 1}, (day,), shift.pk, at_most(1, scope.price))


@kind(
    Parameter("mentors", "nurses", _("Mentors")),
    title=_("Work with a mentor"),
    sentence=_("Work only on a shift with {mentors}"),
    breach=_("{nurse} has no mentor on {shift}, {day}"),
)
def with_mentor(scope: Scope) -> Iterator[Rule]:
    mentors = dict.fromkeys(_others(scope, "mentors"), 1)
    for student in scope.nurses:
        if student not in mentors:
            for day in scope.days:
                for shift in scope.inputs.cover_shifts:
                    weights = {student: -1} | mentors
                    yield scope.cover(weights, (day,), shift.pk, at_least(0, scope.price))


@kind(
    title=_("One kind of shift"),
    sentence=_("Keep to one kind of shift for the whole period"),
    breach=_("{nurse} works {value} kinds of shift"),
    is_per_period=True,
)
def one_kind_of_shift(scope: Scope) -> Iterator[Rule]:
    working = (shift for shift in scope.inputs.cover_shifts if not shift.is_on_call)
    kinds = [tuple(product(scope.days, scope.inputs.plans.holding(s.pk))) for s in working]
    yield scope.groups(scope.nurses, kinds, at_most(1, scope.price))


@kind(
    Parameter("team", "shift", _("Shift")),
    Parameter("size", "count", _("Nurses in the team"), 8, 1, 200),
    Parameter("days_off", "count", _("Days off that each has in a period"), 4, unit="day off"),
    title=_("The size of a shift’s team"),
    sentence=_("Make up the {team} team of {size}, each with {days_off}"),
    breach=_("The {team} team is not {size} strong"),
    is_per_period=True,
)
def team_size(scope: Scope) -> Iterator[Rule]:
    # With one kind of shift each, a member's shifts add up to one whole nurse, leave or no leave.
    working = 1 - scope["days_off"] / len(scope.inputs.days)
    shifts = {
        n: working * int((~scope.inputs.is_away[n, list(scope.days)]).sum()) for n in scope.nurses
    }
    weights = {nurse: round(_WHOLE_NURSE / count) for nurse, count in shifts.items() if count > 0}
    if not weights:
        return
    whole, slack = scope["size"] * _WHOLE_NURSE, _WHOLE_NURSE // 2 - 1
    price = scope.price if isinstance(scope.price, str) else max(round(scope.price / slack), 1)
    bounds = at_least(whole - slack, price), at_most(whole + slack, price)
    yield scope.cover(weights, scope.days, scope["team"], *bounds)

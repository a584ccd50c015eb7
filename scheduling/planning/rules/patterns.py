"""Rules that repeat a sequence of days."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from django.utils.translation import gettext_lazy as _

from scheduling.models import DayPlan
from scheduling.planning.problem.day_plans import DayPlans
from scheduling.planning.rules.kind import ANY_SHIFT, ANYTHING, OFF_DAY, Called, Parameter, kind
from scheduling.planning.rules.runs import choices_of
from scheduling.planning.rules.scope import Scope
from scheduling.timeline.working_days import origin_of
from solvers import OFF, Rule

_ORIGIN = Parameter("origin", "date", _("A date on which the pattern starts"))


def pattern_days(scope: Scope, origin: date | None = None) -> dict[int | str, list[int]]:
    """The days on which each step falls, if the pattern starts on `origin` or on its own date."""
    sequence, days = scope["sequence"], defaultdict(list)
    start = scope.inputs.layout.day(origin or date.fromisoformat(scope["origin"]))
    for day in scope.days:
        days[sequence[(day - start) % len(sequence)]].append(day)
    return days


def _steps(scope: Scope) -> Iterator[tuple[tuple[int, ...], list[int], int | str]]:
    """Some nurses, the days on which one step falls for them, and that step."""
    ids = scope.inputs.layout.nurse_ids
    for origin, nurses in scope.alike(lambda nurse: origin_of(scope.rule.values, ids[nurse])):
        if origin:
            yield from ((nurses, days, step) for step, days in pattern_days(scope, origin).items())


def _named_shifts(scope: Scope) -> Called:
    for nurses, days, step in _steps(scope):
        if step not in (OFF_DAY, ANY_SHIFT, ANYTHING):
            yield nurses, days, choices_of(scope.inputs, step)


def _follow(scope: Scope) -> Iterator[Rule]:
    inputs = scope.inputs
    for nurses, days, step in _steps(scope):
        fitting = [c for c in choices_of(inputs, step) if not _has_more_work(inputs.plans, c, step)]
        others = [c for c in (OFF, *inputs.on_duty) if c not in fitting]
        yield from scope.pattern(others, starts=days, nurses=nurses)


def _has_more_work(plans: DayPlans, choice: int, step: int | str) -> bool:
    """A step that names a shift allows on-call at home beside it, but not another shift."""
    if step in (OFF_DAY, ANY_SHIFT, ANYTHING):
        return False
    plan = plans.by_choice[choice]
    duties = plan._replace(second_id=None), *map(DayPlan, plan.shift_ids[1:])
    return not all(plans.matches(d, step) or plans.types[d.shift_id].is_standby for d in duties)


@kind(
    Parameter("sequence", "sequence", _("Pattern"), None, 1, 84),
    _ORIGIN,
    title=_("A fixed pattern"),
    sentence=_("Repeat the pattern {sequence}, counted from {origin}"),
    breach=_("{nurse} is off the fixed pattern on {day}"),
    calls_for=_named_shifts,
)
def fixed_pattern(scope: Scope) -> Iterator[Rule]:
    return _follow(scope)


@kind(
    Parameter("sequence", "sequence", _("Pattern, in whole weeks"), None, 14, 84),
    _ORIGIN,
    Parameter("weeks", "weeks", _("Who is on which week at that date"), None, 1, 12),
    title=_("A rotating pattern for a team"),
    sentence=_("Rotate through the pattern {sequence}, from {origin} with {weeks}"),
    breach=_("{nurse} is off the rotating pattern on {day}"),
    calls_for=_named_shifts,
)
def rotating_pattern(scope: Scope) -> Iterator[Rule]:
    return _follow(scope)

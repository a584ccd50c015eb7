"""Rules that one day's duties keep or break by themselves."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from datetime import time

from django.utils.translation import gettext_lazy as _

from scheduling.planning.problem.spans import Span, minutes_since_1970
from scheduling.planning.rules.kind import Parameter, kind
from scheduling.planning.rules.scope import Scope
from solvers import Rule


def _forbid(scope: Scope, is_wrong: Callable[[int, int, list[Span]], bool]) -> Iterator[Rule]:
    """`is_wrong` is given a day, a choice, and the spans of the duties in it that are work."""
    inputs = scope.inputs
    for owner, nurses in scope.alike(lambda nurse: nurse if nurse in inputs.real_spans else -1):

        def spans(day: int, choice: int, nurse: int = owner) -> list[Span]:
            keys = ((day, s.pk) for s in inputs.plans.parts[choice] if not s.is_standby)
            return [inputs.own_spans.get((nurse, *key)) or inputs.shift_spans[key] for key in keys]

        days = defaultdict(list)
        for day in scope.days:
            days[tuple(c for c in inputs.work if is_wrong(day, c, spans(day, c)))].append(day)
        for choices, some in days.items():
            yield from scope.pattern(choices, starts=some, nurses=nurses)


@kind(
    Parameter("hours", "hours", _("Most hours of work"), 10, 1, 24),
    Parameter("on_site", "hours", _("Most hours from first start to last end"), 24, 1, 24),
    title=_("The longest day"),
    sentence=_("Work at most {hours} in a day, within {on_site}"),
    breach=_("{nurse} has too long a day on {day} ({worked})"),
)
def longest_shift(scope: Scope) -> Iterator[Rule]:
    def is_too_long(_day: int, _choice: int, spans: list[Span]) -> bool:
        on_site = max(span.end for span in spans) - min(span.start for span in spans)
        return sum(s.paid for s in spans) > scope.minutes("hours") or on_site > scope.minutes(
            "on_site"
        )

    return _forbid(scope, is_too_long)


@kind(
    Parameter("hours", "hours", _("When work passes"), 6, 1, 16),
    Parameter("minutes", "count", _("Minutes of break"), 20, 1, 120, "whole minute"),
    title=_("A break in a long shift"),
    sentence=_("Have a break of {minutes} when work passes {hours}"),
    breach=_("{nurse} has under {minutes} of break on {day} ({worked})"),
)
def break_in_long_shift(scope: Scope) -> Iterator[Rule]:
    def has_no_break(_day: int, choice: int, spans: list[Span]) -> bool:
        if scope.inputs.shifts[choice].is_on_call:
            return False
        paid = sum(span.paid for span in spans)
        unpaid = max(span.end for span in spans) - min(span.start for span in spans) - paid
        return paid > scope.minutes("hours") and unpaid < scope["minutes"]

    return _forbid(scope, has_no_break)


@kind(
    Parameter("time", "time", _("Earliest start"), "07:00"),
    title=_("No early start"),
    sentence=_("Never start by day before {time}"),
    breach=_("{nurse} starts before {time} on {day} ({worked})"),
)
def earliest_start(scope: Scope) -> Iterator[Rule]:
    inputs, clock = scope.inputs, time.fromisoformat(scope["time"])
    opens = [minutes_since_1970(inputs.ward.instant(when, clock)) for when in inputs.dates]

    def is_early(day: int, choice: int, spans: list[Span]) -> bool:
        return choice not in inputs.nights and min(span.start for span in spans) < opens[day]

    return _forbid(scope, is_early)

"""Rest that may be cut short or worked through, if it is given back."""

from calendar import SUNDAY
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations_with_replacement

from django.utils.translation import gettext_lazy as _

from scheduling.planning.problem.inputs import LOOK_AROUND
from scheduling.planning.problem.spans import Span
from scheduling.planning.problem.surroundings import surroundings
from scheduling.planning.rules.kind import Parameter, kind
from scheduling.planning.rules.scope import Scope
from solvers import Rule, Total, at_least

_Steps = tuple[tuple[int, ...], ...]
# Hours by which the long rest may pass the usual one. The runs to forbid multiply with it.
MOST_REPAID_OVER = 3


@kind(
    Parameter("hours", "hours", _("A rest is shortened if it is under"), 11, 1, 24),
    Parameter("repaid", "hours", _("It is repaid by a rest of"), 12, 1, 24),
    Parameter("days", "days", _("Within"), 7, 1, 7, "day"),
    title=_("Shortened rest is repaid"),
    sentence=_(
        "Follow a rest under {hours} with one of {repaid} within {days}, and before the next"
    ),
    breach=_("{nurse} has a shortened rest that is not repaid in time ({worked}, from {day})"),
)
def repaid_rest(scope: Scope) -> Iterator[Rule]:
    """Forbids each run of shifts that starts with a shortened rest, and has no long one in time."""
    inputs = scope.inputs
    for owner, nurses in scope.alike(lambda nurse: nurse if nurse in inputs.real_spans else -1):
        spans, starts = inputs.spans_of(owner), defaultdict(list)
        for first in range(-scope["days"] - 1, len(inputs.days)):
            days = range(first, first + scope["days"] + 2)
            for steps in _unrepaid(scope, [{c: spans[d, c] for c in inputs.work} for d in days]):
                starts[steps].append(first)
        for steps, some in starts.items():
            yield from scope.pattern(*steps, starts=some, nurses=nurses)


def _unrepaid(scope: Scope, days: list[dict[int, Span]]) -> Iterator[_Steps]:
    """Plans that end together are one step, which keeps the runs few."""
    short, long = scope.minutes("hours"), scope.minutes("repaid")

    def by_end(spans: dict[int, Span]) -> Iterator[tuple[tuple[int, ...], int]]:
        for end in sorted({span.end for span in spans.values()}):
            yield tuple(choice for choice, span in spans.items() if span.end == end), end

    runs: list[tuple[_Steps, int]] = [((choices,), end) for choices, end in by_end(days[0])]
    for step, spans in enumerate(days[1:], 1):
        # A rest under `fails` is a breach, and any other under `goes_on` leaves her still owed.
        goes_on = short if step == 1 else max(long, short)
        fails = 0 if step == 1 else goes_on if step == len(days) - 1 else short
        longer = []
        for steps, ended in runs:
            if bad := tuple(c for c, span in spans.items() if 0 <= span.start - ended < fails):
                yield *steps, bad
            owed = {c: span for c, span in spans.items() if fails <= span.start - ended < goes_on}
            longer += [((*steps, choices), end) for choices, end in by_end(owed)]
        runs = longer


def _in_lieu(
    scope: Scope, is_earning: dict[int, bool], is_working_day: dict[int, bool]
) -> Iterator[Rule]:
    """Each earning day needs a free working day of its own, so near ones are judged together."""
    inputs, within = scope.inputs, scope["days"]
    around = surroundings(inputs, 2 * within + LOOK_AROUND)
    earning = [day for day in range(-within, len(inputs.days)) if is_earning[day]]
    off, work = (
        [int(c in some) for c in range(inputs.shape[2])] for some in (inputs.rest, inputs.work)
    )
    for first, last in combinations_with_replacement(earning, 2):
        window = range(first, last + within + 1)
        signs = {d: -1 if is_earning[d] and d <= last else int(is_working_day[d]) for d in window}
        if last - first > within or not (
            days := tuple(d for d in scope.within(window) if signs[d])
        ):
            continue

        def carried(nurse: int, signs: dict[int, int] = signs, days: tuple[int, ...] = days) -> int:
            """Days free less days earned, outside the period. A day with no roster is free."""
            worked = ((d, int(around.worked[nurse, d + around.reach])) for d in signs if signs[d])
            return sum(-w if signs[d] < 0 or d in days else 1 - w for d, w in worked)

        rows = tuple(tuple(off if signs[day] > 0 else (-n for n in work)) for day in days)
        owed, room = (sum(signs[day] == sign for day in days) for sign in (-1, 1))
        for base, nurses in scope.alike(carried):
            if base < owed:
                bounds = (at_least(min(0, base + room), scope.price),)
                total = Total(
                    nurses=nurses,
                    days=days,
                    weights=rows,
                    bounds=bounds,
                    base=base,
                    source=scope.rule.source,
                )
                yield from scope.over(window, [total])


def _day_kinds(scope: Scope) -> tuple[dict[int, bool], dict[int, bool]]:
    """By day: whether it is a Sunday, and whether it is a holiday on another day."""
    layout, within = scope.inputs.layout, scope["days"]
    dates = {day: layout.date(day) for day in range(-within, len(scope.inputs.days) + within + 1)}
    holidays = scope.inputs.ward.holidays_between(min(dates.values()), max(dates.values()))
    sundays = {day: when.weekday() == SUNDAY for day, when in dates.items()}
    return sundays, {day: when in holidays and not sundays[day] for day, when in dates.items()}


@kind(
    Parameter("days", "days", _("Within"), 13, 1, 56, "day"),
    title=_("A day off in lieu of a Sunday"),
    sentence=_("For a Sunday worked, have a working day off within {days}"),
    breach=_("{nurse} has no day off in lieu of a Sunday in {window}"),
    is_rolling=True,
)
def sunday_in_lieu(scope: Scope) -> Iterator[Rule]:
    sundays, holidays = _day_kinds(scope)
    return _in_lieu(scope, sundays, {day: not (sundays[day] or holidays[day]) for day in sundays})


@kind(
    Parameter("days", "days", _("Within"), 55, 1, 56, "day"),
    title=_("A day off in lieu of a public holiday"),
    sentence=_("For a weekday holiday worked, have a working day off within {days}"),
    breach=_("{nurse} has no day off in lieu of a public holiday in {window}"),
    is_rolling=True,
)
def holiday_in_lieu(scope: Scope) -> Iterator[Rule]:
    sundays, holidays = _day_kinds(scope)
    return _in_lieu(scope, holidays, {day: not (sundays[day] or holidays[day]) for day in sundays})

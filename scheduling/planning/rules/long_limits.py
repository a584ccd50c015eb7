"""Limits over any number of days, a month or a year, and averages over many weeks.

What lies outside the period comes from the timeline, as each total's base. A day with no roster
adds nothing to a total, and is left out of an average.
"""

from calendar import SUNDAY, monthrange
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from math import floor

import numpy as np
from django.utils.translation import gettext_lazy as _
from numpy.typing import NDArray

from scheduling.planning.problem.surroundings import Surroundings, surroundings
from scheduling.planning.rules.kind import Parameter, kind
from scheduling.planning.rules.scope import Scope
from solvers import Rule, Total, at_least, at_most

CALENDAR = {"month": _("a calendar month"), "year": _("a calendar year")}

_YEAR = 366
_DAYS = Parameter("days", "days", _("In any number of days"), 14, 2, _YEAR, "day")
_SPAN = Parameter("span", "calendar", _("In"), "month")
_SHIFTS = Parameter("shifts", "shifts", _("Shifts"))
_WEEKS = Parameter("weeks", "count", _("Over how many weeks"), 17, 1, 52, "week")
_NIGHT_WORKERS_SHARE = 1 / 3


def _rolling(scope: Scope, length: int) -> list[range]:
    return [
        range(first, first + length)
        for first in range(scope.days[0] - length + 1, scope.days[-1] + 1)
    ]


def _calendar(scope: Scope, span: str) -> list[range]:
    def ends(day: date) -> tuple[date, date]:
        if span == "year":
            return date(day.year, 1, 1), date(day.year, 12, 31)
        return day.replace(day=1), day.replace(day=monthrange(day.year, day.month)[1])

    number = scope.inputs.layout.day
    spans = sorted({ends(scope.inputs.dates[day]) for day in scope.days})
    return [range(number(first), number(last) + 1) for first, last in spans]


def _around(scope: Scope, windows: Sequence[range]) -> Surroundings:
    return surroundings(scope.inputs, max(map(len, windows)))


def _at_most(
    scope: Scope,
    windows: Sequence[range],
    outside: NDArray[np.int64],
    limit: Callable[[int, range], tuple[int, float] | None],
    *,
    choices: Sequence[int] | None = None,
    only: Callable[[int], bool] = lambda _day: True,
) -> Iterator[Rule]:
    """Of hours, or with `choices` of days. `limit` gives a nurse's, with the weeks that it is for.

    A window is left out if it cannot be filled, or another holds its days with no more room.
    """
    inputs, around = scope.inputs, _around(scope, windows)
    bases = [around.sums(outside, window) for window in windows]
    spans = [tuple(d for d in inputs.days if d in window and only(d)) for window in windows]
    found: dict[tuple[int, int, int, float, range], list[int]] = {}
    for nurse in scope.nurses:
        most = [1] * len(inputs.days) if choices else list(map(max, inputs.paid_to(nurse)))
        hers = []
        for index, (window, days) in enumerate(zip(windows, spans, strict=True)):
            base, allowed = int(bases[index][nurse]), limit(nurse, window)
            # What is already published cannot be mended here, only not made worse.
            if days and allowed and max(allowed[0] - base, 0) < sum(most[day] for day in days):
                hers.append((max(allowed[0] - base, 0), -len(days), -base, index, *allowed))
        kept: list[tuple[int, ...]] = []
        for _room, _length, less, index, top, weeks in sorted(hers):
            days = spans[index]
            if not any(other[0] <= days[0] and days[-1] <= other[-1] for other in kept):
                kept.append(days)
                shown = around.known_part(nurse, windows[index]) if weeks else windows[index]
                found.setdefault((index, -less, max(top, -less), weeks, shown), []).append(nurse)
    for (index, base, top, weeks, shown), nurses in found.items():
        who, days = tuple(nurses), spans[index]
        totals: Iterable[Total] = (
            [scope.count(who, days, choices, at_most(top, scope.price), base=base)]
            if choices
            else scope.hours(who, days, at_most(top, scope.minute_price), base=base)
        )
        yield from scope.over(shown, totals, weeks=weeks)


def _most_hours(scope: Scope, windows: list[range]) -> Iterator[Rule]:
    limit = scope.minutes("hours"), 0
    return _at_most(scope, windows, _around(scope, windows).minutes, lambda _n, _window: limit)


def _most_shifts(scope: Scope, windows: list[range]) -> Iterator[Rule]:
    if choices := scope.choices("shifts"):
        outside, limit = _around(scope, windows).holding(scope["shifts"]), (scope["most"], 0)
        yield from _at_most(scope, windows, outside, lambda _n, _window: limit, choices=choices)


@kind(
    Parameter("hours", "hours", _("Most hours"), 96, 1, 4000),
    _DAYS,
    title=_("Most hours in any number of days"),
    sentence=_("Work at most {hours} in any {days}"),
    breach=_("{nurse} works {value} in {window}; the most is {hours}"),
    unit="minute",
    is_rolling=True,
)
def most_hours_in_days(scope: Scope) -> Iterator[Rule]:
    return _most_hours(scope, _rolling(scope, scope["days"]))


@kind(
    _SHIFTS,
    Parameter("most", "count", _("At most"), 5, 0, _YEAR, "time"),
    _DAYS,
    title=_("Most of a shift in any number of days"),
    sentence=_("Work {shifts} at most {most} in any {days}"),
    breach=_("{nurse} works {shifts} {value} in {window}; {bound}"),
    unit="time",
    is_rolling=True,
)
def most_shifts_in_days(scope: Scope) -> Iterator[Rule]:
    return _most_shifts(scope, _rolling(scope, scope["days"]))


@kind(
    Parameter("hours", "hours", _("Most hours"), 180, 1, 4000),
    _SPAN,
    title=_("Most hours in a month or year"),
    sentence=_("Work at most {hours} in {span}"),
    breach=_("{nurse} works {value} in {window}; the most is {hours}"),
    unit="minute",
)
def most_hours_by_calendar(scope: Scope) -> Iterator[Rule]:
    return _most_hours(scope, _calendar(scope, scope["span"]))


@kind(
    _SHIFTS,
    Parameter("least", "count", _("At least"), 0, 0, _YEAR),
    Parameter("most", "count", _("At most"), 8, 0, _YEAR, "time"),
    _SPAN,
    title=_("How many of a shift in a month or year"),
    sentence=_("Work {shifts} {range} in {span}"),
    breach=_("{nurse} works {shifts} {value} in {window}; {bound}"),
    unit="time",
    calls_for=lambda scope: scope.calling("shifts") if scope["least"] else (),
)
def shifts_by_calendar(scope: Scope) -> Iterator[Rule]:
    """The least is due in step with her days present, up to the end of the period."""
    inputs, windows = scope.inputs, _calendar(scope, scope["span"])
    yield from _most_shifts(scope, windows)
    around = _around(scope, windows)
    outside = around.holding(scope["shifts"])
    for window in windows if scope["least"] else ():
        days, bases = scope.within(window), around.sums(outside, window)
        present = around.sums(around.weeks, range(window.start, days[-1] + 1))
        for nurse in scope.nurses:
            due = min(
                floor(round(scope["least"] * present[nurse] * 7 / len(window), 6)), scope["least"]
            )
            base, here = int(bases[nurse]), int((~inputs.is_away[nurse, list(days)]).sum())
            own_part = -(-scope["least"] * here // len(window))
            # What earlier periods left undone is made up, by at most this one's part again.
            if (least := min(due, base + min(2 * own_part, here))) > base:
                bound = at_least(least, scope.price)
                total = scope.count((nurse,), days, scope.choices("shifts"), bound, base=base)
                yield from scope.over(window, [total])


def _average(scope: Scope, is_bound: Callable[[int, range], bool]) -> Iterator[Rule]:
    """Windows start with the ward's weeks. One is judged only if no other knows more of it."""
    length, weeks = 7 * scope["weeks"], [w for w in scope.inputs.weeks() if scope.within(w)]
    starts = sorted({week.start - back for week in weeks for back in range(0, length, 7)})
    windows = [range(start, start + length) for start in starts]
    around = _around(scope, windows)
    counted = {window: around.sums(around.weeks, window) for window in windows}

    def knows(days: range) -> list[float]:
        return around.sums(around.known, days)

    # A week on, it loses only its first week. A week back, it loses its last and gains another.
    first, last, before = (
        {window: knows(range(window.start + shift, window.start + shift + 7)) for window in windows}
        for shift in (0, length - 7, -7)
    )

    def limit(nurse: int, window: range) -> tuple[int, float] | None:
        gains_on = window != windows[-1] and not first[window][nurse]
        gains_back = window != windows[0] and not last[window][nurse] and before[window][nurse]
        if gains_on or gains_back or not is_bound(nurse, window):
            return None
        present = round(counted[window][nurse], 6)
        return (floor(round(scope.minutes("hours") * present, 3)), present) if present else None

    return _at_most(scope, windows, around.minutes, limit)


@kind(
    Parameter("hours", "hours", _("Most hours a week, on average"), 48, 1, 168),
    _WEEKS,
    title=_("Average hours a week"),
    sentence=_("Average at most {hours} a week over any {weeks}"),
    breach=_("{nurse} averages {average} a week in {window}; the most is {hours}"),
    unit="minute",
    is_rolling=True,
)
def average_hours(scope: Scope) -> Iterator[Rule]:
    return _average(scope, lambda _nurse, _window: True)


@kind(
    Parameter("hours", "hours", _("Most hours a week, on average"), 48, 1, 168),
    _WEEKS,
    title=_("A night worker’s average hours"),
    sentence=_("As a night worker, average at most {hours} a week over any {weeks}"),
    breach=_("{nurse}, a night worker, averages {average} a week in {window}; the most is {hours}"),
    unit="minute",
    is_rolling=True,
)
def night_workers_hours(scope: Scope) -> Iterator[Rule]:
    """She is one if nights are a third of her past, or if she has no past and can have any."""
    inputs, around = scope.inputs, surroundings(scope.inputs, 7 * scope["weeks"])
    past = range(-7 * scope["weeks"], 0)
    nights, worked = around.sums(around.nights, past), around.sums(around.worked, past)
    can = [bool(hers[:, list(inputs.nights)].any()) for hers in scope.possible]
    return _average(
        scope,
        lambda n, _window: nights[n] >= worked[n] * _NIGHT_WORKERS_SHARE if worked[n] else can[n],
    )


@kind(
    Parameter("number", "count", _("Free Sundays"), 15, 1, 52, "Sunday"),
    title=_("Free Sundays in a year"),
    sentence=_("Have at least {number} free in a calendar year"),
    breach=_("{nurse} works {value} in {window}, which leaves fewer than {number} free"),
    unit="Sunday",
)
def free_sundays(scope: Scope) -> Iterator[Rule]:
    windows, date_of = _calendar(scope, "year"), scope.inputs.layout.date
    around = _around(scope, windows)

    def is_sunday(day: int) -> bool:
        return date_of(day).weekday() == SUNDAY

    most = {window: sum(map(is_sunday, window)) - scope["number"] for window in windows}
    outside = around.worked * np.array(list(map(is_sunday, around.days)))
    return _at_most(
        scope,
        windows,
        outside,
        lambda _n, w: (most[w], 0),
        choices=scope.inputs.work,
        only=is_sunday,
    )

"""Rules on rest. It is measured between real instants, so clock changes count."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

from django.utils.translation import gettext_lazy as _

from scheduling.planning.plan import Plan, Span, minutes_since_1970
from scheduling.planning.rules.kind import Blank, kind
from scheduling.planning.rules.scope import Cells, Scope
from solvers import Pattern, Rule, at_most

OVERLAP_SOURCE = "overlap"

_Steps = tuple[tuple[int, ...], ...]


def _too_close(one: Span, other: Span, rest: int) -> bool:
    return one.start < other.end + rest and other.start < one.end + rest


def _short_rests(plan: Plan, rest: int) -> Iterator[tuple[_Steps, list[int], set[int] | None]]:
    """Sequences that leave under `rest` minutes, the days they start on, and for whom (or all)."""
    reach = rest // 1440 + 2
    starts: dict[_Steps, list[int]] = defaultdict(list)
    for day in plan.days:
        for first in plan.work:
            for later in range(day + 1, min(day + reach + 1, len(plan.days))):
                one = plan.spans[day, first]
                close = tuple(c for c in plan.work if _too_close(one, plan.spans[later, c], rest))
                if close:
                    starts[(first,), *[plan.rest] * (later - day - 1), close].append(day)
    yield from ((steps, days, None) for steps, days in starts.items())

    # Published shifts keep the times they were published with, whatever their type says now.
    barred: dict[tuple[int, tuple[int, ...]], set[int]] = defaultdict(set)
    for nurse, fixed in enumerate(plan.fixed):
        for shift in fixed:
            for day in range(max(shift.day - reach, 0), min(shift.day + reach + 1, len(plan.days))):
                close = tuple(
                    c for c in plan.work if _too_close(shift.span, plan.spans[day, c], rest)
                )
                if close and day != shift.day:
                    barred[day, close].add(nurse)
    yield from (((close,), [day], nurses) for (day, close), nurses in barred.items())


def no_overlap(plan: Plan) -> Iterator[Pattern]:
    """Nobody is in two places at once, whatever rules the ward has."""
    for steps, days, nurses in _short_rests(plan, 0):
        who = tuple(sorted(nurses or plan.nurses))
        yield Pattern(nurses=who, steps=steps, starts=tuple(days), source=OVERLAP_SOURCE)


def _least_rest(scope: Scope, rest: int) -> Iterator[Rule]:
    for steps, days, only in _short_rests(scope.plan, rest):
        if nurses := tuple(n for n in scope.nurses if only is None or n in only):
            yield from scope.pattern(*steps, starts=days, nurses=nurses)


@kind(
    Blank("hours", "hours", _("Hours of rest"), 11, 0, 72),
    title=_("Rest between shifts"),
    sentence=_("Rest at least {hours} hours between shifts"),
    breach=_("{nurse} has only {rest} hours’ rest around {day}, not {hours}"),
)
def least_rest(scope: Scope) -> Iterator[Rule]:
    return _least_rest(scope, scope.minutes("hours"))


@kind(
    title=_("No back-to-back shifts"),
    sentence=_("Never go straight from one shift into the next"),
    breach=_("{nurse} works two shifts back to back around {day}"),
)
def no_back_to_back(scope: Scope) -> Iterator[Rule]:
    return _least_rest(scope, 1)


def _rest_windows(plan: Plan, week: range, length: int) -> list[tuple[Span, Cells]]:
    """Every way to take the week's rest, with the cells that would spoil it.

    A rest belongs to the week that holds its middle. Any rest can be slid back until it begins
    where a shift ends or at the earliest moment, so only those need be listed.
    """
    opens, closes = (
        minutes_since_1970(plan.ward.instant(plan.layout.date(day))) - length // 2
        for day in (week.start, week.stop)
    )
    near = [(d, c) for d in range(week.start - 3, week.stop + 3) for c in plan.work]
    ends = {plan.spans[cell].end for cell in near}
    windows = []
    for start in sorted({opens, *(end for end in ends if opens <= end < closes)}):
        window = Span(start, start + length, 0)
        cells = [c for c in near if c[0] in plan.days and _too_close(window, plan.spans[c], 0)]
        windows.append((window, tuple(cells)))
    return windows


def _open_windows(plan: Plan, windows: list[tuple[Span, Cells]], nurse: int) -> tuple[Cells, ...]:
    first, last = windows[0][0].start, windows[-1][0].end
    fixed = [s.span for s in plan.fixed[nurse] if s.span.end > first and s.span.start < last]
    return tuple(
        cells for window, cells in windows if not any(_too_close(window, s, 0) for s in fixed)
    )


@kind(
    Blank("hours", "hours", _("Hours without a break"), 35, 24, 72),
    title=_("Weekly rest"),
    sentence=_("Have one unbroken rest of {hours} hours every week"),
    breach=_("{nurse} has no rest of {hours} hours from {days}"),
)
def weekly_rest(scope: Scope) -> Iterator[Rule]:
    plan = scope.plan
    weeks = plan.weeks()
    # The weeks on either side count too, since their rest may reach into the period.
    for start in range(weeks[0].start - 7, weeks[-1].stop + 1, 7):
        week = range(start, start + 7)
        if not any(map(scope.applies_on, week)):
            continue
        windows = _rest_windows(plan, week, scope.minutes("hours"))
        for ways, nurses in scope.alike(partial(_open_windows, plan, windows)):
            # No way left was settled by published days; a way with no cell is already taken.
            if ways and all(ways):
                sets = {cells: set(cells) for cells in ways}
                needed = [c for c in sets if not any(other < sets[c] for other in sets.values())]
                yield scope.groups(nurses, needed, at_most(len(needed) - 1, scope.price))


@kind(
    Blank("number", "days", _("Days off"), 2, 1, 5),
    title=_("Rest after nights"),
    sentence=_("Have {number} off after the last night of a run"),
    breach=_("{nurse} is back too soon after the night of {day}"),
)
def rest_after_nights(scope: Scope) -> Iterator[Rule]:
    plan = scope.plan
    yield from scope.pattern(plan.nights, [c for c in plan.work if c not in plan.nights])
    for days_off in range(1, scope["number"]):
        yield from scope.pattern(plan.nights, *[plan.rest] * days_off, plan.work)


@kind(
    title=_("No night before leave"),
    sentence=_("Never work a night on the day before leave"),
    breach=_("{nurse} works the night of {day}, just before leave"),
)
def no_night_before_leave(scope: Scope) -> Iterator[Rule]:
    plan = scope.plan
    late = [c for c, s in plan.shifts.items() if s.is_night or s.runs_past_midnight]
    eves = defaultdict(list)
    for (nurse, day), leave in plan.leave.items():
        if leave.kind.is_planned and (nurse, day - 1) not in plan.leave:
            eves[nurse].append(day - 1)
    for nurse in scope.nurses:
        yield from scope.pattern(late, starts=sorted(eves[nurse]), nurses=(nurse,))

"""Rules on rest. It is measured between real instants, so clock changes count."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import partial
from itertools import groupby, product

from django.utils.translation import gettext_lazy as _

from scheduling.planning.problem.inputs import LOOK_AROUND, PeriodInputs
from scheduling.planning.problem.spans import FixedShift, Span, minutes_since_1970
from scheduling.planning.rules.kind import Parameter, kind
from scheduling.planning.rules.scope import Scope
from scheduling.timeline.absences import runs_into
from solvers import Pattern, Rule, at_most

OVERLAP_SOURCE = "overlap"

_Cell = tuple[int, int]
_Steps = tuple[tuple[int, ...], ...]


def _is_short(one: Span, other: Span, rest: int) -> bool:
    """An overlap has a rule of its own, so it is not a short rest as well."""
    if not rest:
        return one.overlaps(other)
    return one.start < other.end + rest and other.start < one.end + rest and not one.overlaps(other)


def _plans(inputs: PeriodInputs, rest: int) -> tuple[int, ...]:
    """On-call at home can overlap a duty, but ends no rest."""
    return inputs.work if rest else inputs.on_duty


def _close_pairs(
    inputs: PeriodInputs, spans: Mapping[_Cell, Span], days: Iterable[int], rest: int
) -> list[tuple[_Steps, int]]:
    """Each sequence that leaves under `rest` minutes, with the day that it starts on."""
    found: list[tuple[_Steps, int]] = []
    plans = _plans(inputs, rest)
    for day, first in product(days, plans):
        for later in range(day + 1, min(day + _reach(rest) + 1, len(inputs.days))):
            one = spans[day, first]
            if close := tuple(c for c in plans if _is_short(one, spans[later, c], rest)):
                found.append((((first,), *[inputs.rest] * (later - day - 1), close), day))
    return found


def _reach(rest: int) -> int:
    return rest // 1440 + 2


def _short_rests(
    inputs: PeriodInputs, rest: int
) -> Iterator[tuple[_Steps, list[int], set[int] | None]]:
    """Sequences that leave under `rest` minutes, the days they start on, and for whom (or all)."""
    reach, everyone = _reach(rest), frozenset(inputs.nurses)
    binding = dict.fromkeys(_close_pairs(inputs, inputs.spans, inputs.days, rest), everyone)
    for nurse, real in inputs.real_spans.items():
        near = {day for worked, _c in real for day in range(max(worked - reach, 0), worked + 1)}
        hers = set(_close_pairs(inputs, inputs.spans_of(nurse), near, rest))
        for pair in sorted(hers | {pair for pair in binding if pair[1] in near}):
            others = binding.get(pair, frozenset()) - {nurse}
            binding[pair] = others | {nurse} if pair in hers else others
    starts: dict[tuple[_Steps, frozenset[int]], list[int]] = defaultdict(list)
    for (steps, day), who in binding.items():
        starts[steps, who].append(day)
    for (steps, who), days in starts.items():
        if who:
            yield steps, sorted(days), None if who == everyone else set(who)

    # Published shifts keep the times they were published with, whatever their type says now.
    barred: dict[tuple[int, tuple[int, ...]], set[int]] = defaultdict(set)
    for nurse, fixed in enumerate(inputs.fixed if rest else inputs.all_fixed):
        spans = inputs.spans_of(nurse)
        for shift in fixed:
            for day in range(
                max(shift.day - reach, 0), min(shift.day + reach + 1, len(inputs.days))
            ):
                close = tuple(c for c in _plans(inputs, rest) if _clash(shift, spans[day, c], rest))
                if close and (day != shift.day or shift.is_second):
                    barred[day, close].add(nurse)
    yield from (((close,), [day], nurses) for (day, close), nurses in barred.items())


def _clash(shift: FixedShift, span: Span, rest: int) -> bool:
    """A call-out falls within her on-call. It restarts her rest, so only what follows can clash."""
    if shift.is_call_out and span.first <= shift.span.start:
        return False
    return _is_short(shift.span, span, rest)


def no_overlap(inputs: PeriodInputs) -> Iterator[Pattern]:
    """Nobody is in two places at once, whatever rules the ward has."""
    for steps, days, nurses in _short_rests(inputs, 0):
        who = tuple(sorted(nurses or inputs.nurses))
        yield Pattern(nurses=who, steps=steps, starts=tuple(days), source=OVERLAP_SOURCE)


def _least_rest(scope: Scope, rest: int) -> Iterator[Rule]:
    for steps, days, only in _short_rests(scope.inputs, rest) if rest else ():
        if nurses := tuple(n for n in scope.nurses if only is None or n in only):
            yield from scope.pattern(*steps, starts=days, nurses=nurses)


@kind(
    Parameter("hours", "hours", _("Hours of rest"), 11, 0, 72),
    title=_("Rest between shifts"),
    sentence=_("Rest at least {hours} between shifts"),
    breach=_("{nurse} has {rest} between shifts ({days}); the least is {hours}"),
)
def least_rest(scope: Scope) -> Iterator[Rule]:
    return _least_rest(scope, scope.minutes("hours"))


@kind(
    title=_("No back-to-back shifts"),
    sentence=_("Never go straight from one shift into the next"),
    breach=_("{nurse} works two shifts back to back ({days})"),
)
def no_back_to_back(scope: Scope) -> Iterator[Rule]:
    return _least_rest(scope, 1)


def _rest_windows(
    inputs: PeriodInputs, spans: Mapping[_Cell, Span], week: range, length: int
) -> dict[int, frozenset[_Cell]]:
    """Every start for the week's rest, in order, with the cells that would spoil it.

    A rest belongs to the week that holds its middle. Any rest can be slid back until it begins
    where a shift ends or at the earliest moment, so only those need be listed.
    """
    opens, closes = (
        minutes_since_1970(inputs.ward.instant(inputs.layout.date(day))) - length // 2
        for day in (week.start, week.stop)
    )
    days = range(max(week.start - 3, -LOOK_AROUND), min(week.stop + 3, len(inputs.days)))
    near = [(day, choice) for day in days for choice in inputs.work]
    ends = {spans[cell].end for cell in near}
    ends |= {shift.span.end for shifts in inputs.fixed for shift in shifts}
    inside = {cell: spans[cell] for cell in near if cell[0] >= 0}
    windows = {}
    for start in sorted({opens, *(end for end in ends if opens <= end < closes)}):
        stop = start + length
        windows[start] = frozenset(c for c, s in inside.items() if s.start < stop and start < s.end)
    return windows


def _open_windows(
    inputs: PeriodInputs, starts: list[int], length: int, nurse: int
) -> frozenset[int]:
    """Those of the rests, by their place in `starts`, that her published shifts leave whole."""
    whole = set(range(len(starts)))
    for shift in inputs.fixed[nurse]:
        first = bisect_right(starts, shift.span.start - length)
        whole.difference_update(range(first, bisect_left(starts, shift.span.end)))
    return frozenset(whole)


@kind(
    Parameter("hours", "hours", _("Hours without a break"), 35, 24, 72),
    title=_("Weekly rest"),
    sentence=_("Have one unbroken rest of {hours} every week"),
    breach=_("{nurse} misses the weekly rest of {hours} ({days})"),
)
def weekly_rest(scope: Scope) -> Iterator[Rule]:
    inputs, length = scope.inputs, scope.minutes("hours")
    weeks = inputs.weeks()
    # The weeks on either side count too, since their rest may reach into the period.
    for start in (weeks[0].start - 7, *(week.start for week in weeks), weeks[-1].stop):
        week = range(start, start + 7)
        if any(map(scope.applies_on, week)):
            yield from _rest_in_week(scope, week, length)


def _rest_in_week(scope: Scope, week: range, length: int) -> Iterator[Rule]:
    inputs = scope.inputs

    def own_times(nurse: int) -> int | None:
        near = range(week.start - 3, week.stop + 3)
        return nurse if any(day in near for day, _c in inputs.real_spans.get(nurse, ())) else None

    for owner, same_times in scope.alike(own_times):
        spans = inputs.spans if owner is None else inputs.spans_of(owner)
        windows = _rest_windows(inputs, spans, week, length)
        starts = list(windows)
        for whole, nurses in scope.alike(
            partial(_open_windows, inputs, starts, length), same_times
        ):
            ways = {windows[starts[index]] for index in whole}
            # With no window left, published days broke the rule. One with no cell keeps it.
            if ways and all(ways):
                needed = [tuple(sorted(way)) for way in ways if not any(w < way for w in ways)]
                yield scope.groups(nurses, sorted(needed), at_most(len(needed) - 1, scope.price))


@kind(
    Parameter("hours", "hours", _("Hours of rest"), 48, 12, 96),
    Parameter("number", "count", _("After at least this many nights"), 2, 1, 5, "night"),
    title=_("Hours of rest after nights"),
    sentence=_("Rest at least {hours} after a run of {number} or more"),
    breach=_("{nurse} has less than {hours} of rest after nights ({days})"),
)
def hours_after_nights(scope: Scope) -> Iterator[Rule]:
    inputs, rest, run = scope.inputs, scope.minutes("hours"), scope["number"]

    def too_soon(spans: Mapping[_Cell, Span], end: int, last: int, day: int) -> tuple[int, ...]:
        """A night on the very next day carries the run on."""
        choices = (c for c in inputs.work if day > last + 1 or c not in inputs.nights)
        return tuple(c for c in choices if spans[day, c].start < end + rest)

    for owner, nurses in scope.alike(lambda nurse: nurse if nurse in inputs.real_spans else None):
        spans, starts = inputs.spans_of(-1 if owner is None else owner), defaultdict(list)
        for last, night in product(inputs.days, inputs.nights):
            for day in range(last + 1, last + _reach(rest) + 1):
                if close := too_soon(spans, spans[last, night].end, last, day):
                    between = [inputs.rest] * (day - last - 1)
                    steps = *[inputs.nights] * (run - 1), (night,), *between, close
                    starts[steps].append(last - run + 1)
        for steps, days in starts.items():
            yield from scope.pattern(*steps, starts=days, nurses=nurses)
    for nurse in scope.nurses:  # Nights before the period, or on another ward, by their real ends.
        ends = {shift.day: shift.span.end for shift in inputs.fixed[nurse] if shift.is_night}
        for last, end in ends.items():
            if last + 1 not in ends and all(last - back in ends for back in range(run)):
                for day in (
                    d for d in range(last + 1, last + _reach(rest) + 1) if d in inputs.days
                ):
                    between = [inputs.rest] * (day - max(last + 1, 0))
                    close = too_soon(inputs.spans_of(nurse), end, last, day)
                    first = [day - len(between)]
                    yield from scope.pattern(*between, close, starts=first, nurses=(nurse,))


@kind(
    Parameter("number", "days", _("Days off"), 2, 1, 5, "day off"),
    title=_("Rest after nights"),
    sentence=_("Have {number} after the last night of a run"),
    breach=_("{nurse} is back too soon after nights ({days})"),
)
def rest_after_nights(scope: Scope) -> Iterator[Rule]:
    inputs = scope.inputs
    by_day = [choice for choice in inputs.work if choice not in inputs.nights]
    yield from scope.pattern(inputs.nights, by_day)
    for days_off in range(1, scope["number"]):
        yield from scope.pattern(inputs.nights, *[inputs.rest] * days_off, inputs.work)
    reach = range(1, scope["number"] + 1)
    for nurse in scope.nurses:
        elsewhere = [shift for shift in inputs.fixed[nurse] if shift.choice is None]
        after_nights = {s.day + step for s in elsewhere if s.is_night for step in reach}
        before_days = {s.day - step for s in elsewhere if not s.is_night for step in reach}
        yield from scope.pattern(by_day, starts=sorted(after_nights), nurses=(nurse,))
        yield from scope.pattern(inputs.nights, starts=sorted(before_days), nurses=(nurse,))


@kind(
    title=_("No night before leave"),
    sentence=_("Never work a night on the day before leave"),
    breach=_("{nurse} works the night of {day}, just before leave"),
)
def no_night_before_leave(scope: Scope) -> Iterator[Rule]:
    inputs = scope.inputs
    eves = defaultdict(list)
    for (nurse, day), leave in inputs.leave.items():
        if leave.kind.is_planned and (nurse, day - 1) not in inputs.leave:
            eves[nurse].append(day - 1)

    def late(eve: int) -> tuple[int, ...]:
        when, following = inputs.layout.date(eve), inputs.layout.date(eve + 1)
        return tuple(
            choice
            for choice, parts in inputs.plans.parts.items()
            if any(s.is_night or runs_into(s.on(when), inputs.ward, following) for s in parts)
        )

    for nurse in scope.nurses:
        for shifts, days in groupby(sorted(eves[nurse]), late):
            yield from scope.pattern(shifts, starts=list(days), nurses=(nurse,))

"""Rules on how much a nurse works."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial
from math import ceil, floor

from django.utils.translation import gettext_lazy as _

from scheduling.planning.problem import penalties
from scheduling.planning.problem.inputs import PeriodInputs
from scheduling.planning.rules.kind import Parameter, kind
from scheduling.planning.rules.scope import Scope, paid_total
from scheduling.planning.rules.shares import EVENING_OUT_SOURCE
from solvers import OFF, Rule, Total, at_least, at_most

TARGET_SOURCE = "target"


def target_minutes(inputs: PeriodInputs, nurse: int) -> int:
    """What she is due to work, less the balance she carries, up to a third of her week."""
    contract = inputs.contracts[nurse]
    most = round(inputs.weekly_minutes(nurse) / 3)
    carried = min(max(inputs.history.balance.get(contract.nurse_id, 0), -most), most)
    return max(inputs.due(nurse) - carried, 0)


def pull_to_target(inputs: PeriodInputs) -> Iterator[Total]:
    """Holds with or without a rule on hours. Within half a shift there is nothing to gain."""
    for nurse in inputs.nurses:
        target = target_minutes(inputs, nurse)
        bounds = tuple(
            bound
            for slack in (round(inputs.typical_shift * share) for share in (0.5, 1.0))
            for bound in (
                at_least(max(target - slack, 0), penalties.MINUTE_FROM_TARGET),
                at_most(target + slack, penalties.MINUTE_FROM_TARGET),
            )
        )
        yield from paid_total(inputs, (nurse,), tuple(inputs.days), bounds, source=TARGET_SOURCE)


def even_work(ward: Scope) -> Iterator[Total]:
    """When the maximums of cover leave less work than hours, each goes without in proportion.

    The pull to her target is linear, so by itself it does not mind who goes without.
    """
    inputs, room = ward.inputs, {}
    for demand in ward.demands:
        if demand.most is not None and not demand.need.who:
            room[demand.day, demand.need.pk] = demand.most, demand.choices
    capped = {(day, choice) for (day, _pk), (_most, choices) in room.items() for choice in choices}
    of_use = {cell for demand in ward.demands if demand.wanted for cell in demand.cells}
    targets = [round(target_minutes(inputs, n) / inputs.typical_shift) for n in inputs.nurses]
    if not of_use or of_use - capped or sum(most for most, _ in room.values()) >= sum(targets):
        return
    for target, nurses in ward.alike(targets.__getitem__):
        price = max(round(penalties.UNEVEN_WORK / max(target, 1)), 1)
        if steps := [at_least(shifts, price) for shifts in range(1, target + 1)]:
            total = ward.count(nurses, tuple(inputs.days), inputs.work, *steps)
            yield replace(total, source=TARGET_SOURCE)


@kind(
    Parameter("hours", "hours", _("Hours over or under"), 8, 0, 200),
    title=_("Contract hours"),
    sentence=_("Work contract hours over the period, give or take {hours}"),
    breach=_("{nurse} works {value}; {bound}"),
    unit="minute",
    is_per_period=True,
)
def contract_hours(scope: Scope) -> Iterator[Rule]:
    margin, price = scope.minutes("hours"), scope.minute_price
    for due, nurses in scope.alike(lambda nurse: scope.inputs.due(nurse, scope.days)):
        band = at_least(max(due - margin, 0), price), at_most(due + margin, price)
        yield from scope.hours(nurses, scope.days, *band)


def _fixed_minutes(inputs: PeriodInputs, window: range, nurse: int) -> int:
    return sum(shift.span.paid for shift in inputs.all_fixed[nurse] if shift.day in window)


def _most_hours(scope: Scope, windows: Iterable[range]) -> Iterator[Rule]:
    limit = scope.minutes("hours")
    for window in windows:
        if scope.within(window):
            days = tuple(day for day in window if day in scope.inputs.days)
            for base, nurses in scope.alike(partial(_fixed_minutes, scope.inputs, window)):
                # What is already published cannot be mended here, only not made worse.
                bound = at_most(max(limit, base), scope.minute_price)
                yield from scope.over(window, scope.hours(nurses, days, bound, base=base))


@kind(
    Parameter("hours", "hours", _("Most hours"), 48, 1, 168),
    title=_("Most hours in a week"),
    sentence=_("Work at most {hours} in a week"),
    breach=_("{nurse} works {value} in the week of {week}; the most is {hours}"),
    unit="minute",
)
def most_hours_a_week(scope: Scope) -> Iterator[Rule]:
    return _most_hours(scope, scope.inputs.weeks())


@kind(
    Parameter("hours", "hours", _("Most hours"), 60, 1, 168),
    title=_("Most hours in any seven days"),
    sentence=_("Work at most {hours} in any seven days"),
    breach=_("{nurse} works {value} in {seven_days}; the most is {hours}"),
    unit="minute",
    is_rolling=True,
)
def most_hours_in_seven_days(scope: Scope) -> Iterator[Rule]:
    inputs = scope.inputs
    # A window that overhangs into unpublished days is implied by the last whole one.
    fixed = {shift.day for shifts in inputs.all_fixed for shift in shifts}
    first = min([0, *(day for day in fixed if day > -7)])
    last = max([len(inputs.days) - 1, *(day for day in fixed if day < len(inputs.days) + 6)])
    return _most_hours(scope, (range(d, d + 7) for d in range(first, max(last - 6, first) + 1)))


def _present(scope: Scope, nurse: int, days: Iterable[int]) -> int:
    return sum(not scope.inputs.is_away[nurse, day] for day in days)


def _pro_rata(scope: Scope, number: float, nurse: int) -> float:
    """A number for a whole period, cut down to the days on which she is here and bound."""
    days = len(scope.inputs.days)
    return min(number, days) * _present(scope, nurse, scope.days) / days


@kind(
    Parameter("shifts", "shifts", _("Shifts")),
    Parameter("least", "count", _("At least"), 0),
    Parameter("most", "count", _("At most"), 8, unit="time"),
    title=_("How many of a shift"),
    sentence=_("Work {shifts} {range} in a period"),
    breach=_("{nurse} works {shifts} {value}; {bound}"),
    unit="time",
    calls_for=lambda scope: scope.calling("shifts") if scope["least"] else (),
    is_per_period=True,
)
def shifts_per_period(scope: Scope) -> Iterator[Rule]:
    for least, nurses in scope.alike(lambda n: floor(_pro_rata(scope, scope["least"], n))):
        bounds = at_least(least, scope.price), at_most(scope["most"], scope.price)
        yield scope.count(nurses, scope.days, scope.choices("shifts"), *bounds)


@kind(
    Parameter("shifts", "shifts", _("Shifts")),
    Parameter("number", "count", _("How many"), 4, unit="time"),
    title=_("A target number of a shift"),
    sentence=_("Work {shifts} as near as can be to {number} in a period"),
    breach=_("{nurse} works {shifts} {value}; the target is {limit}"),
    unit="time",
    calls_for=lambda scope: scope.calling("shifts"),
    is_per_period=True,
)
def target_shifts(scope: Scope) -> Iterator[Rule]:
    """As a should, each further step from the target costs more, so that misses are spread."""
    for target, nurses in scope.alike(lambda n: round(_pro_rata(scope, scope["number"], n))):
        bounds = at_least(target, scope.price), at_most(target, scope.price)
        total = scope.count(nurses, scope.days, scope.choices("shifts"), *bounds)
        yield total
        if isinstance(price := scope.price, int):
            further = [at_most(target + step, price) for step in (1, 2)]
            further += [at_least(target - step, price) for step in (1, 2) if step < target]
            yield replace(total, bounds=tuple(further), source=EVENING_OUT_SOURCE)


@kind(
    Parameter("hours", "hours", _("Hours"), 150, 0, 2000),
    title=_("A target number of hours"),
    sentence=_("Work as near as whole shifts allow to {hours} in a period"),
    breach=_("{nurse} works {value}; {bound}"),
    unit="minute",
    is_per_period=True,
)
def target_hours(scope: Scope) -> Iterator[Rule]:
    half, days = ceil(scope.inputs.typical_shift / 2), len(scope.inputs.days)
    for present, nurses in scope.alike(lambda nurse: _present(scope, nurse, scope.days)):
        target, price = round(scope.minutes("hours") * present / days), scope.minute_price
        band = at_least(max(target - half, 0), price), at_most(target + half, price)
        yield from scope.hours(nurses, scope.days, *band)


@kind(
    Parameter("least", "count", _("At least"), 8),
    Parameter("most", "count", _("At most"), 12, unit="day off"),
    title=_("Days off in a period"),
    sentence=_("Have {range} in a period"),
    breach=_("{nurse} has {value}; {bound}"),
    unit="day off",
    is_per_period=True,
)
def days_off_per_period(scope: Scope) -> Iterator[Rule]:
    def band(nurse: int) -> tuple[int, int]:
        least, most = (_pro_rata(scope, scope[parameter], nurse) for parameter in ("least", "most"))
        return floor(least), ceil(most)

    for (least, most), nurses in scope.alike(band):
        bounds = at_least(least, scope.price), at_most(most, scope.price)
        yield scope.count(nurses, scope.days, (OFF,), *bounds)


def _free_days(inputs: PeriodInputs, week: range, nurse: int) -> tuple[int, ...]:
    """Those without a published shift, on this ward or another."""
    worked = {shift.day for shift in inputs.all_fixed[nurse] if not shift.is_second}
    return tuple(day for day in week if day not in worked)


@kind(
    Parameter("number", "days", _("Days off"), 1, 1, 6, "day off"),
    title=_("Days off in each week"),
    sentence=_("Have at least {number} in each week"),
    breach=_("{nurse} has {value} in the week of {week}; the least is {number}"),
    unit="day off",
)
def days_off_per_week(scope: Scope) -> Iterator[Rule]:
    inputs = scope.inputs
    for week in filter(scope.within, inputs.weeks()):
        for free, nurses in scope.alike(partial(_free_days, inputs, week)):
            if days := tuple(day for day in free if day in inputs.days):
                bound = at_least(min(scope["number"], len(free)), scope.price)
                yield scope.count(nurses, days, inputs.free, bound, base=len(free) - len(days))


@kind(
    Parameter("margin", "count", _("Shifts over or under"), 1, 0, 20),
    title=_("An even number of shifts"),
    sentence=_("Work the average number of shifts, give or take {margin}"),
    breach=_("{nurse} works {value}; {bound}"),
    unit="shift",
    aim="shares",
    is_per_period=True,
)
def even_load(scope: Scope) -> Iterator[Rule]:
    inputs = scope.inputs
    present = {nurse: _present(scope, nurse, scope.days) for nurse in inputs.nurses}
    counted = int((inputs.gives_cover & ~inputs.is_away)[:, list(scope.days)].sum())
    per_day = scope.shifts_wanted(scope.days, inputs.work) / max(counted, 1)
    for days, nurses in scope.alike(present.__getitem__):
        average = round(per_day * days, 6)
        # A margin of 0 around a fractional average still has to allow both neighbours.
        least = min(ceil(average - scope["margin"]), floor(average), days)
        most = max(floor(average + scope["margin"]), ceil(average))
        bounds = at_least(max(least, 0), scope.price), at_most(most, scope.price)
        yield scope.count(nurses, scope.days, inputs.work, *bounds)

"""Rules on weekends. A weekend is worked if any shift starts on one of its days."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import groupby, pairwise

from django.utils.translation import gettext_lazy as _

from scheduling.planning.problem.inputs import LOOK_AROUND, PeriodInputs
from scheduling.planning.problem.surroundings import surroundings
from scheduling.planning.rules.kind import Parameter, kind
from scheduling.planning.rules.scope import Cells, Scope
from solvers import OFF, Rule, at_most

_Weekend = tuple[int, ...]


def _weekends(inputs: PeriodInputs, reach: int = LOOK_AROUND) -> list[_Weekend]:
    """A weekend begins after the longest break, so Friday and Sunday make one."""
    weekend_days = inputs.ward.dated("weekend_days")

    def opening(day: int) -> int:
        weekdays = weekend_days.on(when := inputs.layout.date(day))
        opens = max(weekdays, key=lambda one: min((one - other - 1) % 7 for other in weekdays))
        return day - int((when.weekday() - opens) % 7)

    days = filter(inputs.is_weekend, range(-reach, len(inputs.days) + reach))
    return [tuple(weekend) for _opening, weekend in groupby(days, opening)]


def _still_open(inputs: PeriodInputs, weekends: list[_Weekend], nurse: int) -> tuple[_Weekend, ...]:
    """The weekends in which she has no published shift yet."""
    worked = {shift.day for shift in inputs.fixed[nurse]}
    return tuple(weekend for weekend in weekends if worked.isdisjoint(weekend))


def _groups(inputs: PeriodInputs, weekends: tuple[_Weekend, ...]) -> list[Cells]:
    groups = (
        tuple((d, c) for d in days if d in inputs.days for c in inputs.work) for days in weekends
    )
    return [group for group in groups if group]


@kind(
    Parameter("number", "count", _("Most weekends"), 2, 0, 26, "weekend"),
    title=_("Most weekends in a period"),
    sentence=_("Work at most {number} in a period"),
    breach=_("{nurse} works {value}; the most is {number}"),
    unit="weekend",
    is_per_period=True,
)
def most_weekends(scope: Scope) -> Iterator[Rule]:
    inputs = scope.inputs
    weekends = [weekend for weekend in _weekends(inputs) if scope.within(weekend)]

    def published(nurse: int) -> tuple[tuple[_Weekend, ...], int]:
        # A weekend that straddles two periods counts once, in the one that was published first.
        worked = {shift.day for shift in inputs.fixed[nurse]}
        ours = [days for days in weekends if all(d in inputs.days for d in worked & set(days))]
        hers = _still_open(inputs, ours, nurse)
        return hers, len(ours) - len(hers)

    for (hers, elsewhere), nurses in scope.alike(published):
        if groups := _groups(inputs, hers):
            bound = at_most(max(scope["number"], elsewhere), scope.price)
            yield scope.groups(nurses, groups, bound, base=elsewhere)


@kind(
    title=_("Whole weekends"),
    sentence=_("Work all of a weekend or none of it"),
    breach=_("{nurse} has a split weekend ({days})"),
)
def whole_weekends(scope: Scope) -> Iterator[Rule]:
    inputs, starts = scope.inputs, defaultdict(list)
    for weekend in _weekends(inputs):
        for day, following in pairwise(weekend):
            starts[following - day - 1].append(day)
    for gap, days in starts.items():
        weekdays = [inputs.rest + inputs.work] * gap
        yield from scope.pattern(inputs.work, *weekdays, [OFF], starts=days)
        yield from scope.pattern([OFF], *weekdays, inputs.work, starts=days)


@kind(
    title=_("Not two weekends running"),
    sentence=_("Never work two weekends running"),
    breach=_("{nurse} works two weekends running ({days})"),
)
def no_two_weekends_running(scope: Scope) -> Iterator[Rule]:
    inputs = scope.inputs
    for pair in pairwise(_weekends(inputs)):
        if scope.within(pair[0] + pair[1]):
            for hers, nurses in scope.alike(partial(_still_open, inputs, list(pair))):
                groups, worked = _groups(inputs, hers), 2 - len(hers)
                if groups and len(groups) + worked > 1:
                    yield scope.groups(nurses, groups, at_most(1, scope.price), base=worked)


@kind(
    Parameter("number", "count", _("Free weekends"), 1, 1, 51, "weekend"),
    Parameter("weeks", "count", _("In any number of weeks"), 3, 2, 52, "week"),
    title=_("Free weekends"),
    sentence=_("Have at least {number} free in any {weeks}"),
    breach=_("{nurse} has fewer than {number} free in {weeks}, around {days}"),
    is_rolling=True,
)
def free_weekends(scope: Scope) -> Iterator[Rule]:
    inputs, weeks = scope.inputs, scope["weeks"]
    around, most = surroundings(inputs, 7 * weeks + 7), max(weeks - scope["number"], 0)
    weekends = _weekends(inputs, 7 * weeks + 7)
    worked = {days: around.sums(around.worked, range(days[0], days[-1] + 1)) for days in weekends}
    for first in range(len(weekends) - weeks + 1):
        window = weekends[first : first + weeks]
        if any(map(scope.within, window)):
            for hers, nurses in scope.alike(partial(_unworked, worked, window)):
                groups, base = _groups(inputs, hers), weeks - len(hers)
                if groups and base + len(groups) > most:
                    yield scope.groups(nurses, groups, at_most(max(most, base), scope.price), base)


def _unworked(
    worked: dict[_Weekend, list[float]], window: list[_Weekend], nurse: int
) -> tuple[_Weekend, ...]:
    return tuple(weekend for weekend in window if not worked[weekend][nurse])

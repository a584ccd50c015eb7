"""Rules on what follows what."""

from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from scheduling.planning.problem.inputs import LOOK_AROUND, PeriodInputs
from scheduling.planning.rules.amounts import Unit
from scheduling.planning.rules.kind import ANY_SHIFT, ANYTHING, OFF_DAY, Parameter, kind
from scheduling.planning.rules.scope import Scope
from solvers import OFF, Rule, at_least, at_most


def _in_a_row(default: int, unit: Unit | None = None, least: int = 1) -> Parameter:
    return Parameter("number", "count", _("How many in a row"), default, least, LOOK_AROUND, unit)


def _most_in_a_row(scope: Scope, *, nights: bool) -> Iterator[Rule]:
    inputs, bound = scope.inputs, at_most(scope["number"], scope.price)
    shifts = inputs.nights if nights else inputs.work
    if not shifts:
        return
    yield scope.run(shifts, bound)
    # A shift on another ward is "away" here and would end a Run, so Totals cover those days.
    for nurse in scope.nurses:
        fixed = [
            shift
            for shift in inputs.fixed[nurse]
            if shift.is_night or not (nights or shift.is_second)
        ]
        worked = {shift.day for shift in fixed}
        elsewhere = [shift.day for shift in fixed if shift.choice is None]
        for start in sorted({day - back for day in elsewhere for back in range(bound.limit + 1)}):
            days = tuple(d for d in range(start, start + bound.limit + 1) if d not in worked)
            if scope.within(days) and all(day in inputs.days for day in days):
                yield scope.count((nurse,), days, shifts, bound, base=bound.limit + 1 - len(days))


@kind(
    _in_a_row(5, "day"),
    title=_("Most days in a row"),
    sentence=_("Work at most {number} in a row"),
    breach=_("{nurse} works {value} in a row ({days}); {bound}"),
    unit="day",
)
def most_days_in_a_row(scope: Scope) -> Iterator[Rule]:
    return _most_in_a_row(scope, nights=False)


@kind(
    _in_a_row(2, least=2),
    title=_("Least days in a row"),
    sentence=_("Work at least {number} days in a row"),
    breach=_("{nurse} works too short a run ({days}); the least is {number} days"),
)
def least_days_in_a_row(scope: Scope) -> Iterator[Rule]:
    yield scope.run(scope.inputs.work, at_least(scope["number"], scope.price))


@kind(
    _in_a_row(3, "night"),
    title=_("Most nights in a row"),
    sentence=_("Work at most {number} in a row"),
    breach=_("{nurse} works {value} in a row ({days}); {bound}"),
    unit="night",
)
def most_nights_in_a_row(scope: Scope) -> Iterator[Rule]:
    return _most_in_a_row(scope, nights=True)


@kind(
    _in_a_row(2, least=2),
    title=_("Least nights in a row"),
    sentence=_("Work nights in runs of at least {number}"),
    breach=_("{nurse} works too short a run of nights ({days}); the least is {number}"),
)
def least_nights_in_a_row(scope: Scope) -> Iterator[Rule]:
    if scope.inputs.nights:
        yield scope.run(scope.inputs.nights, at_least(scope["number"], scope.price))


@kind(
    _in_a_row(5, "day off"),
    title=_("Most days off in a row"),
    sentence=_("Have at most {number} in a row, leave aside"),
    breach=_("{nurse} has {value} in a row ({days}); {bound}"),
    unit="day off",
)
def most_days_off_in_a_row(scope: Scope) -> Iterator[Rule]:
    yield scope.run((OFF,), at_most(scope["number"], scope.price))


@kind(
    _in_a_row(2, least=2),
    title=_("Least days off in a row"),
    sentence=_("Have days off in runs of at least {number}"),
    breach=_("{nurse} has too short a break ({days}); the least is {number} days"),
)
def least_days_off_in_a_row(scope: Scope) -> Iterator[Rule]:
    yield scope.run(scope.inputs.free, at_least(scope["number"], scope.price))


@kind(
    title=_("No lone shift"),
    sentence=_("Never work a single day between days off"),
    breach=_("{nurse} works a single day on {day}"),
)
def no_lone_shift(scope: Scope) -> Iterator[Rule]:
    yield scope.run(scope.inputs.work, at_least(2, scope.price))


@kind(
    title=_("No lone day off"),
    sentence=_("Never have a single day off between shifts"),
    breach=_("{nurse} has a single day off on {day}"),
)
def no_lone_day_off(scope: Scope) -> Iterator[Rule]:
    yield scope.run(scope.inputs.free, at_least(2, scope.price))


@kind(
    title=_("Forward rotation"),
    sentence=_("Never start a shift earlier than on the day before"),
    breach=_("{nurse} rotates backwards: {worked} ({days})"),
)
def forward_rotation(scope: Scope) -> Iterator[Rule]:
    shifts = {choice: scope.inputs.shifts[choice] for choice in scope.inputs.work}
    for choice, shift in shifts.items():
        yield from scope.pattern([choice], [c for c in shifts if shifts[c].starts < shift.starts])


def choices_of(inputs: PeriodInputs, step: int | str) -> tuple[int, ...]:
    """The choices that one step of a sequence stands for."""
    signs: dict[int | str, tuple[int, ...]] = {
        OFF_DAY: inputs.free,
        ANY_SHIFT: inputs.work,
        ANYTHING: inputs.rest + inputs.work,
    }
    return signs[step] if step in signs else inputs.plans.holding(step)


@kind(
    Parameter("sequence", "sequence", _("Sequence"), None, 2, 7),
    title=_("A forbidden sequence"),
    sentence=_("Never work the sequence {sequence}"),
    breach=_("{nurse} works the sequence {sequence} ({days})"),
)
def forbidden_sequence(scope: Scope) -> Iterator[Rule]:
    return scope.pattern(*(choices_of(scope.inputs, step) for step in scope["sequence"]))

"""Fair shares of unpopular shifts, in proportion to contract and counted across periods."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from math import ceil, floor
from operator import attrgetter

from django.utils.translation import gettext_lazy as _

from scheduling.models import DayPlan, Record
from scheduling.planning.problem.day_plans import Token
from scheduling.planning.problem.inputs import PeriodInputs
from scheduling.planning.rules.kind import Parameter, kind
from scheduling.planning.rules.scope import Scope
from scheduling.planning.wishes.rankings import key_of, shift_tiers
from solvers import Rule, at_least, at_most

EVENING_OUT_SOURCE = "evening out"

_MARGIN = Parameter("margin", "count", _("Shifts allowed above the share"), 1, 0, 10)
_MOST_CARRIED = 3  # shifts made up in one period, so that an old debt is not paid all at once
_PRICE_OF_UNEVENNESS = 120
_VOLUNTEERS_PART = 0.5  # of her shifts, that a volunteer is expected to take off the others


def _carried(scope: Scope, pool: list[int], count: Callable[[Record], int]) -> dict[int, float]:
    """How many more than her share each nurse has had."""
    ids = scope.inputs.layout.nurse_ids
    over = dict.fromkeys(pool, 0.0)
    for records in scope.inputs.history.records:
        past = {nurse: records[ids[nurse]] for nurse in pool if ids[nurse] in records}
        rate = sum(map(count, past.values())) / max(sum(r.due_minutes for r in past.values()), 1)
        for nurse, record in past.items():
            over[nurse] += count(record) - rate * record.due_minutes
    return {nurse: min(max(n, -_MOST_CARRIED), _MOST_CARRIED) for nurse, n in over.items()}


def _volunteers(inputs: PeriodInputs, nurse: int, shifts: Sequence[int]) -> bool:
    """Nights are no burden to share out to a nurse who likes them better than any other shift."""
    usual = shift_tiers(inputs.wishes[nurse]["usual"])
    tiers = {c: usual.get(key_of(inputs.layout.plan_id[c])) for c in inputs.open_shifts}
    favourites = {choice for choice, tier in tiers.items() if tier == 0}
    return bool(favourites) and favourites <= set(shifts) < set(inputs.open_shifts)


def _shares(
    scope: Scope, days: tuple[int, ...], shifts: Sequence[int], count: Callable[[Record], int]
) -> dict[int, float]:
    inputs = scope.inputs
    due = [inputs.due(nurse, scope.days) for nurse in inputs.nurses]
    possible = scope.possible[:, list(scope.days)][:, :, list(inputs.open_shifts)].sum(axis=(1, 2))
    these = scope.possible[:, list(days)][:, :, list(shifts)]
    able = [
        n
        for n in inputs.nurses
        if these[n].any() and inputs.gives_cover[n, list(days)].any() and due[n]
    ]
    # A nurse who can work nothing else, as on permanent nights, takes hers before the sharing.
    outside = {n: _VOLUNTEERS_PART for n in able if _volunteers(inputs, n, shifts)}
    outside |= {n: 1 for n in able if these[n].sum() == possible[n]}
    pool = [n for n in able if n not in outside]
    taken = sum(
        min(part * due[n] / inputs.typical_shift, int(these[n].any(axis=1).sum()))
        for n, part in outside.items()
    )
    left = max(scope.shifts_wanted(days, shifts) - taken, 0)
    carried = _carried(scope, pool, count)
    rate = (left + sum(carried.values())) / max(sum(due[n] for n in pool), 1)
    # What a fixed pattern gives her is hers, even if it is more than a share.
    certain = (these.sum(axis=2) == scope.possible[:, list(days)].sum(axis=2)).sum(axis=1)
    return {n: max(rate * due[n] - carried[n], int(certain[n])) for n in pool if n in scope.nurses}


def _share_out(
    scope: Scope,
    days: tuple[int, ...],
    shifts: Sequence[int],
    count: Callable[[Record], int],
    *,
    has_limit: bool = True,
) -> Iterator[Rule]:
    if not days or not shifts:
        return
    shares = _shares(scope, days, shifts, count)
    for share, nurses in scope.alike(lambda n: round(shares[n], 1) if n in shares else None):
        if share is None:
            continue
        if has_limit:
            limit = ceil(share) + scope["margin"]
            yield scope.count(nurses, days, shifts, at_most(limit, scope.price))
        # Penalties that rise with the square of the distance from her share, inside the margin too.
        above = ceil(share) - share
        steps = [at_most(ceil(share) + step, _PRICE_OF_UNEVENNESS) for step in range(3)]
        steps += [at_least(floor(share) - step, _PRICE_OF_UNEVENNESS) for step in range(3)]
        if above:
            tilt = round(_PRICE_OF_UNEVENNESS * (above - 0.5))
            steps += [at_most(floor(share), tilt) if tilt > 0 else at_least(ceil(share), -tilt)]
        useful = [
            bound for bound in steps if bound.price and (bound.limit > 0 or bound.side == "most")
        ]
        yield replace(scope.count(nurses, days, shifts, *useful), source=EVENING_OUT_SOURCE)


def _working(inputs: PeriodInputs) -> list[int]:
    return [choice for choice in inputs.open_shifts if choice in inputs.work]


def _share_of(scope: Scope, tokens: list[Token], *, has_limit: bool) -> Iterator[Rule]:
    plans = scope.inputs.plans

    def count(record: Record) -> int:
        held = ((DayPlan.of(plan_id), days) for plan_id, days in record.plans.items())
        return sum(days for plan, days in held if any(plans.matches(plan, t) for t in tokens))

    choices = [c for c in plans.holding(*tokens) if c in scope.inputs.open_shifts]
    return _share_out(scope, scope.days, choices, count, has_limit=has_limit)


def even_duties(ward: Scope) -> Iterator[Rule]:
    """Each role and each on-call is evened out, with or without a rule that sets a limit."""
    inputs = ward.inputs
    tokens: list[Token] = [role.token for role in inputs.plans.roles.values()]
    tokens += (shift.pk for shift in inputs.cover_shifts if shift.is_on_call)
    stated = [rule.values["shifts"] for rule in inputs.rules if rule.kind == fair_share.key]
    for token in tokens:
        if [token] not in stated:
            yield from _share_of(ward, [token], has_limit=False)


@kind(
    Parameter("shifts", "shifts", _("What is shared")),
    _MARGIN,
    title=_("A fair share of a shift, a role or on-call"),
    sentence=_("Work a fair share of {shifts}, and at most {margin} more"),
    breach=_("{nurse} works {shifts} {value}; a fair share allows {limit}"),
    unit="time",
    aim="shares",
    is_per_period=True,
)
def fair_share(scope: Scope) -> Iterator[Rule]:
    return _share_of(scope, scope["shifts"], has_limit=True)


@kind(
    _MARGIN,
    title=_("A fair share of nights"),
    sentence=_("Work a fair share of nights, and at most {margin} more"),
    breach=_("{nurse} works {value}; a fair share allows {limit}"),
    unit="night",
    aim="shares",
    is_per_period=True,
)
def fair_nights(scope: Scope) -> Iterator[Rule]:
    nights = [choice for choice in scope.inputs.open_shifts if choice in scope.inputs.nights]
    return _share_out(scope, scope.days, nights, attrgetter("nights"))


@kind(
    _MARGIN,
    title=_("A fair share of weekends"),
    sentence=_("Work a fair share of weekend shifts, and at most {margin} more"),
    breach=_("{nurse} works {value}; a fair share allows {limit}"),
    unit="weekend shift",
    aim="shares",
    is_per_period=True,
)
def fair_weekends(scope: Scope) -> Iterator[Rule]:
    days = tuple(filter(scope.inputs.is_weekend, scope.days))
    return _share_out(scope, days, _working(scope.inputs), attrgetter("weekend_shifts"))


@kind(
    _MARGIN,
    title=_("A fair share of public holidays"),
    sentence=_("Work a fair share of public holidays, and at most {margin} more"),
    breach=_("{nurse} works {value}; a fair share allows {limit}"),
    unit="holiday",
    aim="shares",
    is_per_period=True,
)
def fair_holidays(scope: Scope) -> Iterator[Rule]:
    days = tuple(day for day in scope.days if scope.inputs.dates[day] in scope.inputs.holidays)
    return _share_out(scope, days, _working(scope.inputs), attrgetter("holiday_shifts"))

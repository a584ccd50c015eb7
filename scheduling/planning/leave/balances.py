"""How much of her leave a nurse has left, and how that comes about."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from decimal import Decimal
from types import MappingProxyType
from typing import Any, NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.dated import DAY
from scheduling.models import Leave, LeaveKind, Nurse, Ward
from scheduling.models.leave import Allowance, LeaveRequest, TimeOff
from scheduling.planning.leave.allowances import Line, entitlement, is_elsewhere
from scheduling.planning.leave.costs import Cost, costs
from scheduling.timeline import Person, Staff, Timeline
from scheduling.words import full_date, long_range, number

Amount = int | Decimal  # days or hours, to two places


class Balance(NamedTuple):
    kind: LeaveKind  # as it was in that year
    year: int
    allowance: Amount | None  # with what is carried over and has not expired. None is no limit.
    booked: Amount  # taken, or approved and still to come
    waiting: Amount
    is_her_own: bool  # the allowance is not the kind's
    given: tuple[Line, ...] = ()  # these add up to `allowance`
    taken: tuple[Line, ...] = ()  # and these to `booked`
    expiring: Amount = 0  # carried over, and neither booked nor asked for by `expires`
    expires: date | None = None
    asked_by: Mapping[int | None, Amount] = MappingProxyType({})  # `waiting`, by request

    @property
    def left(self) -> Amount | None:
        return None if self.allowance is None else self.allowance - self.booked

    @property
    def left_to_ask(self) -> Amount | None:
        return None if self.left is None else self.left - self.waiting

    @property
    def excess(self) -> Amount:
        """By how much what is booked and asked for goes over, once what will expire has."""
        return 0 if self.left_to_ask is None else max(self.expiring - self.left_to_ask, 0)

    @property
    def year_name(self) -> str:
        is_calendar_year = self.kind.first_month == 1
        return str(self.year) if is_calendar_year else long_range(*self.kind.year_span(self.year))

    @property
    def is_in_hours(self) -> bool:
        return self.kind.unit == LeaveKind.Unit.HOURS

    @property
    def booked_in_words(self) -> str:
        return self.said(self.booked)

    @property
    def allowance_in_words(self) -> str:
        return self.said(self.allowance or 0)

    def said(self, amount: Amount) -> str:
        count = 1 if amount == 1 else 2
        if self.is_in_hours:
            return ngettext("{number} hour", "{number} hours", count).format(number=number(amount))
        return ngettext("{number} day", "{number} days", count).format(number=number(amount))


def balances(
    nurse_ids: Iterable[int],
    kind: LeaveKind,
    year: int,
    *,
    asking: TimeOff | None = None,
    seen_from: Ward | None = None,
) -> dict[int, Balance]:
    """`asking` counts as waiting. Of her time on other wards than `seen_from`, no date is given,
    and no sickness is counted."""
    staff, span, first_year = Staff(list(nurse_ids)), kind.year_span(year), year
    joined = [post.spells[0].first_day for p in staff.people.values() for post in p.posts.values()]
    while kind.as_in(first_year - 1).most_carried and first_year > kind.year_of(
        min(joined, default=span[0])
    ):
        first_year -= 1
    timeline = Timeline(staff, kind.year_span(first_year)[0], span[1], changes_only=True)
    allowances = Allowance.objects.filter(nurse__in=staff.people, kind=kind, year__gte=first_year)
    own = {(row.nurse_id, row.year): row for row in allowances}
    waiting, found = (
        _by_nurse(_waiting(staff, kind.as_in(year), span, asking)),
        dict[int, Balance](),
    )
    for each in range(first_year, year + 1):
        then = kind.as_in(each)
        booked = _by_nurse(costs(timeline, then, *kind.year_span(each)))
        for pk, person in staff.people.items():
            given = _given(person, then, each, own.get((pk, each)), seen_from)
            asked = waiting[pk] if each == year else []
            seen = (_seen(person, hers, kind, seen_from) for hers in (booked[pk], asked))
            found[pk] = _balance(person, then, each, given, found.get(pk), *seen)._replace(
                is_her_own=(pk, each) in own
            )
    return found


def balances_over(
    nurse: Nurse, kind: LeaveKind, first: date, last: date, **how: Any
) -> list[Balance]:
    """Hers for each leave year that those days touch."""
    years = range(kind.year_of(first), kind.year_of(last) + 1)
    return [balances([nurse.pk], kind, year, **how)[nurse.pk] for year in years]


def balances_of(nurse: Nurse, today: date) -> list[Balance]:
    """This year's for each kind that has a limit or that she has used, and next year's if begun."""
    found = []
    used = {*nurse.leave_requests.values_list("kind", "last_day")}
    used |= {
        (entry.kind_id, entry.last_day)
        for entry in Timeline.of(nurse.pk, today - 366 * DAY, today + 732 * DAY).leave.entries
    }
    for kind in LeaveKind.objects.filter(retired=False):
        for year in (now := kind.year_of(today), now + 1):
            is_limited = year == now and (
                kind.as_in(year).a_year is not None
                or nurse.allowances.filter(kind=kind, year=year).exists()
            )
            if is_limited or any(
                pk == kind.pk and last >= kind.year_span(year)[0] for pk, last in used
            ):
                balance = balances([nurse.pk], kind, year)[nurse.pk]
                found += [balance] if is_limited or balance.booked or balance.waiting else []
    return found


def _waiting(
    staff: Staff, kind: LeaveKind, span: tuple[date, date], asking: TimeOff | None
) -> Iterable[Cost]:
    rows = LeaveRequest.objects.filter(
        nurse__in=staff.people,
        kind=kind,
        state=LeaveRequest.State.WAITING,
        first_day__lte=span[1],
        last_day__gte=span[0],
    )
    entries = []
    for row in (*rows.select_related("kind"), *filter(None, [asking])):
        entries.append(entry := row.as_leave())
        vars(entry)["request_id"] = row.pk
    if not entries:
        return ()
    timeline = Timeline(staff, *span, more_leave=entries, changes_only=True)
    return (cost for cost in costs(timeline, kind, *span) if cost.leave and cost.leave.pk is None)


def _by_nurse(found: Iterable[Cost]) -> dict[int, list[Cost]]:
    hers = defaultdict(list)
    for cost in sorted(found, key=lambda cost: cost.day):
        hers[cost.nurse_id].append(cost)
    return hers


def _seen(
    person: Person, hers: list[Cost], kind: LeaveKind, ward: Ward | None
) -> list[tuple[Cost, bool]]:
    """Each with whether she was on another ward then."""
    marked = ((cost, is_elsewhere(person, ward, cost.day)) for cost in hers)
    return [(cost, is_apart) for cost, is_apart in marked if kind.is_planned or not is_apart]


def _given(
    person: Person, kind: LeaveKind, year: int, own: Allowance | None, seen_from: Ward | None
) -> list[Line] | None:
    if own:
        return [Line(_("Her own allowance"), float(own.days if own.hours is None else own.hours))]
    return None if kind.a_year is None else entitlement(person, kind, year, seen_from)


def _balance(
    person: Person,
    kind: LeaveKind,
    year: int,
    given: list[Line] | None,
    last_year: Balance | None,
    booked: list[tuple[Cost, bool]],
    waiting: list[tuple[Cost, bool]],
) -> Balance:
    used, asked = (
        _rounded(sum(cost.amount for cost, _apart in hers)) for hers in (booked, waiting)
    )
    each: dict[int | None, float] = defaultdict(float)
    for cost, _apart in waiting:
        each[getattr(cost.leave, "request_id", None)] += cost.amount
    asked_by = {pk: _rounded(amount) for pk, amount in each.items()}
    balance = Balance(kind, year, None, used, asked, False, taken=_taken(booked), asked_by=asked_by)
    if given is None:
        return balance
    start = kind.year_span(year)[0]
    was_here = any(post.within(date.min, start - DAY) for post in person.posts.values())
    if last_year and last_year.left and was_here and last_year.kind.unit == kind.unit:
        carried = max(
            float(min(last_year.left - last_year.expiring, last_year.kind.most_carried)), 0
        )
        given += [
            Line(_("Carried over from {year}").format(year=last_year.year_name), carried)
        ] * bool(carried)
        if carried and (months := last_year.kind.carried_months):
            month = start.month - 1 + months
            expires = date(year + month // 12, month % 12 + 1, 1) - DAY
            is_past = expires < next(iter(person.posts.values())).ward.today()
            early = (
                cost for cost, _apart in booked + waiting * (not is_past) if cost.day <= expires
            )
            unused = max(carried - sum(cost.amount for cost in early), 0)
            if is_past and unused:
                given.append(Line(_("Not taken by {day}").format(day=full_date(expires)), -unused))
            elif unused:
                balance = balance._replace(expiring=_rounded(unused), expires=expires)
    return balance._replace(
        allowance=_rounded(sum(line.amount for line in given)), given=tuple(given)
    )


def _taken(booked: list[tuple[Cost, bool]]) -> tuple[Line, ...]:
    entries: dict[object, list[Cost]] = defaultdict(list)
    for cost, is_apart in booked:
        entries[None if is_apart else cost.leave or cost.day].append(cost)

    def words(entry: object, days: list[Cost]) -> str:
        if entry is None:
            return _("While on other wards")
        first, last = days[0].day, days[-1].day
        dates = long_range(first, last)
        if isinstance(entry, Leave) and entry.clock:
            return f"{dates}, {entry.clock}"
        is_broken = len(days) <= (last - first).days
        return _("{dates}, less days sick or worked").format(dates=dates) if is_broken else dates

    lines = (Line(words(*entry), sum(c.amount for c in entry[1])) for entry in entries.items())
    return tuple(line for line in lines if line.amount)


def _rounded(amount: float) -> Amount:
    exact = Decimal(f"{amount:.2f}")
    return int(exact) if exact == int(exact) else exact.normalize()

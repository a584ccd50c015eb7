"""How much of her leave a nurse has left. Every calendar day counts, so a week is seven days."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from django.db.models import QuerySet

from scheduling.models import Leave, LeaveKind, Nurse
from scheduling.models.leave import Allowance, LeaveRequest
from scheduling.words import long_range


class Balance(NamedTuple):
    kind: LeaveKind
    year: int
    allowance: int | None  # None is no limit
    booked: int  # taken, or approved and still to come
    waiting: int
    is_her_own: bool  # the allowance is not the kind's

    @property
    def left(self) -> int | None:
        return None if self.allowance is None else self.allowance - self.booked

    @property
    def left_to_ask(self) -> int | None:
        return None if self.left is None else self.left - self.waiting

    @property
    def year_name(self) -> str:
        is_calendar_year = self.kind.first_month == 1
        return str(self.year) if is_calendar_year else long_range(*self.kind.year_span(self.year))

    def days_of(self, first: date, last: date) -> int:
        """How many of those days fall in this leave year."""
        return _shared_days((first, last), self.kind.year_span(self.year))


def balances(nurse_ids: Iterable[int], kind: LeaveKind, year: int) -> dict[int, Balance]:
    ids, span = list(nurse_ids), kind.year_span(year)
    within = {"nurse__in": ids, "kind": kind, "first_day__lte": span[1], "last_day__gte": span[0]}
    booked = _days_each(Leave.objects.filter(**within), span)
    waiting = _days_each(
        LeaveRequest.objects.filter(state=LeaveRequest.State.WAITING, **within), span
    )
    allowances = Allowance.objects.filter(nurse__in=ids, kind=kind, year=year)
    own = dict(allowances.values_list("nurse", "days"))
    return {
        pk: Balance(kind, year, own.get(pk, kind.days_a_year), booked[pk], waiting[pk], pk in own)
        for pk in ids
    }


def balances_over(nurse: Nurse, kind: LeaveKind, first: date, last: date) -> list[Balance]:
    """Hers for each leave year that those days touch."""
    years = range(kind.year_of(first), kind.year_of(last) + 1)
    return [balances([nurse.pk], kind, year)[nurse.pk] for year in years]


def balances_of(nurse: Nurse, today: date) -> list[Balance]:
    """This year's for each kind that has a limit or that she has used, and next year's if begun."""
    found = []
    for kind in LeaveKind.objects.filter(retired=False):
        year = kind.year_of(today)
        now, coming = balances_over(nurse, kind, today, kind.year_span(year + 1)[0])
        found += [now] if now.allowance is not None or now.booked or now.waiting else []
        found += [coming] if coming.booked or coming.waiting else []
    return found


def _days_each(
    rows: QuerySet[Leave] | QuerySet[LeaveRequest], span: tuple[date, date]
) -> Counter[int]:
    days: Counter[int] = Counter()
    for nurse_id, first, last in rows.values_list("nurse", "first_day", "last_day"):
        days[nurse_id] += _shared_days((first, last), span)
    return days


def _shared_days(one: tuple[date, date], other: tuple[date, date]) -> int:
    return max((min(one[1], other[1]) - max(one[0], other[0])).days + 1, 0)

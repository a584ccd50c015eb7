"""Corrections to closed months: what a shift costs now, less what has been billed for it."""

from collections.abc import Iterator, Mapping
from datetime import date
from functools import cache

from django.db.models import Q

from scheduling.billing import closed
from scheduling.billing.facts import Facts
from scheduling.billing.fingerprints import changed_nurses, fingerprints_by_month
from scheduling.billing.lines import Line
from scheduling.billing.money import rounded
from scheduling.billing.months import month_before, month_end
from scheduling.billing.prices import ZERO, Price
from scheduling.billing.pricing import Pricing
from scheduling.models.billing import ClosedLine, ClosedMonth

ClosedMonths = Mapping[date, ClosedMonth]


def closed_months() -> dict[date, ClosedMonth]:
    return {month.first_day: month for month in ClosedMonth.objects.defer("basis")}


def months_adjusted_in(month: date, months: ClosedMonths) -> list[date]:
    """The closed months, in order, for which this is the next open one."""
    found: list[date] = []
    while (month := month_before(month)) in months:
        found.insert(0, month)
    return found


def adjustments_in(month: date, facts: Facts, months: ClosedMonths) -> Iterator[Line]:
    """Those of an open month. They are billed on its first day."""
    if not (earlier := months_adjusted_in(month, months)):
        return
    settled = dict(
        ClosedMonth.objects.filter(first_day__in=earlier).values_list("first_day", "basis")
    )
    for first, basis in fingerprints_by_month(facts, earlier).items():
        nurses = changed_nurses(facts, settled[first], basis)
        if nurses is not None:
            for line in _differences(months[first], nurses, facts, months):
                yield line._replace(day=month, currency=facts.currency, is_closed=False)


def _differences(
    month: ClosedMonth, nurses: set[int], facts: Facts, months: ClosedMonths
) -> Iterator[Line]:
    first, last = month.first_day, month_end(month.first_day)
    pricing = Pricing(facts, first, last, currency=month.currency)
    left = {line.key: line for line in pricing.lines(nurses)}
    nothing = Price(amount=rounded(ZERO, month.currency))
    rows = ClosedLine.objects.filter(
        Q(nurse__in=nurses) | Q(nurse=None),
        worked_on__range=(first, last),
        month__in=months.values(),
    )
    less = cache(Price.less)  # back pay changes every line, but they share few prices
    for billed in closed.read(rows):
        now = left.get(billed.key) or _gone(billed, facts, nothing)
        left[billed.key] = now._replace(
            cost_centre=billed.cost_centre,  # the one that was charged is the one to put right
            planned_minutes=now.planned_minutes - billed.planned_minutes,
            leave_minutes=now.leave_minutes - billed.leave_minutes,
            price=less(now.price, billed.price),
        )
    return (
        line for line in left.values() if line.minutes or line.leave_minutes or line.amount != 0
    )


def _gone(billed: Line, facts: Facts, nothing: Price) -> Line:
    if billed.nurse_id is not None:
        nurse = facts.people[billed.nurse_id].nurse
        billed = billed._replace(staff_number=nurse.staff_number, name=nurse.name)
    return billed._replace(outcome="", planned_minutes=0, leave_minutes=0, price=nothing)

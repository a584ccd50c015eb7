"""Who has answered a call for wishes, and which days they are after."""

from collections import Counter, defaultdict
from datetime import date
from math import ceil
from typing import NamedTuple

from django.db.models import Exists, OuterRef, QuerySet

from scheduling.models import Contract, Period, Wish
from scheduling.planning.wishes.rankings import first_choices, wishes_for
from scheduling.timeline import Timeline

FEWEST_SHOWN = 3  # one or two could be guessed
_IN_DEMAND = 0.2  # of her colleagues


class Crowd(NamedTuple):
    """At least `number` of her colleagues put this choice first."""

    choice: str
    number: int


def staff_of(period: Period) -> QuerySet[Contract]:
    staff = Contract.objects.filter(ward=period.ward_id)
    return staff.between(period.first_day, period.last_day).select_related("nurse__user")


def not_answered(period: Period) -> QuerySet[Contract]:
    """A nurse has answered if she sent her wishes, or asked for any date of the period."""
    dated = Wish.objects.filter(
        contract=OuterRef("pk"), day__range=(period.first_day, period.last_day)
    )
    return staff_of(period).exclude(replies__period=period).exclude(Exists(dated))


def free_days(contract: Contract, period: Period) -> list[date]:
    """The days of the period on which she is on the staff and not on leave."""
    away = Timeline.of(contract.nurse_id, period.first_day, period.last_day).leave.whole
    days = filter(contract.employed_on, period.dates)
    return [day for day in days if (contract.nurse_id, day) not in away]


def in_demand(period: Period, *, seen_by: Contract) -> dict[str, Crowd]:
    """By ISO date. No figure says what any one colleague asked for, or that she is away."""
    others = list(staff_of(period).exclude(pk=seen_by.pk).values_list("nurse", flat=True))
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for hers in wishes_for(period, others):
        for when, ranking in hers["asked"].items():
            counts[when].update(first_choices(ranking))
    least, crowds = max(FEWEST_SHOWN, ceil(len(others) * _IN_DEMAND)), {}
    for when, count in counts.items():
        [(choice, number)] = count.most_common(1)
        # Never all of them, which would name each one.
        if (shown := min(number, len(others) - 1)) >= least:
            crowds[when] = Crowd(choice, shown)
    return crowds

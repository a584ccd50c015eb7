"""The lines of any date range: closed months as they were frozen, open ones as they stand."""

from collections.abc import Iterator
from datetime import date
from itertools import chain

from django.db.models import Max, Min

from scheduling.billing import closed
from scheduling.billing.adjustments import ClosedMonths, adjustments_in, closed_months
from scheduling.billing.facts import Facts
from scheduling.billing.lines import EVERYTHING, Line, NoRate, Selection, order
from scheduling.billing.months import month_after, month_end, months_between
from scheduling.billing.pricing import Pricing
from scheduling.models import Contract
from scheduling.models.billing import ClosedLine
from scheduling.models.worked import Booking
from scheduling.timeline import Nurses
from scheduling.timeline.reading import extent


def lines(
    first: date, last: date, selection: Selection = EVERYTHING, *, strict: bool = True
) -> Iterator[Line]:
    """By date, ward and name, with both dates included. Days of leave are among them.

    A shift with no rate raises `NoRate`, or if not `strict` has None for its amount.
    """
    months = closed_months()
    first, last = _within_the_records(first, last, months)
    for month in months_between(first, last):
        start, end = max(first, month), min(last, month_end(month))
        if month in months:
            chosen = {"nurse": selection.nurse, "ward": selection.ward}
            filters = {name: pk for name, pk in chosen.items() if pk is not None}
            found = closed.read(ClosedLine.objects.filter(day__range=(start, end), **filters))
        else:
            found = iter(open_lines(start, end, Facts(_nurses_of(selection)), months))
        for line in found if selection == EVERYTHING else filter(None, map(selection.of, found)):
            if strict and line.price.missing:
                raise NoRate(line.problem)
            yield line


def open_lines(first: date, last: date, facts: Facts, months: ClosedMonths) -> list[Line]:
    """Those of dates in one open month."""
    adjusted = adjustments_in(first, facts, months) if first.day == 1 else ()
    return sorted(chain(Pricing(facts, first, last).lines(facts.nurses), adjusted), key=order)


def _nurses_of(selection: Selection) -> Nurses:
    if selection.nurse is not None:
        return [selection.nurse]
    if selection.ward is not None:
        return list(Contract.objects.filter(ward=selection.ward).values_list("nurse", flat=True))
    return None


def _within_the_records(first: date, last: date, months: ClosedMonths) -> tuple[date, date]:
    """So that a range of centuries costs no more than the years that hold anything."""
    days = [*extent(), *filter(None, Booking.objects.aggregate(Min("day"), Max("day")).values())]
    days += [*months, *map(month_after, months)]
    return max(first, min(days, default=date.max)), min(last, max(days, default=date.min))

"""Calendar months."""

from collections.abc import Iterator
from datetime import date, timedelta

from scheduling.dated import DAY


def month_of(day: date) -> date:
    return day.replace(day=1)


def month_after(day: date) -> date:
    return month_of(month_of(day) + timedelta(31))


def month_before(day: date) -> date:
    return month_of(month_of(day) - DAY)


def month_end(day: date) -> date:
    return month_after(day) - DAY


def months_between(first: date, last: date) -> Iterator[date]:
    month = month_of(first)
    while first <= last and month <= last:
        yield month
        month = month_after(month)

"""Calendar months, and values that change on given dates."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from typing import Generic, NamedTuple, TypeVar

DAY = timedelta(1)
Value = TypeVar("Value")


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


class Dated(NamedTuple, Generic[Value]):
    changes: Sequence[date]  # in order
    values: Sequence[Value]  # one more than `changes`

    def on(self, day: date) -> Value:
        return self.values[bisect_right(self.changes, day)]

    def between(self, first: date, last: date) -> "Dated[Value]":
        start, stop = bisect_right(self.changes, first), bisect_right(self.changes, last)
        return Dated(self.changes[start:stop], self.values[start : stop + 1])


def starting(before: Value, steps: Iterable[tuple[date, Value]]) -> Dated[Value]:
    """From values with their first days."""
    pairs = list(steps)
    return Dated([day for day, _value in pairs], [before, *(value for _day, value in pairs)])


def ending(steps: Iterable[tuple[date, Value]], now: Value) -> Dated[Value]:
    """From values with their last days."""
    pairs = list(steps)
    return Dated([day + DAY for day, _value in pairs], [*(value for _day, value in pairs), now])

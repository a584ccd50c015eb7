"""Runs of dates, and values that change on given dates."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, timedelta
from typing import Generic, NamedTuple, TypeVar

DAY = timedelta(1)
Value = TypeVar("Value")


def days_from(first: date, last: date) -> list[date]:
    """Both are included."""
    return list(map(date.fromordinal, range(first.toordinal(), last.toordinal() + 1)))


class Dated(NamedTuple, Generic[Value]):
    changes: Sequence[date]  # in order
    values: Sequence[Value]  # one more than `changes`

    def on(self, day: date) -> Value:
        return self.values[bisect_right(self.changes, day)]

    def between(self, first: date, last: date) -> "Dated[Value]":
        start, stop = bisect_right(self.changes, first), bisect_right(self.changes, last)
        return Dated(self.changes[start:stop], self.values[start : stop + 1])

    def stretches(self, first: date, last: date) -> Iterator[tuple[date, date, Value]]:
        """Each value of those dates, with its first and last day among them."""
        changes, values = self.between(first, last)
        ends = [*(day - DAY for day in changes), last]
        return zip([first, *changes], ends, values, strict=True)

    def changed(self, value: Value, since: date) -> "Dated[Value]":
        """It holds until the next change, so the order in which changes are made is no matter.

        From `date.min` it replaces the first value.
        """
        if since == date.min:
            return Dated(self.changes, [value, *self.values[1:]])
        steps = dict(zip(self.changes, self.values[1:], strict=True)) | {since: value}
        return starting(self.values[0], sorted(steps.items()))

    def from_then_on(self, value: Value, since: date) -> "Dated[Value]":
        """In place of every change from that date."""
        changes, values = self.between(date.min, since - DAY)
        return (
            Dated(changes, values)
            if values[-1] == value
            else Dated([*changes, since], [*values, value])
        )

    def without(self, change: date) -> "Dated[Value]":
        steps = zip(self.changes, self.values[1:], strict=True)
        return starting(self.values[0], (step for step in steps if step[0] != change))


def starting(before: Value, steps: Iterable[tuple[date, Value]]) -> Dated[Value]:
    """From values with their first days."""
    pairs = list(steps)
    return Dated([day for day, _value in pairs], [before, *(value for _day, value in pairs)])


def ending(steps: Iterable[tuple[date, Value]], now: Value) -> Dated[Value]:
    """From values with their last days."""
    pairs = list(steps)
    return Dated([day + DAY for day, _value in pairs], [*(value for _day, value in pairs), now])

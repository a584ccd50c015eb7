"""When duties start and end, in minutes since 1970, which is how rules measure them."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from scheduling.models import ShiftType
from scheduling.models.wards import ShiftTimes


class Span(NamedTuple):
    """Rest is measured from `start` and `end`. On-call at home reaches to `first` and `last`."""

    start: int
    end: int
    paid: int
    first: int
    last: int

    def overlaps(self, other: "Span") -> bool:
        return self.first < other.last and other.first < self.last


class FixedShift(NamedTuple):
    """A duty that is published or recorded, and that the period's own choices do not hold."""

    day: int
    span: Span
    choice: int | None  # None on another ward, or on a day for which this one has no roster
    is_night: bool
    is_second: bool = False  # beside a shift of hers in the period, so it does not close the day
    is_standby: bool = False
    is_call_out: bool = False


def minutes_since_1970(instant: datetime) -> int:
    return int(instant.timestamp()) // 60


def span_of(times: ShiftTimes) -> Span:
    start, end = minutes_since_1970(times.starts_at), minutes_since_1970(times.ends_at)
    return Span(start, end, end - start - times.break_minutes, start, end)


def joined(shifts: Sequence[ShiftType], spans: Sequence[Span]) -> Span:
    """Of a day plan, from those of its duties."""
    if len(spans) == 1:
        return spans[0]
    work = [
        span for shift, span in zip(shifts, spans, strict=True) if not shift.is_standby
    ] or spans
    return Span(
        min(span.start for span in work),
        max(span.end for span in work),
        sum(span.paid for span in spans),
        min(span.first for span in spans),
        max(span.last for span in spans),
    )

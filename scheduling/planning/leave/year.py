"""A ward's planned leave by the week, against the most nurses that may be away at once."""

from collections import Counter
from datetime import date
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from scheduling.dated import DAY, days_from
from scheduling.models import Contract, Ward
from scheduling.models.leave import LeaveRequest
from scheduling.timeline import Staff, Timeline


class Week(NamedTuple):
    first_day: date
    last_day: date
    away: int  # the most on any one of its days
    limit: int | None

    @property
    def is_full(self) -> bool:
        return self.limit is not None and self.away >= self.limit

    @property
    def is_over(self) -> bool:
        return self.limit is not None and self.away > self.limit


class Cell(NamedTuple):
    """Days of one nurse's week."""

    booked: int
    asked: int
    is_on_staff: bool


class LeavePlan(NamedTuple):
    weeks: list[Week]
    rows: list[tuple[Contract, list[Cell]]]


def leave_plan(ward: Ward, first: date, last: date) -> LeavePlan:
    """Whole weeks and whole days. Sickness plays no part, so nurses can be shown the counts."""
    starts = sorted({ward.week_of(day) for day in days_from(first, last)})
    spans = [
        (start, min(start + 6 * DAY, after - DAY)) for start, after in pairwise([*starts, date.max])
    ]
    first, last = spans[0][0], spans[-1][1]
    timeline = Timeline(Staff.of(ward, first, last), first, last)
    posts = {post.contract.nurse_id: post for post in timeline.staff.on(ward)}
    waiting = ward.leave_requests.filter(
        state=LeaveRequest.State.WAITING, nurse__in=posts, first_day__lte=last, last_day__gte=first
    )
    booked, asked = (
        {
            (entry.nurse_id, day)
            for entry in entries
            if entry.kind.is_planned and entry.starts is None
            for day in entry.days_between(first, last)
            if posts[entry.nurse_id].holds(day)
        }
        for entries in (timeline.leave.entries, waiting.select_related("kind"))
    )
    away, week_of = Counter(day for _pk, day in booked), cache(ward.week_of)
    days, wanted = (Counter((pk, week_of(day)) for pk, day in cells) for cells in (booked, asked))
    return LeavePlan(
        [
            Week(*span, max(away[day] for day in days_from(*span)), ward.most_on_leave)
            for span in spans
        ],
        [
            (
                post.contract,
                [Cell(days[pk, s[0]], wanted[pk, s[0]], bool(post.within(*s))) for s in spans],
            )
            for pk, post in posts.items()
        ],
    )


def full_weeks(ward: Ward, first: date, last: date) -> list[Week]:
    if ward.most_on_leave is None:
        return []
    return [week for week in leave_plan(ward, first, last).weeks if week.is_full]

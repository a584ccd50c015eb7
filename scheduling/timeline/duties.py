"""A duty is a published or recorded piece of work: planned, worked, or void for a reason."""

from collections.abc import Iterable
from datetime import date
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from scheduling.dated import DAY
from scheduling.models.plans import DayPlan, PlanId
from scheduling.models.wards import MINUTE, ShiftTimes
from scheduling.models.worked import FIRST_CALL_OUT, Attendance
from scheduling.timeline.published import Planned


class Void(StrEnum):
    """Why a duty is not worked. Closed months store these values."""

    HAD_LEFT = "had left"
    NOT_JOINED = "not joined"
    ON_LEAVE = "on leave"
    ELSEWHERE = "elsewhere"  # it overlaps another duty of hers
    SICK = "sick"
    ABSENT = "absent"


class Duty(NamedTuple):
    """A nurse has at most one for each ward, day and slot. A record replaces a published one."""

    nurse_id: int
    ward_id: int
    day: date
    shift_type_id: int
    times: ShiftTimes
    planned: Planned | None
    record: Attendance | None
    void: Void | None
    slot: int = 0

    @property
    def is_call_out(self) -> bool:
        return self.slot >= FIRST_CALL_OUT

    @property
    def role_id(self) -> int | None:
        planned = self.planned
        return planned.role_id if planned and planned.shift_type_id == self.shift_type_id else None

    @property
    def minutes(self) -> int:
        return 0 if self.void else self.times.paid_minutes

    @property
    def planned_minutes(self) -> int:
        return self.planned.times.paid_minutes if self.planned else 0


def of_record(row: Attendance, planned: Planned | None) -> Duty:
    void = None if row.has_worked else Void(row.outcome)
    return Duty(
        row.nurse_id,
        row.ward_id,
        row.day,
        row.shift_type_id,
        row.times,
        planned,
        row,
        void,
        row.slot,
    )


def without_overlaps(hers: list[Duty]) -> list[Duty]:
    """Nobody is in two places. What was recorded stands, and otherwise the shift that starts first.

    Publishing and recording refuse an overlap, but taking leave or an end date away can bring back
    a shift that was void at the time. `hers` is in order of starting.
    """
    live = [duty for duty in hers if not duty.void]
    if all(one.times.ends_at <= later.times.starts_at for one, later in pairwise(live)):
        return hers
    kept, found = [duty for duty in live if duty.record], []
    for duty in hers:
        near = [
            other
            for other in kept
            if other is not duty and abs(other.day - duty.day) <= 2 * DAY
            if other.times.overlaps(*duty.times[:2])
        ]
        if not (duty.void or duty.is_call_out):
            calls = [other for other in near if is_call_out_of(other, duty)]
            if len(near) > len(calls) and not duty.record:
                duty = duty._replace(void=Void.ELSEWHERE)
            else:
                kept += [duty] * (not duty.record)
                duty = _less_call_outs(duty, calls)
        found.append(duty)
    return found


def is_call_out_of(call: Duty, on_call: Duty) -> bool:
    return call.is_call_out and not on_call.is_call_out and call[1:4] == on_call[1:4]


def _less_call_outs(on_call: Duty, calls: list[Duty]) -> Duty:
    """She is not also on call while she is called out."""
    if not calls:
        return on_call
    starts, ends, _break, _unpaid = times = on_call.times
    length = (ends - starts) // MINUTE
    out = sum(
        (min(c.times.ends_at, ends) - max(c.times.starts_at, starts)) // MINUTE for c in calls
    )
    unpaid = length - round(times.paid_minutes * (length - out) / length)
    first_part = starts + (length - unpaid) // 2 * MINUTE
    return on_call._replace(times=ShiftTimes(starts, ends, first_part, unpaid))


def plan_of(duties: Iterable[Duty]) -> PlanId | None:
    """Of one nurse's duties on one ward and day, in order of slot."""
    if not (live := [duty for duty in duties if not (duty.void or duty.is_call_out)]):
        return None
    second = live[1].shift_type_id if live[1:] else None
    return DayPlan(live[0].shift_type_id, live[0].role_id, second).id

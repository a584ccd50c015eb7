"""A duty is a published or recorded piece of work: planned, worked, or void for a reason."""

from datetime import date
from enum import StrEnum
from itertools import pairwise
from typing import NamedTuple

from scheduling.dated import DAY
from scheduling.models.wards import ShiftTimes
from scheduling.models.worked import Attendance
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
    """A nurse has at most one for each ward and day. A record takes the published shift's place."""

    nurse_id: int
    ward_id: int
    day: date
    shift_type_id: int
    times: ShiftTimes
    planned: Planned | None
    record: Attendance | None
    void: Void | None

    @property
    def minutes(self) -> int:
        return 0 if self.void else self.times.paid_minutes

    @property
    def planned_minutes(self) -> int:
        return self.planned.times.paid_minutes if self.planned else 0


def of_record(row: Attendance, planned: Planned | None) -> Duty:
    void = None if row.has_worked else Void(row.outcome)
    return Duty(
        row.nurse_id, row.ward_id, row.day, row.shift_type_id, row.times, planned, row, void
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
        if not (duty.void or duty.record):
            near = (other for other in kept if abs(other.day - duty.day) <= 2 * DAY)
            if any(other.times.overlaps(*duty.times[:2]) for other in near):
                duty = duty._replace(void=Void.ELSEWHERE)
            else:
                kept.append(duty)
        found.append(duty)
    return found

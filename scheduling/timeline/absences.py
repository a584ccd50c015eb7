"""Leave and sickness by the day: which entry holds, which shifts it bars, and what it is worth."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from typing import NamedTuple

from scheduling.dated import DAY
from scheduling.models import Leave, LeaveKind, Ward
from scheduling.models.leave import TimeOff
from scheduling.models.wards import ShiftTimes


class Absence(NamedTuple):
    """What one day, or a part of it, is worth on one ward."""

    nurse_id: int
    ward_id: int
    day: date
    kind: LeaveKind | None  # None for recorded sickness, if the hospital has no unplanned kind
    minutes: int
    leave: Leave | None  # None if it was recorded under Worked
    # It is her contract's share of the day, since no version with her present gave her anything.
    is_share: bool = False

    @property
    def is_part(self) -> bool:
        return bool(self.leave and self.leave.starts is not None)


def runs_into(times: ShiftTimes, ward: Ward, first_day: date) -> bool:
    """Whether a shift of the day before runs into leave that begins on that day."""
    return times.ends_at > ward.instant(first_day)


def instants_of(entry: TimeOff, ward: Ward) -> tuple[datetime, datetime]:
    minutes = entry.minutes_of_day
    walls = (
        datetime.combine(entry.first_day, datetime.min.time()) + timedelta(minutes=minute)
        for minute in (minutes.start, minutes.stop)
    )
    start, end = (ward.instant(wall.date(), wall.time()) for wall in walls)
    return start, end


def bars(entry: TimeOff, ward: Ward, day: date, times: ShiftTimes) -> bool:
    """Whole days bar the shifts that start on them, and a part those that it overlaps."""
    if entry.starts is not None:
        return times.overlaps(*instants_of(entry, ward))
    if day == getattr(entry, "lost_night", None):
        return runs_into(times, ward, entry.first_day)
    return entry.first_day <= day <= entry.last_day


class LeaveByDay:
    """Sickness takes the place of planned leave, which holds again if the sickness is removed."""

    def __init__(self, entries: Iterable[Leave], first: date, last: date) -> None:
        self.entries = list(entries)
        self.whole: dict[tuple[int, date], Leave] = {}  # by nurse and day, as are these:
        self.parts: dict[tuple[int, date], list[Leave]] = defaultdict(list)
        self.near: dict[tuple[int, date], list[Leave]] = defaultdict(list)  # that bar some shifts
        for entry in sorted(self.entries, key=lambda entry: not entry.kind.is_planned):
            nurse, day = entry.nurse_id, entry.first_day
            if entry.starts is None:
                self.whole.update(((nurse, d), entry) for d in entry.days_between(first, last))
            elif first <= day <= last:
                self.parts[nurse, day].append(entry)
            eves = [entry.lost_night] if entry.lost_night else []
            for near in eves if entry.starts is None else (day - DAY, day, day + DAY):
                self.near[nurse, near].append(entry)
        for key in self.parts.keys() & self.whole.keys():
            del self.parts[key]

    def barring(self, nurse_id: int, ward: Ward, day: date, times: ShiftTimes) -> Leave | None:
        near = self.near.get((nurse_id, day), ())
        found = (entry for entry in near if bars(entry, ward, day, times))
        return self.whole.get((nurse_id, day)) or next(found, None)

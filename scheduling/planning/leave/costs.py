"""What each day of leave takes from an allowance, in its kind's unit."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from scheduling.models import Leave, LeaveKind
from scheduling.planning.leave.allowances import FULL_TIME_DAYS, days_a_week
from scheduling.timeline import Absence, Timeline, Void
from scheduling.timeline.hours import taken_off

Unit = LeaveKind.Unit


class Cost(NamedTuple):
    nurse_id: int
    day: date
    leave: Leave | None  # None for sickness that is recorded under Worked
    amount: float


def costs(timeline: Timeline, kind: LeaveKind, first: date, last: date) -> Iterator[Cost]:
    """`kind` is as it was in the leave year of those dates. Days lost to sickness cost nothing."""
    if kind.unit == Unit.CALENDAR_DAYS:
        found = _calendar_days(timeline, kind)
        yield from (cost for cost in found if first <= cost.day <= last)
        return
    days: dict[tuple[int, date, int], list[Absence]] = defaultdict(list)
    for absence in timeline.absences:
        if absence.kind == kind and first <= absence.day <= last:
            days[absence.nurse_id, absence.day, id(absence.leave)].append(absence)
    for (nurse_id, day, _entry), on_each_ward in days.items():
        entry = on_each_ward[0].leave
        if kind.unit == Unit.HOURS:
            amount = sum(_minutes(timeline, absence) for absence in on_each_ward) / 60
        else:
            most = 0.5 if entry and entry.is_half_day else 1
            amount = min(sum(_working_days(timeline, kind, each) for each in on_each_ward), most)
        yield Cost(nurse_id, day, entry, amount)


def _calendar_days(timeline: Timeline, kind: LeaveKind) -> Iterator[Cost]:
    sick = {(row.nurse_id, row.day) for row in timeline.records if row.outcome == Void.SICK}
    for cell, entry in timeline.leave.whole.items():
        if entry.kind_id == kind.pk and not (kind.is_planned and cell in sick):
            yield Cost(*cell, entry, 1)
    usual = float(kind.full_week) * 60 / FULL_TIME_DAYS
    for cell, entries in timeline.leave.parts.items():
        for entry in (entry for entry in entries if entry.kind_id == kind.pk):
            part = 0.5 if entry.is_half_day else min(len(entry.minutes_of_day) / usual, 1)
            yield Cost(*cell, entry, part)


def _minutes(timeline: Timeline, absence: Absence) -> float:
    return taken_off(timeline.staff.people[absence.nurse_id].posts[absence.ward_id], absence)


def _working_days(timeline: Timeline, kind: LeaveKind, absence: Absence) -> float:
    terms = timeline.staff.people[absence.nurse_id].posts[absence.ward_id].terms.on(absence.day)
    days, entry = days_a_week(terms, kind), absence.leave
    if absence.is_part and not (entry and entry.is_half_day):
        usual = float(terms.weekly_hours) / days if days and terms.weekly_hours else None
        return absence.minutes / 60 / (usual or float(kind.full_week) / FULL_TIME_DAYS)
    whole = float(absence.minutes > 0)
    if absence.is_share and terms.cycle.days_a_week > FULL_TIME_DAYS:
        whole = days * terms.cycle.share(absence.day)
    return whole / 2 if absence.is_part else whole

"""What changes between two rosters of one period."""

from dataclasses import dataclass
from datetime import date

from scheduling.models import Nurse
from scheduling.planning.review.snapshots import RosterSnapshot, ShownShift


@dataclass(frozen=True)
class Difference:
    nurse: Nurse
    day: date
    before: ShownShift | None
    after: ShownShift | None
    is_away: bool = False  # she has no shift after because she is on leave or off the staff


def differences(before: RosterSnapshot, after: RosterSnapshot) -> list[Difference]:
    nurses = {record.nurse.pk: record.nurse for record in [*before.records, *after.records]}
    away = {record.nurse.pk: record.away for record in after.records}
    dates, found = after.period.dates, []
    for cell in before.shifts_by_cell.keys() | after.shifts_by_cell.keys():
        old, new = before.shifts_by_cell.get(cell), after.shifts_by_cell.get(cell)
        if old != new:
            was, now = (
                before.stored["shifts"].get(str(old)),
                after.stored["shifts"].get(str(new)),
            )
            pk, when = cell[0], dates[cell[1]]
            is_away = new is None and (pk not in away or when.isoformat() in away[pk])
            found.append(Difference(nurses[pk], when, was, now, is_away))
    return sorted(found, key=lambda change: (change.day, change.nurse.name))


def retimed(before: RosterSnapshot, after: RosterSnapshot) -> list[tuple[ShownShift, ShownShift]]:
    """The shift types whose clock times are not the same in both."""
    old, new = before.stored["shifts"], after.stored["shifts"]
    return [
        (old[key], new[key]) for key in new if key in old and old[key]["times"] != new[key]["times"]
    ]

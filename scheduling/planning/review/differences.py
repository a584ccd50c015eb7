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
    one_offs = [{(r[0], r[1]): r[2] for r in s.stored.get("one_offs", ())} for s in (before, after)]
    for cell in before.plans_by_cell.keys() | after.plans_by_cell.keys():
        old, new = before.plans_by_cell.get(cell), after.plans_by_cell.get(cell)
        own = [each.get((cell[0], str(dates[cell[1]]))) for each in one_offs]
        if old != new or own[0] != own[1]:
            was, now = (
                before.stored["shifts"].get(str(old)),
                after.stored["shifts"].get(str(new)),
            )
            if own[0] != own[1]:
                was, now = (
                    s and (s | {"name": o} if o else s)
                    for s, o in zip((was, now), own, strict=True)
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

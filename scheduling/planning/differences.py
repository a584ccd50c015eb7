"""What changes between two rosters of one period."""

from dataclasses import dataclass
from datetime import date

from scheduling.models import Nurse
from scheduling.planning.chart import Chart, ShownShift


@dataclass(frozen=True)
class Difference:
    nurse: Nurse
    day: date
    before: ShownShift | None
    after: ShownShift | None


def differences(before: Chart, after: Chart) -> list[Difference]:
    nurses = {record.nurse.pk: record.nurse for record in [*before.records, *after.records]}
    dates, found = after.period.dates, []
    for cell in before.shifts_by_cell.keys() | after.shifts_by_cell.keys():
        old, new = before.shifts_by_cell.get(cell), after.shifts_by_cell.get(cell)
        if old != new:
            was, now = (
                before.snapshot["shifts"].get(str(old)),
                after.snapshot["shifts"].get(str(new)),
            )
            found.append(Difference(nurses[cell[0]], dates[cell[1]], was, now))
    return sorted(found, key=lambda change: (change.day, change.nurse.name))


def retimed(before: Chart, after: Chart) -> list[tuple[ShownShift, ShownShift]]:
    """The shift types whose clock times are not the same in both."""
    old, new = before.snapshot["shifts"], after.snapshot["shifts"]
    return [
        (old[key], new[key]) for key in new if key in old and old[key]["times"] != new[key]["times"]
    ]

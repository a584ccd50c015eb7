"""Hours per nurse, as published or as recorded."""

from dataclasses import dataclass, field
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from scheduling.files import tables
from scheduling.models import Nurse, Ward
from scheduling.timeline import Staff, Timeline

_HEADER = ["staff number", "name", "grade", "wards", "shifts", "hours"]


@dataclass
class NurseHours:
    nurse: Nurse
    wards: list[str] = field(default_factory=list)
    shifts: int = 0
    minutes: int = 0
    grade: str = ""  # on her last shift

    @property
    def hours(self) -> Decimal:
        return (Decimal(self.minutes) / 60).quantize(Decimal("0.01"), ROUND_HALF_UP)


def hours_per_nurse(first: date, last: date, ward: Ward | None = None) -> list[NurseHours]:
    """A shift counts, whole, in the range that holds its start date. Both dates are included."""
    staff = Staff.of(ward) if ward else Staff()
    timeline, lines = Timeline(staff, first, last), []
    for pk, person in staff.people.items():
        hers = [d for d in timeline.duties[pk] if not d.void and (not ward or d.ward_id == ward.pk)]
        if hers:
            wards = sorted({staff.wards[duty.ward_id].name for duty in hers})
            minutes, grade = sum(duty.minutes for duty in hers), person.grade_names.on(hers[-1].day)
            lines.append(NurseHours(person.nurse, wards, len(hers), minutes, grade))
    return lines


def as_csv(lines: list[NurseHours]) -> bytes:
    return tables.as_csv(tables.Table("Hours", _HEADER, map(_row, lines)))


def _row(line: NurseHours) -> list[tables.Cell]:
    nurse = line.nurse
    words = nurse.staff_number, nurse.name, line.grade, "; ".join(line.wards)
    return [*words, line.shifts, line.hours]

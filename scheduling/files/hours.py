"""Published hours per nurse."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal

from django.db.models import Count, F, Sum

from scheduling.files import tables
from scheduling.models import Assignment, Nurse, Ward

_HEADER = ["staff number", "name", "grade", "wards", "shifts", "hours"]


@dataclass
class NurseHours:
    nurse: Nurse
    wards: list[str] = field(default_factory=list)
    shifts: int = 0
    minutes: int = 0

    @property
    def hours(self) -> Decimal:
        return (Decimal(self.minutes) / 60).quantize(Decimal("0.01"), ROUND_HALF_UP)


def hours_per_nurse(first: date, last: date, ward: Ward | None = None) -> list[NurseHours]:
    """A shift counts, whole, in the range that holds its start date. Both dates are included."""
    shifts = Assignment.objects.published().filter(day__range=(first, last))
    if ward:
        shifts = shifts.filter(roster__period__ward=ward)
    nurses = Nurse.objects.filter(pk__in=shifts.values("nurse")).select_related("grade")
    lines = {nurse.pk: NurseHours(nurse) for nurse in nurses}
    totals = (
        shifts.values_list("nurse", "roster__period__ward__name")
        .annotate(
            Count("pk"), elapsed=Sum(F("ends_at") - F("starts_at")), unpaid=Sum("break_minutes")
        )
        .order_by("roster__period__ward__name")
    )
    for nurse_id, ward_name, number, elapsed, unpaid in totals:
        line = lines[nurse_id]
        line.wards.append(ward_name)
        line.shifts += number
        line.minutes += elapsed // timedelta(minutes=1) - unpaid
    return list(lines.values())


def as_csv(lines: list[NurseHours]) -> bytes:
    return tables.as_csv(tables.Table("Hours", _HEADER, map(_row, lines)))


def _row(line: NurseHours) -> list[tables.Cell]:
    nurse = line.nurse
    words = nurse.staff_number, nurse.name, str(nurse.grade or ""), "; ".join(line.wards)
    return [*words, line.shifts, line.hours]

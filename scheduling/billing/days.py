"""One day on a ward as it was worked, for its head nurse. It holds no nurse's pay."""

from datetime import date
from typing import NamedTuple

from scheduling.billing.lines import OUTCOMES
from scheduling.billing.shifts import Shift, Worked
from scheduling.models import Nurse, ShiftType, Ward
from scheduling.models.worked import Booking


class Presence(NamedTuple):
    nurse: Nurse
    shift: Shift

    @property
    def outcome(self) -> str:
        return str(OUTCOMES[self.shift.outcome])


class Team(NamedTuple):
    shift_type: ShiftType
    nurses: list[Presence]
    bookings: list[Booking]


def teams_on(ward: Ward, day: date) -> tuple[list[Team], list[Nurse]]:
    """Those on each shift, and the staff who had none here."""
    nurses = list(Nurse.objects.filter(contracts__ward=ward))
    staff = set(ward.contracts.between(day, day).values_list("nurse", flat=True))
    shifts = Worked(day, day, [nurse.pk for nurse in nurses]).shifts()
    teams, others = {shift.pk: Team(shift, [], []) for shift in ward.shift_types.all()}, []
    for nurse in nurses:
        here = next((shift for shift in shifts[nurse.pk] if shift.ward_id == ward.pk), None)
        if here:
            teams[here.shift_type_id].nurses.append(Presence(nurse, here))
        elif nurse.pk in staff:
            others.append(nurse)
    for booking in Booking.objects.filter(ward=ward, day=day).order_by("name"):
        teams[booking.shift_type_id].bookings.append(booking)
    return [team for team in teams.values() if team.nurses or team.bookings], others

"""One day on a ward as it was worked, for its head nurse. It holds no nurse's pay."""

from datetime import date
from typing import NamedTuple

from scheduling.billing.lines import OUTCOMES, outcome_of
from scheduling.models import Nurse, ShiftType, Ward
from scheduling.models.worked import Booking
from scheduling.timeline import Duty, Staff, Timeline


class Presence(NamedTuple):
    nurse: Nurse
    shift: Duty

    @property
    def outcome(self) -> str:
        return str(OUTCOMES[outcome_of(self.shift)])


class Team(NamedTuple):
    shift_type: ShiftType
    nurses: list[Presence]
    bookings: list[Booking]


def teams_on(ward: Ward, day: date) -> tuple[list[Team], list[Nurse]]:
    """Those on each shift, and the staff who had none here."""
    staff = Staff.of(ward)
    timeline = Timeline(staff, day, day)
    teams, others = {shift.pk: Team(shift, [], []) for shift in ward.shift_types.all()}, []
    for post in staff.on(ward):
        here = [d for d in timeline.duties[post.contract.nurse_id] if d.ward_id == ward.pk]
        for duty in here:
            teams[duty.shift_type_id].nurses.append(Presence(post.person.nurse, duty))
        if post.holds(day) and not here:
            others.append(post.person.nurse)
    for booking in Booking.objects.filter(ward=ward, day=day).order_by("name"):
        teams[booking.shift_type_id].bookings.append(booking)
    return [team for team in teams.values() if team.nurses or team.bookings], others

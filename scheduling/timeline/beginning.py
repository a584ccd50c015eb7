"""A change that is given no date holds from the first shift that has not begun."""

from datetime import date

from django.utils import timezone

from scheduling.dated import DAY
from scheduling.models import Assignment, Ward
from scheduling.models.worked import Attendance, Booking
from scheduling.timeline.reading import Timeline
from scheduling.timeline.terms import Staff


def first_open_day(ward: Ward, staff: Staff, *, shift_type_id: int | None = None) -> date:
    """Today, unless one of these nurses has worked some of it, on that shift if one is named."""
    today = ward.today()
    midnight, now = ward.instant(today), timezone.now()
    has_begun = any(
        duty.minutes
        and duty.times.overlaps(midnight, now)
        and (shift_type_id is None or (duty.shift_type_id, duty.day) == (shift_type_id, today))
        for hers in Timeline(staff, today - DAY, today).duties.values()
        for duty in hers
    )
    return today + DAY if has_begun else today


def has_past(ward: Ward, before: date) -> bool:
    """Until it has, a ward is being set up, and a change to its calendar or shifts holds always."""
    return (
        Assignment.objects.published().filter(roster__period__ward=ward, day__lt=before).exists()
        or Attendance.objects.filter(ward=ward, day__lt=before).exists()
        or Booking.objects.filter(ward=ward, day__lt=before).exists()
    )

"""Gives published and recorded shifts other instants, when the facts behind them are corrected.

A version never changes, so each period that is touched gets a new one.
"""

from collections.abc import Callable
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from scheduling.dated import DAY
from scheduling.models import Assignment, Roster, ShiftType, Ward
from scheduling.models.swaps import OpenShift, Swap
from scheduling.models.wards import MINUTE, ShiftTimes
from scheduling.models.worked import Attendance, Booking
from scheduling.planning.swaps.swappable import has_staff
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.locking import touch
from scheduling.services.rosters import publishing
from scheduling.timeline import Staff, Timeline, Void
from scheduling.words import short_day


def follow_zone(*, ward: Ward, was: Ward, since: date) -> None:
    """Each keeps its time on the clock. Inside `changing_with_staff`, once the ward is saved."""

    def moved(instant: datetime, day: date) -> datetime:
        return _same_clock(instant, was.zone_on(day), ward.zone_on(day))

    def retimed(row: Assignment | Attendance | Booking) -> ShiftTimes:
        start, end, rest, unpaid = row.times
        start = moved(start, row.day)
        end = max(moved(end, row.day), start)
        unpaid = min(unpaid, (end - start) // MINUTE)
        return ShiftTimes(start, end, rest and moved(rest, row.day), unpaid)

    for model in (Attendance, Booking):
        for row in model.objects.filter(ward=ward, day__gte=since):
            row.times = retimed(row)
            row.save()
    ours = {"period__ward": ward, "day__gte": since}
    for waiting in (*Swap.objects.live().filter(**ours), *OpenShift.objects.filter(**ours)):
        waiting.starts_at = moved(waiting.starts_at, waiting.day)
        waiting.save(update_fields=["starts_at"])
    _republish(
        ward, since, retimed, note=_("The same shifts, in the new time zone"), announce=False
    )


def follow_shift_type(*, shift: ShiftType, since: date) -> None:
    """What is recorded under Worked stays. Nurses are told of the periods that are not over."""
    until = next((day for day in shift.dated("times").changes if day > since), date.max)

    def retimed(row: Assignment) -> ShiftTimes:
        is_corrected = (
            row.shift_type_id == shift.pk and since <= row.day < until and not row.one_off
        )
        return shift.on(row.day) if is_corrected else row.times

    note = _("The same shifts, with corrected times for {shift}").format(shift=shift)
    clashed = _overlapping(shift.ward, since)
    _republish(shift.ward, since, retimed, note=note, announce=True)
    if new := _overlapping(shift.ward, since) - clashed:
        text = _(
            "With these times {nurse} would be on two shifts at once on {day}. "
            "Record what she worked under Worked or change her shift, and then correct the times."
        )
        day, nurse = min(new)
        raise Refused(text.format(nurse=nurse, day=short_day(day)))


def _overlapping(ward: Ward, since: date) -> set[tuple[date, str]]:
    staff = Staff.of(ward)
    return {
        (duty.day, str(staff.people[pk].nurse))
        for pk, hers in Timeline(staff, since - DAY, date.max, changes_only=True).duties.items()
        for duty in hers
        if duty.void == Void.ELSEWHERE
    }


def _same_clock(instant: datetime, old: ZoneInfo, new: ZoneInfo) -> datetime:
    return instant.astimezone(old).replace(tzinfo=new).astimezone(UTC)


def _republish(
    ward: Ward,
    since: date,
    retimed: Callable[[Assignment], ShiftTimes],
    *,
    note: str,
    announce: bool,
) -> None:
    versions = Roster.objects.filter(
        is_current=True, period__ward=ward, period__last_day__gte=since
    )
    for version in versions.select_related("period__ward").order_by("period__first_day"):
        is_touched = any(retimed(row) != row.times for row in version.assignments.all())
        if is_touched and has_staff(version.period):
            touch(ward)
            publishing.publish_retimed(
                version=version, retimed=retimed, note=note, by=audit.actor(), announce=announce
            )

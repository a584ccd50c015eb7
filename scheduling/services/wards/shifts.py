"""A ward's shift types."""

from copy import copy
from datetime import date
from typing import Any

from django.utils.translation import gettext as _

from scheduling import limits
from scheduling.dated import Dated
from scheduling.models import CoverNeed, LeaveKind, ShiftType
from scheduling.models.audit import Area
from scheduling.models.worked import Attendance
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.locking import changing
from scheduling.services.rosters import retiming
from scheduling.services.rosters.publishing import changing_with_staff
from scheduling.services.wards import day_plans
from scheduling.services.wards.rules import refuse_if_named
from scheduling.timeline import Staff
from scheduling.timeline.beginning import first_open_day, has_past

MOST_SHIFT_TYPES = 30
# Capitals can be longer than what was typed: ß becomes SS.
_LONGEST_CODE = limits.CODE["max_length"]


def save_shift_type(*, shift: ShiftType, since: date | None = None) -> ShiftType:
    """New times hold from `since`, or else from the first such shift that has not begun.

    Published shifts keep theirs until the next version. A date in the past makes it a correction,
    which publishes that version.
    """
    ward = shift.ward
    shift.code = shift.code.upper()
    with changing_with_staff(ward):
        others = ward.shift_types.filter(retired=False).exclude(pk=shift.pk or 0)
        if not shift.code.isalnum() or len(shift.code) > _LONGEST_CODE:
            raise Refused(_("Use up to three letters or digits, such as E."), field="code")
        if others.filter(code=shift.code).exists() or LeaveKind.objects.filter(code=shift.code):
            raise Refused(
                _("A shift or a kind of leave has that code. Choose another."), field="code"
            )
        if others.count() >= MOST_SHIFT_TYPES:
            text = _("A ward can have {number} shifts. Remove one first.")
            raise Refused(text.format(number=MOST_SHIFT_TYPES))
        shift.set_unpaid_share()
        if shift.break_minutes >= shift.length and not shift.is_on_call:
            raise Refused(_("Make the break shorter than the shift."), field="break_minutes")
        if shift.break_starts and shift.minutes_in(shift.break_starts) > shift.paid_minutes:
            raise Refused(
                _("Choose a time that puts the break inside the shift."), field="break_starts"
            )
        typed = copy(shift)
        if stored := ShiftType.objects.filter(pk=shift.pk or 0).first():
            _refuse_new_nature(stored, shift)
            shift.set_dated("times", _dated_times(stored, shift.latest("times"), since))
        shift.save()
        day_plans.check_pairs_of(shift)
        if stored and since and since < ward.today():
            retiming.follow_shift_type(shift=shift, since=since)
        text = _("Set the shift {shift} ({code}) to {times}, with {minutes} minutes unpaid")
        what = text.format(
            shift=shift, code=shift.code, times=typed.times, minutes=typed.break_minutes
        )
        what = _("{change}, from {day}").format(change=what, day=since) if since else what
        audit.record(Area.RULES, what, ward=ward)
        if shift.gives_cover and not shift.cover_needs.exists():
            CoverNeed.objects.create(ward=ward, shift_type=shift)
    return shift


def _refuse_new_nature(stored: ShiftType, new: ShiftType) -> None:
    """Whether it is work has no date, so it would change what has been worked and paid."""
    if stored.is_standby != new.is_standby and (
        stored.assignments.exclude(roster__version=None).exists()
        or Attendance.objects.filter(shift_type=stored).exists()
    ):
        text = _(
            "This shift has been published as it is. Add a new shift instead, and remove this."
        )
        raise Refused(text, field="on_call_share")


def _dated_times(stored: ShiftType, new: Any, since: date | None) -> Dated[Any]:
    ward, times = stored.ward, stored.dated("times")
    if since:
        return times.changed(new, since)
    if new == times.values[-1]:
        return times
    day = first_open_day(ward, Staff.of(ward, ward.today()), shift_type_id=stored.pk)
    return times.from_then_on(new, day) if has_past(ward, day) else Dated([], [new])


def remove_shift_type(*, shift: ShiftType) -> None:
    """It is retired, not deleted: rosters, wishes and runs under way may still name it."""
    with changing(shift.ward):
        refuse_if_named(shift.ward, shift, parameters=("shift", "shifts", "sequence"))
        shift.retired = True
        shift.save(update_fields=["retired"])
        audit.record(
            Area.RULES, _("Removed the shift {shift}").format(shift=shift), ward=shift.ward
        )

"""Recorded hours never overlap another shift of hers, whichever of the two comes last.

Planning keeps rostered shifts apart from each other.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date

from django.utils.translation import gettext as _

from scheduling.dated import DAY
from scheduling.models import Assignment, Nurse, Period, Ward
from scheduling.models.wards import ShiftTimes
from scheduling.models.worked import Attendance
from scheduling.refusals import Refused
from scheduling.timeline import Staff, Timeline, Void
from scheduling.timeline.duties import is_call_out_of
from scheduling.words import short_day

_REACH = 2 * DAY  # a shift of 24 hours, and staying late after it


def refuse_for_day(*, ward: Ward, nurse: Nurse, day: date, slot: int = 0) -> None:
    """Call it once her day has been changed, in the same transaction."""
    around = Timeline.of(nurse.pk, day - _REACH, day + _REACH).duties[nurse.pk]
    worked = {(d.ward_id, d.day, d.slot): d for d in around if d.void in (None, Void.ELSEWHERE)}
    if (own := worked.pop((ward.pk, day, slot), None)) is None:
        return
    for (ward_id, when, _slot), other in worked.items():
        times, is_her_call = other.times, is_call_out_of(own, other) or is_call_out_of(other, own)
        if times.overlaps(*own.times[:2]) and not is_her_call:
            text = _(
                "{nurse} was on {where}, which overlaps. "
                "Check the times, or correct that shift first."
            )
            where = _where(Ward.objects.get(pk=ward_id), when, times)
            raise Refused(text.format(nurse=nurse, where=where))


def refuse_for_version(*, period: Period, shifts: Sequence[Assignment]) -> None:
    """`shifts` are about to be published. One with a record of its own is billed as recorded."""
    recorded: dict[int, dict[tuple[int, date, int], Attendance]] = defaultdict(dict)
    staff = Staff({shift.nurse_id for shift in shifts})
    timeline = Timeline(staff, period.first_day - _REACH, period.last_day + _REACH)
    for row in timeline.records:
        recorded[row.nurse_id][row.ward_id, row.day, row.slot] = row
    for shift in shifts:
        hers = recorded[shift.nurse_id]
        if (period.ward_id, shift.day, shift.slot) in hers or not (
            shift.starts_at and shift.ends_at
        ):
            continue
        for row in hers.values():
            if row.is_call_out and (row.day, row.shift_type_id) == (shift.day, shift.shift_type_id):
                continue
            if row.has_worked and row.times.overlaps(shift.starts_at, shift.ends_at):
                text = _(
                    "{nurse} is recorded on {where}, which overlaps {shift} on {day}. "
                    "Change that shift, or correct the record under Worked."
                )
                words = {"shift": shift.shift_type, "day": short_day(shift.day)}
                where = _where(row.ward, row.day, row.times)
                raise Refused(text.format(nurse=row.nurse, where=where, **words))


def _where(ward: Ward, day: date, times: ShiftTimes) -> str:
    clocks = [moment.astimezone(ward.zone_on(day)) for moment in times[:2]]
    text = _("{ward} from {0:%H:%M} to {1:%H:%M} on {day}")
    return text.format(*clocks, ward=ward, day=short_day(clocks[0].date()))

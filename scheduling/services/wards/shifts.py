"""A ward's shift types."""

from django.utils.translation import gettext as _

from scheduling import limits
from scheduling.models import CoverNeed, LeaveKind, ShiftType
from scheduling.models.audit import Area
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.locking import changing
from scheduling.services.wards.rules import refuse_if_named

MOST_SHIFT_TYPES = 30
# Capitals can be longer than what was typed: ß becomes SS.
_LONGEST_CODE = limits.CODE["max_length"]


def save_shift_type(*, shift: ShiftType) -> ShiftType:
    ward = shift.ward
    shift.code = shift.code.upper()
    with changing(ward):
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
        if shift.break_minutes >= shift.length:
            raise Refused(_("Make the break shorter than the shift."), field="break_minutes")
        if shift.break_starts and shift.minutes_in(shift.break_starts) > shift.paid_minutes:
            raise Refused(
                _("Choose a time that puts the break inside the shift."), field="break_starts"
            )
        shift.save()
        text = _("Set the shift {shift} ({code}) to {times}, with {minutes} minutes unpaid")
        what = text.format(
            shift=shift, code=shift.code, times=shift.times, minutes=shift.break_minutes
        )
        audit.record(Area.RULES, what, ward=ward)
        if shift.gives_cover and not shift.cover_needs.exists():
            CoverNeed.objects.create(ward=ward, shift_type=shift)
    return shift


def remove_shift_type(*, shift: ShiftType) -> None:
    """It is retired, not deleted: rosters, wishes and runs under way may still name it."""
    with changing(shift.ward):
        refuse_if_named(shift.ward, shift, parameters=("shift", "shifts", "sequence"))
        shift.retired = True
        shift.save(update_fields=["retired"])
        audit.record(
            Area.RULES, _("Removed the shift {shift}").format(shift=shift), ward=shift.ward
        )

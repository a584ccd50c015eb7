"""A nurse's hours balance is given an opening value, or adjusted with a reason."""

from datetime import date
from decimal import Decimal

from django.utils.translation import gettext as _

from scheduling.models import Contract, User
from scheduling.models.audit import Area
from scheduling.models.staff import HoursAdjustment
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.locking import changing
from scheduling.timeline.terms import in_minutes
from scheduling.words import full_date


def adjust(
    *,
    contract: Contract,
    by: User | None,
    hours: Decimal,
    reason: str,
    day: date | None = None,
    is_opening: bool = False,
) -> HoursAdjustment:
    """Hours above zero are owed to her. An opening value is her balance as `day` begins."""
    ward = contract.ward
    day, reason = day or ward.today(), reason.strip()
    if not (reason or is_opening):
        raise Refused(_("Give the reason, which she can read."), field="reason")
    with changing(ward):
        if is_opening:
            if period := ward.periods.filter(first_day__lt=day, last_day__gte=day).first():
                text = _(
                    "Hours count by whole periods. Choose the first day of one, such as {day}."
                )
                raise Refused(text.format(day=full_date(period.first_day)), field="day")
            contract.adjustments.filter(is_opening=True).delete()
        elif contract.adjustments.filter(is_opening=True, day__gt=day).exists():
            text = _(
                "That is before her opening balance, so it would not count. Choose a later day."
            )
            raise Refused(text, field="day")
        made = contract.adjustments.create(
            day=day, minutes=in_minutes(hours), is_opening=is_opening, reason=reason, by=by
        )
        text = (
            _("Opening balance of {hours} hours on {day}")
            if is_opening
            else _("Adjusted the balance by {hours} hours on {day}")
        )
        what = text.format(hours=hours, day=day)
        audit.record(
            Area.STAFF,
            f"{what}: {reason}" if reason else what,
            ward=ward,
            nurse=contract.nurse,
            by=by,
        )
    return made


def remove(*, adjustment: HoursAdjustment) -> None:
    contract = adjustment.contract
    with changing(contract.ward):
        what = _("Removed the adjustment of the balance on {day}").format(day=adjustment.day)
        audit.record(Area.STAFF, what, ward=contract.ward, nurse=contract.nurse)
        adjustment.delete()

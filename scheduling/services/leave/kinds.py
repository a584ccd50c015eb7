"""The hospital's kinds of leave, and how many days of each a nurse has."""

from contextlib import ExitStack
from copy import copy
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling import limits
from scheduling.dated import Dated
from scheduling.models import LeaveKind, Nurse, ShiftType, Ward
from scheduling.models.audit import Area
from scheduling.models.leave import MOST_DAYS_A_YEAR, Allowance
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.locking import changing, lock_hospital

# Capitals can be longer than what was typed: ß becomes SS.
_LONGEST_CODE = limits.CODE["max_length"]


@transaction.atomic
def save_kind(*, kind: LeaveKind) -> LeaveKind:
    """A new allowance holds from the leave year that is under way."""
    kind.code = kind.code.upper()
    with ExitStack() as locks:
        for ward in Ward.objects.order_by("pk"):  # every ward's planning reads the kinds
            locks.enter_context(changing(ward))
        lock_hospital()
        _check(kind)
        kind.set_dated("allowance", _dated_allowance(kind))
        what = _("Changed the kind of leave {kind}") if kind.pk else _("Added the kind {kind}")
        kind.save()
    audit.record(Area.LEAVE, f"{what.format(kind=kind)}: {_terms(kind)}")
    return kind


def _dated_allowance(kind: LeaveKind) -> Dated[Any]:
    start, new = kind.year_span(kind.year_of(timezone.localdate()))[0], kind.latest("allowance")
    stored = LeaveKind.objects.filter(pk=kind.pk or 0).first()
    if stored is None:  # It had no earlier years, so nothing is carried out of them.
        stored = copy(kind)
        stored.most_carried = Decimal(0)
    earlier = stored.dated("allowance")
    return earlier if earlier.values[-1] == new else earlier.from_then_on(new, start)


def _check(kind: LeaveKind) -> None:
    others = LeaveKind.objects.exclude(pk=kind.pk or 0)
    if not kind.code.isalnum() or len(kind.code) > _LONGEST_CODE:
        raise Refused(_("Use up to three letters or digits, such as AL."), field="code")
    shifts = ShiftType.objects.filter(code=kind.code, retired=False)
    if others.filter(code=kind.code).exists() or shifts.exists():
        raise Refused(_("A shift or a kind of leave has that code. Choose another."), field="code")
    if any(other.name.casefold() == kind.name.casefold() for other in others):
        raise Refused(_("Another kind has that name. Choose another."), field="name")
    if kind.retired and not others.filter(retired=False).exists():
        raise Refused(_("This is the last kind on offer. Add another first."), field="retired")
    _check_days(kind.days_a_year, field="days_a_year")
    if kind.a_year is None and (kind.is_pro_rata or kind.with_service or kind.most_carried):
        field = "hours_a_year" if kind.unit == LeaveKind.Unit.HOURS else "days_a_year"
        raise Refused(
            _("Give the allowance for a year, which the rest is worked out from."), field=field
        )


def _check_days(days: int | None, *, field: str) -> None:
    if days is not None and not 0 <= days <= MOST_DAYS_A_YEAR:
        text = _("Give a number of days from 0 to {most}.").format(most=MOST_DAYS_A_YEAR)
        raise Refused(text, field=field)


def _terms(kind: LeaveKind) -> str:
    text = _("{days} days a year from month {month}")
    if kind.unit != LeaveKind.Unit.CALENDAR_DAYS:
        text = _("{days} a year from month {month}, in {unit}")
    days = text.format(days=kind.a_year, month=kind.first_month, unit=kind.get_unit_display())
    terms = [
        kind.code,
        _("planned") if kind.is_planned else _("unplanned"),
        _("no limit") if kind.a_year is None else days,
        *[_("in proportion")] * kind.is_pro_rata,
        *(f"{years}: {amount}" for years, amount in kind.with_service),
        *[_("{most} carried over").format(most=kind.most_carried)] * bool(kind.most_carried),
    ]
    return ", ".join([*terms, _("no longer offered")] if kind.retired else terms)


@transaction.atomic
def set_allowance(
    *,
    ward: Ward,
    nurse: Nurse,
    kind: LeaveKind,
    year: int,
    days: int | None,
    hours: Decimal | None = None,
) -> None:
    """With neither `days` nor `hours`, she has the kind's allowance again."""
    _check_days(days, field="days")
    if days is None and hours is None:
        nurse.allowances.filter(kind=kind, year=year).delete()
        what = _("Set the allowance of {kind} for {year} back to the usual")
    else:
        Allowance.objects.update_or_create(
            nurse=nurse, kind=kind, year=year, defaults={"days": days or 0, "hours": hours}
        )
        what = _("Set the allowance of {kind} for {year} to {days} days")
        if hours is not None:
            what = _("Set the allowance of {kind} for {year} to {hours} hours")
    audit.record(
        Area.LEAVE,
        what.format(kind=kind, year=year, days=days, hours=hours),
        ward=ward,
        nurse=nurse,
    )

"""Allowances, and requests that wait for a decision."""

from datetime import date, timedelta

from scheduling.models import Assignment, Contract, Leave, LeaveKind, User, Ward
from scheduling.models.leave import LeaveRequest
from scheduling.sample.wards import GENERAL
from scheduling.services import audit
from scheduling.services.leave import kinds, requesting

_SIX_WEEKS = 42


def add(users: dict[str, User]) -> None:
    """What is approved lies after the open period, so that the sample's rosters stay as made."""
    annual = LeaveKind.objects.get(code="AL")
    annual.days_a_year = _SIX_WEEKS
    with audit.acting_as(users["admin"]):
        kinds.save_kind(kind=annual)
        study = kinds.save_kind(kind=LeaveKind(code="STU", name="Study leave", days_a_year=5))
    hers = Contract.objects.filter(ward__slug=GENERAL.slug, nurse__user=users["nurse"]).first()
    if hers is None:
        return
    later = hers.ward.periods.latest("first_day").last_day + timedelta(1)
    holiday = _ask(hers, annual, later + timedelta(weeks=2), 7, "My sister’s wedding")
    requesting.approve(request=holiday, by=users["head"], answer="Enjoy it!")
    weekend = _ask(hers, annual, later + timedelta(4), 3)
    requesting.decline(
        request=weekend, by=users["head"], answer="Too many are away. The weekend after is free."
    )
    _ask(hers, study, later + timedelta(weeks=5, days=1), 2, "Wound care course")
    _ask_after_a_night(hers.ward, annual, but=hers)


def _ask_after_a_night(ward: Ward, kind: LeaveKind, *, but: Contract) -> None:
    """So that the head nurse has a clash to weigh."""
    today = ward.today()
    has_leave = Leave.objects.filter(last_day__gte=today, first_day__lte=today + timedelta(28))
    nights = Assignment.objects.published().filter(
        roster__period__ward=ward, shift_type__is_night=True, day__gte=today + timedelta(4)
    )
    free = nights.exclude(nurse__in=has_leave.values("nurse")).exclude(nurse=but.nurse)
    if night := free.order_by("day", "nurse").first():
        contract = ward.contracts.get(nurse=night.nurse)
        _ask(contract, kind, night.day + timedelta(1), 4, "Moving house")


def _ask(
    contract: Contract, kind: LeaveKind, first: date, days: int, note: str = ""
) -> LeaveRequest:
    last = first + timedelta(days - 1)
    return requesting.ask(contract=contract, kind=kind, first_day=first, last_day=last, note=note)

"""Made-up rates and premiums, last month closed, and a few shifts that did not go to plan."""

from collections.abc import Callable
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from scheduling.billing.months import month_after, month_before
from scheduling.models import Assignment, Grade, Roster, User, Ward
from scheduling.models.rates import PayTerms, Premium
from scheduling.models.worked import Attendance, Booking
from scheduling.planning.review.judging import review_of
from scheduling.sample.wards import STUDENTS
from scheduling.services import audit
from scheduling.services.billing import closing, rates, worked

_HOURLY = {"Band 5": "17.80", "Band 6": "21.60", "Band 7": "25.90", STUDENTS: "12.50"}
_RISE = Decimal("1.03")


def add(users: dict[str, User]) -> None:
    today = timezone.localdate()
    last_month, wards = month_before(today), list(Ward.objects.order_by("pk"))
    with audit.acting_as(users["admin"]):
        _set_rates(since=date(today.year - 1, 1, 1), rise=month_after(today))
        rates.set_cost_centres(centres={ward: f"CC-{n}10" for n, ward in enumerate(wards, 1)})
    with audit.acting_as(users["head"]):
        _stay_late(wards[0], last_month + timedelta(9))
        _cover_sickness(wards[0], last_month + timedelta(16), Booking.Source.BANK, "24")
        closing.close_month(month=last_month, by=users["admin"])
        _stay_late(wards[0], last_month + timedelta(24))  # too late, so it is an adjustment
        _cover_sickness(wards[0], today - timedelta(1), Booking.Source.AGENCY, "38.50")


def _set_rates(*, since: date, rise: date) -> None:
    for grade in Grade.objects.all():
        hourly = Decimal(_HOURLY[grade.name])
        rates.save_rate(grade=grade.name, first_day=since, hourly=hourly)
        rates.save_rate(grade=grade.name, first_day=rise, hourly=round(hourly * _RISE, 2))
    for premium in (
        Premium(name="Night", percent=Decimal(25), starts=time(22), ends=time(6)),
        Premium(name="Weekend", percent=Decimal(40), weekdays=[5, 6]),
        Premium(name="Public holiday", percent=Decimal(100), on_holidays=True),
    ):
        rates.save_premium(premium=premium)
    terms = PayTerms(first_day=since, overtime=PayTerms.Overtime.FIXED, full_week=Decimal(40))
    rates.save_terms(terms=terms)


def _shifts(ward: Ward, day: date) -> QuerySet[Assignment]:
    shifts = Assignment.objects.published().filter(roster__period__ward=ward, day=day)
    return shifts.exclude(nurse__user__username="nurse").order_by("starts_at", "nurse")


def _to_whoever_can_be_spared(ward: Ward, day: date, happen: Callable[[Assignment], None]) -> None:
    """What is recorded counts for rules and cover, and the sample's rosters break nothing."""
    for shift in _shifts(ward, day):
        with transaction.atomic():
            happen(shift)
            review = review_of(Roster.objects.get(pk=shift.roster_id))
            if not (review.broken or review.gaps):
                return
            transaction.set_rollback(True)


def _stay_late(ward: Ward, day: date) -> None:
    def happen(shift: Assignment) -> None:
        assert shift.shift_type is not None
        ends = datetime.combine(day, shift.shift_type.ends) + timedelta(minutes=90)
        worked.record(
            ward=ward,
            nurse=shift.nurse,
            day=day,
            outcome=Attendance.Outcome.WORKED,
            ends=ends.time(),
            note="Stayed for an admission",
        )

    _to_whoever_can_be_spared(ward, day, happen)


def _cover_sickness(ward: Ward, day: date, source: str, hourly: str) -> None:
    def happen(shift: Assignment) -> None:
        assert shift.shift_type is not None
        worked.record(ward=ward, nurse=shift.nurse, day=day, outcome=Attendance.Outcome.SICK)
        booking = Booking(ward=ward, day=day, shift_type=shift.shift_type, source=source)
        booking.name, booking.hourly = f"Sample {source} nurse", Decimal(hourly)
        worked.save_booking(booking=booking)

    _to_whoever_can_be_spared(ward, day, happen)

"""Short ways to set pay up and to read it back."""

import csv
from datetime import date, time
from decimal import Decimal

from scheduling.billing import ledger
from scheduling.billing.lines import Selection
from scheduling.models.rates import PayTerms, Premium
from scheduling.models.worked import Booking
from scheduling.services.billing import exports, rates, worked
from tests import cast

LONG_AGO = date(2020, 1, 1)
DECEMBER = date(2026, 12, 1), date(2026, 12, 31)
JANUARY = date(2027, 1, 1), date(2027, 1, 31)
FEBRUARY = date(2027, 2, 1), date(2027, 2, 28)
ALWAYS = date.min, date.max


def clock(text):
    return text and time.fromisoformat(text)


def rate(hourly, first_day=LONG_AGO, grade="Band 5"):
    return rates.save_rate(grade=grade, first_day=first_day, hourly=Decimal(hourly))


def premium(name, percent, starts=None, ends=None, **when):
    times = {"starts": clock(starts), "ends": clock(ends)}
    return rates.save_premium(premium=Premium(name=name, percent=Decimal(percent), **times, **when))


def terms(first_day=LONG_AGO, **values):
    return rates.save_terms(terms=PayTerms(first_day=first_day, **values))


def publish(ward, first_day, **rows):
    period = ward.periods.filter(first_day=first_day).first()
    period = period or cast.period(ward, first_day, max(map(len, rows.values())))
    return cast.published(period, **rows)


def record(contract, day, outcome="worked", starts=None, ends=None, **more):
    times = {"starts": clock(starts), "ends": clock(ends)}
    place = {"ward": contract.ward, "nurse": contract.nurse, "day": day}
    return worked.record(**place, outcome=outcome, **times, **more)


def book(ward, day, code, hourly, *, name="Pat", source="agency", **more):
    booking = Booking(ward=ward, day=day, shift_type=cast.shift(ward, code), name=name, **more)
    booking.source, booking.hourly = source, Decimal(hourly)
    return worked.save_booking(booking=booking)


def change(contract, **details):
    """Saves her as the Staff page does."""
    contract.refresh_from_db()
    nurse = contract.nurse
    now = {"staff_number": nurse.staff_number, "name": nurse.name, "grade": str(nurse.grade or "")}
    now |= {"hours": contract.weekly_hours}
    details = now | details
    return cast.nurse(contract.ward, details.pop("name"), contract=contract, **details)


def lines(first, last=None, **selection):
    return list(ledger.lines(first, last or first, Selection(**selection)))


def amounts(first, last=None, **selection):
    return [str(line.amount) for line in lines(first, last, **selection) if not line.is_leave]


def exported(first, last, form="csv"):
    return exports.export(first=first, last=last, form=form)


def rows(content):
    return list(csv.DictReader(content.decode("utf-8-sig").splitlines()))

"""Seeded hospitals with a bit of everything, around a clock change and two month ends."""

from contextlib import suppress
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from math import floor
from random import Random
from zoneinfo import ZoneInfo

import pytest

from scheduling.billing.facts import Facts
from scheduling.billing.pricing import Pricing
from scheduling.billing.tariff import Calendar, Tariff
from scheduling.billing.totals import total, totals_by
from scheduling.dated import Dated
from scheduling.models.wards import ShiftTimes
from scheduling.refusals import Refused
from scheduling.services.billing import closing
from tests import cast
from tests.billing import pay

FIRST, DAYS = date(2026, 9, 21), 49
END = date(2026, 12, 31)


def any_day(random):
    return FIRST + timedelta(random.randrange(DAYS))


def any_time(random):
    return f"{random.randrange(24):02}:{random.randrange(60):02}"


def any_money(random):
    return Decimal(random.randrange(1000, 4000)) / 100


def any_premium(random):
    hours = (any_time(random), any_time(random)) if random.random() < 0.7 else ()
    days = {"weekdays": random.sample(range(7), random.randrange(3))}
    name = f"P{random.random():.6f}"
    return pay.premium(name, any_money(random), *hours, **days, on_holidays=random.random() < 0.3)


def publish_anything(random, ward, codes):
    names = ward.contracts.values_list("nurse__name", flat=True)
    rows = {name: "".join(random.choices(codes, k=DAYS)) for name in names}
    pay.publish(ward, FIRST, **rows)


def change_something(random, contracts):
    hers, day = random.choice(contracts), any_day(random)
    changes = [
        lambda: pay.record(hers, day, ends=any_time(random)),
        lambda: pay.record(hers, day, "sick"),
        lambda: pay.book(hers.ward, day, "N", any_money(random)),
        lambda: cast.leave(hers, day + timedelta(DAYS * random.randrange(2)), 2),
        lambda: pay.rate(any_money(random), day, random.choice("AB")),
        lambda: pay.change(hers, grade=random.choice("AB"), grade_from=day),
        lambda: pay.change(hers, hours=str(random.randrange(10, 38)), hours_from=day),
        lambda: pay.terms(day, overtime="contract", premiums_add_up=random.random() < 0.5),
        lambda: any_premium(random),
    ]
    with suppress(Refused):
        random.choice(changes)()


@pytest.mark.parametrize("seed", range(4))
def test_cutting_a_range_anywhere_or_closing_a_month_leaves_the_total_unchanged(
    seed, ward, head, administrator
):
    random, other = Random(seed), cast.ward("Ward 8", head, template="two-12")
    pay.terms(overtime="fixed", full_week=25)
    for grade in "AB":
        pay.rate(any_money(random), grade=grade)
    contracts = [cast.nurse(ward, name, grade="A", staff_number=name) for name in ("Ann", "Bea")]
    contracts.append(cast.nurse(other, "Ann", staff_number="Ann"))
    publish_anything(random, ward, "ELN..")
    publish_anything(random, other, "DN.....")
    for month in [None, *random.sample([9, 10, 11], 2)]:
        if month:
            closing.close_month(month=date(2026, month, 1), by=administrator)
        for _ in range(random.randrange(2, 6)):
            change_something(random, contracts)
        whole = pay.lines(FIRST.replace(day=1), END)
        cuts = sorted({FIRST.replace(day=1), any_day(random), any_day(random), END + timedelta(1)})
        parts = [pay.lines(start, stop - timedelta(1)) for start, stop in pairwise(cuts)]
        assert [line for part in parts for line in part] == whole

        billed, afresh = total(whole), total(Pricing(Facts(), FIRST, END).lines(None))
        assert billed.amount > 0
        for figure in ("amount", "minutes", "leave_minutes"):
            assert getattr(billed, figure) == getattr(afresh, figure)
    for by in ("nurse", "ward", "grade", "cost_centre", "premium"):
        assert sum(group.totals.amount for group in totals_by(whole, by)) == billed.amount


def minute_by_minute(times, zone, holidays, premiums, hourly, add_up):
    def cost(minute):
        local = minute.astimezone(zone)
        percents = [0]
        for p in premiums:
            clock, day = local.time(), local.date()
            in_hours = (
                p.starts is None
                or (p.starts <= clock < p.ends)
                or (p.ends < p.starts and not p.ends <= clock < p.starts)
            )
            days = [day.weekday() in p.weekdays, p.on_holidays and day in holidays]
            if in_hours and (any(days) or not (p.weekdays or p.on_holidays)):
                percents.append(p.percent)
        return Fraction(hourly * (100 + (sum if add_up else max)(percents))) / 6000

    start, end, rest, unpaid = times
    minutes = (start + timedelta(minutes=n) for n in range((end - start) // timedelta(minutes=1)))
    paid = (m for m in minutes if not rest <= m < rest + timedelta(minutes=unpaid))
    return Decimal(floor(sum(map(cost, paid)) * 100 + Fraction(1, 2))) / 100


@pytest.mark.parametrize(
    ("zone", "eve"),
    [
        ("Europe/London", date(2026, 10, 24)),
        ("America/New_York", date(2027, 3, 13)),
        ("America/Santiago", date(2027, 4, 3)),  # the clocks go back at midnight
        ("Australia/Lord_Howe", date(2026, 10, 3)),  # and here forward by half an hour
    ],
)
def test_a_shift_costs_the_sum_of_its_minutes(hospital, zone, eve):
    random, zone = Random(zone), ZoneInfo(zone)
    hourly, holidays = any_money(random), frozenset([eve + timedelta(1)])
    premiums = [any_premium(random) for _ in range(4)] + [pay.premium("Z", 90, "01:15", "02:15")]
    pay.rate(hourly)
    add_up = pay.terms(premiums_add_up=random.random() < 0.5).premiums_add_up
    tariff, grades = Tariff(), Dated([], ["Band 5"])
    for _ in range(10):
        start = datetime.combine(eve, time(12), zone).astimezone(UTC)
        start += timedelta(minutes=random.randrange(900))
        length = random.randrange(120, 1440)
        rest = start + timedelta(minutes=random.randrange(length - 60))
        times = ShiftTimes(start, start + timedelta(minutes=length), rest, random.randrange(60))
        price = tariff.price(
            times,
            Calendar(zone, holidays),
            "GBP",
            grades=grades,
            overtime_minutes=0,
            overtime_percent=0,
        )
        assert price.amount == minute_by_minute(times, zone, holidays, premiums, hourly, add_up)

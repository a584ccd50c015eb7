"""Worked values. 20.00 an hour, +25% from 22:00 to 06:00, +50% at weekends, +100% on Christmas."""

from datetime import date, time
from decimal import Decimal

import pytest

from scheduling.billing import ledger
from scheduling.billing.lines import NoRate
from scheduling.billing.totals import total, totals_by
from scheduling.services.billing import rates
from scheduling.services.wards import ward_settings
from tests import cast
from tests.billing import pay

TUESDAY = date(2027, 1, 12)


@pytest.fixture
def work(ward, ann):
    """Publishes one shift, by default from 21:00 to 07:00 with no break."""
    pay.premium("Night", 25, "22:00", "06:00")
    pay.premium("Weekend", 50, weekdays=[5, 6])
    pay.premium("Christmas", 100, on_holidays=True)
    ward_settings.add_holiday(ward=ward, day=date(2026, 12, 25), name="Christmas Day")

    def publish(day, **shift):
        usual = {"starts": time(21), "ends": time(7), "break_minutes": 0}
        ward.shift_types.filter(code="N").update(**usual | shift)
        pay.publish(ward, day, Ann="N")

    return publish


def add_up():
    pay.terms(premiums_add_up=True)


def rise():
    pay.rate(22, date(2027, 4, 1))


@pytest.mark.parametrize(
    ("day", "shift", "also", "hours", "amount"),
    [
        ("2027-01-12", {}, None, "10", "240.00"),
        ("2027-01-12", {"break_minutes": 30, "break_starts": time(2)}, None, "9.5", "227.50"),
        ("2027-01-12", {"starts": time(7)}, None, "24", "520.00"),
        ("2027-01-15", {}, None, "10", "280.00"),
        ("2027-01-15", {}, add_up, "10", "310.00"),
        ("2027-01-31", {}, None, "10", "260.00"),
        ("2026-10-24", {}, None, "11", "330.00"),
        ("2027-03-27", {}, None, "9", "270.00"),
        ("2026-12-24", {}, None, "10", "350.00"),
        ("2027-03-31", {}, rise, "10", "257.00"),
    ],
)
def test_worked_values(work, day, shift, also, hours, amount):
    day = date.fromisoformat(day)
    work(day, **shift)
    if also:
        also()
    [row] = pay.rows(pay.exported(day.replace(day=1), day))
    assert (Decimal(row["hours"]), row["amount"]) == (Decimal(hours), amount)
    assert pay.lines(date.fromordinal(day.toordinal() + 1), date.max) == []


def test_a_shift_shows_its_arithmetic_and_its_shares_add_up(work):
    work(date(2027, 1, 15), break_minutes=30, break_starts=time(2))
    [line] = pay.lines(*pay.JANUARY)
    assert [(f"{s.starts:%H:%M}", s.minutes, s.percent, s.cost) for s in line.price.stretches] == [
        ("21:00", 60, 100, 20),
        ("22:00", 120, 125, 50),
        ("00:00", 120, 150, 60),
        ("02:30", 270, 150, 135),
    ]
    shares = [(g.label, g.totals.minutes, g.totals.amount) for g in totals_by([line], "premium")]
    assert shares == [("Basic pay", 570, 190), ("Night", 120, 10), ("Weekend", 390, 65)]
    assert pay.amounts(*pay.JANUARY, premium="Weekend") == ["65.00"]


def test_an_hour_that_the_clocks_repeat_is_priced_by_the_clock_both_times(work):
    pay.premium("Small hours", 200, "01:30", "03:00")
    work(date(2026, 10, 24))
    assert pay.amounts(*pay.ALWAYS) == ["390.00"]  # 2 hours at 60.00 and 9 at 30.00


def test_a_premium_is_paid_only_between_its_dates(work):
    pay.premium("Winter", 75, first_day=date(2027, 1, 13), last_day=date(2027, 1, 13))
    work(TUESDAY)
    assert pay.amounts(TUESDAY) == ["315.00"]  # 20 + 2 at 25 + 7 at 35


@pytest.mark.parametrize(
    ("currency", "hourly", "amount", "both"),
    [
        ("GBP", "10.03", "75.23", "150.46"),  # 75.225, which rounding to even would make 75.22
        ("JPY", "1003", "7523", "15046"),
        ("KWD", "1.003", "7.523", "15.046"),
    ],
)
def test_a_line_is_rounded_half_up_once_and_a_total_is_their_sum(
    ward, ann, currency, hourly, amount, both
):
    rates.set_currency(code=currency)
    pay.rate(hourly, TUESDAY)
    pay.publish(ward, TUESDAY, Ann="EE")
    assert pay.amounts(*pay.JANUARY) == [amount, amount]
    assert str(total(pay.lines(*pay.JANUARY)).amount) == both


def test_a_minute_with_no_rate_is_an_error_naming_nurse_grade_and_date(ward, ann):
    pay.change(ann, grade="Band 9", grade_from=date(2027, 1, 13))
    pay.publish(ward, TUESDAY, Ann="N")
    with pytest.raises(NoRate, match="Ann is Band 9 on 13 January 2027"):
        pay.lines(TUESDAY)
    totals = total(ledger.lines(TUESDAY, TUESDAY, strict=False))
    assert (totals.minutes, totals.amount) == (450, None)


def test_no_grade_is_an_error_until_she_has_one_which_then_holds_for_her_past(ward, ann):
    bea = cast.nurse(ward, "Bea")
    pay.publish(ward, pay.DECEMBER[0], Bea="E")
    with pytest.raises(NoRate, match="Bea has no grade on 1 December 2026"):
        pay.lines(*pay.DECEMBER)
    pay.change(bea, grade="Band 5")
    assert pay.amounts(*pay.DECEMBER) == ["150.00"]


def test_a_new_grade_leaves_her_past_as_it_was_and_its_date_can_be_put_right(ward, ann):
    pay.rate(30, grade="Band 6")
    pay.rate(40, grade="Band 7")
    pay.publish(ward, date(2027, 1, 9), Ann="EEEE")

    def paid():
        return [int(line.amount) for line in pay.lines(*pay.JANUARY)]

    pay.change(ann, grade="Band 6")  # on the 11th, with that day's shift begun
    assert paid() == [150, 150, 150, 225]
    pay.change(ann, name="Ann")
    assert paid() == [150, 150, 150, 225]
    pay.change(ann, grade_from=date(2027, 1, 11))
    assert paid() == [150, 150, 225, 225]
    pay.change(ann, grade="Band 7", grade_from=date(2027, 1, 10))
    assert paid() == [150, 300, 300, 300]
    assert [line.grade for line in pay.lines(*pay.JANUARY)][:2] == ["Band 5", "Band 7"]

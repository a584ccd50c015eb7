from datetime import UTC, date, datetime

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduling.billing.lines import NoRate
from scheduling.billing.totals import total
from scheduling.models import Ward
from scheduling.models.billing import Closed, ClosedLine, ClosedMonth
from scheduling.refusals import Refused, Stale
from scheduling.services.billing import closing, rates, worked
from scheduling.services.wards import ward_settings
from tests import cast
from tests.billing import pay
from tests.billing.pay import DECEMBER, FEBRUARY, JANUARY

pytestmark = pytest.mark.each_database

MONDAY = date(2026, 12, 7)


@pytest.fixture
def close(administrator):
    return lambda month, **seen: closing.close_month(month=month[0], by=administrator, **seen)


@pytest.fixture
def december(ward, ann, close):
    """Closed, with two shifts of Ann's and one of an agency's, which is returned."""
    pay.publish(ward, MONDAY, Ann="EE.")
    booking = pay.book(ward, MONDAY, "L", 40)
    close(DECEMBER)
    return booking


def adjustments(month):
    found = pay.lines(*month, adjustments=True)
    return [(line.worked_on.day, line.minutes, line.leave_minutes, line.amount) for line in found]


def holiday(ann, booking):
    ward_settings.add_holiday(ward=ann.ward, day=MONDAY, name="Fair")
    pay.premium("Holiday", 100, on_holidays=True)


def promotion(ann, booking):
    pay.rate(30, grade="Band 6")
    pay.change(ann, grade="Band 6", grade_from=date(2026, 12, 8))


def renaming(ann, booking):
    pay.change(ann, name="Anne", staff_number="77")
    Ward.objects.update(name="Oak", cost_centre="X", time_zone="Asia/Tokyo")
    ann.ward.shift_types.update(name="Renamed")
    rates.set_currency(code="JPY")


CORRECTIONS = {
    "late": (lambda ann, _: pay.record(ann, MONDAY, ends="16:00"), [(7, 60, 0, 20)]),
    "sick": (lambda ann, _: cast.leave(ann, MONDAY), [(7, 0, 450, 0), (7, -450, 0, -150)]),
    "moved": (
        lambda ann, _: pay.publish(ann.ward, MONDAY, Ann="E.E"),
        [(8, -450, 0, -150), (9, 450, 0, 150)],
    ),
    "back pay": (lambda *_: pay.rate(22, date(2026, 12, 8)), [(8, 0, 0, 15)]),
    "overtime": (lambda *_: pay.terms(overtime="fixed", full_week=14), [(8, 0, 0, 10)]),
    "agency": (lambda _, booking: worked.remove_booking(booking=booking), [(7, -450, 0, -300)]),
    "holiday": (holiday, [(7, 0, 0, 150)]),
    "promotion": (promotion, [(8, 0, 0, 75)]),
    "renaming": (renaming, []),
}


@pytest.mark.parametrize("name", CORRECTIONS)
def test_a_correction_is_an_adjustment_and_the_closed_export_never_changes(december, ann, name):
    correct, expected = CORRECTIONS[name]
    before = [pay.exported(*DECEMBER, form) for form in ("csv", "xlsx", "leave")]
    correct(ann, december)
    assert [pay.exported(*DECEMBER, form) for form in ("csv", "xlsx", "leave")] == before
    assert adjustments(JANUARY) == expected
    assert pay.lines(date(2027, 1, 2), date.max) == []


def test_closing_changes_no_line(ward, ann, close):
    pay.premium("Night", "33.33", "22:00", "06:00")
    pay.publish(ward, MONDAY, Ann="NN")
    cast.leave(ann, date(2026, 12, 20))
    before, file = pay.lines(*DECEMBER), pay.exported(*DECEMBER)
    assert close(DECEMBER) == close(DECEMBER)
    assert pay.lines(*DECEMBER) == [line._replace(is_closed=True) for line in before]
    assert pay.exported(*DECEMBER) == file


def test_an_adjustment_is_billed_once_and_taking_it_back_makes_another(december, ann, close):
    pay.record(ann, MONDAY, ends="16:00")
    close(JANUARY)
    assert (adjustments(JANUARY), adjustments(FEBRUARY)) == ([(7, 60, 0, 20)], [])
    worked.forget(ward=ann.ward, nurse=ann.nurse, day=MONDAY)
    assert (adjustments(JANUARY), adjustments(FEBRUARY)) == ([(7, 60, 0, 20)], [(7, -60, 0, -20)])
    [row] = pay.rows(pay.exported(*FEBRUARY))
    wanted = "2027-02-01", "adjustment", "2026-12-07", "-1.00", "-20.00"
    assert tuple(row[name] for name in ("date", "type", "worked on", "hours", "amount")) == wanted
    assert total(pay.lines(*pay.ALWAYS)).amount == 600


def test_months_may_be_closed_in_any_order(december, ann, close, clock):
    clock.move_to(datetime(2027, 3, 2, tzinfo=UTC))
    close(FEBRUARY)
    pay.record(ann, MONDAY, ends="16:00")
    assert adjustments(JANUARY) == [(7, 60, 0, 20)]
    close(JANUARY)
    pay.record(ann, MONDAY, ends="17:00")
    assert adjustments((date(2027, 3, 1), date.max)) == [(7, 60, 0, 20)]


def test_a_change_in_an_open_month_can_move_overtime_in_the_closed_one_after(ward, ann, close):
    pay.terms(overtime="fixed", full_week=15)
    pay.publish(ward, date(2026, 12, 31), Ann="EE")
    close(JANUARY)
    pay.record(ann, date(2026, 12, 31), ends="16:00")
    assert adjustments(FEBRUARY) == [(1, 0, 0, 10)]


def test_a_closed_month_is_not_priced_again_for_what_changes_after_it(december, ann):
    pay.rate(25, date(2027, 1, 11))
    pay.premium("New", 10, first_day=date(2027, 1, 11))
    pay.change(ann, grade="Band 6", hours="30")
    cast.leave(ann, date(2027, 1, 20))
    with CaptureQueriesContext(connection) as queries:
        pay.lines(*JANUARY)
    assert not [query for query in queries if "closedline" in query["sql"]]


def test_a_month_is_not_closed_with_a_missing_rate_or_unseen_figures_or_early(ward, ann, close):
    seen = closing.summary(total(pay.lines(*DECEMBER)))
    cast.nurse(ward, "Bea", grade="Band 9")
    pay.publish(ward, MONDAY, Bea="E")
    with pytest.raises(NoRate, match="Bea is Band 9 on 7 December 2026"):
        close(DECEMBER)
    pay.rate(30, grade="Band 9")
    with pytest.raises(Stale):
        close(DECEMBER, seen=seen)
    with pytest.raises(Refused, match="has not begun"):
        close(FEBRUARY)
    assert not ClosedMonth.objects.exists()


def test_no_code_can_change_a_closed_line_except_to_anonymise_it(december, ann):
    line, every = ClosedLine.objects.first(), ClosedLine.objects.all()
    for change in (line.save, line.delete, every.delete, lambda: every.update(price="")):
        with pytest.raises(Closed):
            change()
    ann.nurse.closed_lines.update(name="Leaver", staff_number="")
    assert [line.name for line in pay.lines(*DECEMBER)] == ["Leaver", "Pat", "Leaver"]

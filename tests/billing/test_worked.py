"""What really happened, and leave. Early is 07-15 with a break at 10:45; Night is 23-07."""

from datetime import date, time, timedelta

import pytest

from scheduling.billing.totals import total
from scheduling.refusals import Refused
from scheduling.services.billing import worked
from scheduling.services.leave import absences
from scheduling.services.rosters import publishing
from scheduling.services.wards import staff
from tests import cast
from tests.billing import pay
from tests.cast import FEBRUARY


def sums(first=date.min, last=date.max):
    totals = total(pay.lines(first, last))
    return totals.planned_minutes, totals.minutes, totals.leave_minutes, totals.amount


@pytest.mark.parametrize(
    ("code", "happened", "minutes", "sick"),
    [
        ("E", {"ends": "16:30"}, 540, 0),
        ("E", {"ends": "10:00"}, 180, 0),
        ("E", {"ends": "11:00"}, 225, 0),
        ("E", {"break_minutes": 0}, 480, 0),
        ("E", {"starts": "06:00", "break_minutes": 60}, 480, 0),
        ("L", {"ends": "00:30"}, 540, 0),
        ("N", {"starts": "00:30"}, 360, 0),
        ("N", {"ends": "23:45"}, 45, 0),
        ("E", {"outcome": "went sick", "ends": "10:00"}, 180, 270),
        ("E", {"outcome": "sick"}, 0, 450),
        ("E", {"outcome": "absent"}, 0, 0),
    ],
)
def test_what_happened_is_billed_instead_of_the_roster(ward, ann, code, happened, minutes, sick):
    pay.publish(ward, FEBRUARY, Ann=code)
    pay.record(ann, FEBRUARY, **happened)
    assert sums(FEBRUARY, FEBRUARY) == (450, minutes, sick, minutes // 3)


@pytest.mark.parametrize(
    ("happened", "advice"),
    [
        ({"ends": "06:00"}, "do not fit this shift"),
        ({"starts": "20:00", "ends": "08:00"}, "do not fit this shift"),
        ({"ends": "08:00", "break_minutes": 60}, "shorter than the time worked"),
        ({"outcome": "went sick"}, "time of leaving"),
    ],
)
def test_times_that_make_no_sense_are_refused(ward, ann, happened, advice):
    pay.publish(ward, FEBRUARY, Ann="E")
    with pytest.raises(Refused, match=advice):
        pay.record(ann, FEBRUARY, **happened)
    assert sums() == (450, 450, 0, 150)


def test_staying_late_after_a_shift_of_24_hours_or_across_a_clock_change(ward, ann):
    ward.shift_types.filter(code="E").update(ends=time(7), break_minutes=0)
    pay.publish(ward, date(2027, 3, 24), Ann="E..L")
    pay.record(ann, date(2027, 3, 24), ends="08:00")
    pay.record(ann, date(2027, 3, 27), ends="03:00")
    assert [line.minutes for line in pay.lines(*pay.ALWAYS)] == [1500, 630]


def test_a_record_outlasts_a_new_version_and_can_be_taken_back(ward, ann):
    pay.publish(ward, FEBRUARY, Ann="E.")
    pay.record(ann, FEBRUARY, ends="16:00")
    pay.publish(ward, FEBRUARY, Ann="EE")
    assert pay.amounts(*pay.FEBRUARY) == ["170.00", "150.00"]
    worked.forget(ward=ward, nurse=ann.nurse, day=FEBRUARY)
    assert pay.amounts(*pay.FEBRUARY) == ["150.00", "150.00"]


def test_a_nurse_who_was_called_in_is_paid_and_stays_on_file(ward, ann):
    pay.record(ann, FEBRUARY, shift_type=cast.shift(ward, "L"))
    assert sums() == (0, 450, 0, 150)
    assert pay.lines(FEBRUARY)[0].note == "Called in"
    with pytest.raises(Refused, match="has hours in billing"):
        staff.remove_nurse(contract=ann)


def test_bank_and_agency_staff_have_their_own_rate_and_premiums_only_if_asked(ward, ann):
    pay.premium("Always", 50)
    pay.book(ward, FEBRUARY, "E", 40)
    pay.book(ward, FEBRUARY, "E", 30, name="Quinn", source="bank", earns_premiums=True)
    found = [(line.kind, line.name, str(line.amount)) for line in pay.lines(FEBRUARY)]
    assert found == [("agency", "Pat", "300.00"), ("bank", "Quinn", "337.50")]
    with pytest.raises(Refused, match="Pat is already recorded"):
        pay.book(ward, FEBRUARY, "E", 40)


def test_a_week_of_leave_is_her_contract_hours_and_is_not_work(ward, ann):
    cast.leave(ann, date(2027, 1, 28), 7)
    assert sums() == (0, 0, 2250, 0)
    assert pay.rows(pay.exported(*pay.ALWAYS)) == []
    days = pay.rows(pay.exported(*pay.ALWAYS, "leave"))
    assert {day["leave"] for day in days} == {"Annual leave"}
    assert sum(float(day["leave hours"]) for day in days) == pytest.approx(37.5, abs=0.001)


def test_a_shift_lost_to_sickness_is_leave_before_and_after_the_roster_is_mended(ward, ann, head):
    version = pay.publish(ward, FEBRUARY, Ann="E.E")
    pay.record(ann, FEBRUARY + timedelta(2), "sick")
    cast.leave(ann, FEBRUARY, 3, code="SK")
    assert sums() == (900, 0, 900, 0)
    publishing.publish(draft=absences.latest_repair(version), by=head)
    assert sums() == (0, 0, 900, 0)


def test_published_shifts_after_her_end_date_are_not_paid(ward, ann):
    pay.publish(ward, FEBRUARY, Ann="EEE")
    pay.change(ann, last_day=FEBRUARY + timedelta(1))
    assert sums() == (1350, 900, 0, 300)
    assert [line.note for line in pay.lines(*pay.FEBRUARY)] == ["", "", "Had left"]

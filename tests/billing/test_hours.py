import csv
from datetime import date

import pytest

from scheduling.files.hours import as_csv, hours_per_nurse
from tests import cast

pytestmark = pytest.mark.each_database


def lines(first, last, ward=None):
    return list(csv.reader(as_csv(hours_per_nurse(first, last, ward)).decode().splitlines()))[1:]


def test_the_file_has_paid_hours_of_current_versions_only(ward):
    cast.nurse(ward, "Zoë O’Neil, RN", staff_number="007", grade="Band 5")
    cast.nurse(ward, "Bea")
    period = cast.period(ward)
    cast.published(period, Bea="EEEEE")
    cast.published(period, **{"Zoë O’Neil, RN": "ELN"})
    cast.draft(period, Bea="LL")
    assert as_csv(hours_per_nurse(period.first_day, period.last_day)).decode() == (
        "\ufeffstaff number,name,grade,wards,shifts,hours\r\n"
        '007,"Zoë O’Neil, RN",Band 5,Ward 7,3,22.50\r\n'
    )


@pytest.mark.parametrize(
    ("first", "last", "expected"),
    [(1, 3, [["3", "22.50"]]), (3, 3, [["1", "7.50"]]), (4, 7, [])],
)
def test_a_shift_counts_whole_on_its_start_date_and_both_ends_count(ward, first, last, expected):
    cast.nurse(ward, "Ann")
    cast.published(cast.period(ward), Ann="NNN")
    assert [line[4:] for line in lines(date(2027, 2, first), date(2027, 2, last))] == expected


@pytest.mark.parametrize(
    ("saturday", "hours"), [(date(2027, 3, 27), "6.50"), (date(2027, 10, 30), "8.50")]
)
def test_the_night_on_which_the_clocks_change_is_paid_as_worked(ward, saturday, hours):
    cast.nurse(ward, "Ann")
    cast.published(cast.period(ward, saturday, days=2), Ann="N")
    assert lines(saturday, saturday)[0][5] == hours


def test_a_nurse_on_two_wards_has_one_line_unless_a_ward_is_chosen(ward, head):
    other = cast.ward("Ward 8", head, template="two-12")
    for place, row in [(ward, "E"), (other, "..DD")]:
        cast.nurse(place, "Ann", staff_number="1")
        cast.published(cast.period(place), Ann=row)
    week = date(2027, 2, 1), date(2027, 2, 7)
    assert lines(*week) == [["1", "Ann", "", "Ward 7; Ward 8", "3", "29.50"]]
    assert lines(*week, other) == [["1", "Ann", "", "Ward 8", "2", "22.00"]]


def test_text_that_starts_like_a_formula_stays_text(head):
    ward = cast.ward("@Home", head)
    cast.nurse(ward, "=1+1", staff_number="+44", grade="-5")
    cast.published(cast.period(ward), **{"=1+1": "E"})
    assert lines(cast.FEBRUARY, cast.FEBRUARY)[0][:4] == ["'+44", "'=1+1", "'-5", "'@Home"]

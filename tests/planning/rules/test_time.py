"""Real instants and the ward's calendar. London's clocks change on 28 March and 31 October 2027."""

from datetime import date, time

import pytest

from scheduling.services.wards import ward_settings
from scheduling.services.wards.shifts import save_shift_type
from tests import cast
from tests.planning.judging import add_shift, broken, february, publish, review

SPRING, AUTUMN = date(2027, 3, 22), date(2027, 10, 25)  # the Mondays before


@pytest.fixture(autouse=True)
def ann(ward):
    return cast.nurse(ward, "Ann")


@pytest.mark.parametrize(("monday", "rest"), [(SPRING, 7), (cast.FEBRUARY, 8), (AUTUMN, 9)])
def test_rest_from_saturday_late_to_sunday_early(ward, monday, rest):
    period = cast.period(ward, monday)
    cast.rule(ward, "least_rest", hours=rest)
    assert broken(period, Ann=".....LE") == []
    cast.rule(ward, "least_rest", hours=rest + 0.25)
    [sentence] = broken(period, Ann=".....LE")
    assert sentence.startswith(f"Ann has only {rest} hours’ rest")


@pytest.mark.parametrize(("monday", "rest"), [(SPRING, 39), (cast.FEBRUARY, 40), (AUTUMN, 41)])
def test_weekly_rest_from_friday_afternoon_to_sunday_morning(ward, monday, rest):
    publish(ward, monday.fromordinal(monday.toordinal() + 7), Ann="E")
    period = cast.period(ward, monday)
    cast.rule(ward, "weekly_rest", hours=rest)
    assert broken(period, Ann="EEEEE.E") == []
    cast.rule(ward, "weekly_rest", hours=rest + 0.25)
    assert len(broken(period, Ann="EEEEE.E")) == 1


@pytest.mark.parametrize(("monday", "paid"), [(SPRING, 6.5), (cast.FEBRUARY, 7.5), (AUTUMN, 8.5)])
def test_saturday_night_is_paid_as_it_is_worked(ward, monday, paid):
    cast.rule(ward, "most_hours_a_week", hours=6)
    judged = review(cast.period(ward, monday), Ann=".....N")
    assert judged.records[0].worked_minutes == paid * 60
    assert judged.broken[0].sentence.startswith(f"Ann works {paid} hours")


def test_a_shift_that_starts_at_midnight_belongs_to_the_day_it_opens(ward):
    add_shift(ward, "M", "Midnight", 0, 8, is_night=True)
    cast.rule(ward, "least_rest", hours=11)
    period = cast.period(ward)
    assert broken(period, Ann="ME") == []
    assert broken(period, Ann="LM") == [
        "Ann has only 1 hour’s rest between shifts (Mon 1 Feb to Tue 2 Feb); the least is 11 hours"
    ]


def test_an_overlap_is_said_once_and_cannot_be_overridden(ward):
    add_shift(ward, "M", "Midnight", 0, 8)
    cast.rule(ward, "least_rest", hours=11)
    cast.rule(ward, "no_back_to_back")
    [overlap] = review(cast.period(ward), Ann="NM").broken
    assert overlap.sentence == "Ann has two shifts that overlap (Mon 1 Feb to Tue 2 Feb)"
    assert not overlap.can_be_overridden


def test_rest_after_a_24_hour_shift_reaches_past_a_day_off(ward):
    add_shift(ward, "C", "Call", 8, 8)
    cast.rule(ward, "least_rest", hours=24)
    period = cast.period(ward)
    assert review(period, Ann="C").records[0].worked_minutes == 24 * 60
    assert broken(period, Ann="C.C") == []
    assert broken(period, Ann="C.E") == [
        "Ann has only 23 hours’ rest between shifts (Mon 1 Feb to Wed 3 Feb); the least is 24 hours"
    ]


def test_a_published_shift_keeps_its_old_times(ward):
    publish(ward, february(0), Ann="L")
    late = cast.shift(ward, "L")
    late.starts, late.ends = time(10), time(18)
    save_shift_type(shift=late)
    cast.rule(ward, "least_rest", hours=11)
    assert broken(cast.period(ward), Ann="ELE") == [
        "Ann has only 8 hours’ rest between shifts (Mon 1 Feb); the least is 11 hours"
    ]


def test_weeks_start_on_the_wards_first_weekday(ward):
    ward_settings.change_settings(ward=ward, first_weekday=6)
    cast.rule(ward, "most_hours_a_week", hours=15)
    period = cast.period(ward, days=14)
    assert broken(period, Ann="....EEEE") == []
    assert broken(period, Ann="......EEE") == [
        "Ann works 22.5 hours in the week of Sun 7 Feb; the most is 15 hours"
    ]


@pytest.mark.parametrize(
    ("weekend", "whole", "split", "days"),
    [
        ([4, 5], "....EE.", ".....EE", "Fri 5 Feb to Sat 6 Feb"),
        ([0, 6], "......EE", ".....EE", "Sun 7 Feb to Mon 8 Feb"),
        ([4, 6], "....E.E", "....EE.", "Fri 5 Feb to Sun 7 Feb"),
    ],
)
def test_a_weekend_is_the_wards_own(ward, weekend, whole, split, days):
    ward_settings.change_settings(ward=ward, weekend_days=weekend)
    cast.rule(ward, "whole_weekends")
    cast.rule(ward, "most_weekends", number=1)
    period = cast.period(ward, days=10)
    assert broken(period, Ann=whole) == []
    assert broken(period, Ann=split) == [f"Ann has a split weekend ({days})"]


def test_a_calendar_month_owes_hours_by_the_day(ward):
    cast.rule(ward, "contract_hours", hours=0)
    cast.rule(ward, "weekly_rest", hours=35)
    may = cast.period(ward, date(2027, 5, 1), 31)  # from a Saturday to a Monday
    assert broken(may) == ["Ann works 0 hours; the least is 166.07"]  # 37.5 * 31 / 7

from decimal import Decimal

from scheduling.models import CoverLevel, CoverNeed, Grade
from scheduling.models.cover import PUBLIC_HOLIDAY
from scheduling.planning.problem.compiling import compiled_for
from scheduling.services.wards import staff, ward_settings
from scheduling.services.wards.cover import add_dated_level, save_need
from tests import cast
from tests.planning.judging import best, february, nurses, office_day, review, said


def by_grade(ward, code, grade, minimum, strength="must"):
    need = CoverNeed(ward=ward, shift_type=cast.shift(ward, code), strength=strength)
    weekly = [CoverLevel(weekday=day, minimum=minimum) for day in range(7)]
    return save_need(need=need, grades=[staff.label(Grade, grade)], weekly=weekly)


def minimums(period, need):
    return [compiled_for(period).demand[need.source, day].least for day in range(len(period.dates))]


def test_dates_win_over_a_holiday_and_a_holiday_over_its_weekday(ward):
    cast.nurse(ward, "Ann")
    need = cast.cover(ward, "E", 0)
    numbers = dict(enumerate([1, 2, 2, 2, 2, 1])) | {PUBLIC_HOLIDAY: 3}
    weekly = [CoverLevel(weekday=day, minimum=number) for day, number in numbers.items()]
    save_need(need=need, grades=[], weekly=weekly)
    for day in (2, 3):
        ward_settings.add_holiday(ward=ward, day=february(day), name="Feast")
    add_dated_level(
        level=CoverLevel(need=need, first_day=february(3), last_day=february(5), minimum=4)
    )
    add_dated_level(level=CoverLevel(need=need, first_day=february(5), minimum=0))
    assert minimums(cast.period(ward), need) == [1, 3, 4, 4, 0, 1, 0]


def test_patients_raise_the_minimum_rounding_up(ward):
    cast.nurse(ward, "Ann")
    need = cast.cover(ward, "E", 0)
    need.patients_per_nurse = Decimal("2.5")
    weekly = [CoverLevel(weekday=d, minimum=2, patients=p) for d, p in enumerate([1, 10, 11])]
    save_need(need=need, grades=[], weekly=weekly)
    assert minimums(cast.period(ward, days=3), need) == [2, 4, 5]


def test_only_the_skill_or_grade_asked_for_counts(ward):
    cast.nurse(ward, "Ann", skills=["IV"])
    cast.nurse(ward, "Bea", grade="Senior")
    cast.cover(ward, "E", 1, skill="IV")
    by_grade(ward, "E", "Senior", 1)
    assert said(review(cast.period(ward, days=3), Ann="E.E", Bea=".EE").gaps) == [
        "Early, Mon 1 Feb is one nurse short (Senior)",
        "Early, Tue 2 Feb is one nurse short (IV)",
    ]


def test_students_and_office_days_are_hours_but_not_cover(ward):
    cast.nurse(ward, "Ann")
    cast.nurse(ward, "Stu", gives_cover=False)
    office_day(ward)
    cast.cover(ward, "E", 2)
    judged = review(cast.period(ward, days=1), Ann="O", Stu="E")
    assert said(judged.gaps) == ["Early, Mon 1 Feb is 2 nurses short"]
    assert [record.worked_minutes for record in judged.records] == [480, 450]


def test_preferred_is_only_a_price_and_the_maximum_is_a_must(ward):
    nurses(ward, "Ann", "Bea", "Cat")
    cast.cover(ward, "E", 1, preferred=2, maximum=2)
    judged = review(cast.period(ward, days=3), Ann="EEE", Bea=".EE", Cat="..E")
    assert (
        said(judged.findings) == said(judged.broken) == ["Early, Wed 3 Feb has one nurse too many"]
    )


def test_cover_that_is_a_should_leaves_no_gap(ward):
    cast.nurse(ward, "Ann")
    by_grade(ward, "N", "Senior", 1, strength="normal")
    judged = review(cast.period(ward, days=1))
    assert (judged.gaps, said(judged.bent)) == (
        [],
        ["Night, Mon 1 Feb is one nurse short (Senior)"],
    )


def test_grades_that_share_nobody_add_up_for_a_fair_share(ward):
    nurses(ward, "Ann", "Bea", grade="Senior")
    nurses(ward, "Cat", "Dee", grade="Junior")
    by_grade(ward, "N", "Senior", 1)
    by_grade(ward, "N", "Junior", 1)
    cast.rule(ward, "fair_nights", margin=0)
    judged = review(cast.period(ward, days=4), Ann="NN", Bea="..NN", Cat="NN", Dee="..NN")
    assert judged.findings == []


def test_a_short_staffed_ward_gets_a_roster_that_keeps_its_musts(ward):
    cast.nurse(ward, "Ann")
    cast.cover(ward, "E", 1)
    cast.rule(ward, "most_days_in_a_row", number=3)
    cast.rule(ward, "never_weekdays", "high", weekdays=[0])
    period = cast.period(ward)
    assert best(period) == {"Ann": "EEE.EEE"}
    assert said(review(period, Ann="EEE.EEE").gaps) == ["Early, Thu 4 Feb is one nurse short"]

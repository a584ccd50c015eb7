from datetime import date
from io import BytesIO

import openpyxl
import pytest

from scheduling.files.wall_chart import as_xlsx
from scheduling.models.audit import AuditEntry
from scheduling.planning.review.judging import review_of
from scheduling.refusals import Refused
from scheduling.services.billing import closing
from scheduling.services.rosters import fingerprints
from scheduling.services.wards import holidays, ward_settings
from scheduling.services.wards.holidays import IfPublished, ReachesPublished
from tests import cast
from tests.billing import pay

GOOD_FRIDAYS = [date(2026, 4, 3), date(2027, 3, 26), date(2028, 4, 14), date(2029, 3, 30)]
CHRISTMAS = date(2026, 12, 25)  # a Friday, so Boxing Day has Monday 28 as its substitute


def has(ward, days):
    return [day in ward.holidays_between(day, day) for day in days]


@pytest.fixture
def england(ward):
    ward_settings.change_settings(ward=ward, holiday_region="GB/ENG")
    return ward


@pytest.fixture
def paid(england):
    """Ann has 150 a shift, and as much again on a holiday."""
    cast.nurse(england, "Ann", grade="Band 5")
    pay.rate(20)
    pay.premium("Holiday", 100, on_holidays=True)
    return england


def test_a_day_is_removed_for_one_year_or_from_that_year_on_and_brought_back(england):
    holidays.remove_day(ward=england, day=GOOD_FRIDAYS[1])
    assert has(england, GOOD_FRIDAYS) == [True, False, True, True]
    holidays.remove_day(ward=england, day=GOOD_FRIDAYS[1], every_year=True)
    assert has(england, GOOD_FRIDAYS) == [True, False, False, False]
    holidays.keep_day(ward=england, day=GOOD_FRIDAYS[2])
    assert has(england, GOOD_FRIDAYS) == [True, False, True, False]
    holidays.keep_day(ward=england, day=GOOD_FRIDAYS[3], every_year=True)
    assert has(england, GOOD_FRIDAYS) == [True, False, True, True]
    assert AuditEntry.objects.filter(
        ward=england, what="Removed the holiday Good Friday on 2027-03-26, and in every later year"
    )


def test_a_holiday_removed_for_every_year_takes_its_substitutes_with_it(england):
    holidays.remove_day(ward=england, day=date(2025, 12, 26), every_year=True)
    assert has(england, [date(2027, 12, day) for day in range(25, 29)]) == [True, False] * 2


def test_a_removal_outlasts_a_new_name_in_the_library(england):
    holidays.remove_day(ward=england, day=GOOD_FRIDAYS[1], every_year=True)
    england.holiday_choices.update(name="Holy Friday")
    assert has(england, GOOD_FRIDAYS) == [True, False, False, False]


def test_an_offered_day_is_followed_from_year_to_year(ward):
    ward_settings.change_settings(ward=ward, holiday_region="IE")
    holidays.keep_day(ward=ward, day=GOOD_FRIDAYS[1], every_year=True)
    assert has(ward, GOOD_FRIDAYS) == [False, True, True, True]


def test_bringing_a_holiday_back_adds_none_of_the_offered_days(ward):
    ward_settings.change_settings(ward=ward, holiday_region="CA")
    years = date(2026, 1, 1), date(2030, 12, 31)
    before = ward.holidays_between(*years)
    for change in (holidays.remove_day, holidays.keep_day):
        change(ward=ward, day=date(2026, 7, 1), every_year=True)
    assert ward.holidays_between(*years) == before


def test_a_day_of_its_own_can_repeat_and_skip_a_year(ward):
    fairs = [date(year, 6, 9) for year in range(2026, 2031)]
    ward_settings.add_holiday(ward=ward, day=fairs[1], name="Fair", every_year=True)
    holidays.remove_day(ward=ward, day=fairs[1])
    holidays.remove_day(ward=ward, day=fairs[3], every_year=True)
    assert has(ward, fairs) == [False, False, True, False, False]
    ward_settings.add_holiday(ward=ward, day=fairs[4], name="Fair")
    assert has(ward, fairs) == [False, False, True, False, True]
    ward_settings.add_holiday(ward=ward, day=date(2028, 2, 29), name="Leap", every_year=True)
    leaps = ward.holidays_between(date(2031, 1, 1), date(2033, 12, 31))
    assert leaps == {date(2032, 2, 29): "Leap"}


def test_what_is_not_known_is_refused(england):
    with pytest.raises(Refused, match="no holiday on 2027-06-09"):
        holidays.remove_day(ward=england, day=date(2027, 6, 9))
    for code in ("GB/XYZ", "Atlantis", "utils", "/"):
        with pytest.raises(Refused, match="such as GB or GB/ENG"):
            ward_settings.change_settings(ward=england, holiday_region=code)


@pytest.mark.parametrize(
    ("counting", "expected"),
    [("actual", [300, 300, 150, 150]), ("substitute", [150, 150, 300, 300]), ("both", [300] * 4)],
)
def test_christmas_2027_earns_the_premium_on_the_days_that_were_chosen(paid, counting, expected):
    ward_settings.change_settings(ward=paid, holiday_counting=counting)
    version = pay.publish(paid, date(2027, 12, 25), Ann="EEEE")
    assert [line.amount for line in pay.lines(date(2027, 12, 25), date(2027, 12, 28))] == expected
    assert version.records.get().holiday_shifts == expected.count(300)


def test_a_draft_follows_a_change_and_says_so(paid):
    draft = cast.draft(cast.period(paid, date(2027, 3, 22)), Ann="....E")
    assert review_of(draft).records[0].holiday_shifts == 1
    holidays.remove_day(ward=paid, day=GOOD_FRIDAYS[1])
    review = review_of(type(draft).objects.get(pk=draft.pk))
    assert review.records[0].holiday_shifts == 0
    assert fingerprints.changed_since(draft, review.compiled.inputs) == ["public holidays"]


def test_a_change_to_paid_days_is_refused_kept_out_or_adjusted(paid, administrator):
    pay.publish(paid, CHRISTMAS, Ann="EEEE")
    closing.close_month(month=date(2026, 12, 1), by=administrator)
    closed, monday = pay.exported(*pay.DECEMBER), date(2026, 12, 28)

    def adjustments():
        assert pay.exported(*pay.DECEMBER) == closed
        return [(x.worked_on, x.amount) for x in pay.lines(*pay.JANUARY, adjustments=True)]

    with pytest.raises(ReachesPublished) as refusal:
        holidays.choose(ward=paid, holiday_counting="actual", if_published=IfPublished.REFUSE)
    assert refusal.value.days == [(monday, "Boxing Day (observed)", False, True)]
    assert (paid.holiday_counting, adjustments()) == ("both", [])

    holidays.choose(ward=paid, holiday_counting="actual", if_published=IfPublished.KEEP)
    assert (has(paid, [monday, date(2027, 12, 28)]), adjustments()) == ([True, False], [])
    holidays.choose(ward=paid, holiday_region="JP", if_published=IfPublished.KEEP)
    assert (has(paid, [CHRISTMAS, date(2027, 12, 25)]), adjustments()) == ([True, False], [])

    holidays.remove_day(ward=paid, day=monday)
    assert adjustments() == [(monday, -150)]


def test_the_morning_after_a_last_published_night_is_warned_of(paid):
    pay.publish(paid, date(2027, 2, 1), Ann="N")
    careful = {"ward": paid, "name": "Fair", "if_published": IfPublished.REFUSE}
    holidays.add_holiday(day=date(2027, 2, 3), **careful)
    with pytest.raises(ReachesPublished):
        holidays.add_holiday(day=date(2027, 2, 2), **careful)


def test_the_wall_chart_of_a_version_keeps_the_days_that_it_was_published_with(paid):
    version = pay.publish(paid, date(2027, 2, 1), Ann="E......")

    def shades():
        content = as_xlsx(type(version).objects.get(pk=version.pk), with_leave=True)
        sheet = openpyxl.load_workbook(BytesIO(content)).worksheets[0]
        return [cell.fill.fgColor.rgb for row in sheet.iter_rows() for cell in row]

    before = shades()
    ward_settings.add_holiday(ward=paid, day=date(2027, 2, 3), name="Fair")
    assert shades() == before

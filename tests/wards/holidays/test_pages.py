from datetime import date

import pytest

from scheduling.models import Ward
from scheduling.services.billing import closing
from scheduling.services.wards import ward_settings
from tests import cast
from tests.billing import pay
from tests.views.browsing import Page, Visitor

NOTICE = "has different holidays from region to region"


@pytest.fixture
def as_head(head):
    return Visitor(head)


def press_on(page, day, label):
    """A button in one date's row."""
    page.forms = [form for form in page.forms if form["values"].get("day") == [day]]
    return page.press(label)


def counted(page):
    return page.text.partition("Not counted")[0].partition("Other days")[0]


def test_the_region_is_asked_for_by_name_where_it_matters(ward, as_head):
    page = as_head.open("settings", ward.slug).click("Choose the country")
    assert page.values("Continue")["country"] == ["GB"]  # from its time zone
    page = page.press("Continue")
    assert "England Northern Ireland Scotland Wales" in page.text
    assert "Make a choice for “Region”" in page.press().errors
    page = page.press(holiday_region="GB/ENG")
    assert "United Kingdom, England" in page.text
    assert "8 days in 2027" in page.text
    assert "Easter Monday Mon 29 March" in counted(page)
    assert "Mon 27 December · Substitute for Sat 25 Dec" in page.text.partition("Not c")[2]


def test_only_what_makes_a_difference_is_asked(ward, as_head):
    def asked(country):
        page = as_head.open("choose-holidays", ward.slug, query=f"?country={country}")
        return page.values().keys() - {"csrfmiddlewaretoken", "seen"}

    assert asked("AT") == asked("") == set()  # Austria has states, all with the same days
    assert asked("JP") == {"holiday_counting"}
    assert asked("SE") == {"official_holidays_only"}
    assert asked("DE") == {"holiday_region"}


@pytest.mark.parametrize(
    ("region", "is_told"), [("GB", True), ("CH", True), ("GB/WLS", False), ("NO", False)]
)
def test_a_ward_is_told_when_a_region_is_worth_choosing(ward, as_head, region, is_told):
    ward_settings.change_settings(ward=ward, holiday_region=region)
    for name in ("settings", "holidays"):
        assert (NOTICE in as_head.open(name, ward.slug).text) == is_told


def test_a_ward_that_is_in_none_of_the_regions_is_not_asked_again(ward, as_head):
    ward_settings.change_settings(ward=ward, holiday_region="FR")
    page = as_head.open("settings", ward.slug).click("Choose the region")
    assert NOTICE not in page.press(holiday_region="FR").text


def test_saving_other_settings_leaves_the_holidays(ward, as_head):
    ward_settings.change_settings(ward=ward, holiday_region="GB/SCT")
    as_head.open("settings", ward.slug).press(first_weekday=6)
    assert Ward.objects.get().holiday_region == "GB/SCT"


def test_days_are_added_removed_and_brought_back(ward, as_head):
    ward_settings.change_settings(ward=ward, holiday_region="DK")
    page = press_on(as_head.open("holidays", ward.slug), "2027-12-24", "Add every year")
    page = page.click("2028")
    assert "Christmas Eve Sun 24 December" in counted(page)
    page = press_on(page, "2028-04-14", "In 2028 only")
    assert "Good Friday Fri 14 April · Removed this year" in page.text
    assert "Good Friday" in counted(press_on(page, "2028-04-14", "Bring back"))
    page = page.click("Add a day").press(day="2031-06-09", name="Founders’ Day")
    assert "Founders’ Day Mon 9 June" in page.text
    assert "Founders" not in press_on(page, "2031-06-09", "Remove").text


def test_a_bad_year_or_day_is_explained(ward, as_head, head):
    for year in ("0", "2100", "x", "²", "9" * 30):
        assert (
            "from 1950 to 2099" in as_head.open("holidays", ward.slug, query=f"?year={year}").text
        )
    client = Visitor(head, csrf=False).client
    for day, advice in [("2027-06-09", "no holiday on"), ("soon", "valid date")]:
        sent = client.post(f"/wards/{ward.slug}/holidays/remove/", {"day": day})
        assert advice in Page(sent).text


def test_she_is_warned_before_a_change_reaches_paid_days(ward, as_head, administrator):
    ward_settings.change_settings(ward=ward, holiday_region="GB")
    cast.nurse(ward, "Ann", grade="Band 5")
    pay.rate(20)
    pay.publish(ward, date(2026, 4, 6), Ann="E")
    closing.close_month(month=date(2026, 4, 1), by=administrator)
    page = as_head.open("holidays", ward.slug).click("Choose the region")
    page = page.press(holiday_region="GB/ENG")
    assert "Easter Monday Mon 6 April 2026 · Becomes a holiday Paid" in page.text
    assert Ward.objects.get().holiday_region == "GB"
    page = page.press("Save, but keep")
    assert "Easter Monday" in counted(page)
    page = page.click("‹ 2026")
    assert "Easter Monday" not in counted(page)
    page = press_on(page, "2026-04-06", "Bring back")
    assert "Save, but keep" not in page.text
    assert "Easter Monday" in counted(page.press("Change these days"))

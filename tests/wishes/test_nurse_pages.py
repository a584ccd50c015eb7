from datetime import UTC, date, datetime, time

import pytest

from scheduling.models import Wish
from scheduling.services.rosters import periods
from scheduling.services.wishes import wishing
from tests import cast
from tests.cast import FEBRUARY
from tests.views.browsing import Visitor


@pytest.fixture
def ann(ward):
    return cast.nurse(ward, "Ann", signs_in=True)


@pytest.fixture
def as_ann(ann):
    return Visitor(ann.nurse.user)


def test_a_tap_asks_for_a_day_and_a_second_takes_it_back(ward, as_ann):
    cast.period(ward)
    page = as_ann.open("my-wishes", ward.slug).press("3", brush=cast.shift(ward, "N").pk)
    assert Wish.objects.values_list("day", "ranking").get() == (
        date(2027, 2, 3),
        cast.ranking(ward, "N"),
    )
    assert "3 Night" in page.text
    page.press("3", brush=cast.shift(ward, "N").pk)
    assert not Wish.objects.exists()


def test_a_ranking_may_tie_and_leave_things_out(ward, as_ann):
    early, late, night = (str(cast.shift(ward, code).pk) for code in "ELN")
    page = as_ann.open("rank-usual", ward.slug)
    assert "Give at least one choice a place" in page.press().errors
    page = page.press(**{"off": 1, early: 4, late: 4, night: 0})
    assert "Off, then Early or Late. Not Night." in page.text
    assert Wish.objects.get().ranking == {"off": 1, early: 2, late: 2}
    assert "No preference" in page.click("Change Most days").press("Clear").text


def test_a_date_overrides_its_weekday_and_that_her_usual_ranking(ward, ann, as_ann, as_head):
    period, late = cast.period(ward, days=14), str(cast.shift(ward, "L").pk)
    wishing.set_usual(contract=ann, ranking=cast.ranking(ward, "E"))
    as_ann.open("usual-week", ward.slug).click("Change Tuesday").press(off=1)
    calendar = as_ann.open("wish-calendar", period.pk)
    calendar.press("9", brush="rank").press(**{late: 1})
    calendar = calendar.press("3", brush="rank").press("Every Wednesday", off=1)
    assert "1 Feb Early 2 Off 3 Off 4 Early" in calendar.text
    assert "8 Early 9 Late 10 Off" in calendar.text
    assert "Tue 9 Feb: Late." in as_head.open("period-wishes", period.pk).text


def test_a_tap_after_closing_is_refused_in_words_the_page_can_show(ward, ann):
    period = cast.period(ward)
    periods.close_wishes(period=period)
    response = Visitor(ann.nurse.user, csrf=False).client.post(
        f"/periods/{period.pk}/me/tap/",
        {"day": "2027-02-01", "brush": "off"},
        headers={"HX-Request": "true"},
    )
    assert response.status_code == 409
    assert response.text.startswith("Wishes for 1 – 7 February 2027 have closed.")


def test_she_sees_the_shift_under_way_and_those_to_come_in_the_current_version(ward, ann, clock):
    cast.nurse(ward, "Bea")
    period = cast.period(ward)
    wishing.set_days(contract=ann, period=period, days=[date(2027, 2, 5)], ranking={"off": 1})
    cast.published(period, Ann="EN....E")
    cast.published(period, Ann="EN..L", Bea=".N")
    clock.move_to(datetime(2027, 2, 3, 6, tzinfo=UTC))
    text = Visitor(ann.nurse.user).open("my-shifts", ward.slug).text
    assert "Now Tue 2 Feb, Night 23:00–07:00 With Bea" in text
    assert "Fri 5 Feb Late 15:00–23:00 Swap Fri 5 Feb You asked for: Off. Why?" in text
    assert "Early" not in text.partition("Got it")[2]


def test_her_record_counts_a_republished_period_once(ward, ann, as_ann):
    period = cast.period(ward)
    wishing.set_days(contract=ann, period=period, days=period.dates[:4], ranking={"off": 1})
    cast.published(period, Ann="EEEE")
    cast.published(period, Ann="E")
    text = as_ann.open("my-record", ward.slug).text
    assert "75% of your wishes met" in text
    assert text.count("Days you asked for") == 1


def test_her_pages_say_what_comes_next_when_the_ward_has_nothing_yet(ward, ann, as_ann):
    cast.leave(ann, FEBRUARY)
    for name, words in [
        ("my-shifts", "Mon 1 Feb · Annual leave"),
        ("my-wishes", "No period is collecting"),
        ("ward-roster-now", "once the head nurse has published"),
        ("my-record", "Your record starts"),
    ]:
        assert words in as_ann.open(name, ward.slug).text


def test_home_says_who_is_on_with_her_on_each_shift(ward, ann, clock):
    for name in ("Bea", "Cat", "Dee"):
        cast.nurse(ward, name)
    cast.published(cast.period(ward), Ann="EL", Bea="EE", Cat="EL", Dee="LE")
    clock.move_to(datetime(2027, 1, 31, 12, tzinfo=UTC))
    text = Visitor(ann.nurse.user).open("my-shifts", ward.slug).text
    assert "Next Tomorrow, Early 07:00–15:00 With Bea and Cat" in text
    assert "Tue 2 Feb Late 15:00–23:00 With Cat Swap" in text
    assert "Dee" not in text


def test_home_folds_later_shifts_away_and_loses_none(ward, ann, as_ann):
    cast.published(cast.period(ward, days=14), Ann="EEEEE..LLLN")
    soon, _, later = as_ann.open("my-shifts", ward.slug).text.partition("2 later shifts")
    assert (soon.count("Swap "), "Tue 9 Feb Late" in soon) == (7, True)
    assert later.startswith(" Wed 10 Feb Late 15:00–23:00 Swap Wed 10 Feb Thu 11 Feb Night")


def test_a_shift_that_she_is_away_for_is_not_her_next_and_colleagues_see_nothing(ward, ann, as_ann):
    bea = Visitor(cast.nurse(ward, "Bea", signs_in=True).nurse.user)
    cast.published(cast.period(ward), Ann="EL", Bea="E")
    names = "my-shifts", "ward-roster-now"
    before = [bea.open(name, ward.slug).text for name in names]
    cast.leave(ann, FEBRUARY, code="SK")
    text = as_ann.open("my-shifts", ward.slug).text
    assert "Next Tue 2 Feb, Late" in text
    assert "Mon 1 Feb Early 07:00–15:00 With Bea You are down as away." in text
    assert [bea.open(name, ward.slug).text for name in names] == before


def test_home_shows_the_next_deadline_before_and_after_she_answers(ward, as_ann):
    period = cast.period(ward)
    period.wishes_open, period.wishes_due = date(2027, 1, 13), date(2027, 1, 15)
    period.wishes_due_time = time(17)
    periods.save_period(period=period)
    assert "Wishes open on Wed 13 Jan 1 – 7 Feb" in as_ann.open("my-shifts", ward.slug).text
    periods.reopen_wishes(period=period)
    home = as_ann.open("my-shifts", ward.slug)
    assert "Enter your wishes by Fri 15 Jan, 17:00" in home.text
    home.click("Enter your wishes").press("Send my wishes")
    assert "sent, and open until Fri 15 Jan" in as_ann.open("my-shifts", ward.slug).text


def test_why_leads_from_her_shift_to_the_reason_and_on_to_her_record(ward, ann, as_ann):
    period = cast.period(ward)
    cast.cover(ward, "E", 1)
    wishing.set_days(contract=ann, period=period, days=period.dates[:2], ranking={"off": 1})
    cast.published(period, Ann="E")
    page = as_ann.open("my-shifts", ward.slug).click("Why?")
    assert "Mon 1 Feb Not met You asked for: Off. Early needed 1 nurse that day" in page.text
    assert "Tue 2 Feb Met" in page.text
    assert page.click("My record").click("1 – 7 February").text == page.text
    assert as_ann.open("wish-calendar", period.pk).text == page.text


def test_a_new_roster_is_news_until_it_begins(ward, ann, clock):
    cast.published(cast.period(ward), Ann="E")
    result = Visitor(ann.nurse.user).open("my-shifts", ward.slug).click("New roster")
    assert "Your share" in result.text
    clock.move_to(datetime(2027, 2, 1, tzinfo=UTC))
    home = Visitor(ann.nurse.user).open("my-shifts", ward.slug)
    assert "New roster" not in home.text
    assert home.click("My share of nights").url == result.url


def test_a_nurse_who_joined_later_is_told_that_she_is_not_on_the_roster(ward, ann):
    period = cast.published(cast.period(ward)).period
    bea = cast.nurse(ward, "Bea", signs_in=True)
    assert "You are not on the roster" in Visitor(bea.nurse.user).open("my-result", period.pk).text

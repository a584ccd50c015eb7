import json
from datetime import date

import pytest
from django.urls import reverse

from scheduling.models import Wish
from scheduling.models.audit import AuditEntry
from scheduling.planning.problem.compiling import compiled_for
from scheduling.services.rosters import periods
from scheduling.services.wards import shifts, ward_settings
from scheduling.services.wishes import wishing
from tests import cast
from tests.cast import FEBRUARY
from tests.views.browsing import Page, Visitor

OFF = {"off": 1}


@pytest.fixture
def ann(ward):
    return cast.nurse(ward, "Ann", signs_in=True)


@pytest.fixture
def period(ward, ann):
    return cast.period(ward, days=14)


@pytest.fixture
def calendar(ann, period):
    return lambda: Visitor(ann.nurse.user).open("wish-calendar", period.pk)


@pytest.fixture
def script(ann, period):
    """Posts as the page's script does."""
    client = Visitor(ann.nurse.user, csrf=False).client

    def post(*days, **fields):
        sent = {k: json.dumps(v) if isinstance(v, dict) else v for k, v in fields.items()}
        sent = {"day": [f"2027-02-{day:02}" for day in days], "outbox": "phone"} | sent
        url = reverse("tap-day", args=[period.pk])
        return client.post(url, sent, headers={"Accept": "application/json"})

    return post


def stored(**where):
    return {w.day.day: w.ranking for w in Wish.objects.exclude(day=None).filter(**where)}


def ask(contract, period, *days, ranking=OFF, **options):
    days = [period.first_day.replace(day=day) for day in days]
    wishing.set_days(contract=contract, period=period, days=days, ranking=ranking, **options)


def test_a_change_that_arrives_again_or_late_is_not_made_again(ward, script):
    early = cast.ranking(ward, "E")
    script(1, 2, ranking=OFF, number=1)
    script(1, ranking=early, number=2)
    answer = script(1, 2, ranking=OFF, number=1)
    assert stored() == {1: early, 2: OFF}
    assert answer.json()["days"]["2027-02-01"] == {"own": early, "starred": False}
    script(2, ranking={}, number=1, outbox="tablet")
    assert stored() == {1: early}


def test_a_change_that_waited_does_not_overwrite_a_newer_one_from_elsewhere(ward, script):
    late = cast.ranking(ward, "L")
    script(1, ranking=late, number=1, outbox="tablet")
    answer = script(1, 2, ranking=OFF, seen={"2027-02-01": {}}, number=1)
    assert answer.status_code == 409
    assert "Mon 1 Feb was changed somewhere else, and is now: Late." in answer.json()["refused"]
    assert stored() == {1: late}
    assert script(1, ranking=OFF, seen={"2027-02-01": late}, number=2).status_code == 200


@pytest.mark.parametrize(
    "odd",
    [
        {"ranking": "[1]"},
        {"ranking": {"off": "1"}},
        {"ranking": {"off": 0}},
        {"ranking": {"\0": 1}},
        {"ranking": "[" * 9999},
        {"ranking": "9" * 9999},
        {"seen": "7"},
        {"seen": {"2027-02-01": 7}},
        {"day": "2027-03-01"},
        {"day": "", "weekday": "9" * 30},
        {"number": "9" * 30},
        {"outbox": "\0"},
    ],
)
def test_a_change_that_makes_no_sense_is_refused_and_stores_nothing(script, odd):
    assert script(1, **{"ranking": OFF, "number": 1} | odd).status_code == 409
    assert stored() == {}


def test_a_weekdays_name_takes_every_such_day_but_leave(ann, calendar):
    cast.leave(ann, date(2027, 2, 7))
    calendar().press("Sat").press("Sun")
    assert stored() == {6: OFF, 13: OFF, 14: OFF}
    calendar().press("Sat")
    assert stored() == {14: OFF}
    calendar().click("Remove all").press("Remove")
    assert stored() == {}


def test_stars_stop_at_the_allowance_and_one_on_leave_comes_back(ward, ann, period, calendar):
    ward_settings.change_settings(ward=ward, star_allowance=2)
    ask(ann, period, 2, 3, 4)
    page = calendar().press("2", brush="star").press("3", brush="star")
    assert "2 of 2 stars used" in page.text
    assert "You can star 2 wishes" in page.press("4", brush="star").text
    assert "after giving it a wish" in page.press("5", brush="star").text
    ask(ann, period, 2, ranking=cast.ranking(ward, "E"))
    assert stored(starred=True).keys() == {2, 3}
    cast.leave(ann, date(2027, 2, 3))
    assert "2 of 2 stars used" in page.press("4", brush="star").text
    assert "1 of 2 stars used" in page.press("2", brush="star").text


def test_copying_keeps_weekdays_and_fills_only_blank_free_days(ward, ann):
    march, april = cast.period(ward, date(2027, 3, 1), 31), cast.period(ward, date(2027, 4, 1), 30)
    ask(ann, march, 13, starred=True)  # the second Saturday
    ask(ann, march, 1, 2, 31)  # the first Monday and Tuesday, and a fifth Wednesday
    ask(ann, march, 5, ranking=cast.ranking(ward, "N", "."))
    ask(ann, april, 5, ranking=cast.ranking(ward, "E"))
    cast.leave(ann, date(2027, 4, 6))
    shifts.remove_shift_type(shift=cast.shift(ward, "N"))
    page = Visitor(ann.nurse.user).open("wish-calendar", april.pk).press("Copy from last period")
    assert "Copied 2 wishes" in page.text
    assert stored(day__month=4, starred=False) == {2: OFF, 5: cast.ranking(ward, "E"), 10: OFF}
    assert "has no wishes for the days" in page.press("Copy from last period").text


def test_a_day_in_demand_shows_without_giving_any_colleague_away(ward, ann, period, calendar):
    others = [cast.nurse(ward, name) for name in ("Bea", "Cat", "Dee", "Eve", "Flo")]
    for day, number in {3: 2, 4: 3, 5: 4, 6: 5}.items():
        for contract in [ann, *others[:number]]:
            ask(contract, period, day)
    page = calendar()
    shown = {a["value"]: a["data-demand"] for _tag, a in page.tags if a.get("data-demand")}
    assert shown == {
        f"2027-02-0{day}": f"At least {number} colleagues asked for this day off."
        for day, number in {4: 3, 5: 4, 6: 4}.items()
    }
    assert not [contract for contract in others if f"{contract} " in page.html]


def test_the_head_nurse_sees_who_is_missing_and_enters_wishes_for_her(ward, ann, period, as_head):
    bea = cast.nurse(ward, "Bea")
    page = as_head.open("period", period.pk)
    assert "Not yet: Ann, Bea (no account)" in page.text
    page = page.click("Bea").press("3").press("3", brush="star").press("Mark as answered")
    assert "1 of 2 nurses have answered" in page.text
    assert "Wed 3 Feb ★: Off." in page.click("See the wishes").text
    assert stored(contract=bea) == {3: OFF}
    assert AuditEntry.objects.filter(nurse=bea.nurse, what__contains="behalf").count() == 2
    assert "Reminded 1 nurse." in page.press("Remind them").text


def test_she_can_enter_a_late_wish_without_reopening_for_all(ward, ann, period, as_head):
    ask(ann, period, 2, 4)
    periods.close_wishes(period=period)
    wishing.set_usual(contract=ann, ranking=OFF, weekday=4)  # meant for the next period
    page = as_head.open("wish-calendar-for", period.pk, ann.pk).press("3").press("4")
    early = cast.ranking(ward, "E")
    as_head.open("usual-week-for", period.pk, ann.pk).click("Change Most days").press(**early)
    asked = {"2027-02-02": OFF, "2027-02-03": OFF}
    assert compiled_for(period).inputs.wishes == [{"usual": early, "asked": asked}]
    cast.published(period)
    assert "can no longer change" in page.press("5").text


def test_she_cannot_reach_a_nurse_of_another_ward(period, outsider, as_head):
    zoe = cast.nurse(outsider.headed_wards.get(), "Zoe")
    for contract_id in (zoe.pk, 10**30):
        assert as_head.open("wish-calendar-for", period.pk, contract_id).status == 404


def test_the_timetable_is_set_through_its_page(ward, as_head):
    page = as_head.open("settings", ward.slug).click("Timetable and stars")
    assert "must open before they close" in page.press(opens_days_ahead=14).errors
    assert "opens by itself, 35 days before" in page.press(opens_days_ahead=35).text


@pytest.mark.parametrize(
    ("language", "dates", "day"),
    [
        ("en-US,en;q=0.9", "February 1 – February 14, 2027", "Wed Feb 3"),
        ("de-CH", "1. Februar – 14. Februar 2027", "Mi 3. Feb"),
        ("en-NZ", "1 – 14 February 2027", "Wed 3 Feb"),
        ("../x;;", "1 – 14 February 2027", "Wed 3 Feb"),
    ],
)
def test_dates_follow_her_browser_and_the_words_do_not(ann, period, language, dates, day):
    client, url = Visitor(ann.nurse.user).client, reverse("wish-calendar", args=[period.pk])
    page = Page(client.get(url, headers={"Accept-Language": language}))
    assert f"Wishes {dates}" in page.text
    assert f'aria-label="{day}: No preference."' in page.html
    assert str(period) == "1 – 14 February 2027"


def test_the_calendar_starts_on_the_wards_first_weekday(ward, calendar):
    ward_settings.change_settings(ward=ward, first_weekday=5)
    page = calendar()
    assert "Sat Sun Mon Tue Wed Thu Fri 1 Feb" in page.text
    assert page.html.partition(f'id="day-{FEBRUARY}"')[0].count("<span></span>") == 2

"""The feed is written with icalendar and read back here with vobject."""

from datetime import UTC, date, datetime, time, timedelta

import pytest
import vobject
from django.test import Client

from scheduling.models import User, Ward
from scheduling.services.wards import shifts
from tests import cast
from tests.views.browsing import Visitor


@pytest.fixture
def ann(ward):
    return cast.nurse(ward, "Ann", signs_in=True)


@pytest.fixture
def page(ann):
    return Visitor(ann.nurse.user).open("my-calendar", ann.ward.slug)


def address(page):
    (link,) = (link["href"] for link in page.links if link["href"].startswith("http"))
    assert link.endswith(".ics")
    return link


def events(page):
    """By the date on which they start in UTC. The calendar app is not signed in."""
    response = Client().get(address(page))
    assert response["Content-Type"] == "text/calendar; charset=utf-8"
    assert max(map(len, response.content.split(b"\r\n"))) <= 75
    calendar = vobject.readOne(response.content.decode(), validate=True)
    return {e.dtstart.value.date(): e for e in calendar.contents.get("vevent", [])}


def utc(month, day, hour):
    return datetime(2027, month, day, hour, tzinfo=UTC)


def test_the_feed_holds_her_published_shifts_on_every_ward_and_nothing_else(ward, ann, head, page):
    assert events(page) == {}
    cast.nurse(ward, "Bea")
    other = cast.ward("Ward 8", head)
    cast.nurse(other, "Ann", staff_number=ann.nurse.staff_number)
    period = cast.period(ward)
    cast.published(period, Ann="E.N", Bea="LLLL")
    cast.published(cast.period(other), Ann="....L")
    cast.draft(period, Ann="LLLLLLL")
    assert [(e.summary.value, e.dtstart.value, e.dtend.value) for e in events(page).values()] == [
        ("Early, Ward 7", utc(2, 1, 7), utc(2, 1, 15)),
        ("Night, Ward 7", utc(2, 3, 23), utc(2, 4, 7)),
        ("Late, Ward 8", utc(2, 5, 15), utc(2, 5, 23)),
    ]


def test_a_feed_with_no_shifts_still_holds_the_component_that_the_format_requires(page):
    lines = Client().get(address(page)).content.decode().split("\r\n")
    assert lines[lines.index("BEGIN:VTIMEZONE") :] == [
        *("BEGIN:VTIMEZONE", "TZID:UTC", "BEGIN:STANDARD", "DTSTART:19700101T000000"),
        *("TZOFFSETFROM:+0000", "TZOFFSETTO:+0000", "END:STANDARD", "END:VTIMEZONE"),
        *("END:VCALENDAR", ""),
    ]


def test_nights_are_right_when_the_clocks_change(ward, page):
    cast.published(cast.period(ward, date(2027, 3, 27)), Ann="NN")
    cast.published(cast.period(ward, date(2027, 10, 30)), Ann="NN")
    assert [(e.dtstart.value, e.dtend.value) for e in events(page).values()] == [
        (utc(3, 27, 23), utc(3, 28, 6)),  # seven hours
        (utc(3, 28, 22), utc(3, 29, 6)),
        (utc(10, 30, 22), utc(10, 31, 7)),  # nine
        (utc(10, 31, 23), utc(11, 1, 7)),
    ]


def test_an_event_keeps_its_uid_and_its_sequence_rises_with_each_change(ward, page, clock):
    def publish(row):
        clock.shift(timedelta(hours=1))
        cast.published(period, Ann=row)
        found = {day.day: event for day, event in events(page).items()}
        uids.update((day, event.uid.value) for day, event in found.items())
        return {day: (int(e.sequence.value), e.dtstamp.value.hour) for day, e in found.items()}

    period, uids = cast.period(ward), set()
    assert publish("EEE") == {1: (0, 10), 2: (0, 10), 3: (0, 10)}
    assert publish("EL.") == {1: (0, 10), 2: (1, 11)}
    assert publish("EEE") == {1: (0, 10), 2: (2, 12), 3: (2, 12)}
    early = cast.shift(ward, "E")
    early.ends = time(14)
    shifts.save_shift_type(shift=early)
    assert publish("E") == {1: (3, 13)}
    assert publish("") == {}
    assert len(uids) == len({uid for _day, uid in uids}) == 3


def test_a_revoked_link_is_dead_and_a_new_one_has_the_same_events(ward, page):
    cast.published(cast.period(ward), Ann="E")
    (before,) = events(page).values()
    revoked = page.click("Revoke").press("Revoke")
    assert ".ics" not in revoked.html
    renewed = revoked.press("Make a new link")
    assert Client().get(address(page)).status_code == 404
    assert [event.uid.value for event in events(renewed).values()] == [before.uid.value]


def test_the_feed_is_dead_once_she_is_switched_off_or_has_left(ward, ann, page):
    User.objects.filter(pk=ann.nurse.user.pk).update(is_active=False)
    assert Client().get(address(page)).status_code == 404
    User.objects.update(is_active=True)
    assert Client().get(address(page)).status_code == 200
    ward.contracts.update(last_day=date(2026, 12, 31))
    assert Client().get(address(page)).status_code == 404


def test_typed_text_stays_text_in_the_feed(ward, page):
    name = "Süd; 3, a\\b " + "ü" * 40
    Ward.objects.update(name=f"{name}\r\nEND:VEVENT")
    cast.published(cast.period(ward), Ann="E")
    (event,) = events(page).values()
    assert event.summary.value == f"Early, {name}  END:VEVENT"


def test_shifts_stay_for_three_months_and_cost_no_more_queries(
    ward, page, clock, django_assert_num_queries
):
    for week in range(3):
        period = cast.period(ward, cast.FEBRUARY + timedelta(weeks=week))
        cast.published(period, Ann="E")
        cast.published(period, Ann="L")
    clock.move_to(utc(5, 11, 9))  # 92 days after 8 February
    with django_assert_num_queries(16):
        assert [day.day for day in events(page)] == [8, 15]

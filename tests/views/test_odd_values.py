"""An odd value is stored exactly as `CASES` says, or refused at its field with nothing changed."""

import re
from dataclasses import replace
from datetime import date, time
from operator import attrgetter

import pytest
from django.urls import reverse

from scheduling.dated import DAY
from scheduling.models import Contract, CoverLevel, Invitation, Period, Run, ShiftType, Ward
from scheduling.models.rates import FormerHours, PayTerms, Premium, Rate
from scheduling.models.staff import HoursAdjustment
from scheduling.models.worked import Attendance, Booking
from scheduling.timeline.terms import post_of
from tests import cast
from tests.views import odd_values
from tests.views.browsing import Visitor
from tests.views.odd_values import HUGE, NUL, TEXT, Case, tables

pytestmark = pytest.mark.each_database


def _newest(model):
    return lambda _world: model.objects.latest("pk")


def _afresh(find):
    return lambda world: type(row := find(world)).objects.get(pk=row.pk)


def _monday(number):
    return lambda need: need.levels.values_list(number, flat=True).filter(weekday=0).first()


def _clock(instant):
    return lambda row: getattr(row, instant).astimezone(row.ward.zone).time()


def _nothing(*names):
    return dict.fromkeys(names)


_COVER = {f"{name}_0": _monday(name) for name in ("minimum", "preferred", "maximum", "patients")}
_TIMES = {"starts": _clock("starts_at"), "ends": _clock("ends_at")}
CASES = {
    "add-shift": Case(
        _newest(ShiftType),
        {"name": "Mid", "code": "M", "starts": "10:00", "ends": "14:00"},
        _nothing("break_starts", "on_call_share"),
        strict=("code",),
    ),
    "add-nurse": Case(
        _newest(Contract),
        {"name": "Dee", "staff_number": "99", "grade": "A", "skills": "B", "group": "C"},
        {"email": "", "grade": None, "skills": "", "group": "", "last_day": None},
        {name: attrgetter(f"nurse.{name}") for name in ("name", "staff_number", "email")}
        | {
            "grade": lambda her: her.nurse.grade and her.nurse.grade.name,
            "skills": lambda her: "|".join(map(str, her.nurse.skills.all())),
        },
    ),
    "add-holiday": Case(
        lambda world: world.ward.own_holidays.latest("pk"), {"day": "2027-06-01", "name": "Fair"}
    ),
    "add-cover-dates": Case(
        _newest(CoverLevel),
        {"first_day": "2027-06-01", "last_day": "2027-06-02", "minimum": "1", "preferred": "2"},
        {"last_day": date(2027, 6, 1)} | _nothing("preferred", "maximum", "patients"),
    ),
    "change-cover": Case(
        _afresh(attrgetter("need")),
        {"preferred_0": "2", "maximum_0": "3"},
        _nothing(*_COVER, "patients_per_nurse") | {"minimum_0": 0},
        _COVER,
        strict=("grades",),
    ),
    "add-period": Case(
        _newest(Period),
        empty=_nothing("wishes_open", "wishes_due", "wishes_due_time"),
        button="Start collecting",
    ),
    "change-leave": Case(
        lambda world: world.bea.nurse.leave.get(),
        empty={"last_day": date(2027, 2, 7)} | _nothing("starts", "ends"),
    ),
    "hours-balance": Case(
        _newest(HoursAdjustment),
        {"hours": "2", "reason": "Course"},
        reads={"hours": lambda row: row.minutes / 60},
        signed=("hours",),
    ),
    "change-hours": Case(
        lambda world: post_of(world.cat).terms.on(date(2027, 3, 1)),
        {"weekly_hours": "20", "group": "A", "since": "2027-03-01"},
        {"group": "", "since": date(2027, 1, 11)},
        {"since": lambda _terms: FormerHours.objects.earliest("last_day").last_day + DAY},
        strict=("working_days",),
    ),
    "rule": Case(
        _afresh(attrgetter("rule")),
        {"first_day": "2027-06-01", "last_day": "2027-06-02"},
        _nothing("first_day", "last_day"),
        {"number": lambda rule: rule.values["number"]},
        strict=("also", "but"),
    ),
    "add-ward": Case(
        _newest(Ward),
        {"name": "Oak"},
        reads={"is_mine": lambda ward: ward.heads.exists()},
        button="Add",
    ),
    "invite": Case(_newest(Invitation), {"as_administrator": "on"}, button="Make"),
    "person": Case(_afresh(attrgetter("head")), strict=("wards",)),
    "period": Case(
        _newest(Run),
        {"close_wishes": []},
        reads={"close_wishes": lambda run: not run.period.is_collecting},
        button="Generate",
    ),
    "regenerate": Case(_newest(Run), strict=("nurses",), button="Regenerate"),
    "compare-methods": Case(_newest(Run), strict=("methods",), button="Compare"),
    "rank-day": Case(lambda world: world.ann.wishes.get(day="2027-02-10"), {"off": "1"}),
    "add-rate": Case(
        _newest(Rate), {"grade": "A", "hourly": "1"}, reads={"grade": attrgetter("grade.name")}
    ),
    "add-premium": Case(
        _newest(Premium),
        {"name": "A", "percent": "1"},
        _nothing("starts", "ends", "first_day", "last_day"),
        strict=("weekdays",),
    ),
    "add-terms": Case(_newest(PayTerms)),
    # Cat's late shift is from 15:00 to 23:00, with half an hour's break.
    "record-worked": Case(
        _newest(Attendance),
        {"starts": "14:00", "ends": "22:00", "break_minutes": "10"},
        {"starts": time(15), "ends": time(23), "break_minutes": 30, "note": ""},
        _TIMES,
    ),
    # The first shift on offer is the early, from 07:00 to 15:00.
    "add-booking": Case(
        _newest(Booking),
        {"source": "bank", "name": "A", "hourly": "1", "starts": "08:00", "ends": "14:00"},
        {"starts": time(7), "ends": time(15), "break_minutes": 30, "note": ""},
        _TIMES,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_an_odd_value_is_stored_as_expected_or_refused_at_its_field(name, world, administrator):
    case, visitor = CASES[name], Visitor(world.user_for(name, administrator), csrf=False)
    if name == "add-booking":
        case = replace(case, typed=case.typed | {"shift_type": cast.shift(world.ward, "E").pk})
    odd_values.check(case, world, visitor, world.urls[name])


def test_an_odd_priority_is_refused_and_an_empty_one_goes_last(world):
    places = {str(contract.pk): contract.pk for contract in world.ward.contracts.all()}
    reads = {
        name: lambda ward, pk=pk: ward.contracts.get(pk=pk).priority for name, pk in places.items()
    }
    case = Case(attrgetter("ward"), dict.fromkeys(places, "2"), _nothing(*places), reads)
    odd_values.check(case, world, Visitor(world.head, csrf=False), world.urls["priority"])


def test_an_odd_record_of_what_the_page_showed_is_no_bar_to_saving(world):
    page = Visitor(world.head).go(world.urls["rule"])
    for number, odd in enumerate([NUL, HUGE, "[" * 9999, '{"number": "\\u0000"', "[1]"], 3):
        assert page.press(seen=odd, number=number).errors == ""
        world.rule.refresh_from_db()
        assert world.rule.values == {"number": number}


def test_a_place_that_is_refused_is_not_also_said_to_be_missing(world):
    errors = Visitor(world.ann.nurse.user).go(world.urls["rank-day"]).press(off=HUGE).errors
    assert "Select a valid choice" in errors
    assert "at least one" not in errors


def test_an_odd_revision_publishes_nothing(world):
    page, before = Visitor(world.head).go(world.urls["publish"]), tables()
    for name in ("revision", "replacing"):
        for odd in (NUL, HUGE, "-1"):
            assert "could not be read" in page.press("Publish", **{name: odd}).text
            assert tables() == before


def test_an_odd_search_of_hours_is_refused_at_its_field(world, administrator):
    page = Visitor(administrator).go(world.urls["hours"])
    for name in ("first", "last", "ward"):
        for odd in (NUL, HUGE, "9999-12-31"):
            assert list(page.press("Show", **{name: odd}).response.context["form"].errors) == [name]


def test_an_odd_value_in_an_edit_or_a_query_changes_nothing(world):
    client, cell = Visitor(world.head, csrf=False).client, f"{world.ann.nurse_id}:2027-02-08"
    cells = [":", "1:2:3", f"{HUGE}:2027-02-08", f"{world.ann.nurse_id}:0001-01-01"]
    before = tables()
    for odd in ["", NUL, HUGE, "NaN", "9999-12-31", TEXT * 60, *cells]:
        sent = {"revision": 0, "cells": cell, "other": odd, "key": odd}
        for action in ("swap", "override"):
            url = reverse("edit", args=[world.draft.pk, action])
            assert client.post(url, sent).status_code == 409
        assert client.post(world.urls["why-not"], sent | {"cells": odd}).status_code == 409
        query = dict.fromkeys(["with", "need", "first_day", "nurses", "minimum"], odd)
        for name in ("compare", "regenerate", "add-cover-dates"):
            assert client.get(world.urls[name], query).status_code == 200
    assert client.get(reverse("add-rule", args=[world.ward.slug, "unheard-of"])).status_code == 404
    assert tables() == before


def test_a_number_too_large_in_an_address_finds_nothing(world, administrator):
    visitors, found, odd = {}, {}, 2**63
    for name, url in world.urls.items():
        for number in re.finditer(r"(?<=/)\d+(?=/)", url):
            user = world.user_for(name, administrator)
            if user not in visitors:
                visitors[user] = Visitor(user, csrf=False)
                visitors[user].client.raise_request_exception = False
            client, to = visitors[user].client, f"{url[: number.start()]}{odd}{url[number.end() :]}"
            answer = client.get(to)
            found[to] = (client.post(to) if answer.status_code == 405 else answer).status_code
    # An import that has gone leads back to the first step, and a token must be one's own.
    expected = {
        url: 302 if "/import/" in url else 403 if "/tokens/" in url else 404 for url in found
    }
    assert found == expected

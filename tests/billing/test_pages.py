from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduling.models.audit import AuditEntry
from scheduling.models.billing import ClosedMonth
from scheduling.services.billing import closing
from tests import cast
from tests.billing import pay
from tests.views.browsing import Visitor

MONDAY = date(2027, 1, 4)


@pytest.fixture
def admin(administrator):
    return Visitor(administrator)


@pytest.fixture
def january(ward, ann):
    """Ann's shifts cost 150.00 and 182.50, and Bea's 225.00."""
    pay.rate(30, grade="Band 6")
    pay.premium("Night", 25, "22:00", "06:00")
    bea = cast.nurse(ward, "Bea", grade="Band 6")
    pay.publish(ward, MONDAY, Ann="EN", Bea="E")
    cast.leave(bea, date(2027, 1, 18), 7)


def test_the_administrator_sets_everything_from_the_rates_page(ward, admin):
    cast.nurse(ward, "Ann", grade="Band 5")
    pay.publish(ward, MONDAY, Ann="....EN")
    assert "Ann is Band 5 on 8 January 2027" in admin.open("billing").text
    refused = admin.open("billing").press("Download CSV")
    assert "It was not exported Ann is Band 5" in refused.text
    page = admin.open("rates").click("Currency").press(currency="eur")
    page = page.click("New rate").press(hourly="20")
    page = page.click("Add a premium").press(name="Sunday", percent="100", weekdays=["6"])
    page = page.click("Set new terms").press(overtime="fixed", full_week="14", premiums_add_up="on")
    page = page.click("Change cost centres").press(**{f"ward_{ward.pk}": "CC-1"})
    assert "€20.00 from 1 Jan 2027" in page.text
    assert "+100% on Sunday" in page.text
    # 15 hours at 20, with 6.5 of Sunday at 20 more and 1 of overtime at 10 more
    assert "CC-1 2 15 15 0 1 €440.00" in admin.open("billing").click("Cost centre").text
    assert AuditEntry.objects.filter(area="rates", by__username="administrator").count() == 5


def test_mistakes_and_stale_pages_are_refused(january, admin):
    for name, typed, advice in [
        ("currency", {"currency": "£"}, "three letters"),
        ("add-rate", {"grade": "band 5", "hourly": "1", "first_day": "2020-01-01"}, "already has"),
        ("add-rate", {"grade": "Band 5", "hourly": "-1"}, "greater than or equal to 0"),
        ("add-premium", {"name": "A", "percent": "1", "starts": "20:00"}, "both times"),
        ("add-premium", {"name": "A", "percent": "1", "last_day": "2020-01-01"}, "on or after"),
    ]:
        assert advice in admin.open(name).press(**typed).errors
    stale = admin.open("rates").click("£20.00")
    assert stale.press(hourly="21.5").errors == stale.press(hourly="21.5").errors == ""
    assert "It now has Hourly rate: 21.5" in stale.press(hourly="22").errors


def test_every_total_opens_down_to_its_shifts_and_their_arithmetic(january, admin):
    page = admin.open("billing")
    assert "£557.50 for 3 shifts 22.5 h worked 22.5 h planned" in page.text
    assert "37.5 h leave" in page.text
    assert [attrs["aria-label"] for tag, attrs in page.tags if attrs.get("class") == "columns"] == [
        "Cost by day",
        "Hours by day",
    ]
    assert "£557.50 for 3 shifts" in page.click("Ward 7").text
    for view, row, sums in [
        ("Cost centre", "No cost centre", "£557.50 for 3 shifts"),
        ("Grade", "Band 6", "£225.00 for 1 shift"),
        ("Nurse", "Ann", "£332.50 for 2 shifts"),
        ("Premium", "Basic pay", "£525.00 for 3 shifts"),
        ("Premium", "Night", "£32.50 for 1 shift"),
    ]:
        groups = page.click(view)
        assert sums.split()[0] in groups.text
        shifts = groups.click(row)
        assert sums in shifts.text
        assert shifts.html.count('<details class="line">') == int(sums.split()[2])
    assert "23:00–02:45 Night +25% 3 h 45 min × £20.00 × 125% £93.75" in shifts.text
    leave = admin.open("billing", query="?by=leave").click("Annual leave")
    assert leave.html.count('<details class="line">') == 7
    hers = page.click("Nurse").click("Ann").press("Download CSV").response.content
    assert [row["amount"] for row in pay.rows(hers)] == ["150.00", "182.50"]


def test_closing_shows_the_figures_and_refuses_if_they_have_moved(january, ann, admin):
    page = admin.open("billing").click("Close this month")
    assert "Total 22.5 £557.50" in page.text
    pay.record(ann, MONDAY, ends="16:00")
    again = page.press("Close the month")
    assert "changed after you opened" in again.errors
    assert not ClosedMonth.objects.exists()
    assert "January 2027 is closed." in again.press("Close the month").text
    pay.record(ann, MONDAY, ends="15:30")
    later = admin.open("billing").click("Month after").click("1 adjustment")
    assert (
        "rounded once £160.00 Billed before £170.00 Adjustment in February 2027 −£10.00"
        in later.text
    )


def test_the_head_nurse_records_what_happened_and_sees_no_nurses_pay(january, ward, head):
    page = Visitor(head).open("worked", ward.slug, query="?day=2027-01-04")
    page = page.click("Ann").press(ends="16:00")
    page = page.click("Bea").press(outcome="sick")
    assert "Ann Worked other hours 07:00–16:00 · 8.5 h Bea Sick" in page.text
    assert "£" not in page.text
    cover = {"source": "agency", "name": "Pat", "hourly": "40"}
    page = page.click("Add bank").press(shift_type=cast.shift(ward, "E").pk, **cover)
    assert pay.amounts(MONDAY) == ["170.00", "0.00", "300.00"]
    assert page.click("Pat").press().errors == page.click("Ann").press().errors == ""
    page = page.click("Ann").click("Remove").press("Remove")
    page = page.click("Pat").click("Remove").press("Remove").click("Tue 5 Jan")
    page.press("Record a shift").press(shift_type=cast.shift(ward, "E").pk)
    assert pay.amounts(*pay.JANUARY) == ["150.00", "0.00", "182.50", "225.00"]


def test_a_draft_shows_its_cost_or_why_it_has_none(january, ward, ann, head):
    draft = cast.draft(cast.period(ward), Ann="EE")
    for name in ("publish", "draft-cost"):
        assert "Costs £300.00 for 15 hours" in Visitor(head).open(name, draft.pk).text
    pay.change(ann, grade="Band 9")
    assert "not known Ann is Band 9 on 1 February" in Visitor(head).open("publish", draft.pk).text


def test_a_nurse_sees_her_own_hours_and_pay_and_nobody_elses(january, ward, ann):
    pay.book(ward, MONDAY, "E", 40)
    page = Visitor(ann.nurse.user).open("my-hours", ward.slug, query="?nurse=2")
    assert "15 h 15 h planned £332.50" in page.text
    assert not [word for word in ("Bea", "Pat", "225", "£30.00", "Leave:") if word in page.text]


def test_no_odd_value_in_a_query_gives_a_server_error(january, ward, administrator, head):
    odd = ["", "\0", "9" * 30, "NaN", "9999-12-31", "2099-12-31", "1950-01-01"]
    admin, nurse = Visitor(administrator, csrf=False), Visitor(head, csrf=False)
    names = "first last by page ward nurse grade premium kind download".split()  # noqa: SIM905
    for value in odd:
        for name in names:
            assert admin.client.get(reverse("billing"), {name: value}).status_code == 200
        assert nurse.open("record-worked", ward.slug, query=f"?day={value}").status == 200


def test_pages_take_as_many_queries_for_many_nurses_as_for_few(ward, ann, head, administrator):
    closing.close_month(month=pay.DECEMBER[0], by=administrator)
    pages = [
        (Visitor(administrator), reverse("billing") + "?first=2026-12-01&by=nurse"),
        (Visitor(administrator), reverse("billing") + "?by=shift"),
        (Visitor(administrator), reverse("rates")),
        (Visitor(head), reverse("worked", args=[ward.slug]) + "?day=2027-01-04"),
    ]

    def queries(names):
        for name in names:
            pay.rate(20, grade=name)
            pay.record(cast.nurse(ward, name, grade=name), MONDAY, shift_type=cast.shift(ward, "E"))
            pay.book(ward, MONDAY, "L", 30, name=name)
        with CaptureQueriesContext(connection) as made:
            assert {visitor.go(url).status for visitor, url in pages} == {200}
        return len(made)

    assert queries(["Bea"]) == queries(["Cat", "Dee", "Eve"])


@pytest.mark.parametrize(
    ("first", "then", "minutes"),
    [
        ({"ends": "10:00", "break_minutes": "30"}, {"note": "Dentist"}, 150),
        ({"ends": "10:00"}, {"ends": "16:00"}, 510),
    ],
    ids=["a typed break is kept", "an untyped one follows the times"],
)
def test_changing_a_record_leaves_its_break_as_she_meant_it(
    january, ann, head, first, then, minutes
):
    page = Visitor(head).open("worked", ann.ward.slug, query="?day=2027-01-04")
    page.click("Ann").press(**first).click("Ann").press(**then)
    assert pay.lines(MONDAY, nurse=ann.nurse_id)[0].minutes == minutes

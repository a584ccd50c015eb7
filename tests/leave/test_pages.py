from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from scheduling.models import Leave, LeaveKind
from scheduling.models.leave import LeaveRequest
from scheduling.services.leave import requesting
from tests import cast
from tests.views.browsing import Visitor


@pytest.fixture
def ann(ward):
    LeaveKind.objects.filter(code="AL").update(days_a_year=35)
    return cast.nurse(ward, "Ann", signs_in=True)


def her_page(contract):
    return Visitor(contract.nurse.user).open("my-leave", contract.ward.slug)


def ask(contract, first_day, last_day="", **typed):
    form = her_page(contract).click("Ask for leave")
    return form.press("Send request", first_day=first_day, last_day=last_day, **typed)


def test_the_approver_sees_clashes_cover_and_balance_and_goes_on_to_find_cover(ward, ann, as_head):
    cast.cover(ward, "N", 1)
    cast.published(cast.period(ward), Ann="NN.E")
    sent = ask(ann, "2027-02-03", "2027-02-04", note="Moving house")
    assert "you are still working on Tue 2 Feb and Thu 4 Feb" in sent.text
    assert "Annual leave 2027 · 2 asked for 35 of 35 days left" in sent.text

    page = as_head.open("ward", ward.slug).click("Ann asks for leave: Wed 3 Feb to Thu 4 Feb")
    for words in (
        "“Moving house”",
        "published Night, Tue 2 Feb, which runs into the first day.",
        "published Early, Thu 4 Feb.",
        "Tue 2 Feb Night 0 left on the shift, 1 needed Short",
        "Cover is below the minimum on 1 day.",
        "Days left for 2027: 33 of 35.",
    ):
        assert words in page.text
    assert "Ann is taken off those shifts in this draft" in page.press("Approve").text
    assert "33 of 35 days left" in her_page(ann).text
    assert "Head has already approved" in page.press("Decline").errors


def test_she_reads_why_it_was_declined_and_a_colleague_reads_nothing(ward, ann, as_head):
    bea = cast.nurse(ward, "Bea", signs_in=True)
    before = her_page(bea).text
    ask(ann, "2027-02-03")
    page = as_head.open("leave", ward.slug).click("Decide")
    page.press("Decline", answer="Try the week after")
    assert "Head: “Try the week after” Declined" in her_page(ann).text
    assert (her_page(bea).text, Leave.objects.count()) == (before, 0)


def test_a_refused_request_keeps_what_she_typed(ann):
    page = ask(ann, "2027-02-01", "2027-03-08", note="A long trip")
    assert "That is 36 days, and you have 35 left to ask for in 2027" in page.errors
    assert page.values("Send request")["note"] == ["A long trip"]


def test_she_withdraws_a_request_and_gives_back_leave_that_is_not_yet_published(ward, ann, head):
    ask(ann, "2027-02-03").click("Withdraw").press("Withdraw")
    for day in ("2027-02-04", "2027-03-01"):
        ask(ann, day)
        requesting.approve(request=LeaveRequest.objects.get(state="waiting"), by=head)
    cast.published(cast.period(ward), Ann="E")
    assert "Ask your head nurse" in her_page(ann).click("Withdraw Thu 4 Feb").text
    page = her_page(ann).click("Withdraw Mon 1 Mar").press("Withdraw")
    assert "34 of 35 days left" in page.text
    assert page.text.count("Annual leave Withdrawn") == 2


def test_the_administrator_sets_the_allowance_and_the_head_nurse_one_nurses(
    ward, ann, administrator, as_head
):
    kinds = Visitor(administrator).open("leave-kinds")
    kinds = kinds.click("Add a kind").press(name="Study", code="st", days_a_year=5, first_month=9)
    assert "ST Study 5 days a year, from 1 September" in kinds.text
    assert "Study 1 September 2026 – 31 August 2027 5 of 5 days left" in her_page(ann).text

    table = as_head.open("leave", ward.slug).click("Balances").click("Study")
    (hers,) = (link["href"] for link in table.links if link["label"] == "Ann")
    assert "Ann 1 0 0 1" in as_head.go(hers).press(days=1).text
    assert "Ann 5 0 0 5" in table.click("Year after").text
    saved = as_head.open("add-leave", ward.slug).press(
        nurse=ann.nurse_id,
        kind=LeaveKind.objects.get(code="ST").pk,
        first_day="2027-02-01",
        last_day="2027-02-03",
    )
    assert "Ann is now 2 days over the allowance" in saved.text

    kinds.click("Study").press(retired="on")
    assert "Study" not in her_page(ann).click("Ask for leave").text
    assert "Leave is saved" in saved.click("Change Ann").press(last_day="2027-02-01").text


def test_another_wards_request_is_not_found_through_her_own_ward(ward, outsider, as_head):
    zoe = cast.nurse(outsider.headed_wards.get(), "Zoe")
    day = date(2027, 2, 1)
    asked = requesting.ask(
        contract=zoe, kind=LeaveKind.objects.first(), first_day=day, last_day=day
    )
    url = reverse("leave-request", args=[ward.slug, asked.pk])
    assert Visitor(cast.head_of(ward), csrf=False).client.post(url).status_code == 404
    assert "Zoe" not in as_head.open("leave", ward.slug).text
    for query in ("?kind=x&year=99999", "?year=²", "?year=1950"):
        assert as_head.open("leave-balances", ward.slug, query=query).status == 200


def test_the_lists_take_as_many_queries_for_many_requests_as_for_few(ward, ann, head, as_head):
    def grow(day):
        for contract in (ann, cast.nurse(ward, f"Extra{day}", skills=[f"Skill{day}"])):
            for month, decide in enumerate((None, requesting.approve, requesting.decline)):
                when = date(2027, 2 + month, day)
                asked = requesting.ask(
                    contract=contract, kind=annual, first_day=when, last_day=when
                )
                if decide:
                    decide(request=asked, by=head, answer="Noted")

    def queries():
        with CaptureQueriesContext(connection) as made:
            as_head.open("leave", ward.slug).click("Decide")
            as_head.open("leave-balances", ward.slug)
            as_head.open("messages")
            as_ann.open("my-leave", ward.slug)
        return len(made)

    annual, as_ann = LeaveKind.objects.get(code="AL"), Visitor(ann.nurse.user)
    grow(1)
    few = queries()
    grow(2)
    grow(3)
    assert queries() == few


def test_a_request_that_touches_a_period_is_shown_before_its_roster_is_made(ward, as_head):
    period, kind = cast.period(ward), LeaveKind.objects.get(code="AL")
    for name, day in {"Eve": period.last_day, "Fay": period.last_day + timedelta(1)}.items():
        contract = cast.nurse(ward, name)
        requesting.ask(contract=contract, kind=kind, first_day=day, last_day=day + timedelta(2))
    for page in (as_head.open("period", period.pk), as_head.open("publish", cast.draft(period).pk)):
        assert "If you approve" in page.click("Eve asks for leave: Sun 7 Feb to Tue 9 Feb").text

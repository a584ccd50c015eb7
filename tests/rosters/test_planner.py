from datetime import date

import pytest
from django.urls import reverse

from scheduling.models import Period, Roster, Run
from scheduling.services.wards import ward_settings
from scheduling.services.wishes import wishing
from tests import cast
from tests.cast import FEBRUARY
from tests.views.browsing import Page, Visitor

JSON, FRAGMENT = {"Accept": "application/json"}, {"HX-Request": "true"}


@pytest.fixture
def staff(ward):
    return [cast.nurse(ward, name) for name in ("Ann", "Bea", "Cat")]


@pytest.fixture
def period(ward, staff):
    return cast.period(ward)


def first_gap(planner):
    """The panel that the planner loads by itself."""
    url = next(
        attrs["hx-get"] for _tag, attrs in planner.tags if "/gaps/" in attrs.get("hx-get", "")
    )
    return Page(planner.response.client.get(url, headers=FRAGMENT))


def answer(visitor):
    return visitor.go(cast.finished(Run.objects.first()).get_absolute_url())


@pytest.mark.parametrize(("tick", "state"), [("on", "drafting"), (False, "collecting")])
@pytest.mark.parametrize("button", ["Generate", "Start empty"])
def test_both_ways_to_start_heed_the_tick_that_closes_wishes(period, as_head, button, tick, state):
    page = as_head.open("period", period.pk).press(button, close_wishes=tick)
    assert page.url.startswith("/runs/" if button == "Generate" else "/drafts/")
    assert Period.objects.get().state == state


def test_a_period_with_nobody_on_the_staff_says_what_to_do(ward, as_head):
    page = as_head.open("period", cast.period(ward).pk)
    for shown in (page, page.press("Generate"), page.press("Start empty")):
        assert "Add nurses, or check their start dates" in shown.text


def test_a_run_is_watched_from_any_browser_and_leads_to_its_draft(period, as_head, head):
    page = as_head.open("period", period.pk).press("Generate", method="exact")
    Run.objects.update(state="running", outcomes=[{"method": "exact", "progress": [[1, 2, 30]]}])
    later = Visitor(head).open("period", period.pk).click("This period is being worked on")
    assert "2 shifts short. Improving it" in later.text
    assert "Stopping" in later.press("Stop").text
    Run.objects.update(state="waiting", outcomes=[], stop_requested=False)
    draft = cast.finished(Run.objects.get()).draft
    assert as_head.client.get(page.url, headers=FRAGMENT)["HX-Redirect"] == f"/drafts/{draft.pk}/"


def test_methods_are_compared_in_a_table_and_a_chart(ward, period, as_head):
    cast.cover(ward, "E", 1)
    as_head.open("compare-methods", period.pk).press("Compare", methods=["exact"], time_limit=30)
    page = answer(as_head)
    assert "Proved best" in page.text
    assert [a for _tag, a in page.tags if "series" in a.get("class", "") and "H" in a["d"]][1:]


def test_an_edit_answers_with_its_effect_and_only_the_rows_it_touched(ward, period, staff, head):
    cast.cover(ward, "N", 1, weekdays=[5])
    url, bea = reverse("edit", args=[cast.draft(period).pk, "set"]), staff[1].nurse_id
    edit = {"revision": 0, "cells": f"{bea}:2027-02-06", "shift": cast.shift(ward, "N").pk}
    client = Visitor(head, csrf=False).client
    done = client.post(url, edit, headers=JSON).json()
    assert done["revision"] == 1
    assert "Night, Sat 6 Feb is one nurse short" in done["html"].partition("Mends:")[2]
    assert [f'id="nurse-{c.nurse_id}"' in done["html"] for c in staff] == [False, True, False]

    again = client.post(url, edit, headers=JSON)
    assert (again.status_code, again.json()["stale"]) == (409, True)
    assert "Head: Bea on Sat 6 Feb to Night" in again.json()["refused"]


def test_a_gap_is_explained_nurse_by_nurse_and_fixed_with_a_click(ward, period, staff, as_head):
    cast.cover(ward, "E", 1, weekdays=[1])
    cast.rule(ward, "least_rest", hours=11)
    cast.leave(staff[0], date(2027, 2, 2))
    draft = cast.draft(period, Bea="N")
    panel = first_gap(as_head.open("draft", draft.pk))
    assert "Cat could: free that day" in panel.text
    assert "Bea cannot, because" in panel.text
    assert "Ann is " in panel.text
    assert "Every shift covered" in panel.press("Give it to Cat").text
    assert cast.rows_of(draft)["Cat"] == ".E....."
    assert "has been filled since" in as_head.go(panel.url).text


def test_a_gap_that_nobody_can_fill_offers_an_exception_or_less_cover(ward, period, as_head):
    cast.cover(ward, "E", 1, weekdays=[1])
    cast.rule(ward, "least_rest", hours=11)
    draft = cast.draft(period, Ann="N", Bea="N", Cat="N")
    panel = first_gap(as_head.open("draft", draft.pk))
    lowering = panel.click("Lower the cover")
    assert "“To cover Early, Tue 2 Feb” · Head" in panel.press("Give it to Ann, as an").text
    lowering.press()
    assert "No must-rule broken" not in as_head.open("draft", draft.pk).text
    assert "Every shift covered" in as_head.open("draft", cast.draft(period).pk).text


@pytest.mark.usefixtures("suggestions_by_proof")
def test_why_not_says_what_a_wish_would_cost_and_whom_and_applies_it(ward, period, staff, as_head):
    cast.cover(ward, "E", 1, weekdays=[0])
    cast.leave(staff[2], FEBRUARY)
    for contract in staff[:2]:
        wishing.set_days(contract=contract, period=period, days=[FEBRUARY], ranking={"off": 1})
    draft = cast.draft(period, Ann="E")
    panel = as_head.open("cell", draft.pk, query=f"?cells={staff[0].nurse_id}:2027-02-01")
    assert "Leaves a gap: Early, Mon 1 Feb is one nurse short" in panel.text
    panel.press("What would it take?")
    suggestion = answer(as_head)
    assert "It takes 2 changes" in suggestion.text
    assert "Bea loses a wish on Mon 1 Feb" in suggestion.text
    suggestion.press("Apply")
    assert cast.rows_of(draft) == {"Ann": ".......", "Bea": "E......", "Cat": "......."}
    assert "the draft changed after this page" in suggestion.press("Apply").text


def test_why_not_names_the_must_rule_that_forbids_a_wish(ward, period, staff, as_head):
    cast.rule(ward, "never_shifts", shifts=["N"])
    night = cast.ranking(ward, "N")
    wishing.set_days(contract=staff[0], period=period, days=[FEBRUARY], ranking=night)
    query = f"?cells={staff[0].nurse_id}:2027-02-01"
    panel = as_head.open("cell", cast.draft(period).pk, query=query)
    assert "Why not Night? A must-rule forbids it. Breaks: Ann" in panel.text
    assert all(form["action"].endswith("note/") for form in panel.forms)


def test_a_broken_must_rule_is_overridden_on_the_page_before_publishing(ward, period, as_head):
    draft = cast.draft(period, Ann="EEE")
    stale = as_head.open("publish", draft.pk)
    cast.rule(ward, "most_days_in_a_row", number=2)
    assert "It was not published A must-rule is broken" in stale.press("Publish").text
    planner = as_head.open("draft", draft.pk)
    assert "Changed since this draft was made: rules." in planner.text
    version = planner.press("Override", reason="Ann asked").click("Publish").press("Publish")
    assert "“Ann asked” · Head" in version.text


def test_a_sick_call_is_covered_and_republished_with_its_difference(ward, period, staff, as_head):
    cast.cover(ward, "E", 1, weekdays=[0, 1])
    first = cast.published(period, Ann="EE")
    page = as_head.open("ward", ward.slug).click("Report an absence")
    page.press("Find cover", nurse=staff[0].nurse_id, first_day="2027-02-02")
    overview = as_head.open("ward", ward.slug)
    assert "still on the published roster for 1 – 7 February 2027: Ann." in overview.text
    page = first_gap(overview.click("Find cover")).press("Give it to Bea").click("Publish")
    assert "2 shifts change Ann, Tue 2 Feb: Early → Away Bea, Tue 2 Feb: Off → Early" in page.text
    assert "would undo" not in page.text
    assert "Bea on Tue 2 Feb to Early 11 Jan, 09:0" in page.press("Publish").text
    assert "still on the published" not in as_head.open("ward", ward.slug).text

    old = as_head.open("version", first.pk)
    assert "Version 1, replaced" in old.text
    page = old.press("Copy to a draft").click("Publish")
    assert "not made from Version 2, and would undo these parts of it Ann, Tue 2 Feb" in page.text


def test_a_second_head_nurse_finds_the_request_and_approves_it(ward, period, as_head):
    deputy = cast.account("deputy")
    ward.heads.add(deputy)
    ward_settings.change_settings(ward=ward, needs_approval=True)
    as_head.open("publish", cast.draft(period, Ann="E").pk).press("Ask another")
    page = Visitor(deputy).open("ward", ward.slug).click("Head asks for approval")
    assert "Published: Version 1" in page.press("Approve and publish").text


def test_drafts_are_compared_discarded_and_brought_back(period, as_head):
    first = cast.draft(period, Ann="EE")
    cast.draft(period, Ann="EL")
    assert "1 difference Ann, Tue 2 Feb: Late → Early" in as_head.open("compare", first.pk).text
    page = as_head.open("period", period.pk).press("Discard")
    assert "nothing else to compare" in as_head.open("compare", first.pk).text
    page.press("Bring back")
    assert not Roster.objects.filter(discarded=True)

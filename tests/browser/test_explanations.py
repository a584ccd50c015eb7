"""The planner's answers that come from a worker."""

from datetime import date

import pytest
from playwright.sync_api import expect

from tests.browser.planner_page import Planner

pytestmark = pytest.mark.browser


LOAD = "from tests.browser.small_wards import load; load(5)"


@pytest.fixture
def head(visit):
    return visit()


@pytest.fixture
def planner(head, site):
    return Planner.of(head, site)


def test_a_gap_is_fixed_from_its_explanation(head, planner):
    planner.cell("Ann", 1).click()
    planner.tool("Off")
    head.page.get_by_text("Nurse by nurse").click()
    expect(head.page.locator(".why li")).to_have_count(4)
    head.audit()
    head.press("Give it to Cat")
    planner.shows(Ann="E.EEE..", Cat=".E...EE")
    head.sees("Every shift covered")


def test_all_gaps_are_repaired_with_the_fewest_changes(head, planner):
    planner.cell("Ann", 0).drag_to(planner.cell("Ann", 1))
    planner.tool("Off")
    head.press("Repair all gaps")
    head.sees("It takes 2 changes")
    head.press("Apply these changes")
    head.sees("Every shift covered")
    head.sees("That change")


def test_why_not_says_what_a_wish_would_take_and_applies_it(head, planner):
    planner.cell("Ann", 2).click()
    head.sees("Leaves a gap:")
    head.press("What would it take?")
    head.sees("It takes 2 changes")
    head.audit()
    head.press("Apply these changes")
    expect(planner.cell("Ann", 2)).to_have_accessible_name("Off")
    head.sees("100% of wishes met")
    head.sees("Every shift covered")
    head.press("Undo")
    planner.shows()


def test_a_sick_call_ends_in_a_second_version(head, planner):
    tuesday = date.fromisoformat(head.page.locator("[data-day]").nth(1).get_attribute("data-day"))
    head.follow("Publish…")
    head.press("Publish")
    head.follow("Report an absence")
    head.page.get_by_label("Nurse").select_option(label="Bea")
    head.fill({"First day": tuesday})
    head.press("Find cover")
    head.sees("Nurses still see Version 1")
    head.press("Give it to Dee")
    planner.shows(Bea=["L", "SK", *"LLL.."], Dee=".L...LL")
    head.follow("Publish…")
    changes = head.page.locator(".changes li")
    expect(changes).to_contain_text(["Bea", "Off → Late"])
    head.audit()
    head.press("Publish")
    head.sees("Published: Version 2")
    head.sees("Changed since Version 1")
    head.audit()


def test_methods_are_compared_on_the_wards_own_period(head, planner):
    head.page.get_by_text("Details", exact=True).click()
    head.follow("Compare methods on this period")
    for method in head.page.get_by_role("checkbox").all():
        method.set_checked(method.get_attribute("value") in ("exact", "anneal-tabu-greedy"))
    head.press("Compare")
    expect(head.page.locator(".run.ended")).to_be_visible()
    expect(head.page.get_by_role("row", name="Exact search")).to_contain_text("Proved best")
    expect(head.page.get_by_role("row", name="Greedy annealing")).to_contain_text("A legal roster")
    expect(head.page.locator(".plot .series")).to_have_count(2)
    expect(head.page.get_by_role("button", name="Stop")).to_be_hidden()
    head.audit()

"""The planner on a ward with teams, roles and on-call, and more rows than one page holds."""

import pytest
from playwright.sync_api import expect

from tests.browser.planner_page import Planner

pytestmark = pytest.mark.browser

LOAD = """
from scheduling.services.accounts import users
from tests import cast
from tests.planning.judging import add_shift
users.found_hospital(name="Test Hospital")
ward = cast.ward("Ward 7", cast.account("head"))
staff = [cast.nurse(ward, f"Nurse {number:02}") for number in range(70)]
add_shift(ward, "B", "On call", 20, 6, on_call_share=25)
cast.pair(ward, "E", "B")
cast.cover(ward, "E", 1, role="In charge", weekdays=[0])
cast.clock_cover(ward, 9, 17, 1, weekdays=[1])
cast.group(ward, "Nights", *staff[60:])
cast.rule(ward, "no_lone_shift", "low")
rows = {"Nurse 00": "EEL", "Nurse 01": "NN", "Nurse 69": "...N"}
print(cast.draft(cast.period(ward, days=91), **rows).get_absolute_url())
"""


@pytest.fixture
def head(visit):
    return visit().sign_in("head", "correct horse battery")


@pytest.fixture
def planner(head, site):
    return Planner(head.page, site.loaded)


def test_later_rows_come_as_she_scrolls_with_dates_and_cover_in_view(head, planner):
    expect(planner.row("Nurse 69")).to_have_count(0)
    head.page.get_by_text("13 more…").scroll_into_view_if_needed()
    planner.cell("Nurse 69", 0).click()
    for part in ("#grid thead", "#cover"):
        expect(head.page.locator(f"{part} th").last).to_be_in_viewport()
    planner.keys("l")
    expect(planner.cell("Nurse 69", 0)).to_have_text("L")


def test_a_finding_leads_to_a_row_that_is_not_there_yet(head, planner):
    head.page.get_by_role("link", name="Nurse 69 works a single day on Thu 4 Feb").click()
    expect(planner.cell("Nurse 69", 3)).to_be_focused()


def test_a_role_on_call_and_a_note_are_set_in_a_chosen_view(head, planner):
    head.page.locator(".look summary").click()
    head.page.get_by_label("Group by").select_option("team")
    head.page.get_by_label("The week before").check()
    head.page.get_by_label("Dense").check()
    head.press("Show")
    expect(head.page.locator("#grid tbody tr").first).to_have_text("Nights")
    planner.cell("Nurse 00", 0).click()
    planner.tool("/ In charge")
    planner.tool("+ On call")
    expect(planner.cell("Nurse 00", 0)).to_have_text("E/IC+B")
    head.page.get_by_text("One-off times, and notes").click()
    head.fill({"A note for her": "Appraisal"})
    head.press("Save her note")
    expect(planner.cell("Nurse 00", 0)).to_have_attribute("title", "Appraisal")


def test_a_range_is_copied_and_pasted(head, planner):
    planner.cell("Nurse 00", 1).click()
    planner.keys("Shift+ArrowRight", "Shift+ArrowDown", "Control+c")
    planner.cell("Nurse 05", 4).click()
    planner.keys("Control+v")
    for name, day, code in ("Nurse 05", 4, "E"), ("Nurse 05", 5, "L"), ("Nurse 06", 4, "N"):
        expect(planner.cell(name, day)).to_have_text(code)

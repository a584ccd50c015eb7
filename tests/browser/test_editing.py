import re

import pytest
from playwright.sync_api import expect

from tests.browser.planner_page import Planner
from tests.browser.visitor import PHONE

pytestmark = pytest.mark.browser


LOAD = "from tests.browser.small_wards import load; load(14)"


@pytest.fixture
def head(visit):
    return visit()


@pytest.fixture
def planner(head, site):
    return Planner.of(head, site)


def test_an_edit_by_mouse_shows_what_it_breaks_and_can_be_undone(head, planner):
    expect(head.page.get_by_role("button", name="Undo")).to_be_disabled()
    planner.cell("Ann", 0).click()
    planner.tool("Night")
    planner.shows(Ann="NEEEE..")
    expect(head.page.locator("#last-effect")).to_contain_text(re.compile("Breaks:.*Ann"))
    head.sees("1 gap in cover")
    head.press("Undo")
    planner.shows()
    head.sees("Every shift covered")
    head.press("Redo")
    planner.shows(Ann="NEEEE..")
    head.page.reload()
    planner.shows(Ann="NEEEE..")


def test_the_keyboard_alone_edits_faster_than_the_server_answers(head, planner):
    head.page.get_by_role("button", name="Swap with").focus()
    planner.keys("Tab", "Tab")  # past View
    expect(planner.cell("Ann", 0)).to_be_focused()
    planner.keys("ArrowDown", "ArrowDown", "e", "ArrowRight", "l", "d", "ArrowRight", "l")
    planner.keys("End", "Delete")
    planner.shows(Cat=["E", "LD", *"L..E."])
    expect(planner.cell("Cat", 6)).to_be_focused()
    planner.keys("Control+z", "Control+z", "Control+z", "Control+Shift+z")
    planner.shows(Cat=["E", "LD", *"...EE"])


def test_a_range_is_filled_by_dragging_and_undone_as_one(head, planner):
    planner.cell("Cat", 0).drag_to(planner.cell("Dee", 2))
    planner.tool("Night")
    planner.shows(Cat="NNN..EE", Dee="NNN..LL")
    expect(head.page.locator("[aria-selected=true]")).to_have_count(6)
    planner.keys("Control+z")
    planner.shows()
    planner.keys("Shift+ArrowLeft", "Shift+ArrowUp", "e")
    planner.shows(Cat="EE...EE")


def test_cells_are_swapped_by_mouse_and_by_keyboard(planner):
    planner.cell("Ann", 2).click()
    planner.tool("Swap with")
    planner.cell("Cat", 2).click()
    planner.shows(Ann="EE.EE..", Cat="..E..EE")
    planner.keys("End", "Shift+ArrowLeft", "/", "ArrowDown", "Enter")
    planner.shows(Ann="EE.EE..", Cat="..E..LL", Dee=".....EE")


def test_a_pin_survives_regenerating(head, planner):
    planner.cell("Ann", 2).click()
    planner.keys("p")
    expect(planner.cell("Ann", 2)).to_contain_class("pinned")
    planner.tool("Pin")
    expect(planner.cell("Ann", 2)).not_to_contain_class("pinned")
    planner.keys(".")
    expect(planner.cell("Ann", 2)).to_contain_class("pinned")
    head.follow("Improve…")
    head.press("Regenerate")
    expect(head.page.locator("h1")).to_contain_text("Draft 2")
    expect(planner.cell("Ann", 2)).to_have_accessible_name("Early, pinned, wish not met")


def test_a_broken_must_rule_needs_a_reason_before_publishing(head, planner):
    planner.cell("Cat", 4).click()
    planner.tool("Late")
    head.sees("1 must-rule broken")
    head.follow("Publish…")
    expect(head.page.get_by_role("button", name="Publish")).to_have_count(0)
    head.audit()
    head.follow("Back to the draft")
    head.page.get_by_text("Override, with a reason").click()
    head.fill({"Reason": "Agreed with Cat"})
    head.audit()
    head.press("Override")
    head.sees("1 must-rule overridden")
    head.follow("Publish…")
    head.press("Publish")
    head.sees("Published: Version 1")
    head.sees("Agreed with Cat")


def test_a_stale_tab_is_refused_and_loses_nobodys_work(head, planner):
    other = Planner(head.context.new_page(), head.page.url)
    other.cell("Cat", 0).click()
    other.tool("Early")
    other.shows(Cat="E....EE")
    planner.cell("Cat", 0).click()
    planner.tool("Night")
    expect(head.page.get_by_role("alert")).to_contain_text("Cat")
    head.forgive("409")
    head.follow("Reload")
    planner.shows(Cat="E....EE")


def test_an_edit_that_does_not_arrive_says_so_and_the_next_one_works(head, planner):
    planner.cell("Cat", 0).click()
    head.sees("Usually:")
    head.context.set_offline(True)
    planner.keys("n")
    head.sees("That was not saved")
    head.context.set_offline(False)
    planner.keys("e")
    planner.shows(Cat="E....EE")
    expect(head.page.get_by_role("alert")).to_be_hidden()
    head.forgive("ERR_INTERNET_DISCONNECTED")


def test_leaving_straight_after_typing_loses_no_edit(head, planner):
    planner.cell("Cat", 0).click()
    planner.keys("e", "ArrowRight", "e", "ArrowRight", "e", "ArrowRight", "l")
    head.follow("Publish…")
    head.follow("Back to the draft")
    planner.shows(Cat="EEEL.EE")


def test_an_edit_after_the_session_has_ended_leads_to_sign_in(head, planner):
    planner.cell("Cat", 0).click()
    head.sees("Usually:")
    head.context.clear_cookies(name="sessionid")
    planner.keys("e")
    expect(head.page.get_by_role("heading", name="Sign in")).to_be_visible()


def test_focus_stays_on_undo_while_it_is_pressed_again(head, planner):
    planner.cell("Cat", 0).click()
    planner.keys("e", "ArrowRight", "e")
    planner.shows(Cat="EE...EE")
    head.page.get_by_role("button", name="Undo").press("Enter")
    planner.shows(Cat="E....EE")
    planner.keys("Enter")
    planner.shows()


def test_a_phone_can_edit_by_tapping(visit, site):
    planner = Planner.of(visit(PHONE), site)
    planner.cell("Cat", 1).tap()
    planner.tool("Early")
    planner.shows(Cat=".E...EE")

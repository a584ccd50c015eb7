"""Leave from request to a changed roster, on two phones."""

from datetime import date, timedelta

import pytest
from playwright.sync_api import expect

from tests import cast
from tests.browser.visitor import PHONE

pytestmark = pytest.mark.browser

LOAD = """
from datetime import timedelta
from scheduling.services.accounts import users
from tests import cast
users.found_hospital(name="Test Hospital")
LeaveKind.objects.filter(code="AL").update(days_a_year=35)
ward = cast.ward("Ward 7", cast.account("head"))
cast.nurse(ward, "Ann", signs_in=True)
cast.nurse(ward, "Bea")
cast.cover(ward, "N", 1)
period = cast.period(ward, ward.today().replace(year=ward.today().year + 1, month=6, day=1))
cast.published(period, Ann="NN..NNN", Bea="..NN")
print(period.first_day)
"""


def test_a_nurse_asks_withdraws_and_asks_again_and_the_head_nurse_approves(visit, site):
    ann = visit(PHONE).sign_in("ann", cast.PASSWORD)
    third = date.fromisoformat(site.loaded) + timedelta(2)
    ann.follow("Leave")
    ann.follow("Ask for leave")
    ann.fill({"First day": third, "Last day (optional)": third + timedelta(40)})
    ann.press("Send request")
    ann.sees("That is 41 days, and you have 35 left")
    ann.audit()
    ann.fill({"Last day (optional)": ""})
    ann.press("Send request")
    ann.page.get_by_role("link", name="Withdraw").click()
    ann.press("Withdraw")
    ann.follow("Ask for leave")
    ann.fill({"First day": third, "Last day (optional)": third + timedelta(1)})
    ann.press("Send request")
    ann.sees("Waiting for a decision")
    ann.audit()

    head = visit(PHONE).sign_in("head", cast.PASSWORD)
    head.page.get_by_role("link", name="Ann asks for leave").click()
    head.sees("which runs into the first day")
    head.sees("0 left on the shift, 1 needed")
    head.fill({"Note to the nurse (optional)": "Have a good rest"})
    head.page.keyboard.press("Enter")  # decides nothing
    head.audit()
    head.press("Approve")
    head.sees("Ann is taken off those shifts")
    head.page.get_by_role("link", name="Publish").click()
    head.page.get_by_role("button", name="Publish").click()
    head.sees("Has not seen a change")
    head.audit()

    ann.follow("My shifts")
    ann.sees("is now off, was Night 23:00–07:00")
    ann.page.get_by_role("link", name="Messages 3 new").click()
    ann.sees("Your leave is approved")
    ann.audit()
    ann.follow("Leave")
    ann.sees("33 of 35 days left")
    ann.sees("Have a good rest")
    head.page.reload()
    expect(head.page.get_by_text("Has not seen a change")).to_have_count(0)


def test_a_head_nurses_tabs_take_one_line_of_a_phone_and_the_rest_are_under_more(visit):
    head = visit(PHONE).sign_in("head", cast.PASSWORD)
    tabs = head.page.get_by_role("navigation")
    expect(tabs.get_by_role("link")).to_have_text(["Rosters", "Swaps", "Leave", "Worked"])
    assert tabs.bounding_box()["height"] < 2 * 44
    head.press("More pages")
    head.follow("Settings")
    head.sees("Timetable and stars")

"""A swap between two nurses, and an open shift, on phones."""

import pytest
from playwright.sync_api import expect

from tests.browser.visitor import PHONE
from tests.cast import PASSWORD

pytestmark = pytest.mark.browser

LOAD = """
from datetime import timedelta
from scheduling.services.accounts import users
from tests import cast
users.found_hospital(name="Test Hospital")
ward = cast.ward("Ward 7", cast.account("head"))
for name in ("Ann", "Bea"):
    cast.nurse(ward, name, signs_in=True)
cast.rule(ward, "least_rest", hours=11)
cast.cover(ward, "N", 1, weekdays=[5])
cast.published(cast.period(ward, ward.week_of(ward.today()) + timedelta(14)), Ann="E", Bea="...L")
"""


def on_phones(visit):
    visitors = [visit(PHONE).sign_in(name, PASSWORD) for name in ("ann", "bea", "head")]
    for visitor in visitors:
        visitor.follow("Swaps")
    return visitors


def tap(visitor, role, words):
    visitor.page.get_by_role(role, name=words).first.tap()


def shifts_of(visitor):
    visitor.page.reload()
    return visitor.page.locator(".shift-picker a")


def test_two_nurses_swap_and_the_head_nurse_approves(visit):
    ann, bea, head = on_phones(visit)
    shifts_of(ann).first.tap()
    ann.press("Send the request")
    ann.sees("Tick at least one colleague")
    ann.page.get_by_role("group", name="Work another day instead").get_by_label("Bea").tap()
    ann.audit()
    ann.press("Send the request")
    ann.sees("Waiting for an answer")

    bea.follow("My shifts")
    tap(bea, "link", "Ann asks you to swap")
    bea.sees("You take")
    bea.audit()
    bea.press("Accept")
    bea.sees("It now goes to the head nurse")

    head.page.reload()
    head.sees("Ann swaps with Bea")
    head.audit()
    head.press("Approve")
    head.sees("It is in the published roster")
    expect(shifts_of(ann).filter(has_text="Thu")).to_contain_text("Late")
    expect(shifts_of(ann).filter(has_text="Mon")).to_have_count(0)
    expect(shifts_of(bea).filter(has_text="Early")).to_contain_text("Mon")


def test_an_open_shift_goes_to_the_first_of_two_to_claim_it(visit):
    ann, bea, head = on_phones(visit)
    tap(head, "button", "Offer Night")
    head.sees("Open to Ann, Bea")
    for nurse in (ann, bea):
        nurse.page.reload()
    tap(bea, "button", "Claim Night")
    bea.sees("Waiting for approval")
    bea.audit()
    tap(ann, "button", "Claim Night")
    ann.sees("has been taken")

    head.page.reload()
    head.press("Approve")
    head.sees("It is in the published roster")
    expect(shifts_of(bea).filter(has_text="Night")).to_contain_text("Sat")

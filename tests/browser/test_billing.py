"""Closing a month, exporting it, and correcting it afterwards."""

import csv
from decimal import Decimal

import pytest

pytestmark = pytest.mark.browser

LOAD = """
from datetime import date
from scheduling.services.accounts import users
from tests import cast
from tests.billing import pay
users.found_hospital(name="Test Hospital")
cast.account("admin", is_administrator=True)
ward = cast.ward("Ward 7", cast.account("head"))
cast.nurse(ward, "Ann", grade="Band 5")
pay.rate(20)
pay.publish(ward, date(2024, 3, 4), Ann="EE")
cast.draft(cast.period(ward, date(2098, 3, 3)), Ann="E")
"""
PASSWORD = "correct horse battery"


def download(visitor):
    with visitor.page.expect_download() as started:
        visitor.press("Download CSV")
    return started.value.path().read_text(encoding="utf-8-sig")


def figures(file):
    lines = csv.DictReader(file.splitlines())
    return [(line["type"], Decimal(line["hours"]), Decimal(line["amount"])) for line in lines]


def test_a_closed_month_exports_the_same_after_a_correction(visit):
    admin = visit().sign_in("admin", PASSWORD)
    admin.follow("Billing")
    admin.fill({"From": "2024-03-01", "To": "2024-03-31"})
    admin.press("Show")
    admin.follow("Close this month…")
    admin.press("Close the month")
    admin.sees("March 2024 is closed.")
    march = download(admin)
    assert figures(march) == [("shift", 7.5, 150)] * 2

    head = visit().sign_in("head", PASSWORD)
    head.follow("Worked")
    head.fill({"Day": "2024-03-04"})
    head.press("Show")
    head.follow("Ann")
    head.fill({"Ended at (optional)": "16:30"})
    head.press("Save")
    head.sees("March 2024 is closed, so a change is billed as an adjustment")
    head.audit()

    assert download(admin) == march
    admin.follow("Month after ›")
    admin.follow("1 adjustment to a closed month")
    admin.page.locator(".line summary").click()
    admin.sees("Billed before")
    admin.audit()
    assert figures(download(admin)) == [("adjustment", 1.5, 30)]


def test_a_drafts_cost_follows_its_edits(visit):
    head = visit().sign_in("head", PASSWORD)
    head.page.goto("/drafts/2/")
    head.sees("Costs £150.00 for 7.5 hours")
    head.page.locator("tbody td[aria-label^=Off]").first.click()
    head.page.keyboard.press("l")
    head.sees("Costs £300.00 for 15 hours")

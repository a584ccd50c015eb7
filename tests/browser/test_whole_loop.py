"""From an empty installation to the hours file, through the pages alone."""

import csv
import re
from datetime import UTC, datetime, timedelta

import pytest
from playwright.sync_api import expect

from tests.browser.visitor import PHONE
from tests.cast import PASSWORD
from tests.processes.modes import CHIEFLY_EMBEDDED, installed

pytestmark = pytest.mark.browser

NURSES = ["Ann Abara", "Bea Brandt", "Cat Çelik", "Dee Dunne", "Eve Eze", "Flo Field"]
_TODAY = datetime.now(UTC).date()
DAYS = [_TODAY + timedelta(14 - _TODAY.weekday() + day) for day in range(14)]


@pytest.fixture(params=CHIEFLY_EMBEDDED)
def site(browser, request, tmp_path):
    with installed(request.param, tmp_path) as made:
        made.serve()
        yield made


def test_wishes_go_in_and_hours_come_out(site, visit):
    administrator, head, ann = visit(), visit(), visit(PHONE)
    set_up(administrator, re.search(r"Set-up code: (\w+)", site.started[0].output)[1])
    join(head, add_ward(administrator), "hana", {"Your full name": "Hana Head"})
    set_up_ward(head)
    join(ann, invite(head, NURSES[0]), "ann", {})
    enter_wishes(ann)
    generate(head)
    ann.follow("My shifts")
    ann.sees("You have no coming shifts")
    rows = review_and_publish(head)

    hers = rows[NURSES[0]]
    assert (hers[2], hers[4]) == ("Off", "Late")
    ann.page.reload()
    worked = [shift for shift in hers if shift != "Off"]
    expect(ann.page.locator(".my-shifts .chip")).to_have_text(worked)
    ann.audit()

    shifts = {name: sum(shift != "Off" for shift in row) for name, row in rows.items()}
    # The ward is in UTC, so every shift is eight hours less its half-hour break.
    assert hours_file(administrator) == {name: f"{n * 7.5:.2f}" for name, n in shifts.items()}


def set_up(administrator, code):
    administrator.page.goto("/")
    account = {"Your full name": "Ada Admin", "User name": "ada", "Choose a password": PASSWORD}
    administrator.fill({"Set-up code": "a guess", "Hospital’s name": "St Elsewhere", **account})
    administrator.press("Create my account")
    expect(administrator.page.locator(".error-summary")).to_be_focused()
    administrator.audit()
    administrator.fill({"Set-up code": code, "Choose a password": PASSWORD})
    administrator.press("Create my account")


def add_ward(administrator):
    administrator.follow("Add a ward")
    administrator.fill({"Ward’s name": "Ward 7"})
    administrator.press("Add the ward")
    administrator.context.grant_permissions(["clipboard-read", "clipboard-write"])
    administrator.sees("Send this link")
    administrator.audit()
    administrator.press("Copy the link")
    administrator.sees("Copied")
    return administrator.page.evaluate("navigator.clipboard.readText()")


def join(visitor, link, username, fields):
    visitor.page.goto(link)
    visitor.audit()
    visitor.fill({"User name": username, "Choose a password": PASSWORD, **fields})
    visitor.press("Create my account")


def set_up_ward(head):
    head.sees("The way to the first roster")
    head.audit()
    head.follow("Start")
    head.audit()
    head.page.get_by_label("Three 8-hour shifts").check()
    head.page.get_by_label("Time zone").select_option("UTC")
    head.press("Use this template")

    head.follow("Start")
    head.follow("Add a nurse")
    for number, name in enumerate(NURSES):
        head.fill({"Name": name, "Staff number": number, "Contract hours a week": 30})
        head.press("Save and add another")
        head.sees(f"{name} is added")

    head.follow("Cover")
    for shift in ("Early", "Late", "Night"):
        head.follow(shift)
        head.fill({"Minimum, Monday": 1})
        head.press("Copy the first day to all weekdays")
        expect(head.page.get_by_label("Minimum, Sunday")).to_have_value("1")
        head.press("Save")

    head.follow("Rosters")
    head.follow("Start")
    head.fill({"First day": DAYS[0], "Last day": DAYS[-1]})
    head.press("Start collecting wishes")
    head.sees("0 of 6")


def invite(head, name):
    head.follow("Staff")
    head.page.get_by_role("row", name=name).get_by_role("button", name="Invite").click()
    return head.page.get_by_label("Send this link").input_value()


def enter_wishes(ann):
    page = ann.page
    ann.follow("Wishes")
    ann.follow("Change")
    ann.follow("Change Most days")
    for choice, place in {"Early": "1st", "Late": "2nd", "Off": "2nd"}.items():
        page.get_by_role("radiogroup", name=choice).get_by_text(place).tap()
    ann.press("Save")
    ann.sees("Early, then Off or Late. Not Night.")
    ann.follow("Go to the calendar")

    def tap(brush, day):
        page.locator(".brushes").get_by_text(brush).tap()
        button = page.locator(f"#day-{DAYS[day]}")
        button.tap()
        return button

    expect(tap("Off", 2)).to_contain_class("own")
    expect(tap("Late", 4)).to_contain_text("Late")
    expect(tap("Night", 5)).to_contain_class("own")
    expect(tap("Night", 5)).not_to_contain_class("own")
    ann.audit()
    ann.press("Send my wishes")
    ann.sees("Sent ✓")
    expect(page.locator(".day.own")).to_have_count(2)


def generate(head):
    head.follow("Rosters")
    head.follow("Start")
    head.sees("1 of 6")
    period = head.page.url
    head.page.get_by_text("Details").click()
    head.page.get_by_label("Search for").select_option(label="10 minutes")
    # Annealing proves nothing, so it is still at work when it is stopped.
    head.page.get_by_label("Method").select_option(label="Greedy annealing with a tabu list")
    head.press("Generate")
    head.sees("Every shift is covered. Meeting more wishes")
    head.audit()

    head.page.close()
    head.page = head.context.new_page()
    head.page.goto(period)
    head.follow("This period is being worked on. Watch the progress.")
    head.sees("Every shift is covered. Meeting more wishes")
    head.press("Stop, and keep the best so far")
    head.sees("No must-rule broken")


def review_and_publish(head):
    """Returns each nurse's shifts as the head nurse saw them."""
    head.sees("Every shift covered")
    head.sees("of wishes met")
    rows = {}
    for name in NURSES:
        cells = head.page.get_by_role("row", name=name).locator(".cell").all()
        rows[name] = [cell.get_attribute("aria-label").split(",")[0] for cell in cells]
    for day in zip(*rows.values(), strict=True):
        assert {"Early", "Late", "Night"} <= set(day)
    head.follow("Publish…")
    head.press("Publish")
    head.sees("Published. Nurses can see their shifts now.")
    return rows


def hours_file(administrator):
    administrator.follow("Billing")
    administrator.follow("Rostered hours")
    administrator.fill({"From": DAYS[0], "To": DAYS[-1]})
    with administrator.page.expect_download() as download:
        administrator.press("Download CSV")
    with download.value.path().open(encoding="utf-8-sig") as file:
        return {line["name"]: line["hours"] for line in csv.DictReader(file)}

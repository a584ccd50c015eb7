"""A nurse enters her wishes on a phone, on a connection that comes and goes."""

import json
from datetime import date, timedelta
from io import BytesIO
from urllib.parse import urljoin

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.browser import oldest
from tests.browser.visitor import PHONE
from tests.cast import PASSWORD

pytestmark = pytest.mark.browser

LOAD = """
from datetime import timedelta
from scheduling.services.accounts import users
from scheduling.services.wards import ward_settings
from scheduling.services.wishes import wishing
from tests import cast
users.found_hospital(name="Test Hospital")
ward = cast.ward("Ward 7", cast.account("head"))
ward_settings.change_settings(ward=ward, star_allowance=1)
names = "Ann", "Bea", "Cat", "Dee", "Eve"
ann, *others = (cast.nurse(ward, name, signs_in=True) for name in names)
cast.cover(ward, "E", 1)
last = cast.period(ward, ward.week_of(ward.today()) + timedelta(14))
wishing.set_days(contract=ann, period=last, days=last.dates[:2], ranking={"off": 1})
cast.published(last, Ann="E.L", Bea="..L")
period = cast.period(ward, last.last_day + timedelta(1), 28)
for contract in others:
    wishing.set_days(contract=contract, period=period, days=[period.dates[5]], ranking={"off": 1})
"""


class Calendar:
    def __init__(self, visitor):
        self.page = visitor.page
        visitor.follow("Wishes")
        self.first = date.fromisoformat(self.page.locator(".day").first.get_attribute("value"))
        self.status, self.sheet = self.page.locator("#saved"), self.page.get_by_role("dialog")

    def day(self, index):
        return self.page.locator(f"#day-{self.first + timedelta(index)}")

    def tap(self, *days, brush=None):
        if brush:
            self.page.locator(".brushes").get_by_text(brush).tap()
        for index in days:
            self.day(index).tap()

    def rank(self, **places):
        for choice, place in places.items():
            self.sheet.get_by_role("radiogroup", name=choice).get_by_text(place).tap()

    def shown(self):
        labels = self.page.locator(".day.own").evaluate_all(
            "(days) => days.map((day) => [day.value, day.ariaLabel.split(': ')[1]])"
        )
        return {(date.fromisoformat(day) - self.first).days: wish for day, wish in labels}

    def saved(self):
        """What the server holds, which must be what the page showed."""
        expect(self.status).to_have_text("Saved ✓")
        before = self.shown()
        self.page.reload()
        assert self.shown() == before
        return before


CROWDED = "Off. At least 3 colleagues asked for this day off."


def test_a_month_of_wishes_and_how_the_last_ones_fared(visit):
    ann = visit(PHONE).sign_in("ann", PASSWORD)
    ann.sees("Enter your wishes")
    ann.page.locator(".my-shifts summary").tap()
    ann.sees("With Bea")
    ann.audit()
    ann.page.get_by_role("link", name="Why?").tap()
    ann.sees("Early needed 1 nurse that day, and had none to spare.")
    ann.audit()

    calendar = Calendar(ann)
    ann.press("Copy from last period")
    ann.sees("Copied 2 wishes")
    ann.press("Every Saturday")
    calendar.tap(2, brush="Rank…")
    calendar.rank(Early="2nd", Late="2nd", Off="4th")
    expect(calendar.sheet).to_contain_text("Early or Late, then Off. Not Night.")
    calendar.sheet.get_by_label("This one really matters").tap()
    ann.audit()
    ann.press("More days…")
    calendar.tap(3, 4, 4)
    calendar.tap(0, brush="Star")
    ann.sees("All your stars are used")
    calendar.tap(6, brush="Rank…")
    calendar.rank(Night="No")
    calendar.sheet.get_by_role("button", name="Every Sunday").tap()
    assert calendar.saved() == {
        **dict.fromkeys([0, 1, 12, 19, 26], "Off."),
        2: "Early or Late, then Off. Starred.",
        3: "Early or Late, then Off.",
        5: CROWDED,
        **dict.fromkeys([6, 13, 20, 27], "Off, Early or Late."),
    }
    ann.press("Send my wishes")
    ann.sees("Sent ✓")
    ann.audit()


def test_taps_made_without_a_connection_are_all_saved_in_order(visit):
    bea = visit(PHONE).sign_in("bea", PASSWORD)
    calendar = Calendar(bea)
    bea.context.set_offline(True)
    calendar.tap(0, 1, 2, 1)
    calendar.tap(0, brush="Late")
    bea.sees("No connection")
    expect(calendar.status).to_have_text("Not saved")
    bea.audit()
    bea.context.set_offline(False)
    expect(bea.page.locator("#trouble")).to_be_hidden()
    assert calendar.saved() == {0: "Late.", 2: "Off.", 5: CROWDED}

    # The server makes a change but its answer is lost; then her session ends and she leaves.
    bea.page.route("**/tap/", lambda route: (route.fetch(), route.abort()))
    calendar.tap(7, 8, 7)
    bea.sees("No connection")
    bea.context.clear_cookies(name="sessionid")
    bea.page.unroute_all(behavior="ignoreErrors")
    bea.sees("sign in if asked")
    bea.page.close()
    bea.page = bea.context.new_page()
    with bea.page.expect_response(lambda answer: answer.url.endswith("/tap/") and answer.ok):
        bea.sign_in("bea", PASSWORD)
    calendar = Calendar(bea)
    calendar.tap(9)
    assert calendar.saved() == {0: "Late.", 2: "Off.", 5: CROWDED, 8: "Off.", 9: "Off."}
    bea.forgive("net::ERR")


def test_a_refused_tap_is_taken_back_and_the_next_is_saved(visit):
    phone, tablet = (visit(PHONE).sign_in("cat", PASSWORD) for _device in range(2))
    stale, fresh = Calendar(phone), Calendar(tablet)
    fresh.tap(0, brush="Night")
    fresh.saved()
    stale.tap(0)
    phone.sees("was changed somewhere else, and is now: Night.")
    expect(stale.day(0)).to_contain_text("Night")
    stale.tap(1)
    assert stale.saved() == {0: "Night.", 1: "Off.", 5: CROWDED}
    phone.forgive("409")


def test_wishes_are_saved_with_no_more_than_the_oldest_browsers_have(visit):
    dee = visit(PHONE)
    dee.context.add_init_script(oldest.script_that_removes_the_rest())
    calendar = Calendar(dee.sign_in("dee", PASSWORD))
    assert dee.page.evaluate("typeof AbortSignal.timeout") == "undefined"
    calendar.tap(0)
    calendar.tap(1, brush="Rank…")
    calendar.rank(Early="2nd", Off="4th")
    expect(calendar.status).not_to_have_text("Saving…")
    assert calendar.status.text_content() == "Saved ✓"
    assert calendar.saved() == {0: "Off.", 1: "Early, then Off.", 5: CROWDED}


def test_it_can_be_added_to_the_home_screen(visit):
    visitor = visit(PHONE)
    visitor.page.goto("/")
    found = visitor.context.new_cdp_session(visitor.page).send("Page.getAppManifest")
    manifest = json.loads(found["data"])
    assert (found["errors"], manifest["display"]) == ([], "standalone")
    sizes = set()
    for icon in manifest["icons"]:
        picture = visitor.page.request.get(urljoin(found["url"], icon["src"])).body()
        assert "{}x{}".format(*Image.open(BytesIO(picture)).size) == icon["sizes"]
        sizes.add(icon["sizes"])
    assert sizes >= {"192x192", "512x512"}

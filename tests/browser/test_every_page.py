"""Follows every link that each role is shown, and audits one page of each kind on a phone.

The journeys in the other files audit their pages at both widths.
"""

from urllib.parse import urlsplit

import pytest
from django.urls import resolve
from playwright.sync_api import Error as PlaywrightError

from scheduling.planning.rules import KINDS
from tests.browser.visitor import PHONE

pytestmark = pytest.mark.browser

LOAD = """
from scheduling.sample import hospital, wards
from scheduling.services.rosters import drafts
hospital.load(password="sample", samples=[wards.GENERAL])
drafts.copy(roster=Roster.objects.latest("pk"), by=User.objects.get(username="head"))
"""
NOT_OUR_PAGES = {"/metrics", "/api/v1/docs/"}  # plain text, and what Swagger UI draws
MUST_REACH = {
    "nurse": {"my-shifts", "wish-calendar", "rank-usual", "ward-roster", "my-record", "my-result"},
    "head": {"period", "draft", "compare", "publish", "version", "add-rule", "nurse"}
    | {"fairness", "fairness-charts", "print"},
    "admin": {"hospital", "person", "invite", "hours", "account_change_password", "account_email"},
}


def kind_of(path):
    match = resolve(path)
    # Periods differ by their state, and rules by their parameters.
    if match.url_name == "add-rule":
        return match.url_name, frozenset(
            parameter.type for parameter in KINDS[match.kwargs["kind"]].parameters
        )
    return match.url_name, match.kwargs["period"] if match.url_name == "period" else None


def opens(page, path):
    """False for a file to download."""
    try:
        response = page.goto(path)
    except PlaywrightError as error:
        if "Download is starting" not in error.message:
            raise
        return False
    assert response.ok, path
    return True


@pytest.mark.parametrize("role", MUST_REACH)
def test_every_page_is_accessible_and_fits_a_phone(visit, role):
    visitor = visit(PHONE).sign_in(role, "sample")
    waiting, followed, audited, flaws = ["/"], set(), set(), []
    while waiting:
        if not opens(visitor.page, waiting.pop()):
            continue
        if (kind := kind_of(urlsplit(visitor.page.url).path)) in audited:
            continue
        audited.add(kind)
        flaws += visitor.flaws([PHONE])
        for path in visitor.page.evaluate("[...document.links].map((link) => link.pathname)"):
            if path not in NOT_OUR_PAGES and kind_of(path) not in followed:
                followed.add(kind_of(path))
                waiting.append(path)
    assert not flaws, "\n".join(flaws)
    assert MUST_REACH[role] <= {name for name, _detail in audited}


def test_the_apis_reference_is_drawn_from_this_site_alone(visit):
    visitor = visit().sign_in("admin", "sample")
    visitor.page.goto("/api/v1/docs/")
    visitor.sees("leave-requests")


def test_the_audit_notices_a_flaw(visit):
    visitor = visit()
    visitor.page.goto("/")
    visitor.page.evaluate("document.querySelector('main').append(new Image(500, 9))")
    assert "image-alt" in visitor.flaws()[0]


def test_the_pages_that_turn_people_away_are_accessible_too(visit):
    visitor = visit()
    visitor.page.goto("/")
    visitor.press("Sign in")
    visitor.sees("There is a problem")
    visitor.audit()
    visitor.sign_in("nurse", "sample")
    for path, status in {"/hospital/": 403, "/nowhere/": 404, "/join/used/": 404}.items():
        assert visitor.page.goto(path).status == status
        visitor.audit()
        visitor.forgive(str(status))

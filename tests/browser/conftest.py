import pytest
from playwright.sync_api import sync_playwright

from tests.browser.visitor import DESK, Visitor, find_chromium


# Not for the session: Django refuses queries on a thread where Playwright's event loop is running.
@pytest.fixture(scope="module")
def browser():
    if not (path := find_chromium()):
        pytest.skip("Needs Chromium: there is no chromium or google-chrome on the PATH.")
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=path) as made:
        yield made


@pytest.fixture
def visit(browser, site):
    """Opens a new browser profile. Any error in its console fails the test."""
    visitors = []

    def new_visitor(screen=DESK):
        visitors.append(Visitor(browser, site.address, screen))
        return visitors[-1]

    yield new_visitor
    for visitor in visitors:
        visitor.context.close()
    assert [error for visitor in visitors for error in visitor.errors] == []

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.visitor import DESK, Visitor, find_chromium
from tests.processes.installation import ROOT, Installation


# Not for the session: Django refuses queries on a thread where Playwright's event loop is running.
@pytest.fixture(scope="module")
def browser():
    if not (path := find_chromium()):
        pytest.skip("Needs Chromium: there is no chromium or google-chrome on the PATH.")
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=path) as made:
        yield made


@pytest.fixture(scope="session")
def shared_installation(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("browser"), PYTHONPATH=str(ROOT)) as made:
        made.migrate()
        made.serve()
        yield made


@pytest.fixture(scope="module")
def site(browser, shared_installation, request):
    """Holds what the module's `LOAD` makes, and has the last line that it printed in `loaded`."""
    shared_installation.loaded = shared_installation.load(request.module.LOAD)
    return shared_installation


@pytest.fixture
def visit(browser, site):
    """Opens a new browser profile. Any error in its console fails the test."""
    visitors = []
    # Markup does not depend on the database, so a journey's second mode is not audited again.
    is_audited = "DATABASE_URL" not in site.environment

    def new_visitor(screen=DESK):
        visitors.append(Visitor(browser, site.address, screen, is_audited=is_audited))
        return visitors[-1]

    yield new_visitor
    for visitor in visitors:
        visitor.context.close()
    assert [error for visitor in visitors for error in visitor.errors] == []

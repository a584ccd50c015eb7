"""One person at a browser, and the checks that every page must pass."""

import re
import shutil

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

DESK, PHONE = {"width": 1440, "height": 900}, {"width": 375, "height": 740}
PATIENCE = 120_000  # ms: far more than anything takes, a cold worker included
_RUN_AXE = """async () => {
  const options = {resultTypes: ["violations"], rules: {"target-size": {enabled: true}}};
  return (await axe.run(options)).violations.map(
    ({id, nodes: [node]}) => `${id}, ${node.html.slice(0, 120)} ${node.failureSummary}`);
}"""


def find_chromium():
    """The headless shell first: it is the same engine, and opens a profile in a tenth the time."""
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


class Visitor:
    """`errors` gathers what the console shows, which takes in reports of the security policy."""

    def __init__(self, browser, address, screen=DESK, *, is_audited=True, **options):
        self.is_audited = is_audited
        self.context = browser.new_context(
            base_url=address,
            viewport=screen,
            has_touch=screen is PHONE,
            locale="en-GB",
            timezone_id="UTC",
            **options,
        )
        self.context.set_default_timeout(PATIENCE)
        expect.set_options(timeout=PATIENCE)
        self.errors = []
        self.context.on("console", lambda m: m.type == "error" and self.errors.append(m.text))
        self.context.on("weberror", lambda error: self.errors.append(str(error.error)))
        self.page = self.context.new_page()

    def sign_in(self, username, password):
        self.page.goto("/accounts/login/")
        self.fill({"User name or email": username, "Password": password})
        self.press("Sign in")
        expect(self.page.locator(".account")).to_be_visible()
        return self

    def fill(self, fields):
        for label, value in fields.items():
            self.page.get_by_label(label, exact=True).fill(str(value))

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def follow(self, name):
        self.page.get_by_role("link", name=name, exact=True).first.click()
        self.page.wait_for_load_state()

    def sees(self, text):
        expect(self.page.get_by_text(text).filter(visible=True).first).to_be_visible()

    def forgive(self, pattern):
        """Takes an error that the test has caused on purpose off the list."""
        others = [error for error in self.errors if not re.search(pattern, error)]
        assert others != self.errors
        self.errors[:] = others

    def flaws(self, screens=(DESK, PHONE)):
        """What axe finds on the page as it stands, and whether it scrolls sideways on a phone."""
        found, usual = set(), self.page.viewport_size
        self.page.wait_for_load_state()
        if not self.page.evaluate("'axe' in window"):
            self.page.evaluate(Axe().axe_script)
        for screen in screens:
            self.page.set_viewport_size(screen)
            where = f"{self.page.url} at {screen['width']} px"
            found |= {f"{where}: {flaw}" for flaw in self.page.evaluate(_RUN_AXE)}
            if self.page.evaluate("document.documentElement.scrollWidth") > screen["width"]:
                found.add(f"{where}: scrolls sideways")
        self.page.set_viewport_size(usual)
        return sorted(found)

    def audit(self):
        flaws = self.flaws() if self.is_audited else []
        assert not flaws, "\n".join(flaws)

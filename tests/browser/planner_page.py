"""The planner, open on a small ward of its own."""

import json
from contextlib import contextmanager

from playwright.sync_api import expect

from tests.browser.small_wards import ROWS
from tests.cast import PASSWORD
from tests.processes.installation import ROOT
from tests.processes.modes import installed


@contextmanager
def small_wards(mode, folder, *, count):
    with installed(mode, folder) as site:
        site.serve()
        site.environment["PYTHONPATH"] = str(ROOT)
        load = f"from tests.browser.small_wards import load; load({count})"
        site.drafts = json.loads(site.python(load))
        yield site


class Planner:
    def __init__(self, page, address):
        self.page = page
        page.goto(address)

    @classmethod
    def of(cls, visitor, site):
        return cls(visitor.sign_in("head", PASSWORD).page, site.drafts.pop())

    def row(self, name):
        return self.page.locator("#grid tbody tr", has_text=name).locator(".cell")

    def cell(self, name, day):
        return self.row(name).nth(day)

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def tool(self, name):
        self.page.locator(".palette").get_by_role("button", name=name).click()

    def shows(self, **changed):
        """Rows that are not named are as they were at first. Each is a code or a dot for a day."""
        for name, codes in (changed | ROWS | changed).items():
            expect(self.row(name)).to_have_text([code.strip(".") for code in codes])

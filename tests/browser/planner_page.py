"""The planner, open on a small ward of its own."""

from playwright.sync_api import expect

from tests.browser.small_wards import ROWS
from tests.cast import PASSWORD


class Planner:
    def __init__(self, page, address):
        self.page = page
        page.goto(address)

    @classmethod
    def of(cls, visitor, site):
        address, _, site.loaded = site.loaded.partition(" ")
        return cls(visitor.sign_in("head", PASSWORD).page, address)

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

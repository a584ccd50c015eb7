"""Retakes the manual's pictures from a fresh demo: `make screenshots`. Needs Chromium."""

import sys
import tempfile
from datetime import date
from io import BytesIO
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from tests.browser.visitor import PHONE, Visitor, find_chromium
from tests.processes.installation import Installation

IMAGES = Path(__file__).parent / "images"
PASSWORD = "for the pictures"
WIDE, NARROW = {"width": 1600, "height": 1230}, {"width": 1200, "height": 860}


def shoot(visitor: Visitor, name: str, screen: dict[str, int]) -> None:
    page = visitor.page
    page.set_viewport_size(screen)
    page.mouse.move(0, 0)
    page.evaluate("scrollTo(0, 0)")
    page.wait_for_load_state("networkidle")
    # The pages have few colours, so a palette loses little and saves much space.
    picture = Image.open(BytesIO(page.screenshot())).convert("RGB")
    small = picture.quantize(method=Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    small.save(IMAGES / f"{name}.png", optimize=True)


def nurses_pages(nurse: Visitor) -> None:
    page = nurse.page
    shoot(nurse, "shifts-phone", PHONE)
    page.get_by_role("link", name="of your wishes met").click()
    nurse.sees("Your share")
    shoot(nurse, "result-phone", PHONE)
    for tab in ("Swaps", "Leave", "Wishes"):
        nurse.follow(tab)
        shoot(nurse, f"{tab.lower()}-phone", PHONE)
    page.locator(".brushes").get_by_text("Rank…").tap()
    page.locator(".day.own:enabled").last.tap()
    shoot(nurse, "rank-phone", PHONE)


def head_nurses_pages(head: Visitor) -> None:
    page = head.page
    page.goto("/wards/general/")
    for tab in ("Rules", "Fairness"):
        head.follow(tab)
        shoot(head, tab.lower(), NARROW)
    head.follow("Staff")
    page.locator("tbody a").first.click()
    shoot(head, "nurse", NARROW)
    head.follow("Settings")
    head.follow("See and change")
    shoot(head, "holidays", NARROW)
    head.follow("Rosters")
    head.follow("Make the roster")
    shoot(head, "period", NARROW | {"height": 520})
    head.press("Generate")
    head.sees("of wishes met")
    unmet = page.locator(".cell.unmet")
    (unmet if unmet.count() else page.locator(".cell")).first.click()
    expect(page.locator("#cell .card")).to_be_visible()
    shoot(head, "planner", WIDE)
    head.follow("Publish…")
    head.press("Publish")

    # A nurse falls sick on a day when the first shift has nobody to spare.
    head.sees("Published: Version 1")
    day, nurse = a_tight_shift(head)
    head.follow("Report an absence")
    page.get_by_label("Nurse").select_option(label=nurse)
    head.fill({"First day": day})
    head.press("Find cover")
    expect(page.locator(".fix").first).to_be_visible()
    shoot(head, "gap", WIDE)
    gives = page.get_by_role("button", name="Give it to")
    if gives.count():
        gives.first.click()
        head.sees("That change")
    head.follow("Publish…")
    shoot(head, "publish", NARROW | {"height": 520})


def a_tight_shift(head: Visitor) -> tuple[date, str]:
    page = head.page
    counts = page.locator("#cover tr").first.locator("td[title]").all()
    for column, count in enumerate(counts):
        if f"minimum {count.inner_text()}," in (count.get_attribute("title") or ""):
            on_it = page.locator(f".cell:nth-child({column + 2})[aria-label^=Early]")
            row = page.locator("#grid tbody tr", has=on_it, has_text="Band 5").first
            day = page.locator("[data-day]").nth(column).get_attribute("data-day") or ""
            name = row.locator("th").evaluate("(cell) => cell.firstChild.textContent")
            return date.fromisoformat(day), name.strip()
    sys.exit("Every Early has a nurse to spare in this roster. Run it again.")


def main() -> None:
    chromium = find_chromium() or sys.exit("There is no chromium on the PATH.")
    IMAGES.mkdir(exist_ok=True)
    with (
        tempfile.TemporaryDirectory() as folder,
        Installation(Path(folder), DEMO_PASSWORD=PASSWORD) as site,
        sync_playwright() as playwright,
        playwright.chromium.launch(executable_path=chromium) as browser,
    ):
        site.start("demo", "--port", site.port).wait_for("Password:")
        phone = Visitor(browser, site.address, PHONE, device_scale_factor=1.5)
        nurses_pages(phone.sign_in("nurse", PASSWORD))
        administrator = Visitor(browser, site.address).sign_in("admin", PASSWORD)
        administrator.follow("Billing")
        shoot(administrator, "billing", NARROW)
        head_nurses_pages(Visitor(browser, site.address).sign_in("head", PASSWORD))


if __name__ == "__main__":
    main()

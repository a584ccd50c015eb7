"""The widest sample ward, with eight shifts over six weeks, printed to PDF."""

import re

import pytest

pytestmark = pytest.mark.browser

LOAD = """
from scheduling.sample import hospital, wards
hospital.load(password="sample", samples=[wards.LARGE])
"""
PAPERS = {"A4": (297, 210, [21, 21]), "A3": (420, 297, [42])}  # mm, and days on each sheet
MARGINS = 20


@pytest.mark.parametrize("paper", PAPERS)
def test_the_roster_fits_the_paper_in_black_and_white(visit, paper):
    width, height, days = PAPERS[paper]
    page = visit().sign_in("head", "sample").page
    page.get_by_role("link", name="Open roster").first.click()
    page.get_by_text("More", exact=True).click()
    for link in ("Print", paper, "Black and white"):
        page.get_by_role("link", name=link, exact=True).click()
    page.wait_for_url(re.compile("ink="))
    page.emulate_media(media="print")

    tables = page.locator("table").all()
    assert [table.locator("[data-day]").count() for table in tables] == days
    assert [table.locator("tbody tr").count() for table in tables] == [120] * len(days)
    assert all(t.bounding_box()["width"] * 25.4 / 96 <= width - MARGINS for t in tables)
    inks = page.locator(".cell .chip").evaluate_all(
        "chips => chips.map(getComputedStyle).map(s => `${s.color} on ${s.backgroundColor}`)"
    )
    assert set(inks) == {"rgb(0, 0, 0) on rgba(0, 0, 0, 0)"}
    assert "AL" not in page.locator(".cell").all_inner_texts()
    boxes = re.findall(rb"/MediaBox \[0 0 (\S+) (\S+)\]", page.pdf(prefer_css_page_size=True))
    assert {tuple(round(float(side) * 25.4 / 72) for side in box) for box in boxes} == {
        (width, height)
    }

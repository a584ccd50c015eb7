"""A new ward brings in its staff list and its wall chart, and takes the roster out again."""

import pytest

from tests import cast
from tests.spreadsheets import FILES

pytestmark = pytest.mark.browser

LOAD = """
from scheduling.services.accounts import users
from tests import cast
users.found_hospital(name="Test Hospital")
cast.ward("Ward 7", cast.account("head"))
"""
PASTED = "Name\t1 Mar 2027\t2 Mar 2027\nMULLER, Zoe\tE\tLD\n"


def test_an_import_with_a_question_in_it(visit):
    head = visit().sign_in("head", cast.PASSWORD)
    page = head.page
    head.follow("Staff")
    page.get_by_text("Spreadsheet", exact=True).click()
    head.follow("Import…")
    head.audit()
    page.get_by_label("File").set_input_files(FILES / "staff-ambiguous-dates.csv")
    head.press("Preview")
    head.sees("Is “03/04/2019” day first or month first?")
    head.audit()
    page.get_by_label("Day first, as in 3 April").check()
    head.press("Continue")
    head.sees("from 3 Apr 2019")
    head.audit()
    head.press("Import")
    head.sees("Imported: 2 added")

    head.follow("Rosters")
    head.follow("Import a roster")
    page.get_by_label("Or paste the cells").fill(PASTED)
    head.press("Preview")
    page.get_by_label("Late (L)").check()
    head.press("Continue")
    head.sees("Mon 1 Mar to Tue 2 Mar: E L")
    head.press("Import")
    head.sees("Imported: 1 added")

    page.goto("/rosters/1/print/")
    head.follow("Back")
    page.get_by_text("More", exact=True).click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Excel wall chart").click()
    page.goto("/wards/ward-7/import/?kind=roster")
    page.get_by_label("File").set_input_files(download.value.path())
    head.press("Preview")
    head.sees("This file would change nothing.")

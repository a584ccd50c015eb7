"""Dates are from the countries' published lists, and not from the library."""

from datetime import date

import holidays as library

from scheduling.models import regions
from scheduling.models.holiday_calendar import HolidayCalendar
from scheduling.services.wards import ward_settings


def days(ward, first, last):
    found = ward.holidays_between(date.fromisoformat(first), date.fromisoformat(last))
    return [day.day for day in found]


PAIRS = [
    # region, from, to; then the days of the month under actual, substitute and both
    ("GB/ENG", "2027-12-24", "2027-12-30", [25, 26], [27, 28], [25, 26, 27, 28]),
    ("GB/ENG", "2027-03-25", "2027-03-30", [26, 29], [26, 29], [26, 29]),
    ("GB/ENG", "2022-12-24", "2022-12-30", [25, 26], [26, 27], [25, 26, 27]),
    ("GB/SCT", "2023-01-01", "2023-01-05", [1, 2], [2, 3], [1, 2, 3]),
    ("US", "2027-12-23", "2028-01-03", [25, 1], [24, 31], [24, 25, 31, 1]),
    ("US", "2028-01-01", "2028-01-03", [1], [], [1]),
    ("JP", "2026-05-01", "2026-05-07", [3, 4, 5], [4, 5, 6], [3, 4, 5, 6]),
    ("JP", "2026-09-20", "2026-09-24", [21, 22, 23], [21, 22, 23], [21, 22, 23]),
    ("JP", "2027-03-20", "2027-03-23", [21], [22], [21, 22]),
    ("AU/VIC", "2027-12-24", "2027-12-30", [25, 26], [27, 28], [25, 26, 27, 28]),
    ("AU/VIC", "2027-04-24", "2027-04-27", [25], [25], [25]),
    ("AU/NSW", "2025-01-25", "2025-01-28", [26], [27], [26, 27]),
    ("CA/ON", "2027-12-24", "2027-12-30", [25, 26], [27, 28], [25, 26, 27, 28]),
    ("NZ", "2027-01-01", "2027-01-05", [1, 2], [1, 4], [1, 2, 4]),
    ("IE", "2027-12-24", "2027-12-30", [25, 26], [25, 26], [25, 26]),
    ("KR", "2027-02-05", "2027-02-10", [6, 7, 8], [6, 8, 9], [6, 7, 8, 9]),
    ("KR", "2025-10-04", "2025-10-08", [5, 6, 7], [6, 7, 8], [5, 6, 7, 8]),
    ("KR", "2025-05-04", "2025-05-07", [5], [5, 6], [5, 6]),  # two holidays on one Monday
    ("CO", "2027-01-05", "2027-01-12", [11], [11], [11]),  # moved by law from a Wednesday
    ("NL", "2025-04-25", "2025-04-28", [26], [26], [26]),  # King's Day is never on a Sunday
]


def test_a_ward_counts_the_actual_day_the_substitute_or_both(ward):
    for region, first, last, *expected in PAIRS:
        found = []
        for counting in ("actual", "substitute", "both"):
            ward_settings.change_settings(
                ward=ward, holiday_region=region, holiday_counting=counting
            )
            found.append(days(ward, first, last))
        assert found == expected, (region, first)


def test_sweden_has_its_three_eves_and_no_plain_sundays(ward):
    ward_settings.change_settings(ward=ward, holiday_region="SE")
    assert days(ward, "2027-06-07", "2027-06-30") == [25, 26]
    assert days(ward, "2027-12-01", "2027-12-31") == [24, 25, 26, 31]


def test_names_do_not_follow_the_language_of_the_server(ward, monkeypatch):
    for name in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        monkeypatch.setenv(name, "uk")
    christmas = date(2061, 12, 25)  # a year that no other test has left in a cache
    for region in ("GB/ENG", "DE/BY", "SE", "CA/QC", "AX", "PR"):
        ward_settings.change_settings(ward=ward, holiday_region=region)
        assert ward.holidays_between(christmas, christmas) == {christmas: "Christmas Day"}, region


def test_every_country_has_the_official_list_and_loses_no_holiday_to_a_choice():
    year = date(2027, 1, 1), date(2027, 12, 31)
    within = [code for c in ("AU", "CA", "CH", "GB") for code in regions.regions_of(c)]
    for code in [*regions.countries(), *within]:
        country, _slash, part = code.partition("/")
        listed = library.country_holidays(country, subdiv=part or None, years=2027)
        assert HolidayCalendar(code, official_only=True).between(*year).keys() == set(listed), code
        actual, substitute, both = (
            HolidayCalendar(code, counting).between(*year)
            for counting in ("actual", "substitute", "both")
        )
        assert actual.keys() | substitute.keys() == both.keys() >= set(listed), code


def test_a_program_can_give_any_name_that_the_library_has_for_a_region(ward):
    for name in ("UK/England", "GBR/ENG"):
        ward_settings.change_settings(ward=ward, holiday_region=name)
        assert (ward.holiday_region, ward.holiday_region_name) == (name, "United Kingdom, England")
        assert date(2027, 3, 29) in ward.public_holidays([2027])

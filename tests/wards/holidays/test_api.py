from datetime import date

import pytest

from scheduling.models import Ward
from tests import cast
from tests.api.conftest import _no_requests_counted_yet, api, at  # noqa: F401

# ruff: noqa: F811


def december(answer):
    days = (row for row in answer["days"] if row["day"][5:7] == "12")
    return {int(row["day"][8:]): row["state"] for row in days}


def test_a_program_chooses_reads_and_changes_the_holidays(api, at):
    assert api.patch(at, holiday_region="GB")["should_choose_region"]
    regions = api.get(f"{at}holidays/regions/", country="GB")["regions"]
    assert regions[0] == {"code": "GB/ENG", "name": "England"}
    ward = api.patch(at, holiday_region="GB/ENG", holiday_counting="substitute")
    assert api.patch(at, **ward) == ward
    passed = {25: "passed_over", 26: "passed_over"}
    assert december(api.get(f"{at}holidays/")) == passed | {27: "counts", 28: "counts"}
    api.post(f"{at}holidays/remove/", day="2027-12-28", every_year=True)
    api.post(f"{at}holidays/add/", day="2027-12-25")
    api.post(f"{at}holidays/add/", day="2027-12-31", name="Hogmanay", every_year=True)
    assert december(api.get(f"{at}holidays/"))[25] == "counts"
    later = december(api.get(f"{at}holidays/", year=2028))
    assert later == {25: "counts", 26: "removed", 31: "counts"}


def test_published_days_change_only_when_asked_but_for_the_region_as_ever(ward, api, at):
    cast.nurse(ward, "Ann")
    cast.published(cast.period(ward, date(2027, 3, 29)), Ann="E")
    sent = {"holiday_region": "GB/ENG", "name": "Oak"}
    assert "2027-03-29" in api.error(409, "patch", at, if_published="refuse", **sent)["message"]
    assert Ward.objects.get().name == "Ward 7"
    api.patch(at, **sent)
    api.error(409, "post", f"{at}holidays/remove/", day="2027-03-29")
    api.post(f"{at}holidays/remove/", day="2027-03-29", if_published="change")


def test_what_is_not_known_is_named(api, at):
    assert "holiday_region" in api.error(400, "patch", at, holiday_region="GB/XYZ")["fields"]
    assert "year" in api.error(400, "get", f"{at}holidays/", year=10000)["fields"]
    assert "country" in api.error(400, "get", f"{at}holidays/regions/", country="XX")["fields"]
    assert "day" in api.error(409, "post", f"{at}holidays/add/", day="2027-06-09")["fields"]


@pytest.mark.parametrize("stars", [31, 40000, 2**63])
def test_the_api_takes_no_more_stars_than_the_page(api, at, stars):
    assert "30" in api.error(400, "patch", at, star_allowance=stars)["fields"]["star_allowance"][0]


def test_what_is_stored_beyond_a_limit_blocks_no_other_change(api, at):
    Ward.objects.update(star_allowance=400, weekend_days=[3, 4, 5, 6])
    assert api.patch(at, name="Oak")["star_allowance"] == 400

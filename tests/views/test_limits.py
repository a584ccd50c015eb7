import pytest

from scheduling.refusals import Refused
from scheduling.services.rosters import runs
from tests.views.browsing import Page, Visitor


@pytest.mark.parametrize(
    ("kind", "megabytes"), [("application/x-www-form-urlencoded", 10), ("multipart/form-data", 25)]
)
def test_a_request_too_large_is_refused_by_its_length_alone(world, kind, megabytes):
    client, length = Visitor(world.head).client, str(megabytes * 2**20 + 1)
    response = client.generic("POST", world.urls["add-nurse"], "x", kind, CONTENT_LENGTH=length)
    assert response.status_code == 413
    assert f"up to {megabytes} MB" in Page(response).text


def test_a_ward_too_large_to_generate_is_told_the_limit(world, monkeypatch):
    monkeypatch.setattr(runs, "MOST_NURSES", 2)
    with pytest.raises(Refused, match="up to 2 nurses, and this has 3"):
        runs.generate(period=world.open, by=world.head)

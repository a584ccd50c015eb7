from datetime import timedelta

from scheduling.api.guards import PerPerson
from scheduling.models.tokens import ApiToken
from scheduling.services.accounts import second_step, users
from scheduling.services.messages import calendars
from tests import cast
from tests.api.caller import Caller
from tests.views.browsing import Visitor


def test_a_token_is_shown_once_stored_as_a_hash_and_revoked_from_its_page(ward, head, client):
    page = Visitor(head).open("tokens").press("Make a token", name="Payroll")
    headers = {"Authorization": f"Bearer {page.invitation}"}
    assert client.get("/api/v1/", headers=headers).json()["username"] == "head"
    assert page.invitation not in str(ApiToken.objects.values().get())
    assert ApiToken.objects.get().read_only
    listing = page.click("Done")
    assert "last used 11 Jan 2027" in listing.text
    assert page.invitation not in listing.html
    listing.click("Revoke").press("Remove")
    refused = client.get("/api/v1/", headers=headers)
    assert (refused.status_code, refused["WWW-Authenticate"]) == (401, "Bearer")


def test_a_token_expires(api, clock):
    clock.shift(timedelta(29))
    assert api.get("")["username"] == "head"
    clock.shift(timedelta(1))
    assert "expired" in api.error(401, "get", "")["message"]


def test_switching_her_off_ends_her_tokens_and_her_feed_for_good(ward, administrator, client):
    user = cast.nurse(ward, "Ann", signs_in=True).nurse.user
    caller, feed = Caller(user), f"/calendars/{calendars.feed_of(user).token}.ics"
    assert client.get(feed).status_code == 200
    for is_active in (False, True):
        users.set_roles(user=user, is_administrator=False, wards=[], is_active=is_active)
        caller.error(401, "get", "")
        assert client.get(feed).status_code == 404


def test_a_token_is_no_way_round_a_required_second_step(ward, api):
    second_step.require(of_managers=True)
    assert "two-step" in api.error(403, "get", "wards/")["message"]


def test_each_person_is_throttled_by_herself(api, administrator, monkeypatch, clock):
    monkeypatch.setattr(PerPerson, "THROTTLE_RATES", {"user": "3/minute"})
    assert [api.send("get", "").status_code for _ in range(3)] == [200] * 3
    assert api.error(429, "get", "")["code"] == "throttled"
    assert 0 < int(api.send("get", "")["Retry-After"]) <= 60
    assert Caller(administrator).get("")
    clock.shift(timedelta(seconds=61))
    assert api.get("")

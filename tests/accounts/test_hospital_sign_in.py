"""OpenID Connect, against a provider that runs on this machine."""

import socket

import oidc_provider_mock
import pytest
import requests
from django.urls import reverse

from scheduling.models import Nurse, User
from scheduling.services.accounts import users
from tests import cast
from tests.views.browsing import Visitor


def _point_at(settings, address):
    app = {"provider_id": "hospital", "name": "Trust", "client_id": "roster", "secret": "s"}
    app["settings"] = {"server_url": address, "oauth_pkce_enabled": True}
    settings.OIDC_NAME = "Trust"
    settings.SOCIALACCOUNT_PROVIDERS = {"openid_connect": {"APPS": [app]}}


@pytest.fixture(scope="module")
def provider():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("AUTHLIB_INSECURE_TRANSPORT", "1")
        patch.setenv("no_proxy", "localhost,127.0.0.1")
        with oidc_provider_mock.run_server_in_thread() as server:
            yield f"http://localhost:{server.server_port}"


@pytest.fixture
def come_back(provider, settings):
    """Follows a page's link to the provider, signs in there, and returns the page after that."""
    _point_at(settings, provider)

    def go(page, link, *, sub, **claims):
        requests.put(f"{provider}/users/{sub}", json=claims).raise_for_status()
        [href] = [a["href"] for a in page.links if a["label"].strip() == link]
        visitor = Visitor()
        visitor.client = page.response.client
        there = visitor.client.get(href)["Location"]
        assert "code_challenge=" in there
        back = requests.post(there, {"sub": sub}, allow_redirects=False).headers["Location"]
        return visitor.go(back)

    return go


@pytest.fixture
def sign_in(come_back):
    return lambda **who: come_back(Visitor().open("account_login"), "Sign in with Trust", **who)


def test_a_nurse_on_the_staff_list_needs_no_invitation(ward, sign_in):
    cast.nurse(ward, "Ann Example", email="Ann@example.org")
    for _ in range(2):
        page = sign_in(sub="1", email="ann@example.org", email_verified=True)
        assert page.url == reverse("my-shifts", args=[ward.slug])
    user = Nurse.objects.get().user
    assert (user.username, user.name, user.has_usable_password()) == ("ann", "Ann Example", False)
    assert "scan the QR code" in page.click("Two-step").click("Activate").text


@pytest.mark.parametrize(
    ("email", "verified"),
    [
        ("ann@example.org", False),
        ("stranger@example.org", True),
        ("head@example.org", True),  # an account's own address
        ("bea@example.org", True),  # a nurse who has an account
        ("left@example.org", True),
        ("shared@example.org", True),
    ],
)
def test_nobody_else_gets_in_by_an_address(ward, sign_in, email, verified):
    cast.nurse(ward, "Ann", email="ann@example.org")
    cast.nurse(ward, "Bea", email="bea@example.org", signs_in=True)
    cast.nurse(ward, "Cat", email="left@example.org", last_day=cast.date(2026, 1, 1))
    for name in ("Dee", "Eve"):
        cast.nurse(ward, name, email="shared@example.org")
    page = sign_in(sub="2", email=email, email_verified=verified)
    assert (page.status, User.objects.count()) == (403, 2)
    assert "not linked" in page.text


def test_she_links_her_account_once_and_loses_it_when_switched_off(
    ward, head, administrator, come_back, sign_in
):
    page = Visitor().open("account_login").press("Sign in", login="head", password=cast.PASSWORD)
    assert "Linked to" in come_back(page.click("Link my hospital"), "Link it", sub="3").text
    assert sign_in(sub="3").url == ward.get_absolute_url()
    users.set_roles(user=head, is_administrator=False, wards=[ward], is_active=False)
    assert sign_in(sub="3").url == reverse("account_inactive")


def test_a_provider_that_is_down_gets_a_plain_page(hospital, settings):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        _point_at(settings, f"http://127.0.0.1:{deaf.getsockname()[1]}")
        page = Visitor().open("account_login").click("Sign in with Trust")
    assert page.status == 502
    assert "sign in with your Wardroster password" in page.text


def test_with_no_provider_the_pages_offer_none(ward, as_head):
    assert "Sign in with" not in Visitor().open("account_login").text
    assert "hospital sign-in" not in as_head.go(ward.get_absolute_url()).text

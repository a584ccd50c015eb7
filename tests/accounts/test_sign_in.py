"""Passwords, rate limits, the second step, and switching a person off."""

import base64
import time
from datetime import timedelta

import pytest
from allauth.mfa.models import Authenticator
from cryptography.hazmat.primitives.hashes import SHA1
from cryptography.hazmat.primitives.twofactor.totp import TOTP
from django.contrib.auth.hashers import make_password
from django.contrib.sessions.models import Session
from django.core.management import call_command
from django.urls import reverse

from nsp_web import settings as shipped
from scheduling.models import User
from scheduling.models.operations import Counter
from scheduling.services.accounts import invitations, second_step, users
from scheduling.services.messages import mailing
from scheduling.services.operations import tidying
from tests import cast
from tests.views.browsing import Visitor


def _sign_in(name, password=cast.PASSWORD):
    return Visitor().open("account_login").press("Sign in", login=name, password=password)


def _code(secret):
    """What an authenticator app shows now, by another library than the product's."""
    return TOTP(base64.b32decode(secret), 6, SHA1(), 30).generate(time.time()).decode()


def _activate(page):
    page = page.press("Confirm", password=cast.PASSWORD)
    secret = next(a["value"] for _tag, a in page.tags if a.get("id") == "authenticator_secret")
    page.press("Activate", code=_code(secret))
    return secret


@pytest.fixture
def secret(ward, head, clock):
    """The head nurse's, once a second step is required of her and she has set it up."""
    second_step.require(of_managers=True)
    secret = _activate(_sign_in("head"))
    clock.shift(timedelta(minutes=2))
    return secret


def test_an_older_hash_still_works_and_becomes_argon2(ward, head, settings):
    settings.PASSWORD_HASHERS = shipped.PASSWORD_HASHERS
    User.objects.update(password=make_password(cast.PASSWORD, hasher="pbkdf2_sha256"))
    assert _sign_in("head").url == ward.get_absolute_url()
    assert User.objects.get().password.startswith("argon2$argon2id$")


def test_five_wrong_passwords_lock_that_name_for_five_minutes(ward, head, outsider, clock):
    for _ in range(5):
        assert "not correct" in _sign_in("head", "wrong").errors
    assert "Too many failed" in _sign_in("head").errors
    assert not _sign_in("outsider").errors
    clock.shift(timedelta(minutes=6))
    assert _sign_in("head").url == ward.get_absolute_url()


def test_a_fourth_reset_mail_is_refused(head, mailoutbox, settings):
    settings.MAIL_IS_SET_UP = True

    def ask():
        return Visitor().open("account_reset_password").press("Reset", email=head.email)

    assert [ask().status for _ in range(3)] == [200] * 3
    assert "Wait a few minutes" in ask().text
    mailing.send_waiting()
    assert len(mailoutbox) == 3


def test_requiring_it_stops_managers_until_they_have_it_and_leaves_nurses_be(world, administrator):
    page = Visitor(administrator).open("hospital").click("Who needs two-step")
    assert "Not yet set up by Administrator and Head" in page.text
    page.press("Save", of_managers="on")
    assert _sign_in("ann").url == world.urls["my-shifts"]
    page = _sign_in("head")
    assert "Set that up first" in page.text
    client = page.response.client
    assert client.post(world.urls["discard"]).status_code == 403  # no CSRF token
    assert client.get(world.urls["staff"])["Location"] == reverse("mfa_activate_totp")
    _activate(page)
    assert client.get(world.urls["staff"]).status_code == 200


def test_her_password_alone_is_then_not_enough(ward, secret):
    page = _sign_in("head")
    assert page.response.client.get(ward.get_absolute_url()).status_code == 302
    assert "Incorrect code" in page.press("Sign In", code="000000").errors
    assert page.press("Sign In", code=_code(secret)).url == ward.get_absolute_url()


def test_a_link_for_a_new_password_does_not_skip_it(ward, head, administrator, secret):
    token = invitations.invite(by=administrator, account=head)
    page = Visitor().open("join", token).press(password="another long one")
    assert page.url == reverse("mfa_authenticate")
    assert page.response.client.get(ward.get_absolute_url()).status_code == 302


def test_she_cannot_turn_it_off_while_it_is_required(secret):
    client = _sign_in("head").press("Sign In", code=_code(secret)).response.client
    client.handler.enforce_csrf_checks = False
    client.post(reverse("account_reauthenticate"), {"password": cast.PASSWORD})
    client.post(reverse("mfa_deactivate_totp"))
    assert Authenticator.objects.filter(type="totp").exists()
    second_step.require(of_managers=False)
    client.post(reverse("mfa_deactivate_totp"))
    assert not Authenticator.objects.exists()


def test_after_a_lost_phone_she_sets_it_up_again(head, administrator, secret):
    call_command("remove_second_step", "HEAD")
    _activate(_sign_in("head"))
    second_step.require(of_managers=False)
    Visitor(administrator).open("person", head.pk).click("Remove the second step").press("Remove")
    assert not Authenticator.objects.exists()


def test_switching_her_off_ends_her_sessions_for_good(ward, head, administrator):
    hers, his = Visitor(head), Visitor(administrator)
    for is_active in (False, True):
        users.set_roles(user=head, is_administrator=False, wards=[ward], is_active=is_active)
    assert hers.go(ward.get_absolute_url()).url.startswith(reverse("account_login"))
    assert his.open("hospital").url == reverse("hospital")


def test_what_has_expired_is_deleted(ward, head, clock):
    _sign_in("head")
    _sign_in("head", "wrong")
    tidying.tidy()
    assert Session.objects.exists()
    assert Counter.objects.exists()
    clock.shift(timedelta(15))
    tidying.tidy()
    assert not Session.objects.exists()
    assert not Counter.objects.exists()

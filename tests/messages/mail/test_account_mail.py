"""Password resets and address confirmations leave the request."""

import re
from datetime import timedelta

import pytest
from allauth.account.models import EmailAddress
from django.apps import apps
from django.core import serializers
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduling.models import User
from scheduling.services.messages import mailing
from tests import cast
from tests.messages.mail.sending import keep_sending, tell
from tests.views.browsing import Visitor

NEW_PASSWORD = "a wholly different phrase"


def ask(address):
    return Visitor().open("account_reset_password").press("Reset", email=address)


def path_in(mail):
    return re.search(r"https://roster\.example\.org(/\S+)", mail.get_content())[1]


def test_known_and_unknown_addresses_get_the_same_answer_by_the_same_work(head, server):
    def answer(address):
        with CaptureQueriesContext(connection) as queries:
            page = ask(address)
        work = [re.sub(r"'[^']*'|\"s\d+_x\d+\"", "", query["sql"]) for query in queries]
        return page.status, page.url, page.text, work

    server.stop()
    ask("first@example.org")  # starts the count for her network address
    assert answer(head.email) == answer("nobody@example.org")


def test_the_link_comes_when_the_server_is_back_and_is_stored_nowhere(head, server, clock):
    server.stop()
    for address in ("HEAD@example.org", "nobody@example.org"):
        assert ask(address).status == 200
    keep_sending(clock, 2)
    assert (mailing.status().waiting, mailing.status().is_down) == (1, True)
    rows = [row for model in apps.get_models() for row in model._base_manager.all()]
    stored = serializers.serialize("json", rows)
    assert "nobody@" not in stored
    assert "reset/key" not in stored
    server.start()
    keep_sending(clock, 2, mailing.PAUSE)
    (mail,) = server.received
    assert mail.recipients == ["head@example.org"]
    Visitor().go(path_in(mail)).press("Change", password1=NEW_PASSWORD, password2=NEW_PASSWORD)
    assert User.objects.get(pk=head.pk).check_password(NEW_PASSWORD)


def test_with_no_site_url_the_link_leads_to_where_she_asked(head, server, settings):
    settings.SITE_URL = ""
    ask(head.email)
    mailing.send_waiting()
    assert "http://testserver/accounts/password/reset/key/" in server.received[0].get_content()


def _change_password(user, clock):
    user.set_password(NEW_PASSWORD)
    user.save()


def _change_address(user, clock):
    EmailAddress.objects.filter(user=user).delete()
    User.objects.filter(pk=user.pk).update(email="new@example.org")


@pytest.mark.parametrize(
    "meanwhile",
    [
        _change_password,
        _change_address,
        lambda user, clock: Visitor(user),
        lambda user, clock: User.objects.filter(pk=user.pk).update(is_active=False),
        lambda user, clock: clock.shift(timedelta(days=1)),
    ],
    ids=["password changed", "address changed", "signed in", "switched off", "a day old"],
)
def test_a_stale_reset_is_not_sent(head, server, clock, meanwhile):
    server.stop()
    ask(head.email)
    mailing.send_waiting()
    meanwhile(head, clock)
    server.start()
    keep_sending(clock, 1, mailing.PAUSE)
    assert (server.received, mailing.status().waiting) == ([], 0)


def test_asking_again_in_an_outage_brings_one_mail_ahead_of_the_backlog(head, server, clock):
    server.stop()
    tell(cast.account("ann"), "Backlog")
    for _time in range(3):
        ask(head.email)
        mailing.send_waiting()
    server.start()
    keep_sending(clock, 1, mailing.PAUSE)
    assert server.subjects == ["Choose a new Wardroster password", "Backlog"]


def test_a_new_address_is_confirmed_after_an_outage(head, server, clock, settings):
    settings.ACCOUNT_REAUTHENTICATION_REQUIRED = False
    server.stop()
    visitor = Visitor(head)
    assert visitor.open("account_email").press("Add", email="own@example.org").status == 200
    server.start()
    mailing.send_waiting()
    (mail,) = server.received
    assert mail.recipients == ["own@example.org"]
    visitor.go(path_in(mail)).press("Confirm")
    assert EmailAddress.objects.get(email="own@example.org").verified


def test_allauths_other_mail_is_queued_too(head, server, settings):
    settings.ACCOUNT_EMAIL_NOTIFICATIONS = True
    server.stop()
    typed = {"oldpassword": cast.PASSWORD, "password1": NEW_PASSWORD, "password2": NEW_PASSWORD}
    assert Visitor(head).open("account_change_password").press("Change", **typed).status == 200
    server.start()
    mailing.send_waiting()
    assert server.subjects == ["[testserver] Password Changed"]

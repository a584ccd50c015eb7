"""Against a real SMTP server."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import timedelta
from threading import Barrier

import pytest
from django.core.mail.backends.smtp import EmailBackend
from django.db import connection, transaction

from scheduling.models import User
from scheduling.models.messages import Message, Topic
from scheduling.services.messages import inbox, mailing
from tests import cast
from tests.messages.mail.sending import tell

pytestmark = pytest.mark.each_database


def test_a_change_to_her_shift_is_mailed_once_with_a_link(ward, server):
    ann = cast.nurse(ward, "Ann", signs_in=True).nurse.user
    period = cast.period(ward)
    cast.published(period, Ann="E")
    cast.published(period, Ann="N")
    assert server.received == []
    mailing.send_waiting()
    mailing.send_waiting()
    _first, change = server.received
    assert change.recipients == ["ann@example.org"]
    assert change["Subject"] == "One of your days has changed, Ward 7"
    lines = change.get_content().splitlines()
    assert "Mon 1 Feb is now Night 23:00–07:00, was Early 07:00–15:00." in lines
    assert f"https://roster.example.org/messages/{ann.inbox.first().pk}/" in lines
    assert mailing.status() == (True, 0, "", None, False)


def test_a_server_that_is_down_for_days_and_comes_back_loses_nothing(head, server, clock):
    server.stop()
    for day in range(mailing.MOST_REFUSALS + 2):
        tell(head, f"Day {day}")
        mailing.send_waiting()
        clock.shift(timedelta(1))
    status = mailing.status()
    assert (status.waiting, status.is_down) == (14, True)
    assert "refused" in status.last_failure
    server.start()
    mailing.send_waiting()
    assert server.subjects == [f"Day {day}" for day in range(14)]
    assert mailing.status() == status._replace(waiting=0, is_down=False)


def test_a_server_that_has_failed_is_left_alone_for_a_while(head, server, clock, monkeypatch):
    monkeypatch.setattr(mailing, "PAUSE", timedelta(hours=1))
    server.stop()
    tell(head)
    mailing.send_waiting()
    server.start()
    mailing.send_waiting()
    assert server.subjects == []
    clock.shift(timedelta(hours=1))
    mailing.send_waiting()
    assert server.subjects == ["Hello"]


def test_a_message_that_makes_the_server_hang_up_does_not_hold_up_the_rest(head, server, clock):
    def hang_up(smtp, mail):
        if mail["Subject"] == "2":
            smtp.transport.abort()
            return "451 Never heard"
        return None

    server.on_mail = hang_up
    for subject in "123":
        tell(head, subject)
    for _round in range(2):
        mailing.send_waiting()
        clock.shift(mailing.PAUSE)
    assert server.subjects == ["1", "3"]
    server.on_mail = lambda smtp, mail: None
    mailing.send_waiting()
    assert server.subjects == ["1", "3", "2"]


def test_refused_addresses_hold_nobody_up_and_only_a_final_no_is_given_up(head, server, clock):
    for name, reply in {"full": "452 Mailbox full", "gone": "550 No gone@example.org"}.items():
        server.refusals[f"{name}@example.org"] = reply
        tell(cast.account(name), name)
    broken = cast.account("broken")
    User.objects.filter(pk=broken.pk).update(email="a@example.org\nBcc: b@example.org")
    tell(broken)
    tell(head)
    mailing.send_waiting()
    assert (server.subjects, mailing.status().waiting) == (["Hello"], 3)
    for _round in range(mailing.MOST_REFUSALS):
        clock.shift(timedelta(hours=7))
        mailing.send_waiting()
        assert "@" not in mailing.status().last_failure
    assert (mailing.status().waiting, mailing.status().is_down) == (2, False)
    server.refusals.clear()
    clock.shift(timedelta(hours=7))
    mailing.send_waiting()
    assert server.subjects == ["Hello", "full"]
    assert Message.objects.count() == 4


def test_a_second_worker_passes_over_what_the_first_is_sending(head, server, monkeypatch):
    send = EmailBackend.send_messages

    def with_a_second_worker(backend, mails):
        monkeypatch.setattr(EmailBackend, "send_messages", send)
        mailing.send_waiting()
        return send(backend, mails)

    monkeypatch.setattr(EmailBackend, "send_messages", with_a_second_worker)
    for subject in "123":
        tell(head, subject)
    mailing.send_waiting()
    assert server.subjects == ["2", "3", "1"]


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_four_workers_at_once_send_each_message_once(head, server):
    def work(_number):
        start.wait()
        mailing.send_waiting()
        connection.close()

    start, subjects = Barrier(4), [f"{number:02}" for number in range(40)]
    for subject in subjects:
        tell(head, subject)
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))
    assert sorted(server.subjects) == subjects


def test_what_a_dead_worker_held_is_sent_later_under_the_same_id(head, server, clock, monkeypatch):
    send = EmailBackend.send_messages

    def send_and_die(backend, mails):
        send(backend, mails)
        raise SystemExit

    tell(head)
    with monkeypatch.context() as patch, suppress(SystemExit):
        patch.setattr(EmailBackend, "send_messages", send_and_die)
        mailing.send_waiting()
    clock.shift(mailing.CLAIM)
    mailing.send_waiting()
    first, second = server.received
    assert first["Message-ID"] == second["Message-ID"]
    assert mailing.status().waiting == 0


def test_nothing_is_mailed_of_a_change_that_is_rolled_back(head, server):
    with transaction.atomic():
        tell(head)
        transaction.set_rollback(True)
    tell(head, "Kept")
    mailing.send_waiting()
    assert server.subjects == ["Kept"]


def test_mail_follows_her_choices_and_stops_when_she_is_switched_off(head, server):
    leaver = cast.account("leaver")
    tell(leaver)
    tell(head, "Waiting", Topic.SWAP)
    User.objects.filter(pk=leaver.pk).update(is_active=False)
    inbox.choose_mail(user=head, topics=[Topic.CHANGE])
    tell(head, "Unwanted", Topic.LEAVE)
    tell(head, "Wanted", Topic.CHANGE)
    mailing.send_waiting()
    assert (server.subjects, mailing.status().waiting) == (["Wanted"], 0)
    assert head.inbox.count() == 3


def test_typed_text_stays_text_in_a_mail(head, server):
    text = "<b>Zoë & O'Neill</b>\n.\n" + "long " * 300
    tell(head, "Zoë\r\nBcc: other@example.org", text=text)
    mailing.send_waiting()
    (mail,) = server.received
    assert (mail.recipients, mail["Bcc"]) == (["head@example.org"], None)
    assert mail["Subject"] == "Zoë Bcc: other@example.org"
    assert text in mail.get_content().replace("\r\n", "\n")


def test_with_no_mail_set_up_the_app_tells_her_and_nothing_piles_up(head, settings):
    settings.MAIL_IS_SET_UP = False
    tell(head)
    assert [str(message) for message in head.inbox.all()] == ["Hello"]
    assert mailing.status()[:2] == (False, 0)

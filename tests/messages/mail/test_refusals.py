"""A refusal of everything is an outage, and a refusal of one mailbox is not."""

from datetime import timedelta

import pytest

from scheduling.models.messages import Message
from scheduling.services.messages import mailing
from tests import cast
from tests.messages.mail.sending import keep_sending, tell
from tests.views.browsing import Visitor

SEND_AS = "554 5.2.252 SendAsDenied; a@example.org not allowed to send as b@example.org"
OUTAGES = [
    ("RCPT", "554 Relay access denied", "will not relay"),
    ("RCPT", "454 4.7.1 <ann@example.org>: Relay access denied", "will not relay"),
    ("RCPT", "550 5.7.64 TenantAttribution", "will not relay"),
    ("RCPT", "530 5.7.0 Authentication required", "wants Wardroster to sign in"),
    ("RCPT", "553 5.7.1 Sender address rejected: not owned by user", "refused the sender"),
    ("RCPT", "550 Zugriff verweigert", "Zugriff verweigert"),
    ("RCPT", "550 5.1.1 The directory has lost everybody", "refused the recipient"),
    ("MAIL", "550 Nein", "refused the sender"),
    ("DATA", "554 5.2.0 STOREDRV.Submission.Exception:SendAsDeniedException", "refused the sender"),
    ("DATA", SEND_AS, "SendAsDenied"),
    ("DATA", "554 5.2.0 SubmissionQuotaExceededException", "quota or sending rate"),
    ("DATA", "554 5.2.2 mailbox full", "quota or sending rate"),
    ("DATA", "550 5.1.8 Access denied, bad outbound sender", "refused the sender"),
    ("DATA", "451 4.4.2 Message submission rate has exceeded the limit", "quota or sending rate"),
    ("DATA", "554 Computer says no", "Computer says no"),
]


def refuse(server, step, reply, to="*"):
    server.sender_refusal = reply if step == "MAIL" else None
    server.refusals = {to: reply} if step == "RCPT" else {}
    server.on_mail = lambda _, mail: reply if step == "DATA" and to in ("*", mail["To"]) else None


@pytest.mark.parametrize(("step", "reply", "advice"), OUTAGES)
def test_a_refusal_of_everything_fires_the_alert_and_loses_nothing(
    administrator, server, clock, step, reply, advice
):
    refuse(server, step, reply)
    for name in ("ann", "bea", "cat", "dee"):
        tell(cast.account(name), name)
    mailing.send_waiting()
    assert mailing.status().is_down
    keep_sending(clock, 1)
    visitor = Visitor(administrator)
    assert "wardroster_mail_down 1.0" in visitor.open("metrics").text
    page = visitor.open("status").text
    assert "4 messages wait. No mail is going out." in page
    assert advice in page
    assert "@" not in mailing.status().last_failure
    refuse(server, None, None)
    keep_sending(clock, 1, timedelta(minutes=10))
    assert sorted(server.subjects) == ["ann", "bea", "cat", "dee"]
    assert not mailing.status().is_down


@pytest.mark.parametrize(
    ("step", "reply"), [("RCPT", "554 Relay access denied"), ("DATA", SEND_AS)]
)
def test_days_of_refusals_drop_nothing(head, server, clock, step, reply):
    refuse(server, step, reply)
    tell(head)
    keep_sending(clock, mailing.MOST_REFUSALS + 1)
    refuse(server, None, None)
    keep_sending(clock, 1)
    assert server.subjects == ["Hello"]


@pytest.mark.parametrize(
    ("step", "reply"), [("RCPT", "550 Verweigert"), ("RCPT", "550 5.1.1 Who?"), ("DATA", "554 No")]
)
def test_one_message_shows_an_outage_of_a_server_that_used_to_work(head, server, step, reply):
    tell(head)
    mailing.send_waiting()
    refuse(server, step, reply)
    tell(cast.account("ann"))
    mailing.send_waiting()
    assert mailing.status().is_down


def test_an_outage_is_probed_gently_and_keeps_the_order(head, server, clock):
    tries, subjects = [], [f"{number:02}" for number in range(20)]
    server.on_mail = lambda _, mail: tries.append(mail) or "554 No"
    for subject in subjects:
        tell(head, subject)
    keep_sending(clock, 2, mailing.PAUSE)
    assert len(tries) == 6
    refuse(server, None, None)
    keep_sending(clock, 1, mailing.PAUSE)
    assert server.subjects == subjects


@pytest.mark.parametrize("reply", ["554 5.2.0 SubmissionQuotaExceededException", "554 Genug"])
def test_a_quota_that_lets_one_message_through_is_still_an_outage(head, server, clock, reply):
    refuse(server, "DATA", reply)
    for name in ("ann", "bea", "cat", "dee", "eve"):
        tell(cast.account(name))
    keep_sending(clock, 3)
    server.on_mail = lambda _, mail: server.received and reply
    for _round in range(2):
        keep_sending(clock, 1)
        assert (len(server.received), mailing.status().is_down) == (1, True)


def test_microsofts_throttle_is_given_time_to_lapse(head, server, clock):
    refuse(server, "DATA", "550 5.2.251 Sender throttled due to continuous mailbox full errors")
    tell(head)
    mailing.send_waiting()
    refuse(server, None, None)
    keep_sending(clock, 1, timedelta(minutes=2))
    assert server.subjects == []
    keep_sending(clock, 1, timedelta(minutes=8))
    assert server.subjects == ["Hello"]


@pytest.mark.parametrize(
    ("step", "reply"),
    [
        ("RCPT", "550 5.1.1 User unknown"),
        ("RCPT", "550 Gibt es nicht"),
        ("RCPT", "554 5.7.1 Relay access denied"),  # as for her private address
        ("RCPT", "421 4.7.0 Closing"),
        ("DATA", "554 Computer says no"),
    ],
)
def test_one_bad_mailbox_neither_blocks_others_nor_fires_the_alert(
    head, server, clock, step, reply
):
    refuse(server, step, reply, to="gone@example.org")
    gone = cast.account("gone")
    for _message in range(5):
        tell(gone)
    tell(head, "Behind hers")
    mailing.send_waiting()
    assert (server.subjects, mailing.status().is_down) == (["Behind hers"], False)
    for _round in range(2):
        keep_sending(clock, 1)
        tell(gone)
        mailing.send_waiting()
        assert not mailing.status().is_down


def test_several_leavers_at_the_end_of_a_batch_do_not_fire_the_alert(head, server):
    tell(head)
    for name in ("ann", "bea", "cat", "dee"):
        server.refusals[f"{name}@example.org"] = "550 Gibt es nicht"
        tell(cast.account(name))
    mailing.send_waiting()
    assert (mailing.status().waiting, mailing.status().is_down) == (4, False)


def test_nothing_is_given_up_until_other_mail_has_gone(head, server, clock):
    server.refusals["gone@example.org"] = "550 5.1.1 User unknown"
    tell(cast.account("gone"))
    keep_sending(clock, mailing.MOST_REFUSALS + 1)
    assert (mailing.status().waiting, mailing.status().is_down) == (1, False)
    tell(head)
    keep_sending(clock, 2)
    assert (server.subjects, mailing.status().waiting) == (["Hello"], 0)


def test_a_mailbox_on_its_last_try_is_not_given_up_in_an_outage(head, server, clock):
    server.refusals["ann@example.org"] = "552 5.2.2 Mailbox full"
    tell(cast.account("ann"), "Hers")
    tell(head)
    keep_sending(clock, mailing.MOST_REFUSALS - 1)
    refuse(server, "RCPT", "550 Zugriff verweigert")
    keep_sending(clock, 3)
    refuse(server, None, None)
    keep_sending(clock, 1)
    assert server.subjects == ["Hello", "Hers"]


def test_a_relay_that_refuses_outside_addresses_has_two_weeks_to_be_mended(head, server, clock):
    server.refusals["ann@example.org"] = "554 5.7.1 Relay access denied"
    tell(cast.account("ann"))
    tell(head)
    keep_sending(clock, 1)
    Message.objects.update(mail_refusals=62)
    keep_sending(clock, 1)
    assert mailing.status().waiting == 1
    keep_sending(clock, 1)
    assert mailing.status().waiting == 0


def test_a_sender_that_is_no_address_is_an_outage(head, server, settings):
    settings.DEFAULT_FROM_EMAIL = "Ward <roster@"
    tell(head)
    mailing.send_waiting()
    assert mailing.status().is_down
    assert "EMAIL_FROM is not a mail address" in mailing.status().last_failure
    assert Message.objects.get().mail_refusals == 0

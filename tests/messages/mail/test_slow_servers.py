"""A slow server gets a message once, and a silent one a bounded number of times."""

import socket
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
from django.core.mail.backends.smtp import EmailBackend
from django.db import connection

from scheduling import tasks
from scheduling.services.messages import mailing
from tests import cast
from tests.messages.mail.sending import configure, keep_sending, tell
from tests.processes.installation import PATIENCE


@pytest.fixture
def hurried(monkeypatch):
    """Sockets' time-outs run out a hundred times as fast."""
    real = socket.socket.settimeout
    monkeypatch.setattr(
        socket.socket, "settimeout", lambda self, seconds: real(self, seconds and seconds / 100)
    )


def test_a_server_that_takes_minutes_to_accept_gets_the_message_once(head, server, clock, hurried):
    server.delay = 1.2  # two minutes
    tell(head)
    keep_sending(clock, 3)
    assert server.subjects == ["Hello"]
    assert mailing.status().waiting == 0


def take_and_hang_up(server):
    def on_mail(smtp, mail):
        server.received.append(mail)
        smtp.transport.abort()
        return "250 Never heard"

    server.on_mail = on_mail


def test_a_server_that_never_says_gets_three_copies_and_a_last_when_mended(head, server, clock):
    take_and_hang_up(server)
    tell(head, "Unsure")
    keep_sending(clock, 10)
    assert server.subjects == ["Unsure"] * 3
    assert (mailing.status().waiting, mailing.status().is_down) == (1, True)
    assert "may still arrive" in mailing.status().last_failure
    server.on_mail = lambda smtp, mail: None
    tell(head, "Next")
    keep_sending(clock, 3)
    assert server.subjects[3:] == ["Next", "Unsure"]
    assert len({mail["Message-ID"] for mail in server.received}) == 2


def test_one_message_that_is_never_answered_ends_after_four_copies(head, server, clock):
    take_and_hang_up(server)
    hang_up = server.on_mail
    server.on_mail = lambda smtp, mail: mail["Subject"] == "Unsure" and hang_up(smtp, mail)
    tell(head, "Unsure")
    for _day in range(8):
        tell(head)
        keep_sending(clock, 2)
    assert (server.subjects.count("Unsure"), server.subjects.count("Hello")) == (4, 8)
    assert mailing.status().waiting == 0


def test_a_server_that_hangs_up_before_the_text_is_only_down(head, server, clock):
    async def hang_up(smtp, *_):
        smtp.transport.abort()
        return "250 Never heard"

    server.handle_RCPT = hang_up
    server.start()
    tell(head)
    keep_sending(clock, 6)
    del server.handle_RCPT
    server.start()
    keep_sending(clock, 1)
    assert server.subjects == ["Hello"]


def test_no_other_worker_takes_a_message_that_the_server_may_yet_accept(
    head, server, clock, monkeypatch
):
    send = EmailBackend.send_messages

    def slowly(backend, mails):
        monkeypatch.setattr(EmailBackend, "send_messages", send)
        keep_sending(clock, 1, timedelta(minutes=15))  # all that it is allowed
        return send(backend, mails)

    monkeypatch.setattr(EmailBackend, "send_messages", slowly)
    tell(head)
    mailing.send_waiting()
    assert server.subjects == ["Hello"]


def test_mail_takes_only_one_of_a_workers_threads(monkeypatch):
    rounds, began, may_end = [], threading.Event(), threading.Event()

    def slow_round():
        rounds.append(threading.current_thread())
        if len(rounds) == 1:
            began.set()
            may_end.wait(PATIENCE)

    monkeypatch.setattr(mailing, "send_waiting", slow_round)
    with ThreadPoolExecutor(1) as pool:
        pool.submit(tasks.send_mail)
        began.wait(PATIENCE)
        tasks.send_mail()
        may_end.set()
    assert len(rounds) == 1
    tasks.send_mail()
    assert len(rounds) == 2


def test_the_rate_holds_from_round_to_round(head, server, clock, settings, monkeypatch):
    configure(settings, EMAIL_URL=f"smtp://127.0.0.1:{server.port}", EMAIL_RATE="30")
    monkeypatch.setattr(mailing, "_SECONDS_A_ROUND", 4.5)
    monkeypatch.setattr("time.sleep", clock.shift)
    monkeypatch.setattr("time.monotonic", lambda: time.time())
    for _message in range(40):
        tell(head)
    while mailing.status().waiting:
        keep_sending(clock, 1, timedelta(seconds=0.5))
    times = [mail.came_at for mail in server.received]
    assert min(late - early for early, late in zip(times, times[30:], strict=False)) > 60


@pytest.mark.postgres
@pytest.mark.django_db(transaction=True)
def test_four_workers_share_one_rate(hospital, server, settings, monkeypatch):
    def work(_number):
        start.wait()
        mailing.send_waiting()
        connection.close()

    configure(settings, EMAIL_URL=f"smtp://127.0.0.1:{server.port}", EMAIL_RATE="600")
    start, ann = threading.Barrier(4), cast.account("ann")
    for _message in range(11):
        tell(ann)
    began = time.time()
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(4)))
    assert len(server.received) == 11
    assert server.received[-1].came_at - began >= 1

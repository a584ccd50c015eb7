"""Sends the messages that wait to be mailed. No transaction is open while the server is asked."""

import time
from datetime import datetime, timedelta
from typing import NamedTuple

from django.conf import settings
from django.core.mail import get_connection
from django.utils import timezone

from scheduling.services.messages.mail import account_mail, blame, queue, sending, server, writing
from scheduling.services.messages.mail.advice import Unanswered
from scheduling.services.messages.mail.blame import Blame
from scheduling.services.messages.mail.queue import Row
from scheduling.services.messages.mail.replies import About, Reply

PAUSE = timedelta(seconds=30)  # after the server has failed
CLAIM = queue.CLAIM
MOST_REFUSALS = 12  # of one mailbox, with the waits between them doubling from a minute
_MOST_OTHER_REFUSALS = 64  # two weeks, for a policy that somebody may yet change
_LONGEST_WAIT = timedelta(hours=6)
_THROTTLED_PAUSE = timedelta(minutes=10)
_SECONDS_A_ROUND = 4.5  # so that a round is over before the next is due
_FAILURES_A_ROUND = 3  # in a row, before the rest is left untried


class MailStatus(NamedTuple):
    is_set_up: bool
    waiting: int
    last_failure: str  # holds no recipient
    failed_at: datetime | None
    is_down: bool  # nothing has been sent since the server last failed


def status() -> MailStatus:
    state, waiting = server.state(), queue.length()
    return MailStatus(
        is_set_up=settings.MAIL_IS_SET_UP,
        waiting=waiting,
        last_failure=state.failure,
        failed_at=state.failed_at,
        is_down=bool(waiting and state.paused_until),
    )


def has_recovered() -> bool:
    """Whether the server has taken a message since its last failure."""
    state = server.state()
    return bool(state.taken_at and state.failed_at and state.taken_at > state.failed_at)


def send_waiting() -> None:
    """Any number of workers may call this at once. What is left over goes in the next round."""
    paused_until = server.state().paused_until
    account_mail.sort_out(is_down=bool(paused_until))
    if settings.MAIL_IS_SET_UP and not (paused_until and paused_until > timezone.now()):
        _Round().run()


class _Round:
    """After what looks like an outage it tries other messages, so that no one blocks the rest."""

    def __init__(self) -> None:
        self.connection = get_connection()
        self.ends = time.monotonic() + _SECONDS_A_ROUND
        self.failed: list[Row] = []
        self.outage: list[Exception] = []  # what has gone wrong since mail was last taken

    def run(self) -> None:
        try:
            while len(self.outage) < _FAILURES_A_ROUND and self._try_next():
                pass
        finally:
            sending.hang_up(self.connection)
        if self.outage:
            reply = Reply.of(self.outage[-1])
            is_throttled = reply and reply.about is About.THROTTLE
            server.note_down(self.outage[-1], pause=_THROTTLED_PAUSE if is_throttled else PAUSE)

    def _next(self) -> Row | None:
        return queue.next_due(failed=self.failed, unlike_them=bool(self.outage))

    def _try_next(self) -> bool:
        """Returns whether to go on. A failed try leaves its time and its turn to the next."""
        row = self._next()
        if not row or not (self.outage or time.monotonic() + server.seconds_to_turn() < self.ends):
            return False
        try:
            sending.connect(self.connection)
        except sending.FAILURES as error:
            self.outage.append(error)
            return False
        # Connecting may have used up the round, and must not have been for nothing.
        if not (self.outage or server.take_turn(by=max(self.ends, time.monotonic() + 1))):
            return False
        while row and not queue.claim(row):
            row = self._next()
        return row is not None and self._send(row)

    def _send(self, row: Row) -> bool:
        mail = writing.mail_of(row)
        if mail is None or row.mail_unanswered > queue.MOST_UNANSWERED:
            queue.remove(row)
            return True
        try:
            sending.hand_over(mail, self.connection)
        except Unanswered as error:
            _count_unanswered(row)
            self.outage.append(error)
            return False
        except sending.FAILURES as error:
            self._settle_failure(row, error)
        else:
            queue.remove(row, is_sent=True)
            server.note_taken()
            self.outage.clear()
        return True

    def _settle_failure(self, row: Row, error: Exception) -> None:
        verdict = blame.assign(row, error, self.connection)
        sending.hang_up(self.connection)  # Servers count a session's errors, or have hung up.
        self.failed.append(row)
        if verdict is Blame.OUTAGE:
            queue.put_back(row)
            self.outage.append(error)
            return
        _count_refusal(row, Reply.of(error), is_proven=verdict is Blame.PROVEN_OWN)
        if not self.outage:
            server.note_failure(error)
            server.note_up()


def _count_unanswered(row: Row) -> None:
    row.mail_unanswered += 1
    if row.mail_unanswered > queue.MOST_UNANSWERED:
        queue.remove(row)
    else:
        queue.put_back(row, due=timezone.now())  # last, in case it is what the server cannot bear


def _count_refusal(row: Row, reply: Reply | None, *, is_proven: bool) -> None:
    row.mail_refusals = min(row.mail_refusals + 1, _MOST_OTHER_REFUSALS)
    most = MOST_REFUSALS if blame.looks_own(reply) else _MOST_OTHER_REFUSALS
    taken_at = server.state().taken_at
    others_went = is_proven and taken_at and taken_at > row.created_at
    if reply and reply.is_final and others_went and row.mail_refusals >= most:
        queue.remove(row)
    else:
        wait = timedelta(minutes=2 ** (min(row.mail_refusals, MOST_REFUSALS) - 1))
        queue.put_back(row, due=timezone.now() + min(wait, _LONGEST_WAIT))

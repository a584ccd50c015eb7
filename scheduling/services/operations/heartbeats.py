"""Workers say in the database that they are alive, which works the same on either broker."""

import logging
import os
import socket
import threading
from contextlib import suppress
from datetime import timedelta

from django.db import DatabaseError, InterfaceError, connection
from django.db.models import QuerySet
from django.utils import timezone

from scheduling.models.operations import Heartbeat

logger = logging.getLogger(__name__)

SILENCE = timedelta(seconds=30)
_SECONDS_BETWEEN = 10
_FORGET_AFTER = timedelta(hours=1)


def alive() -> QuerySet[Heartbeat]:
    return Heartbeat.objects.filter(seen_at__gte=timezone.now() - SILENCE).order_by("name")


def workers() -> QuerySet[Heartbeat]:
    return alive().exclude(kind=Heartbeat.Kind.CLOCK)


def note(*, name: str, kind: Heartbeat.Kind) -> None:
    Heartbeat.objects.update_or_create(
        name=name, defaults={"kind": kind, "seen_at": timezone.now()}
    )


def note_clock() -> None:
    note(name="beat", kind=Heartbeat.Kind.CLOCK)
    Heartbeat.objects.filter(seen_at__lt=timezone.now() - _FORGET_AFTER).delete()


class WorkerHeartbeat(threading.Thread):
    """Beats for this process from `start` to `end`, however busy its other threads are."""

    def __init__(self) -> None:
        super().__init__(name=f"{socket.gethostname()}:{os.getpid()}", daemon=True)
        self._kind: Heartbeat.Kind | None = Heartbeat.Kind.STARTING
        self._changed = threading.Event()

    def ready(self) -> None:
        self._kind = self._kind and Heartbeat.Kind.WORKER
        self._changed.set()

    def end(self) -> None:
        self._kind = None
        self._changed.set()
        if self.is_alive():
            self.join(2)

    def run(self) -> None:
        while kind := self._kind:
            try:
                note(name=self.name, kind=kind)
            except (DatabaseError, InterfaceError):
                logger.warning("The worker cannot reach the database")
            with suppress(DatabaseError):
                connection.close()  # The pool checks it before the next beat.
            self._changed.wait(_SECONDS_BETWEEN)
            self._changed.clear()
        with suppress(DatabaseError, InterfaceError):
            Heartbeat.objects.filter(name=self.name).delete()

"""How the parts of the installation are doing, for the status page and the metrics. Reads only."""

import logging
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

from celery import current_app
from django.db import DatabaseError, InterfaceError
from django.db.models import Count, Min, Q
from django.utils import timezone
from kombu.exceptions import OperationalError

from scheduling.models import Run
from scheduling.models.operations import Heartbeat
from scheduling.models.runs import ACTIVE
from scheduling.services.messages import mailing
from scheduling.services.operations import backups, heartbeats

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Work:
    workers: list[Heartbeat]
    clock_is_running: bool
    waiting: int
    running: int
    failed: int  # in the last day
    longest_wait: float  # seconds
    mail: mailing.MailStatus


@dataclass(frozen=True)
class Health:
    work: Work | None  # None when the database does not answer
    broker_is_up: bool
    last_backup: datetime | None

    @property
    def backup_time(self) -> float | None:
        return self.last_backup.timestamp() if self.last_backup else None


def check() -> Health:
    try:
        work = _work()
    except (DatabaseError, InterfaceError) as error:
        logger.warning("The database does not answer: %s", error)
        work = None
    return Health(work, _broker_answers(), backups.last_saved())


def _broker_answers() -> bool:
    broker: Any  # kombu's stubs lack most of a channel
    with current_app.connection_for_write() as broker:
        failures = (OperationalError, OSError, *broker.connection_errors, *broker.channel_errors)
        try:
            broker.ensure_connection(max_retries=0)
            broker.default_channel.queue_declare("solves")
        except failures as error:
            logger.warning("The broker does not answer: %s", error)
            return False
    return True


def _work() -> Work:
    now, waiting = timezone.now(), Q(state=Run.State.WAITING)
    failed = Q(state=Run.State.FAILED, heartbeat__gte=now - timedelta(1))
    runs = Run.objects.filter(Q(state__in=ACTIVE) | failed).aggregate(
        waiting=Count("pk", filter=waiting),
        running=Count("pk", filter=Q(state=Run.State.RUNNING)),
        failed=Count("pk", filter=failed),
        since=Min("created_at", filter=waiting),
    )
    return Work(
        longest_wait=(now - (runs.pop("since") or now)).total_seconds(),
        workers=list(heartbeats.workers()),
        clock_is_running=heartbeats.alive().filter(kind=Heartbeat.Kind.CLOCK).exists(),
        mail=mailing.status(),
        **runs,
    )

"""Celery's doors onto the services. Tasks take ids."""

import threading
from typing import Any

from celery import shared_task
from celery.signals import celeryd_init, worker_shutting_down

import solvers
from nsp_web import processes
from scheduling.services.messages import mailing
from scheduling.services.operations import heartbeats, tidying
from scheduling.services.rosters import solving, sweeping
from scheduling.services.swaps import lapsing
from scheduling.services.wards import expiring
from scheduling.services.wishes import deadlines

_heartbeat = heartbeats.WorkerHeartbeat()
_mailing = threading.Lock()


@shared_task
def solve_run(run_id: int) -> None:
    solving.execute(run_id)


@shared_task
def sweep_runs() -> None:
    sweeping.sweep()
    heartbeats.note_clock()


@shared_task
def send_mail() -> None:
    """A slow server can hold a thread for minutes, so mail gets one and other chores the rest."""
    if _mailing.acquire(blocking=False):
        try:
            mailing.send_waiting()
        finally:
            _mailing.release()


@shared_task
def keep_deadlines() -> None:
    deadlines.keep()
    expiring.warn()


@shared_task
def lapse_requests() -> None:
    lapsing.sweep()


@shared_task
def tidy() -> None:
    tidying.tidy()


@celeryd_init.connect
def _warm_up(options: dict[str, Any], **_: object) -> None:
    """Compile the kernels now, so that the first run does not spend its seconds on that."""
    if "solves" in (options.get("queues") or ["solves"]):
        _heartbeat.start()
        solvers.warm_up()
        processes.give_way()
        _heartbeat.ready()


@worker_shutting_down.connect
def _hand_runs_back(**_: object) -> None:
    solving.shutting_down.set()
    _heartbeat.end()

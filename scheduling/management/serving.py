"""Runs the web server, the workers and the scheduler together, for `serve` and `demo`."""

import socket
from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path

from celery import current_app
from django.conf import settings
from django.core.management import CommandError
from django.db import connections

from nsp_web import processes


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8000)
    parser.add_argument(
        "--host", default="127.0.0.1", help="By default, only this machine can connect."
    )


def check_port(host: str, port: int) -> None:
    try:
        socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        ).close()
    except (OSError, OverflowError) as error:
        raise CommandError(
            f"Cannot listen on {host}, port {port}: {error}. Choose another with --port."
        ) from None


def serve(host: str, port: int, *, announce: Callable[[str], None], web_only: bool = False) -> None:
    """`announce` is given the site's address once it answers."""
    commands = {"web": processes.web(host, port)}
    if not web_only:
        commands |= processes.BACKGROUND
        if not settings.REDIS_URL:
            _renew_embedded_broker()
    connections.close_all()
    local = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    with processes.Supervisor(commands) as supervisor:
        if supervisor.wait_for_port(local, port):
            announce(f"http://{f'[{local}]' if ':' in local else local}:{port}")
        supervisor.watch()


def _renew_embedded_broker() -> None:
    """kombu never deletes old messages, and the sweep re-sends any that matter.

    Its tables are made here, because workers that start together would race to make them.
    """
    Path(settings.BROKER_FILE).unlink(missing_ok=True)
    with current_app.connection_for_write() as broker:
        for queue in ("solves", "chores"):
            broker.SimpleQueue(queue).close()

"""What `serve`, `demo`, `worker` and `beat` share: their checks, and running their processes."""

import fcntl
import socket
from argparse import ArgumentParser
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from tempfile import TemporaryDirectory

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from nsp_web import processes
from scheduling.refusals import Refused
from scheduling.services.operations import backups
from scheduling.services.operations.backups import schema

SOLVES_AT_ONCE = 2
_EVERY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("--port", type=int, default=8000)
    parser.add_argument(
        "--host", default="127.0.0.1", help="By default, only this machine can connect."
    )


def check_port(host: str, port: int) -> None:
    """Granian shares a port that another Granian has, so it would not say this itself."""
    if not 0 < port < 2**16:
        raise CommandError("Choose a --port from 1 to 65535.")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port), family=family).close()
    except OSError as error:
        raise CommandError(
            f"Cannot listen on {host}, port {port}: {error.strerror}. "
            "Choose another with --port, or with PORT= for make."
        ) from None


def _needs_migrating() -> bool:
    executor = MigrationExecutor(connection)
    if not executor.loader.applied_migrations.keys() <= executor.loader.graph.nodes.keys():
        raise CommandError(
            "The database belongs to a newer release. Install that release again, or restore a "
            "backup from before the upgrade into a new place."
        )
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def check_migrated() -> None:
    if _needs_migrating():
        raise CommandError(
            "The database is empty or from an older release. Run `wardroster migrate` first."
        )


def migrate(say: Callable[[str], None]) -> None:
    """Nobody else looks after an embedded database, so it is backed up first."""
    if _needs_migrating() and connection.vendor == "sqlite" and schema.applied():
        file = settings.DATA_DIR / "backups" / f"before-upgrade-{timezone.now():%Y%m%d-%H%M%S}.zip"
        file.parent.mkdir(exist_ok=True)
        try:
            backups.save(to=file)
        except Refused as refusal:
            raise CommandError(f"No upgrade was made, for want of a backup. {refusal}") from None
        say(f"Upgrading the database. A backup from before is in {file}")
    call_command("migrate", verbosity=0)


@contextmanager
def sole_use_of_folder() -> Iterator[int]:
    """Yields the lock's file descriptor. The system lets go of it when its holders have gone."""
    with (settings.DATA_DIR / "serve.lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise CommandError(
                f"Wardroster is already running on {settings.DATA_DIR}. "
                "Stop it first, or set WARDROSTER_DATA to another folder."
            ) from None
        yield lock.fileno()


def serve(host: str, port: int, *, announce: Callable[[str], None], lock: int | None) -> None:
    """`announce` is given the site's address once it answers. With no `lock`, no worker starts."""
    address = host if ":" in host else socket.gethostbyname(host)  # Granian takes no names.
    local = _EVERY_ADDRESS.get(host, host)
    name = f"[{local}]" if ":" in local else local
    hosts = ",".join([*settings.ALLOWED_HOSTS, name])
    # For links in mail. A site that listens on every address cannot tell which one people use.
    site = settings.SITE_URL or ("" if host in _EVERY_ADDRESS else f"http://{name}:{port}")
    with (
        _shared_metrics() as metrics,
        _supervisor(lock, ALLOWED_HOSTS=hosts, SITE_URL=site, **metrics) as supervisor,
    ):
        supervisor.start(processes.web(address, port, settings.WEB_PROCESSES))
        while supervisor.pause(0.05) and (status := _health(local, port)) != HTTPStatus.OK:
            if status or not supervisor.is_running("web"):
                raise CommandError("The web server did not start. Its reason is above.")
        if supervisor.is_stopping:
            return
        if lock is not None:
            supervisor.start(processes.workers(SOLVES_AT_ONCE) | processes.beat())
        announce(f"http://{name}:{port}")
        _leave_database()
        supervisor.watch()


@contextmanager
def _shared_metrics() -> Iterator[dict[str, str]]:
    """The environment in which several web processes count their requests together."""
    if settings.WEB_PROCESSES == 1:
        yield {}
        return
    with TemporaryDirectory(prefix="wardroster-metrics-") as folder:
        yield {"PROMETHEUS_MULTIPROC_DIR": folder}


def keep_running(commands: processes.Commands) -> None:
    check_migrated()
    with _supervisor(None) as supervisor:
        supervisor.start(commands)
        supervisor.watch()


def _supervisor(lock: int | None, **environment: str) -> processes.Supervisor:
    _leave_database()
    environment["WARDROSTER_DATA"] = str(settings.DATA_DIR)
    return processes.Supervisor(environment, hold=[] if lock is None else [lock])


def _leave_database() -> None:
    """Not on SQLite, where each request would then be the last to close, and checkpoint the log."""
    if close_pool := getattr(connection, "close_pool", None):
        connection.close()
        close_pool()


def _health(host: str, port: int) -> int | None:
    """The status of /healthz, or None while nothing answers."""
    try:
        with closing(HTTPConnection(host, port, timeout=2)) as site:
            site.request("GET", "/healthz")
            return site.getresponse().status
    except (OSError, HTTPException):
        return None

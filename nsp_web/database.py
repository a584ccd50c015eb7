"""Django's settings for the database of either mode."""

import os
from pathlib import Path
from typing import Any, NamedTuple

import environ
from django.core.exceptions import ImproperlyConfigured

APPLICATION_NAME = "wardroster"  # by which `restore` sees that a database is in use
_ALLOWANCE = "WARDROSTER_ALLOWANCE"
_LIBPQ = {
    "application_name": APPLICATION_NAME,
    "connect_timeout": 5,
    # A server that has vanished is noticed in a minute. The system's defaults take hours.
    "keepalives_idle": 30,
    "keepalives_interval": 10,
    "keepalives_count": 3,
    "tcp_user_timeout": 60_000,
}


class Allowance(NamedTuple):
    """What one process may ask of PostgreSQL. The defaults are those of a command."""

    least: int = 0  # connections. With none spare, `restore` finds no other of its own.
    most: int = 8
    patience: int = 0  # seconds for an answer, or 0 for as long as a migration may need

    def as_environment(self) -> dict[str, str]:
        return {_ALLOWANCE: " ".join(map(str, self))}


def configure(url: str, folder: Path) -> dict[str, Any]:
    if not url:
        return _sqlite(folder / "wardroster.sqlite3")
    scheme = url.partition("://")[0]
    if scheme == "sqlite":
        return _sqlite(folder / environ.Env.db_url_config(url)["NAME"])
    if scheme not in ("postgres", "postgresql"):
        raise ImproperlyConfigured(
            "DATABASE_URL must look like postgres://USER:PASSWORD@HOST/NAME. "
            "Leave it unset to use SQLite in the data folder."
        )
    given: dict[str, Any] = environ.Env.db_url_config(url)
    allowance = Allowance(*map(int, os.environ.get(_ALLOWANCE, "").split()))
    pool = {"min_size": allowance.least, "max_size": allowance.most, "max_idle": 60}
    return given | {
        "ENGINE": "nsp_web.postgresql",
        "OPTIONS": _LIBPQ | given.get("OPTIONS", {}) | {"pool": pool},
        "PATIENCE": allowance.patience or None,
        # Whatever the URL says: the pool keeps connections, and our backend checks them.
        "CONN_MAX_AGE": 0,
        "CONN_HEALTH_CHECKS": False,
    }


def _sqlite(file: Path) -> dict[str, Any]:
    # A transaction that takes the write lock at once can wait for it. One that asks later cannot.
    options = {
        "init_command": "PRAGMA journal_mode=WAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
    }
    # No CONN_MAX_AGE: Granian ends idle threads, and a connection kept for one would stay open.
    return {"ENGINE": "django.db.backends.sqlite3", "NAME": file, "OPTIONS": options}

"""Django's settings for the database of either mode."""

from pathlib import Path
from typing import Any

import environ
from django.core.exceptions import ImproperlyConfigured

APPLICATION_NAME = "wardroster"  # by which `restore` sees that a database is in use
_CONNECTIONS = {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}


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
    database: dict[str, Any] = _CONNECTIONS | environ.Env.db_url_config(url)
    options = {"connect_timeout": 5, "application_name": APPLICATION_NAME}
    database["OPTIONS"] = options | database.get("OPTIONS", {})
    return database


def _sqlite(file: Path) -> dict[str, Any]:
    # A transaction that takes the write lock at once can wait for it. One that asks later cannot.
    options = {
        "init_command": "PRAGMA journal_mode=WAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
    }
    return {"ENGINE": "django.db.backends.sqlite3", "NAME": file, "OPTIONS": options} | _CONNECTIONS

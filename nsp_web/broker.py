"""The embedded broker: kombu's SQLAlchemy transport on a SQLite file in the data folder.

A message is only a nudge, so a file that is missing or damaged is replaced by an empty one.
"""

import fcntl
import logging
import os
import sqlite3
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import Any, TypeVar

from django.conf import settings
from kombu.transport import sqlalchemy
from kombu.transport.sqlalchemy.models import metadata
from sqlalchemy import URL, Engine, NullPool, create_engine
from sqlalchemy.exc import DatabaseError, SQLAlchemyError

logger = logging.getLogger(__name__)

Value = TypeVar("Value")

_SECONDS_FOR_LOCK = 10


def _file() -> Path:
    return Path(settings.DATA_DIR) / "broker.sqlite3"


class Channel(sqlalchemy.Channel):
    def _engine_from_config(self) -> Engine:
        # Not from the broker's URL, where a ? or ; in a folder's name would mean something.
        url = URL.create("sqlite", database=str(_file()))
        # No pool, since a connection that is kept goes on reading a file that has been deleted.
        return create_engine(url, connect_args={"timeout": _SECONDS_FOR_LOCK}, poolclass=NullPool)

    def _new_queue(self, queue: str, **options: Any) -> None:
        self._mending(super()._new_queue, queue)

    def _put(self, queue: str, payload: Any, **options: Any) -> None:  # type: ignore[override]
        self._mending(self._tidy_and_put, queue, payload)

    def _get(self, queue: str) -> Any:  # type: ignore[override]
        return self._mending(super()._get, queue)

    def _size(self, queue: str) -> int:
        return self._mending(super()._size, queue)

    def _purge(self, queue: str) -> int:
        return self._mending(super()._purge, queue)

    def _tidy_and_put(self, queue: str, payload: Any) -> None:
        # kombu only hides a message that it has delivered, so the file would grow for ever.
        messages = self._query_all(queue)  # type: ignore[attr-defined]
        messages.filter_by(visible=False).delete(synchronize_session=False)
        super()._put(queue, payload)

    def _mending(self, operation: Callable[..., Value], *arguments: Any) -> Value:
        try:
            return self._in_own_session(operation, *arguments)
        except SQLAlchemyError as error:
            if _code(getattr(error, "orig", None)) == sqlite3.SQLITE_BUSY:
                raise
        _mend(self._engine_from_config())
        return self._in_own_session(operation, *arguments)

    def _in_own_session(self, operation: Callable[..., Value], *arguments: Any) -> Value:
        """kombu keeps one session, which after a failure refuses everything that follows."""
        with closing(self.session):
            return operation(*arguments)


def _code(error: BaseException | None) -> int:
    return getattr(error, "sqlite_errorcode", 0) & 0xFF  # without the extended part


def _mend(engine: Engine) -> None:
    """One process at a time, or a second would delete the file that the first has just made."""
    file = _file()
    folder = os.open(file.parent, os.O_RDONLY)
    try:
        fcntl.flock(folder, fcntl.LOCK_EX)
        if _is_corrupt(engine):
            logger.warning("The broker's file was damaged, and has been replaced")
            file.unlink(missing_ok=True)
        metadata.create_all(engine)
    finally:
        os.close(folder)


def _is_corrupt(engine: Engine) -> bool:
    try:
        with engine.connect() as connection:
            return str(connection.exec_driver_sql("PRAGMA integrity_check(1)").scalar()) != "ok"
    except DatabaseError as error:
        if _code(error.orig) in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
            return True
        raise


class Transport(sqlalchemy.Transport):
    Channel = Channel
    # Celery tries again after these.
    connection_errors = (DatabaseError,)  # type: ignore[assignment]
    polling_interval = 0.25  # someone is waiting at a button; kombu's default is a second

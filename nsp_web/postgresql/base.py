"""Lends connections from the pool, and says promptly why when there is none to be had."""

import atexit
import threading
import time
import weakref
from typing import Any, ClassVar, Self

import psycopg
from django.db.backends.postgresql import base
from psycopg_pool import ConnectionPool, PoolTimeout

from nsp_web.postgresql.connection import Connection

_SECONDS_FOR_A_TURN = 10


class _Pooled(Connection):
    """The pool connects on threads of its own, and tells a caller only that time ran out."""

    refusal: ClassVar[str] = ""  # why the latest attempt to connect failed, if it did
    lent_at: ClassVar[float] = 0

    @classmethod
    def connect(cls, *arguments: Any, **options: Any) -> Self:
        try:
            connection = super().connect(*arguments, **options)
        except psycopg.Error as error:
            _Pooled.refusal = str(error)
            raise
        _Pooled.refusal = ""
        return connection


class _Tenancy:
    """Lives in a thread's local storage, and so exactly as long as the thread."""


_thread = threading.local()


class DatabaseWrapper(base.DatabaseWrapper):
    # Django's own, which its stubs lack.
    pool: ConnectionPool[Any] | None
    _connection_pools: ClassVar[dict[str, ConnectionPool[Any]]]

    def __init__(self, settings_dict: dict[str, Any], *arguments: Any, **options: Any) -> None:
        super().__init__(settings_dict, *arguments, **options)
        settings_dict["OPTIONS"]["pool"] |= {
            "connection_class": _Pooled,
            "timeout": 0.5,  # after which `_borrow` looks at why, and may wait on
            # The next caller has it try again. Left to itself, it backs off for minutes.
            "reconnect_timeout": 0,
        }

    def get_new_connection(self, conn_params: dict[str, Any]) -> Any:
        if not self.pool:
            return super().get_new_connection(conn_params)
        connection = self._borrow(conn_params)
        if not connection.answers():
            # The others are as dead. The pool's own check would sleep 1, 2, 4… s between them.
            self.pool.putconn(connection)
            self.pool.drain()
            connection = self._borrow(conn_params)
        _Pooled.lent_at = time.monotonic()
        self._return_when_thread_ends()
        return connection

    def _borrow(self, conn_params: dict[str, Any]) -> Connection:
        began = time.monotonic()
        while time.monotonic() - began < _SECONDS_FOR_A_TURN:
            try:
                connection: Connection = super().get_new_connection(conn_params)
            except PoolTimeout:
                # A server that is full refuses too, but those that we have are then still lent.
                if _Pooled.refusal and _Pooled.lent_at < began:
                    raise psycopg.OperationalError(_Pooled.refusal) from None
            else:
                connection.patience = self.settings_dict["PATIENCE"]
                return connection
        raise PoolTimeout(f"No connection to PostgreSQL came free in {_SECONDS_FOR_A_TURN} s")

    def _return_when_thread_ends(self) -> None:
        """Requests and tasks return theirs. A script's thread that did not would cost a place."""
        if self.alias not in vars(_thread):
            tenancy = vars(_thread)[self.alias] = _Tenancy()
            weakref.finalize(tenancy, self._close_if_in, threading.get_ident()).atexit = False

    def _close_if_in(self, thread: int) -> None:
        # A fork drops the other threads' storage too, while the parent still uses their sockets.
        if threading.get_ident() == thread and not self.allow_thread_sharing:
            self.close()


@atexit.register
def _close_pools() -> None:
    """While their threads can still be joined, and so that the server logs no lost client."""
    for pool in list(DatabaseWrapper._connection_pools.values()):
        pool.close(timeout=1)

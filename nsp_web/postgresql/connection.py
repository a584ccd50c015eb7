"""A connection that gives up on a silent server.

TCP's own time-outs notice a server that has gone. One that is paused still acknowledges packets,
and cannot enforce a `statement_timeout`, so only a clock on this side ends the wait.
"""

import time
from contextlib import suppress
from typing import Any, TypeVar

import psycopg
from psycopg.abc import PQGen

Value = TypeVar("Value")

_SECONDS_FOR_CHECK = 3
_SECONDS_FOR_CANCEL = 2


class Silence(psycopg.OperationalError):
    pass


class Connection(psycopg.Connection[Any]):
    patience: float | None = None  # seconds of silence; None waits for ever

    def answers(self) -> bool:
        """Closes it if not."""
        usual, self.patience = self.patience, _SECONDS_FOR_CHECK
        try:
            self.execute("")
        except psycopg.Error:
            self.close()
        self.patience = usual
        return not self.closed

    def wait(self, gen: PQGen[Value], *arguments: Any, **options: Any) -> Value:
        if self.patience is None:
            return super().wait(gen, *arguments, **options)
        try:
            return super().wait(_within(self.patience, gen), *arguments, **options)
        except Silence:
            # A server that is only waiting for a lock would keep its end of the connection.
            with suppress(psycopg.Error):
                self.cancel_safe(timeout=_SECONDS_FOR_CANCEL)
            self.pgconn.finish()
            raise


def _within(seconds: float, exchange: PQGen[Value]) -> PQGen[Value]:
    """psycopg resumes an exchange ten times a second, with whatever the socket is ready for."""
    heard = time.monotonic()
    try:
        wanted = next(exchange)
        while True:
            if ready := (yield wanted):
                heard = time.monotonic()
            elif time.monotonic() - heard > seconds:
                raise Silence(f"PostgreSQL did not answer for {seconds:g} s")
            wanted = exchange.send(ready)
    except StopIteration as end:
        result: Value = end.value
        return result

"""The embedded broker: kombu's SQLAlchemy transport on a SQLite file in the data folder."""

from typing import Any

from django.conf import settings
from kombu.transport import sqlalchemy
from sqlalchemy import URL, Engine, create_engine


class Channel(sqlalchemy.Channel):
    def _engine_from_config(self) -> Engine:
        # Not from the broker's URL, where a ? or ; in a folder's name would mean something.
        url = URL.create("sqlite", database=str(settings.DATA_DIR / "broker.sqlite3"))
        return create_engine(url, connect_args={"timeout": 30})

    def _put(self, queue: str, payload: Any, **options: Any) -> None:  # type: ignore[override]
        # kombu only hides a message that it has delivered, so the file would grow for ever.
        messages = self._query_all(queue)  # type: ignore[attr-defined]
        messages.filter_by(visible=False).delete(synchronize_session=False)
        super()._put(queue, payload, **options)


class Transport(sqlalchemy.Transport):
    Channel = Channel
    polling_interval = 0.25  # someone is waiting at a button; kombu's default is a second

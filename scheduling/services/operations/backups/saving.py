"""Writes a backup from one snapshot of the database, while the site goes on being used."""

import logging
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path
from typing import IO, Any

from django.conf import settings
from django.db import DatabaseError, connection, models, transaction
from django.db.models.functions import Cast

from nsp_web import data_folder
from scheduling.files import backups, encryption
from scheduling.refusals import Refused
from scheduling.services.operations.backups import schema, trail

logger = logging.getLogger(__name__)

SHORTEST_PASSPHRASE = 12  # whoever has the file can guess at it without end
_STAMP = "last-backup"  # in the data folder, so that it is not carried into a restored site


def save(*, to: Path, passphrase: str | None = None) -> None:
    """The file appears whole or not at all, and only its owner can read it."""
    is_encrypted = passphrase is not None
    if passphrase is not None and len(passphrase) < SHORTEST_PASSPHRASE:
        raise Refused(
            f"Choose a passphrase of at least {SHORTEST_PASSPHRASE} characters, "
            "such as five words picked at random."
        )
    try:
        _check_place(to, is_encrypted=is_encrypted)
        with _replacing(to) as place, _encrypting(place, passphrase) as file, _snapshot():
            migrations = schema.applied()
            _check_known(migrations)
            tables = schema.tables_after(migrations)
            contents = (
                (name, list(schema.columns_of(model)), _rows(model))
                for name, model in tables.items()
            )
            key = data_folder.kept_key(settings.DATA_DIR)
            backups.write(file, contents, migrations=migrations, secret_key=key)
    except OSError as error:
        raise Refused(f"Cannot write {to}: {error.strerror}. Choose another place.") from None
    (settings.DATA_DIR / _STAMP).touch()
    try:
        trail.record_backup(tables, to, is_encrypted=is_encrypted)
    except DatabaseError:
        # A standby or a full disk takes no writes, and that is no time to lose a backup.
        logger.warning("The backup is saved, but the database refused its audit entry")


def last_saved() -> datetime | None:
    stamp = settings.DATA_DIR / _STAMP
    return datetime.fromtimestamp(stamp.stat().st_mtime, UTC) if stamp.exists() else None


def _check_place(path: Path, *, is_encrypted: bool) -> None:
    if path.is_dir():
        raise Refused(f"{path} is a folder. Name a file, such as {path / 'wardroster.zip'}.")
    if encryption.is_encrypted(path):
        if not is_encrypted:
            raise Refused(
                f"{path} is encrypted, and this backup would not be. "
                "Give a passphrase, or choose another name."
            )
    elif path.exists() and (
        not path.is_file() or (path.stat().st_size and not backups.looks_like_one(path))
    ):
        raise Refused(f"{path} exists and is not a backup. Choose another name, or remove it.")


def _check_known(migrations: set[schema.Migration]) -> None:
    if not migrations:
        raise Refused(
            f"There is nothing to back up in {settings.DATA_PLACE}. "
            "Check WARDROSTER_DATA and DATABASE_URL."
        )
    if not schema.knows(migrations):
        raise Refused("The database belongs to a newer release. Back it up with that release.")


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    path = path.resolve()
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=".wardroster-", suffix=".part")
    try:
        with os.fdopen(descriptor, "wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        Path(name).replace(path)
    finally:
        Path(name).unlink(missing_ok=True)


@contextmanager
def _encrypting(file: IO[bytes], passphrase: str | None) -> Iterator[IO[bytes]]:
    if passphrase is None:
        yield file
        return
    plain = BytesIO()
    yield plain
    file.write(encryption.encrypt(plain.getvalue(), passphrase))


@contextmanager
def _snapshot() -> Iterator[None]:
    """A transaction that sees one moment throughout, and keeps no writer waiting."""
    if connection.vendor == "postgresql":
        with transaction.atomic(durable=True), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield
        return
    # Not `atomic`, which is set to take SQLite's write lock.
    with connection.cursor() as cursor:
        cursor.execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            cursor.execute("ROLLBACK")


def _rows(model: type[models.Model]) -> Iterator[tuple[Any, ...]]:
    # JSON goes as its text, which keeps a JSON null apart from an empty cell.
    values = [
        Cast(field.attname, models.TextField())
        if isinstance(field, models.JSONField)
        else field.attname
        for field in schema.columns_of(model).values()
    ]
    return model._base_manager.order_by("pk").values_list(*values).iterator(chunk_size=200)

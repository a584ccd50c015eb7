"""A backup file: a ZIP of one JSON row per line for each table, and a manifest to check them by.

It holds no SQL, so either database can read what the other wrote. docs/recovery.md has the format.
"""

import hashlib
import json
import zlib
from base64 import b64encode
from collections.abc import Iterable, Iterator, Sequence
from datetime import date, time, timedelta
from io import BytesIO
from pathlib import Path
from typing import IO, Any, Self, TypedDict
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from django.utils import timezone
from django.utils.duration import duration_iso_string

from scheduling.files import encryption
from scheduling.refusals import Refused

FORMAT = 1
_PRODUCT = "wardroster-backup"
_MANIFEST = "manifest.json"
# All that zipfile and json raise for bytes that are not what they should be.
_DAMAGE = (BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, LookupError)


class Table(TypedDict):
    columns: list[str]
    rows: int
    sha256: str


class Manifest(TypedDict):
    product: str
    format: int
    made_at: str
    migrations: list[list[str]]  # [app, name] for each that had been applied
    secret_key: str
    tables: dict[str, Table]


def _member(table: str) -> str:
    return f"tables/{table}.jsonl"


def _as_text(value: object) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        return duration_iso_string(value)
    if isinstance(value, bytes | memoryview):
        return b64encode(value).decode()
    return str(value)  # Decimal and UUID


def write(
    file: IO[bytes],
    tables: Iterable[tuple[str, list[str], Iterable[Sequence[Any]]]],
    *,
    migrations: Iterable[tuple[str, str]],
    secret_key: str,
) -> None:
    """Each table is its name, its columns and its rows."""
    manifest = Manifest(
        product=_PRODUCT,
        format=FORMAT,
        made_at=timezone.now().isoformat(timespec="seconds"),
        migrations=sorted(map(list, migrations)),
        secret_key=secret_key,
        tables={},
    )
    encode = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for name, columns, rows in tables:
            digest, count = hashlib.sha256(), 0
            with archive.open(_member(name), "w", force_zip64=True) as member:
                for row in rows:
                    line = f"{encode(row)}\n".encode()
                    member.write(line)
                    digest.update(line)
                    count += 1
            manifest["tables"][name] = Table(columns=columns, rows=count, sha256=digest.hexdigest())
        archive.writestr(_MANIFEST, json.dumps(manifest, indent=1))


def looks_like_one(path: Path) -> bool:
    try:
        with ZipFile(path) as archive:
            return _is_ours(json.loads(archive.read(_MANIFEST)))
    except _DAMAGE:
        return False


def _is_ours(manifest: object) -> bool:
    return isinstance(manifest, dict) and manifest.get("product") == _PRODUCT


class Backup:
    """Opening one reads it through, so that damage is found before anything depends on it."""

    def __init__(self, path: Path, passphrase: str = "") -> None:
        self.path, self._passphrase = path, passphrase

    def __enter__(self) -> Self:
        try:
            self._file = self._open()
        except OSError as error:
            raise Refused(f"Cannot read {self.path}: {error.strerror}. Check the name.") from None
        try:
            self._check()
        except BaseException:
            self._file.close()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def _open(self) -> IO[bytes]:
        file = self.path.open("rb")
        if not (file.seekable() and encryption.starts_encrypted(file)):
            return file
        with file:
            return BytesIO(encryption.decrypt(file.read(), self._passphrase, path=self.path))

    def damaged(self) -> Refused:
        return Refused(
            f"{self.path} is damaged, or was not made by `wardroster backup`. "
            "Copy it again, or use an earlier backup."
        )

    def from_newer_release(self) -> Refused:
        return Refused(f"{self.path} was made by a newer release. Upgrade Wardroster first.")

    def _check(self) -> None:
        try:
            self._archive = ZipFile(self._file)
            self.manifest: Manifest = json.loads(self._archive.read(_MANIFEST))
            if not _is_ours(self.manifest):
                raise self.damaged()
            if self.manifest["format"] > FORMAT:
                raise self.from_newer_release()
            self.migrations = {(app, name) for app, name in self.manifest["migrations"]}
            self.secret_key, self.made_at = self.manifest["secret_key"], self.manifest["made_at"]
            self.columns = {name: t["columns"] for name, t in self.manifest["tables"].items()}
            for name, table in self.manifest["tables"].items():
                digest = hashlib.sha256()
                for line in self._lines(name):
                    digest.update(line)
                if digest.hexdigest() != table["sha256"]:
                    raise self.damaged()
        except (*_DAMAGE, TypeError, AttributeError):
            raise self.damaged() from None

    def _lines(self, table: str) -> Iterator[bytes]:
        with self._archive.open(_member(table)) as member:
            yield from member

    def rows(self, table: str) -> Iterator[list[Any]]:
        return map(json.loads, self._lines(table))

"""Audit entries for backups and restores, in tables that may be older than today's models."""

import getpass
import os
from collections.abc import Mapping
from pathlib import Path

from django.db import models
from django.utils.translation import gettext as _

from scheduling.models.audit import Area, AuditEntry

Tables = Mapping[str, type[models.Model]]


def record_backup(tables: Tables, path: Path, *, is_encrypted: bool) -> None:
    text = (
        _("Saved an encrypted backup to {file}, as the server’s user {account}")
        if is_encrypted
        else _("Saved a backup to {file}, not encrypted, as the server’s user {account}")
    )
    _record(tables, text.format(file=_named(path), account=_account()))


def record_restore(tables: Tables, path: Path, *, made_at: str) -> None:
    text = _("Restored the backup of {when} from {file}, as the server’s user {account}")
    _record(tables, text.format(when=made_at, file=_named(path), account=_account()))


def _record(tables: Tables, what: str) -> None:
    # A first `migrate` that was interrupted may not have made the table.
    if entries := tables.get(AuditEntry._meta.db_table):
        entries._base_manager.create(area=Area.BACKUPS.value, what=what)


def _named(path: Path) -> str:
    """A file's name need not be UTF-8, and a database's text must be."""
    return os.fsencode(path.absolute()).decode(errors="replace")


def _account() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):  # a container can run as a number that has no name
        return str(os.getuid())

"""Loads a backup into an empty database: the tables of its day first, then today's migrations."""

from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.recorder import MigrationRecorder

from nsp_web import data_folder, database
from scheduling.files.backups import Backup
from scheduling.models import Hospital, User, Ward
from scheduling.refusals import Refused
from scheduling.services.operations.backups import schema, trail

_ROWS_AT_ONCE = 500
_AS_STORED = (models.JSONField, models.IntegerField, models.CharField, models.TextField)
# Release 0.1.0's API let SQLite store more than PostgreSQL's column holds. Either number allows
# a star on every day of a period, so the ward loses nothing.
_STARS = (Ward._meta.db_table, "star_allowance")


def restore(*, path: Path, passphrase: str = "") -> str:
    """Returns when the backup was made. A refusal leaves the database as it was."""
    with Backup(path, passphrase) as backup:
        tables = _tables_of(backup)
        _check_unused()
        # SQLite can only be told this outside a transaction.
        with connection.constraint_checks_disabled(), transaction.atomic():
            _drop_empty_tables()
            MigrationExecutor(connection).migrate(schema.last_of(backup.migrations))
            _load(backup, tables)
            trail.record_restore(tables, path, made_at=backup.made_at)
    if backup.secret_key:
        data_folder.replace_key(settings.DATA_DIR, backup.secret_key)
    call_command("migrate", verbosity=0)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("ANALYZE")  # or the first queries are planned for empty tables
    return str(backup.made_at)


def _tables_of(backup: Backup) -> dict[str, type[models.Model]]:
    if not schema.knows(backup.migrations):
        raise backup.from_newer_release()
    tables = schema.tables_after(backup.migrations)
    expected = {name: set(schema.columns_of(model)) for name, model in tables.items()}
    if not tables or expected != {name: set(names) for name, names in backup.columns.items()}:
        raise backup.damaged()
    return tables


def _check_unused() -> None:
    present = connection.introspection.table_names()
    signs = [model for model in (Hospital, User, Ward) if model._meta.db_table in present]
    if any(model._base_manager.exists() for model in signs) or not schema.knows(schema.applied()):
        raise Refused(
            f"There is already an installation in {settings.DATA_PLACE}, and it was not touched. "
            "Restore into a new WARDROSTER_DATA folder or, on PostgreSQL, a new database."
        )
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT 1 FROM pg_stat_activity WHERE datname = current_database()"
                " AND application_name = %s AND pid <> pg_backend_pid()",
                [database.APPLICATION_NAME],
            )
            if cursor.fetchone():
                raise Refused(
                    "Wardroster is running on this database. "
                    "Stop its web, worker and beat processes, then restore."
                )


def _drop_empty_tables() -> None:
    """Those that `migrate` has made already, which may be newer than the backup's."""
    if migrations := schema.applied():
        with connection.schema_editor() as editor:
            for table in schema.tables_after(migrations):
                editor.execute(editor.sql_delete_table % {"table": editor.quote_name(table)})
        MigrationRecorder(connection).flush()


def _load(backup: Backup, tables: dict[str, type[models.Model]]) -> None:
    """In SQL, since the models would refuse published rosters and restamp the times."""
    quote = connection.ops.quote_name
    try:
        with connection.cursor() as cursor:
            if connection.vendor == "postgresql":
                # A migration that adds a foreign key makes it immediate until the commit.
                cursor.execute("SET CONSTRAINTS ALL DEFERRED")
            for name in tables:
                cursor.execute(f"DELETE FROM {quote(name)}")  # what migrations have put there
            for name, model in tables.items():
                columns = backup.columns[name]
                insert = (
                    f"INSERT INTO {quote(name)} ({', '.join(map(quote, columns))}) "
                    f"VALUES ({', '.join(['%s'] * len(columns))})"
                )
                rows = _converted(backup, name, model)
                while batch := list(islice(rows, _ROWS_AT_ONCE)):
                    cursor.executemany(insert, batch)
            connection.check_constraints()
            for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
                cursor.execute(statement)
    except (DataError, IntegrityError) as error:
        raise Refused(
            f"This database cannot hold {backup.path}, and nothing was restored: {error}"
        ) from error


def _converted(backup: Backup, table: str, model: type[models.Model]) -> Iterator[list[Any]]:
    fields = schema.columns_of(model)
    readers = [
        (place, reader)
        for place, column in enumerate(backup.columns[table])
        if (reader := _reader(fields[column]))
    ]
    for row in backup.rows(table):
        for place, read in readers:
            if row[place] is not None:
                row[place] = read(row[place])
        yield row


def _reader(field: "models.Field[Any, Any]") -> Callable[[Any], Any] | None:
    """From a backup's value to this database's, or None if they are the same."""
    if isinstance(field, models.ForeignKey):
        return _reader(field.target_field)
    if (field.model._meta.db_table, field.name) == _STARS:
        _least, most = connection.ops.integer_field_range(field.get_internal_type())
        return lambda stars: min(stars, most)
    if isinstance(field, _AS_STORED):
        return None
    wrapper = transaction.get_connection()  # looked up once, not for each value
    return lambda value: field.get_db_prep_save(field.to_python(value), wrapper)

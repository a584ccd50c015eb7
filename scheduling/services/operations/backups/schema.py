"""The tables as some set of migrations left them, which need not be today's."""

from collections.abc import Collection
from typing import Any

from django.db import connection, models
from django.db.migrations.loader import MigrationLoader

Migration = tuple[str, str]


def knows(migrations: Collection[Migration]) -> bool:
    return set(migrations).issubset(MigrationLoader(None).graph.nodes)


def applied() -> set[Migration]:
    return set(MigrationLoader(connection).applied_migrations)


def last_of(migrations: Collection[Migration]) -> list[Migration]:
    """Those that no other of them depends on."""
    nodes = MigrationLoader(None).graph.node_map
    return sorted(m for m in migrations if not any(c.key in migrations for c in nodes[m].children))


def tables_after(migrations: Collection[Migration]) -> dict[str, type[models.Model]]:
    apps = MigrationLoader(None).project_state(sorted(migrations)).apps
    return {
        model._meta.db_table: model
        for model in apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }


def columns_of(model: type[models.Model]) -> dict[str, "models.Field[Any, Any]"]:
    return {str(f.column): f for f in model._meta.concrete_fields if not f.generated}

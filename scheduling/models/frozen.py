"""Guards that keep a published version as it was, whichever code tries to change it."""

from collections.abc import Iterable
from typing import Any, TypeVar

from django.db import models

Row = TypeVar("Row", bound=models.Model)


class Frozen(Exception):
    """A fault in the calling code, so not a refusal: no page should get this far."""

    def __init__(self) -> None:
        super().__init__("A published version cannot change. Copy it to a draft and publish that.")


def refuse_versions(rosters: models.QuerySet[Any]) -> None:
    """Asks the database, since an object in memory may predate the publishing."""
    if rosters.filter(version__isnull=False).exists():
        raise Frozen


def cascade_to_drafts(collector: Any, field: Any, rosters: Any, using: str) -> None:
    refuse_versions(rosters)
    models.CASCADE(collector, field, rosters, using)


def _refuse_parts_of(model: type[models.Model], roster_ids: Any) -> None:
    rosters: Any = model._meta.get_field("roster").related_model
    refuse_versions(rosters.objects.filter(pk__in=roster_ids))


class RosterPartQuerySet(models.QuerySet[Row]):
    def update(self, **values: Any) -> int:
        _refuse_parts_of(self.model, self.values("roster"))
        return super().update(**values)

    def delete(self) -> tuple[int, dict[str, int]]:
        _refuse_parts_of(self.model, self.values("roster"))
        return super().delete()

    def bulk_create(self, objs: Iterable[Row], *args: Any, **kwargs: Any) -> list[Row]:
        rows = list(objs)
        _refuse_parts_of(self.model, {row.serializable_value("roster") for row in rows})
        return super().bulk_create(rows, *args, **kwargs)


class RosterPart(models.Model):
    """A row with a `roster`, which freezes when that roster is published.

    Its `objects` must come from `RosterPartQuerySet`, which guards writes in bulk.
    """

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        _refuse_parts_of(type(self), [self.serializable_value("roster")])
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        _refuse_parts_of(type(self), [self.serializable_value("roster")])
        return super().delete(*args, **kwargs)

"""Rows whose columns hold the latest values, and that keep the earlier ones beside them."""

from datetime import date, time
from decimal import Decimal
from typing import Any, ClassVar

from django.db import models

from scheduling.dated import DAY, Dated, ending


class WithFormerValues(models.Model):
    """They are on the row, so that asking what held on a date never takes a query."""

    # A fact -> the columns that change together. Its value is a tuple if there are several.
    FACTS: ClassVar[dict[str, tuple[str, ...]]]

    former = models.JSONField(default=dict)  # {fact: [[last day, *columns], ...]}

    class Meta:
        abstract = True

    def latest(self, fact: str) -> Any:
        return self._value(fact, [getattr(self, name) for name in self.FACTS[fact]])

    def dated(self, fact: str) -> Dated[Any]:
        rows = self.former.get(fact, ())
        steps = ((date.fromisoformat(day), self._read(fact, stored)) for day, *stored in rows)
        return ending(steps, self.latest(fact))

    def set_dated(self, fact: str, values: Dated[Any]) -> None:
        """The caller saves the row."""
        names = self.FACTS[fact]
        *earlier, latest = (value if names[1:] else (value,) for value in values.values)
        rows = [
            [str(day - DAY), *(str(v) if isinstance(v, time | Decimal) else v for v in columns)]
            for day, columns in zip(values.changes, earlier, strict=True)
        ]
        others = {name: kept for name, kept in self.former.items() if name != fact}
        self.former = others | {fact: rows} if rows else others
        for name, value in zip(names, latest, strict=True):
            setattr(self, name, value)

    def _read(self, fact: str, stored: list[Any]) -> Any:
        fields: list[Any] = [self._meta.get_field(name) for name in self.FACTS[fact]]
        return self._value(fact, [f.to_python(v) for f, v in zip(fields, stored, strict=True)])

    def _value(self, fact: str, columns: list[Any]) -> Any:
        return tuple(columns) if self.FACTS[fact][1:] else columns[0]

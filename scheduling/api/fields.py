"""What the API's shapes and filters are made of."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from scheduling import limits
from scheduling.forms.base import DateField

MOST_ID = limits.ID["max_value"]
_ID_IN_SCHEMA = {"type": "integer", "minimum": limits.ID["min_value"], "maximum": MOST_ID}


class Shape(serializers.Serializer[Any]):
    """Refuses a field that it does not know, since a misspelt one would be lost in silence.

    The context's `stored` is the row that is being changed, as a GET gives it. A value that is
    left as it is there passes even if it is beyond a limit, so it blocks no other change.
    """

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, Mapping) and (unknown := data.keys() - self.fields.keys()):
            text = _("There is no such field. Check its spelling.")
            raise serializers.ValidationError({name: [text] for name in sorted(unknown)})
        if isinstance(data, Mapping) and self.parent is None:
            for key, stored in self.context.get("stored", {}).items():
                if key in self.fields and data.get(key) == stored:
                    _lift_limits(self.fields[key])
        if isinstance(data, Mapping) and isinstance(name := data.get("name"), str):
            data = {**data, "name": " ".join(name.splitlines())}  # as a page's text box does
        return super().to_internal_value(data)


def _lift_limits(field: serializers.Field[Any, Any, Any, Any]) -> None:
    field.validators = []
    if child := getattr(field, "child", None):
        _lift_limits(child)
    for inner in getattr(field, "fields", {}).values():
        _lift_limits(inner)


def optional(default: object = None) -> dict[str, Any]:
    """A field's options when it can be left out, and is then this."""
    return {"default": default, "allow_null": default is None}


def text(max_length: int, **options: Any) -> serializers.CharField:
    """One that can be left out or empty."""
    return serializers.CharField(max_length=max_length, allow_blank=True, default="", **options)


def _between(least: object, most: object, help_text: str) -> str:
    """OpenAPI has no way but words to bound a date, or a number that is sent as a string."""
    return f"{help_text} From {least} to {most}.".strip()


class Figure(serializers.DecimalField):
    def __init__(self, *, help_text: str = "", **options: Any) -> None:
        least, most = options["min_value"], options["max_value"]
        digits = len(str(int(most))) + options["decimal_places"]
        super().__init__(digits, help_text=_between(least, most, help_text), **options)


class Day(serializers.DateField):
    def __init__(self, *, help_text: str = "", **options: Any) -> None:
        help_text = _between(limits.FIRST_DATE, limits.LAST_DATE, help_text)
        super().__init__(validators=DateField().validators, help_text=help_text, **options)

    def to_internal_value(self, value: Any) -> date:
        if not isinstance(value, str):
            self.fail("invalid", format="YYYY-MM-DD")
        return super().to_internal_value(value)


@extend_schema_field({"type": "string", "pattern": "^([01][0-9]|2[0-3]):[0-5][0-9]$"})
class Clock(serializers.TimeField):
    """A time on the ward's clock."""

    def __init__(self, **options: Any) -> None:
        super().__init__(format="%H:%M", input_formats=["%H:%M", "%H:%M:00"], **options)


class Names(serializers.ListField):
    """Of grades or skills. A new name is added to the hospital's."""

    def __init__(self, **options: Any) -> None:
        name = serializers.CharField(**limits.LABEL)
        super().__init__(child=name, default=list, **limits.LABELS, **options)

    def to_representation(self, data: Any) -> list[str]:
        return data if isinstance(data, list) else [label.name for label in data.all()]


class Id(serializers.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**limits.ID, **options)


@extend_schema_field(_ID_IN_SCHEMA)
class Own(serializers.Field[Any, Any, Any, Any]):
    """The id of one of the rows that this request may name. Any other reads as not there."""

    def __init__(self, rows: Callable[[Any], QuerySet[Any]], **options: Any) -> None:
        """`rows` is given the view."""
        super().__init__(**options)
        self.rows = rows

    def get_attribute(self, instance: Any) -> Any:
        return instance.serializable_value(self.source)

    def to_representation(self, value: Any) -> Any:
        """In a list it is given the row, and otherwise its id."""
        return getattr(value, "pk", value)

    def to_internal_value(self, data: Any) -> Any:
        if row := self.rows(self.context["view"]).filter(pk=Id().run_validation(data)).first():
            return row
        raise serializers.ValidationError(_("There is none with that id here. List them to see."))


class _IdInQuery(forms.IntegerField):
    def __init__(self, **options: Any) -> None:
        super().__init__(**limits.ID, **options)


@extend_schema_field(_ID_IN_SCHEMA)
class IdFilter(django_filters.Filter):  # type: ignore[misc]
    """Only narrows what she may see, so another ward's id finds nothing and tells nothing."""

    field_class = _IdInQuery


class Filters(django_filters.FilterSet):  # type: ignore[misc]
    pass


def day_filter(field: str, lookup: str, meaning: str) -> Any:
    made = django_filters.DateFilter(field, lookup, help_text=meaning, input_formats=["%Y-%m-%d"])
    return extend_schema_field(date)(made)


class Overlapping(Filters):
    """For rows that have a first and a last day."""

    since = day_filter("last_day", "gte", "Ends on or after this date.")
    until = day_filter("first_day", "lte", "Starts on or before this date.")

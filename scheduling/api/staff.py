from typing import Any

import django_filters
from django.db.models import QuerySet
from rest_framework import serializers

from scheduling import limits, timeline
from scheduling.api.fields import Day, Figure, Filters, Names, Shape, optional, text
from scheduling.api.guards import HEAD
from scheduling.api.resource import READS, WRITES, Changing, Removing, may
from scheduling.models import Contract
from scheduling.services.wards import staff
from scheduling.timeline import Terms
from scheduling.timeline.reach import shown_terms


class NurseSerializer(Shape):
    id = serializers.IntegerField(source="nurse_id", read_only=True, help_text="On every ward.")
    staff_number = serializers.CharField(source="nurse.staff_number", **limits.STAFF_NUMBER)
    name = serializers.CharField(source="nurse.name", **limits.PERSON_NAME)
    email = serializers.EmailField(source="nurse.email", **limits.EMAIL, **optional())
    grade = serializers.CharField(source="terms.grade", **limits.LABEL, **optional())
    skills = Names(source="terms.skill_names")
    weekly_hours = Figure(source="terms.weekly_hours", **limits.WEEKLY_HOURS)
    working_days = serializers.ListField(
        source="terms.working_days",
        child=serializers.IntegerField(**limits.WEEKDAY),
        default=list,
        max_length=7,
        help_text="Monday is 0. Empty is any day.",
    )
    first_day = Day()
    last_day = Day(help_text="Set it for someone who is leaving.", **optional())
    group = text(source="terms.group", **limits.LABEL)
    gives_cover = serializers.BooleanField(source="terms.gives_cover", default=True)

    def to_representation(self, instance: Contract) -> dict[str, Any]:
        return super().to_representation(instance) | {"email": instance.nurse.email or None}


class NurseFilters(Filters):
    staff_number = django_filters.CharFilter("nurse__staff_number")
    name = django_filters.CharFilter("nurse__name", "icontains")
    grade = django_filters.CharFilter(method="by_terms")
    skill = django_filters.CharFilter(method="by_terms")
    group = django_filters.CharFilter(method="by_terms")

    def by_terms(self, rows: QuerySet[Contract], name: str, wanted: str) -> QuerySet[Contract]:
        def has_it(terms: Terms) -> bool:
            labels = terms.skill_names if name == "skill" else [str(terms.grade or "")]
            is_named = wanted.casefold() in map(str.casefold, labels)
            return terms.group == wanted if name == "group" else is_named

        return rows.filter(
            pk__in=[row.pk for row in _with_terms(list(rows)) if has_it(vars(row)["terms"])]
        )


def _with_terms(rows: list[Contract]) -> list[Contract]:
    staff = timeline.Staff([row.nurse_id for row in rows])
    for row in rows:
        vars(row)["terms"] = shown_terms(staff.post(row))
    return rows


class Staff(Changing, Removing):
    """The ward's nurses, each with her latest spell and the terms of her next shifts. A change
    holds from her first shift that has not begun. Adding a leaver again starts a new spell.
    Only one who was never on a published roster can be removed."""

    model, serializer_class, filterset_class = Contract, NurseSerializer, NurseFilters
    lookup_field, lookup_url_kwarg = "nurse", "pk"
    allowed = may({HEAD}, *READS, *WRITES)

    def rows(self) -> QuerySet[Contract]:
        return self.ward.contracts.select_related("nurse")

    def as_shown(self, rows: list[Contract]) -> list[Contract]:
        return _with_terms(rows)

    def save(self, row: Contract | None, values: dict[str, Any]) -> Contract:
        hers: dict[str, Any] = {name: value or "" for name, value in values.pop("nurse").items()}
        terms = values.pop("terms")
        hers |= terms | {"grade": terms["grade"] or "", "skills": terms["skill_names"]}
        del hers["skill_names"]
        return staff.save_nurse(
            ward=self.ward, by=self.user, contract=row, is_from_shown=True, **hers, **values
        )

    def remove(self, row: Contract) -> None:
        staff.remove_nurse(contract=row)

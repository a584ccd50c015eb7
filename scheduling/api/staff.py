from typing import Any

import django_filters
from django.db.models import QuerySet
from rest_framework import serializers

from scheduling import limits
from scheduling.api.fields import Day, Figure, Filters, Names, Shape, optional, text
from scheduling.api.guards import HEAD
from scheduling.api.resource import READS, WRITES, Changing, Removing, may
from scheduling.models import Contract
from scheduling.services.wards import staff


class NurseSerializer(Shape):
    id = serializers.IntegerField(source="nurse_id", read_only=True, help_text="On every ward.")
    staff_number = serializers.CharField(source="nurse.staff_number", **limits.STAFF_NUMBER)
    name = serializers.CharField(source="nurse.name", **limits.PERSON_NAME)
    email = serializers.EmailField(source="nurse.email", **limits.EMAIL, **optional())
    grade = serializers.CharField(source="nurse.grade", **limits.LABEL, **optional())
    skills = Names(source="nurse.skills")
    weekly_hours = Figure(**limits.WEEKLY_HOURS)
    first_day = Day()
    last_day = Day(help_text="Set it for someone who is leaving.", **optional())
    group = text(**limits.LABEL)
    gives_cover = serializers.BooleanField(default=True)

    def to_representation(self, instance: Contract) -> dict[str, Any]:
        return super().to_representation(instance) | {"email": instance.nurse.email or None}


class NurseFilters(Filters):
    staff_number = django_filters.CharFilter("nurse__staff_number")
    name = django_filters.CharFilter("nurse__name", "icontains")
    grade = django_filters.CharFilter("nurse__grade__name", "iexact")
    skill = django_filters.CharFilter("nurse__skills__name", "iexact")
    group = django_filters.CharFilter()


class Staff(Changing, Removing):
    """The ward's nurses. Only one who was never on a published roster can be removed."""

    model, serializer_class, filterset_class = Contract, NurseSerializer, NurseFilters
    lookup_field, lookup_url_kwarg = "nurse", "pk"
    allowed = may({HEAD}, *READS, *WRITES)

    def rows(self) -> QuerySet[Contract]:
        return self.ward.contracts.select_related("nurse__grade").prefetch_related("nurse__skills")

    def save(self, row: Contract | None, values: dict[str, Any]) -> Contract:
        hers: dict[str, Any] = {name: value or "" for name, value in values.pop("nurse").items()}
        return staff.save_nurse(ward=self.ward, by=self.user, contract=row, **hers, **values)

    def remove(self, row: Contract) -> None:
        staff.remove_nurse(contract=row)

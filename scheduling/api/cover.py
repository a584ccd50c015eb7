from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from rest_framework import serializers

from scheduling import limits
from scheduling.api.fields import (
    Clock,
    Day,
    Figure,
    Filters,
    IdFilter,
    Names,
    Overlapping,
    Own,
    Shape,
    optional,
)
from scheduling.api.guards import HEAD
from scheduling.api.resource import READS, WRITES, Changing, Creating, Removing, filled, may
from scheduling.models import CoverLevel, CoverNeed, Grade, Skill, Strength
from scheduling.models.cover import PUBLIC_HOLIDAY
from scheduling.services.wards import cover, day_plans, staff


def _number(**options: Any) -> serializers.IntegerField:
    return serializers.IntegerField(**limits.HEADCOUNT, **options)


class _Numbers(Shape):
    minimum = _number()
    preferred = _number(**optional())
    maximum = _number(**optional())
    patients = _number(**optional())


class WeeklyCoverSerializer(_Numbers):
    weekday = serializers.IntegerField(
        min_value=0, max_value=PUBLIC_HOLIDAY, help_text="Monday is 0; a public holiday is 7."
    )


class CoverSerializer(Shape):
    id = serializers.IntegerField(read_only=True)
    shift = Own(
        lambda view: view.ward.shift_types.filter(retired=False, gives_cover=True),
        source="shift_type",
        **optional(),
    )
    shift_set = Own(
        lambda view: view.ward.shift_sets.all(), help_text="In place of `shift`.", **optional()
    )
    starts = Clock(
        help_text="With `ends`, in place of `shift`: at every moment between.", **optional()
    )
    ends = Clock(help_text="At or before `starts` means the next day.", **optional())
    role = serializers.CharField(
        help_text="A name. A new one is added.", **limits.LABEL, **optional()
    )
    staff_group = Own(
        lambda view: view.ward.staff_groups.all(), help_text="Count only these.", **optional()
    )
    preferred_strength = serializers.ChoiceField(
        Strength.choices, allow_blank=True, help_text="Null is a mild aim.", **optional()
    )
    skill = serializers.CharField(help_text="Count only these.", **limits.LABEL, **optional())
    grades = Names(help_text="Count only these.")
    strength = serializers.ChoiceField(Strength.choices, default=Strength.MUST.value)
    patients_per_nurse = Figure(**limits.PATIENTS_PER_NURSE, **optional())
    weekly = WeeklyCoverSerializer(many=True, source="weekly_levels")

    def to_representation(self, instance: CoverNeed) -> dict[str, Any]:
        strength = instance.preferred_strength or None
        return super().to_representation(instance) | {"preferred_strength": strength}

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if (attrs["starts"] is None) != (attrs["ends"] is None):
            missing = "ends" if attrs["ends"] is None else "starts"
            raise serializers.ValidationError({missing: _("Give both starts and ends.")})
        if sum(attrs[name] is not None for name in ("shift_type", "shift_set", "starts")) != 1:
            text = _("Give one of shift, shift_set, and starts with ends.")
            raise serializers.ValidationError({"shift": text})
        return attrs

    def validate_weekly(self, levels: list[dict[str, Any]]) -> list[dict[str, Any]]:
        if len({level["weekday"] for level in levels}) < len(levels):
            raise serializers.ValidationError(_("Give each weekday once."))
        return levels


class CoverFilters(Filters):
    shift = IdFilter("shift_type")


class Cover(Changing, Removing):
    """How many nurses each shift needs on each weekday. A new shift has an empty one already."""

    model, serializer_class, filterset_class = CoverNeed, CoverSerializer, CoverFilters
    allowed = may({HEAD}, *READS, *WRITES)

    def rows(self) -> QuerySet[CoverNeed]:
        return self.ward.cover_needs.in_use()

    @transaction.atomic
    def save(self, row: CoverNeed | None, values: dict[str, Any]) -> CoverNeed:
        weekly = [CoverLevel(**level) for level in values.pop("weekly_levels")]
        grades = [staff.label(Grade, name) for name in values.pop("grades")]
        values["skill"] = values["skill"] and staff.label(Skill, values["skill"])
        values["role"] = values["role"] and day_plans.role_named(self.ward, values["role"])
        values["preferred_strength"] = values["preferred_strength"] or ""
        need = filled(row or CoverNeed(ward=self.ward), values)
        return cover.save_need(need=need, grades=grades, weekly=weekly)

    def remove(self, row: CoverNeed) -> None:
        cover.remove_need(need=row)


class CoverDatesSerializer(_Numbers):
    id = serializers.IntegerField(read_only=True)
    cover = Own(lambda view: view.ward.cover_needs.in_use(), source="need")
    first_day = Day()
    last_day = Day()


class CoverDates(Creating, Removing):
    """Other numbers between two dates. Where they overlap, the latest added holds."""

    model, serializer_class, filterset_class = CoverLevel, CoverDatesSerializer, Overlapping
    allowed = may({HEAD}, *READS, "create", "destroy")

    def rows(self) -> QuerySet[CoverLevel]:
        return CoverLevel.objects.filter(need__ward=self.ward, weekday=None)

    def save(self, row: None, values: dict[str, Any]) -> CoverLevel:
        level = CoverLevel(**values)
        cover.add_dated_level(level=level)
        return level

    def remove(self, row: CoverLevel) -> None:
        cover.remove_level(level=row)

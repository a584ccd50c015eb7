from http import HTTPStatus
from typing import Any

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from scheduling import limits
from scheduling.access import contracts_of
from scheduling.api.fields import Clock, Shape, optional, text
from scheduling.api.guards import ADMINISTRATOR, ANYONE, HEAD, NURSE
from scheduling.api.holidays import ALLOWED, HolidayActions, if_published
from scheduling.api.resource import READS, WRITES, Changing, Removing, filled, may
from scheduling.forms.base import values_of
from scheduling.forms.wards import SettingsForm
from scheduling.models import ShiftType, Ward, regions
from scheduling.models.holiday_calendar import Counting
from scheduling.services.wards import holidays, shifts, ward_settings, ward_templates


class WardSerializer(Shape):
    slug = serializers.CharField(read_only=True)
    name = serializers.CharField(**limits.WARD_NAME)
    time_zone = serializers.CharField(max_length=64, help_text="Such as Europe/London.")
    first_weekday = serializers.IntegerField(help_text="Monday is 0.", **limits.WEEKDAY)
    weekend_days = serializers.ListField(
        child=serializers.IntegerField(**limits.WEEKDAY), **limits.WEEKEND_DAYS
    )
    holiday_region = text(40, help_text="Such as GB or GB/ENG.")
    holiday_region_name = serializers.CharField(read_only=True)
    should_choose_region = serializers.BooleanField(
        read_only=True, help_text="Only a country is set, and its regions’ holidays differ."
    )
    holiday_counting = serializers.ChoiceField(
        Counting.choices, help_text="Which counts when a holiday has a substitute day."
    )
    official_holidays_only = serializers.BooleanField(
        help_text="Leaves out customary days, such as Christmas Eve in Sweden."
    )
    if_published = if_published(holidays.IfPublished.CHANGE, write_only=True)
    wish_policy = serializers.ChoiceField(Ward.WishPolicy.choices)
    star_allowance = serializers.IntegerField(**limits.STARS)
    firm_allowance = serializers.IntegerField(**limits.FIRM_WISHES)
    aims = serializers.ListField(
        child=serializers.ChoiceField(Ward.Aim.choices),
        max_length=len(Ward.Aim),
        help_text="All four, the first first. Empty weighs them together.",
    )
    needs_approval = serializers.BooleanField()
    approves_legal_swaps = serializers.BooleanField()

    def validate_aims(self, aims: list[str]) -> list[str]:
        if aims and set(aims) != set(Ward.Aim.values):
            raise serializers.ValidationError(_("Give each of the four once, or none."))
        return aims

    def validate_holiday_region(self, code: str) -> str:
        if code and not regions.is_known(code):
            raise serializers.ValidationError(
                _("No public holidays are known for that. Give a code such as GB or GB/ENG.")
            )
        return code


class NewWardSerializer(Shape):
    name = serializers.CharField(**limits.WARD_NAME)
    time_zone = serializers.CharField(max_length=64, default="UTC")
    template = serializers.ChoiceField(
        list(ward_templates.TEMPLATES), help_text="Shifts and rules to start from.", **optional()
    )
    is_mine = serializers.BooleanField(default=False, help_text="Makes you its head nurse.")


class Wards(HolidayActions, Changing):
    """The wards that you head or work on; for an administrator, all of them."""

    model, serializer_class = Ward, WardSerializer
    lookup_field, lookup_url_kwarg, lookup_value_regex = "slug", "ward", "[-a-zA-Z0-9_]+"
    allowed = ALLOWED | {
        "list": {ANYONE},
        "retrieve": {HEAD, NURSE, ADMINISTRATOR},
        "create": {ADMINISTRATOR},
        "partial_update": {HEAD},
    }

    def rows(self) -> QuerySet[Ward]:
        if self.user.is_administrator:
            return Ward.objects.all()
        hers = Q(heads=self.user) | Q(pk__in=contracts_of(self.user).values("ward"))
        return Ward.objects.filter(hers).distinct()

    @extend_schema(request=NewWardSerializer, responses={201: WardSerializer})
    @transaction.atomic
    def create(self, request: Request, **_rest: Any) -> Response:
        sent = self.checked(NewWardSerializer, request.data)
        ward = ward_settings.create_ward(
            name=sent["name"], head=self.user if sent["is_mine"] else None
        )
        self.save(ward, {"time_zone": sent["time_zone"]})
        if sent["template"]:
            template = ward_templates.TEMPLATES[sent["template"]]
            ward_templates.apply_template(ward=ward, template=template, time_zone=ward.time_zone)
        return self.answer(ward, HTTPStatus.CREATED)

    @transaction.atomic
    def save(self, row: Ward, values: dict[str, Any]) -> Ward:
        answer = values.pop("if_published", holidays.IfPublished.CHANGE)
        chosen = {name: values.pop(name) for name in holidays.SETTINGS if name in values}
        stored = values_of(row, SettingsForm)
        form = SettingsForm(stored | values, initial=stored)
        if not form.is_valid():
            raise serializers.ValidationError(
                {n: list(map(str, e)) for n, e in form.errors.items()}
            )
        ward_settings.change_settings(ward=row, **values | form.cleaned_data)
        if sent := {name: value for name, value in chosen.items() if name in self.request.data}:
            holidays.choose(ward=row, if_published=answer, **sent)
        return row


class ShiftSerializer(Shape):
    id = serializers.IntegerField(read_only=True)
    code = serializers.CharField(**limits.CODE)
    name = serializers.CharField(**limits.SHIFT_NAME)
    starts = Clock()
    ends = Clock(help_text="At or before `starts` means the next day.")
    break_minutes = serializers.IntegerField(default=0, **limits.BREAK_MINUTES)
    break_starts = Clock(**optional())
    is_night = serializers.BooleanField(default=False)
    gives_cover = serializers.BooleanField(default=True)
    on_call_share = serializers.IntegerField(
        help_text="Makes it on-call, of which this percentage is work.",
        **limits.PERCENT,
        **optional(),
    )
    can_be_wished = serializers.BooleanField(default=False, help_text="Though it is not cover.")
    colour = serializers.ChoiceField(ShiftType.Colour.choices, default=ShiftType.Colour.AMBER.value)


class Shifts(Changing, Removing):
    """The ward's kinds of shift. One that is removed is retired, and stays in old rosters."""

    model, serializer_class = ShiftType, ShiftSerializer
    allowed = may({HEAD, NURSE}, *READS) | may({HEAD}, *WRITES)

    def rows(self) -> QuerySet[ShiftType]:
        return self.ward.shift_types.filter(retired=False)

    def save(self, row: ShiftType | None, values: dict[str, Any]) -> ShiftType:
        return shifts.save_shift_type(shift=filled(row or ShiftType(ward=self.ward), values))

    def remove(self, row: ShiftType) -> None:
        shifts.remove_shift_type(shift=row)

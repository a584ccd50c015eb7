"""A ward's public holidays. They have no ids, so they are actions of the ward and go by date."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from scheduling import limits
from scheduling.api.fields import Day, Shape, text
from scheduling.api.guards import HEAD, NURSE
from scheduling.api.resource import Door, may
from scheduling.models import regions
from scheduling.models.holiday_calendar import State
from scheduling.services.wards import holidays
from scheduling.services.wards.holidays import IfPublished

ALLOWED = may({HEAD, NURSE}, "holidays") | may(
    {HEAD}, "add_holiday", "remove_holiday", "holiday_regions"
)


def if_published(default: IfPublished, **options: Any) -> serializers.ChoiceField:
    meaning = (
        "Where the holidays would change on days that are published or paid: "
        "`refuse` and name them, `keep` them as they are, or `change` them."
    )
    choices = [choice.value for choice in IfPublished]
    return serializers.ChoiceField(choices, default=default.value, help_text=meaning, **options)


class YearSerializer(Shape):
    year = serializers.IntegerField(
        required=False,
        help_text="This year if left out.",
        min_value=limits.FIRST_DATE.year,
        max_value=limits.LAST_DATE.year,
    )


class HolidaySerializer(Shape):
    day = serializers.DateField()
    name = serializers.CharField()
    state = serializers.ChoiceField(State.values, help_text="Only `counts` is a holiday.")
    category = serializers.CharField(help_text="Such as public, own, de_facto or bank.")
    stands_for = serializers.DateField(allow_null=True, help_text="Of a substitute day.")
    substitute = serializers.DateField(allow_null=True)
    every_year = serializers.BooleanField(help_text="Whether the ward’s own change repeats.")


class HolidayYearSerializer(Shape):
    year = serializers.IntegerField()
    days = HolidaySerializer(many=True)


class RemovedHolidaySerializer(Shape):
    day = Day()
    every_year = serializers.BooleanField(default=False, help_text="From that year on.")
    if_published = if_published(IfPublished.REFUSE)


class AddedHolidaySerializer(RemovedHolidaySerializer):
    name = text(help_text="Leave out for a day that the year’s list has.", **limits.HOLIDAY_NAME)


class CountrySerializer(Shape):
    country = serializers.CharField(required=False, help_text="Such as GB, for its regions.")

    def validate_country(self, code: str) -> str:
        if code not in regions.countries():
            raise serializers.ValidationError(
                _("No country has that code. Leave it out to see all.")
            )
        return code


class RegionSerializer(Shape):
    code = serializers.CharField()
    name = serializers.CharField()


class RegionsSerializer(Shape):
    regions = RegionSerializer(many=True)


class HolidayActions(Door):
    def _year(self, year: int) -> Response:
        days = self.get_object().holiday_calendar().year(year)
        return Response(HolidayYearSerializer({"year": year, "days": days}).data)

    @extend_schema(
        parameters=[YearSerializer],
        responses=HolidayYearSerializer,
        description="A year’s holidays, with the days that were removed and those on offer.",
    )
    @action(["get"], detail=True)
    def holidays(self, request: Request, **_rest: Any) -> Response:
        asked = self.checked(YearSerializer, _query(request, "year"))
        return self._year(asked.get("year") or self.ward.today().year)

    @extend_schema(
        request=AddedHolidaySerializer,
        responses=HolidayYearSerializer,
        description="Adds a day of the ward’s own, or brings back or takes up one of the list.",
    )
    @action(["post"], detail=True, url_path="holidays/add")
    def add_holiday(self, request: Request, **_rest: Any) -> Response:
        sent = self.checked(AddedHolidaySerializer, request.data)
        if name := sent.pop("name"):
            holidays.add_holiday(ward=self.ward, name=name, **sent)
        else:
            holidays.keep_day(ward=self.ward, **sent)
        return self._year(sent["day"].year)

    @extend_schema(
        request=RemovedHolidaySerializer,
        responses=HolidayYearSerializer,
        description="Makes it an ordinary day.",
    )
    @action(["post"], detail=True, url_path="holidays/remove")
    def remove_holiday(self, request: Request, **_rest: Any) -> Response:
        sent = self.checked(RemovedHolidaySerializer, request.data)
        holidays.remove_day(ward=self.ward, **sent)
        return self._year(sent["day"].year)

    @extend_schema(
        parameters=[CountrySerializer],
        responses=RegionsSerializer,
        description="The values of `holiday_region`: all countries, or the regions of one.",
    )
    @action(["get"], detail=True, url_path="holidays/regions")
    def holiday_regions(self, request: Request, **_rest: Any) -> Response:
        country = self.checked(CountrySerializer, _query(request, "country")).get("country")
        names = regions.regions_of(country) if country else regions.countries()
        return Response({"regions": [{"code": code, "name": names[code]} for code in names]})


def _query(request: Request, name: str) -> dict[str, str]:
    return {name: value} if (value := request.query_params.get(name)) else {}

from typing import Any

import django_filters
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from scheduling.api.fields import Clock, Day, Overlapping, Shape, optional
from scheduling.api.guards import HEAD, NURSE
from scheduling.api.resource import READS, WRITES, Changing, Removing, filled, may
from scheduling.models import Period
from scheduling.services.rosters import periods
from scheduling.services.wishes import wishing


class PeriodSerializer(Shape):
    id = serializers.IntegerField(read_only=True)
    first_day = Day()
    last_day = Day()
    wishes_open = Day(help_text="Null is at once.", **optional())
    wishes_due = Day(help_text="Null is when they are closed by hand.", **optional())
    wishes_due_time = Clock(help_text="Null is the end of that day.", **optional())
    state = serializers.ChoiceField(Period.State.choices, read_only=True)
    takes_wishes = serializers.BooleanField(source="is_open", read_only=True)


class PeriodFilters(Overlapping):
    state = django_filters.ChoiceFilter(choices=Period.State.choices)


class Periods(Changing, Removing):
    """The runs of dates that the ward rosters, each up to 26 weeks."""

    model, serializer_class, filterset_class = Period, PeriodSerializer, PeriodFilters
    allowed = (
        may({HEAD, NURSE}, *READS)
        | may({HEAD}, *WRITES, "close_wishes", "reopen_wishes")
        | may({NURSE}, "send_wishes")
    )

    def rows(self) -> QuerySet[Period]:
        return self.ward.periods.defer("closed_wishes")

    def save(self, row: Period | None, values: dict[str, Any]) -> Period:
        return periods.save_period(period=filled(row or Period(ward=self.ward), values))

    def remove(self, row: Period) -> None:
        periods.remove_period(period=row)

    @extend_schema(request=None, description="Nurses can no longer change their wishes.")
    @action(["post"], detail=True, url_path="close-wishes")
    def close_wishes(self, request: Request, **_: Any) -> Response:
        periods.close_wishes(period=(period := self.get_object()))
        return self.answer(period)

    @extend_schema(request=None, description="Nurses can change their wishes again.")
    @action(["post"], detail=True, url_path="reopen-wishes")
    def reopen_wishes(self, request: Request, **_: Any) -> Response:
        periods.reopen_wishes(period=(period := self.get_object()))
        return self.answer(period)

    @extend_schema(request=None, description="Says that your own wishes are complete.")
    @action(["post"], detail=True, url_path="send-wishes")
    def send_wishes(self, request: Request, **_: Any) -> Response:
        wishing.send(contract=self.own_contract(), period=(period := self.get_object()))
        return self.answer(period)

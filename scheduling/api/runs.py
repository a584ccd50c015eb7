from functools import partial
from http import HTTPStatus
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from scheduling import limits
from scheduling.api.fields import Filters, IdFilter, Own, Shape, optional
from scheduling.api.guards import HEAD
from scheduling.api.resource import READS, Resource, may
from scheduling.models import Run
from scheduling.services.rosters import run_keys, runs
from solvers import METHODS

_KEY, _LONGEST_KEY = "Idempotency-Key", 200


class OutcomeSerializer(Shape):
    method = serializers.CharField()
    seconds = serializers.FloatField()
    status = serializers.CharField(allow_null=True, help_text="Null until the method has ended.")
    shortfall = serializers.IntegerField(allow_null=True)
    score = serializers.IntegerField(allow_null=True, help_text="Lower is better.")
    bound = serializers.IntegerField(allow_null=True)


class RunSerializer(Shape):
    id = serializers.IntegerField()
    period = serializers.IntegerField(source="period_id")
    kind = serializers.ChoiceField(Run.Kind.choices)
    state = serializers.ChoiceField(Run.State.choices)
    created_at = serializers.DateTimeField()
    time_limit = serializers.FloatField()
    seconds = serializers.FloatField()
    outcomes = OutcomeSerializer(many=True)
    draft = serializers.IntegerField(source="draft_id", allow_null=True, help_text="A roster's id.")
    message = serializers.CharField(help_text="Why there is no draft.")
    conflict = serializers.ListField(child=serializers.CharField(), help_text="Rules that clash.")


class NewRunSerializer(Shape):
    period = Own(lambda view: view.ward.periods.all())
    method = serializers.ChoiceField(list(METHODS), default="auto")
    time_limit = serializers.IntegerField(
        help_text="Seconds. Null suits the ward.", **limits.RUN_SECONDS, **optional()
    )
    close_wishes = serializers.BooleanField(default=False)


class RunFilters(Filters):
    period = IdFilter()
    state = django_filters.ChoiceFilter(choices=Run.State.choices)


class Runs(Resource):
    """Solves, newest first. Read one until its `state` is finished or failed."""

    model, serializer_class, filterset_class = Run, RunSerializer, RunFilters
    allowed = may({HEAD}, *READS, "create", "stop")

    def rows(self) -> QuerySet[Run]:
        return Run.objects.filter(period__ward=self.ward).defer(
            "problem", "layout", "start", "best"
        )

    @extend_schema(
        description="Starts generating a draft.",
        request=NewRunSerializer,
        responses={202: RunSerializer},
        parameters=[
            OpenApiParameter(
                _KEY,
                {"type": "string", "maxLength": _LONGEST_KEY},
                OpenApiParameter.HEADER,
                description="The same request with the same key gets the same run.",
            )
        ],
    )
    def create(self, request: Request, **_rest: Any) -> Response:
        sent, key = self.checked(NewRunSerializer, request.data), request.headers.get(_KEY, "")
        if len(key) > _LONGEST_KEY or not key.isprintable():
            text = _("Use up to {most} printable characters.").format(most=_LONGEST_KEY)
            raise serializers.ValidationError({_KEY: text})
        start, asked = (
            partial(runs.generate, by=self.user, **sent),
            sent | {"period": sent["period"].pk},
        )
        run = (
            run_keys.start_once(by=self.user, key=key, asked=asked, start=start) if key else start()
        )
        return self.answer(run, HTTPStatus.ACCEPTED)

    @extend_schema(request=None, description="Ends it early, keeping its best roster so far.")
    @action(["post"], detail=True)
    def stop(self, request: Request, **_rest: Any) -> Response:
        runs.stop(run=(run := self.get_object()))
        return self.answer(run)

from typing import Any

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from scheduling import limits
from scheduling.api.fields import (
    Clock,
    Day,
    Figure,
    IdFilter,
    Overlapping,
    Own,
    Shape,
    optional,
    text,
)
from scheduling.api.guards import ANYONE, HEAD, NURSE
from scheduling.api.resource import (
    READS,
    WRITES,
    Changing,
    Creating,
    Removing,
    Resource,
    filled,
    may,
)
from scheduling.models import Leave, LeaveKind, Nurse
from scheduling.models.leave import LeaveRequest
from scheduling.services.leave import entering, requesting
from scheduling.timeline import reach


class LeaveKindSerializer(Shape):
    id = serializers.IntegerField()
    code = serializers.CharField()
    name = serializers.CharField()
    is_planned = serializers.BooleanField()
    unit = serializers.ChoiceField(LeaveKind.Unit.choices)
    days_a_year = serializers.IntegerField(allow_null=True)
    hours_a_year = Figure(allow_null=True, **limits.LEAVE_AMOUNT)
    retired = serializers.BooleanField()


class LeaveKinds(Resource):
    """The hospital's kinds of leave."""

    model, serializer_class, allowed = LeaveKind, LeaveKindSerializer, may({ANYONE}, *READS)

    def rows(self) -> QuerySet[LeaveKind]:
        return LeaveKind.objects.all()


class _Days(Shape):
    id = serializers.IntegerField(read_only=True)
    kind = Own(lambda _view: LeaveKind.objects.all())
    first_day = Day()
    last_day = Day()
    starts = Clock(help_text="With `ends`, for a part of one day.", **optional())
    ends = Clock(help_text="At or before `starts` means the next day.", **optional())
    is_half_day = serializers.BooleanField(
        default=False, help_text="The part counts as half a day."
    )


class LeaveSerializer(_Days):
    nurse = Own(lambda view: Nurse.objects.filter(contracts__ward=view.ward))


class LeaveFilters(Overlapping):
    nurse = IdFilter()
    kind = IdFilter()


class Leaves(Changing, Removing):
    """Leave that holds. Where it meets published shifts, a draft without them is made.
    A nurse reads her own."""

    model, serializer_class, filterset_class = Leave, LeaveSerializer, LeaveFilters
    allowed = may({HEAD, NURSE}, *READS) | may({HEAD}, *WRITES)

    def rows(self) -> QuerySet[Leave]:
        return (
            reach.leave_of(self.ward)
            if self.is_head
            else Leave.objects.filter(nurse__user=self.user)
        )

    def as_shown(self, rows: list[Leave]) -> list[Leave]:
        return reach.cut(rows, self.ward, self.user) if self.is_head else rows

    def save(self, row: Leave | None, values: dict[str, Any]) -> Leave:
        if row and row.nurse != values["nurse"]:
            raise serializers.ValidationError({"nurse": _("Add new leave for her instead.")})
        if values["kind"].retired and not (row and row.kind == values["kind"]):
            raise serializers.ValidationError({"kind": _("That kind is retired. Choose another.")})
        entry: Leave = filled(row or Leave(), values)
        entering.save_leave(ward=self.ward, leave=entry, by=self.user)
        return entry

    def remove(self, row: Leave) -> None:
        entering.remove_leave(ward=self.ward, leave=row, by=self.user)


class LeaveAskedSerializer(_Days):
    nurse = serializers.IntegerField(source="nurse_id", read_only=True)
    note = text(**limits.LEAVE_NOTE)
    state = serializers.ChoiceField(LeaveRequest.State.choices, read_only=True)
    answer = serializers.CharField(read_only=True)
    leave = serializers.IntegerField(source="leave_id", read_only=True, allow_null=True)


class AnswerSerializer(Shape):
    answer = text(**limits.LEAVE_NOTE)


class LeaveRequestFilters(LeaveFilters):
    state = django_filters.ChoiceFilter(choices=LeaveRequest.State.choices)


class LeaveRequests(Creating):
    """A nurse asks for her own leave, and a head nurse decides."""

    model, serializer_class = LeaveRequest, LeaveAskedSerializer
    filterset_class = LeaveRequestFilters
    allowed = (
        may({HEAD, NURSE}, *READS)
        | may({NURSE}, "create", "withdraw")
        | may({HEAD}, "approve", "decline")
    )

    def rows(self) -> QuerySet[LeaveRequest]:
        rows = self.ward.leave_requests.all()
        return rows if self.is_head else rows.filter(nurse__user=self.user)

    def save(self, row: None, values: dict[str, Any]) -> LeaveRequest:
        return requesting.ask(contract=self.own_contract(), **values)

    @extend_schema(
        request=AnswerSerializer, responses=LeaveAskedSerializer, description="Says yes."
    )
    @action(["post"], detail=True)
    def approve(self, request: Request, **_rest: Any) -> Response:
        asked, sent = self.get_object(), self.checked(AnswerSerializer, request.data)
        requesting.approve(request=asked, by=self.user, **sent)
        return self.answer(asked)

    @extend_schema(request=AnswerSerializer, responses=LeaveAskedSerializer, description="Says no.")
    @action(["post"], detail=True)
    def decline(self, request: Request, **_rest: Any) -> Response:
        asked, sent = self.get_object(), self.checked(AnswerSerializer, request.data)
        requesting.decline(request=asked, by=self.user, **sent)
        return self.answer(asked)

    @extend_schema(request=None, description="Takes back your own request.")
    @action(["post"], detail=True)
    def withdraw(self, request: Request, **_rest: Any) -> Response:
        asked = self.get_object()
        if asked.nurse.user_id != self.user.pk:
            raise exceptions.PermissionDenied
        requesting.withdraw(request=asked, by=self.user)
        return self.answer(asked)

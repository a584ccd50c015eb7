from datetime import date
from http import HTTPStatus
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from scheduling import limits
from scheduling.api.fields import Day, Filters, Id, IdFilter, Shape, day_filter, optional
from scheduling.api.guards import HEAD, NURSE
from scheduling.api.resource import READS, Removing, Resource, may
from scheduling.models import Assignment, DayPlan, Roster
from scheduling.planning.review.standing import snapshot_of
from scheduling.refusals import Stale
from scheduling.services.rosters import drafts, editing, publishing
from scheduling.timeline import Staff, Timeline


class RosterSerializer(Shape):
    id = serializers.IntegerField()
    period = serializers.IntegerField(source="period_id")
    version = serializers.IntegerField(allow_null=True, help_text="Null in a draft.")
    is_current = serializers.BooleanField(help_text="The version that nurses work to.")
    revision = serializers.IntegerField(help_text="Rises with each change to a draft.")
    created_at = serializers.DateTimeField()
    published_at = serializers.DateTimeField(allow_null=True)


class ReviewSerializer(Shape):
    shortfall = serializers.IntegerField(help_text="Shifts below the minimum cover.")
    gaps = serializers.ListField(child=serializers.CharField())
    broken = serializers.ListField(
        child=serializers.CharField(), help_text="These stop publishing."
    )
    bent = serializers.ListField(child=serializers.CharField(), help_text="Should-rules missed.")
    share_of_wishes_met = serializers.FloatField(allow_null=True)


class RevisionSerializer(Shape):
    revision = serializers.IntegerField(
        help_text="The draft's, as you last read it.", **limits.REVISION
    )


class EditSerializer(RevisionSerializer):
    nurse = Id()
    day = Day()
    shift = Id(allow_null=True, help_text="Null is a day off.")
    role = Id(help_text="Her role in that shift.", **optional())
    second = Id(help_text="A second duty that day.", **optional())


class PublishSerializer(RevisionSerializer):
    replacing = serializers.IntegerField(
        default=0, help_text="The period's current version, or 0 if it has none.", **limits.REVISION
    )
    undoing_swaps = serializers.BooleanField(default=False)


class RosterFilters(Filters):
    period = IdFilter()
    is_current = django_filters.BooleanFilter()
    is_draft = django_filters.BooleanFilter("version", "isnull")


class Rosters(Removing):
    """Drafts and published versions. A nurse sees only the current versions."""

    model, serializer_class, filterset_class = Roster, RosterSerializer, RosterFilters
    allowed = may({HEAD, NURSE}, *READS) | may(
        {HEAD}, "destroy", "review", "copy", "edit", "ask_approval", "publish"
    )

    def rows(self) -> QuerySet[Roster]:
        rows = Roster.objects.filter(period__ward=self.ward, discarded=False).order_by("-pk")
        rows = rows.defer("snapshot") if self.action == "list" else rows
        return rows if self.is_head else rows.filter(is_current=True)

    def remove(self, row: Roster) -> None:
        drafts.set_discarded(draft=row, discarded=True)

    @extend_schema(responses=ReviewSerializer, description="Its gaps and missed rules, in words.")
    @action(["get"], detail=True)
    def review(self, request: Request, **_rest: Any) -> Response:
        snapshot, broken = snapshot_of(self.get_object())
        found = {"shortfall": snapshot.shortfall, "share_of_wishes_met": snapshot.share_met}
        words = {"broken": [finding.sentence for finding in broken]}
        return Response(ReviewSerializer({**snapshot.stored, **found, **words}).data)

    @extend_schema(
        request=None, responses={201: RosterSerializer}, description="Makes a new draft."
    )
    @action(["post"], detail=True)
    def copy(self, request: Request, **_rest: Any) -> Response:
        return self.answer(drafts.copy(roster=self.get_object(), by=self.user), HTTPStatus.CREATED)

    @extend_schema(request=EditSerializer, responses=RosterSerializer, description="Sets one cell.")
    @action(["post"], detail=True)
    def edit(self, request: Request, **_rest: Any) -> Response:
        draft, sent = self.get_object(), self.checked(EditSerializer, request.data)
        cells = [(sent["nurse"], sent["day"])]
        editing.set_shift(
            draft=draft,
            revision=sent["revision"],
            cells=cells,
            shift_id=sent["shift"] and DayPlan(sent["shift"], sent["role"], sent["second"]).id,
            by=self.user,
        )
        return self.answer(draft)

    @extend_schema(
        request=RevisionSerializer,
        responses=RosterSerializer,
        description="Where a second head nurse must publish.",
    )
    @action(["post"], detail=True, url_path="ask-approval")
    def ask_approval(self, request: Request, **_rest: Any) -> Response:
        draft, sent = self.get_object(), self.checked(RevisionSerializer, request.data)
        publishing.ask_for_approval(draft=draft, by=self.user, **sent)
        return self.answer(draft)

    @extend_schema(
        request=PublishSerializer,
        responses=RosterSerializer,
        description="Makes the draft the period's next version. Sent twice, it makes one.",
    )
    @action(["post"], detail=True)
    def publish(self, request: Request, **_rest: Any) -> Response:
        draft, sent = self.get_object(), self.checked(PublishSerializer, request.data)
        current = publishing.current_version(draft.period)
        if current and current != draft and "replacing" not in request.data:
            text = _("The period has version {number}. Send that number as `replacing`.")
            raise Stale(text.format(number=current.version))
        return self.answer(publishing.publish(draft=draft, by=self.user, **sent))


class AssignmentSerializer(Shape):
    id = serializers.IntegerField()
    roster = serializers.IntegerField(source="roster_id")
    nurse = serializers.IntegerField(source="nurse_id")
    name = serializers.CharField(source="nurse.name")
    day = serializers.DateField()
    shift = serializers.IntegerField(source="shift_type_id")
    code = serializers.CharField(source="shift_type.code")
    role = serializers.CharField(allow_null=True, help_text="Its name.")
    is_second = serializers.BooleanField(source="slot", help_text="The second duty of her day.")
    starts_at = serializers.DateTimeField(allow_null=True, help_text="Null in a draft.")
    ends_at = serializers.DateTimeField(allow_null=True)


class AssignmentFilters(Filters):
    roster = IdFilter(help_text="Without it, those of the current versions.")
    nurse = IdFilter()
    since = day_filter("day", "gte", "On this date or later.")
    until = day_filter("day", "lte", "On this date or earlier.")


class Assignments(Resource):
    """Who works which shift on which day. Unless a roster is named, a shift that has become void,
    through leave or an end date, is left out."""

    model, serializer_class, filterset_class = Assignment, AssignmentSerializer, AssignmentFilters
    allowed = may({HEAD, NURSE}, *READS)

    def rows(self) -> QuerySet[Assignment]:
        rows = Assignment.objects.filter(roster__period__ward=self.ward).exclude(shift_type=None)
        names_one = self.action != "list" or self.request.query_params.get("roster", "").strip()
        rows = rows if self.is_head and names_one else rows.published()
        if not names_one:
            timeline = Timeline(Staff.of(self.ward), date.min, date.max, changes_only=True)
            void = (duty.planned for duty in timeline.duties_on(self.ward) if duty.void)
            rows = rows.exclude(pk__in=[planned.assignment_id for planned in void if planned])
        return rows.select_related("nurse", "shift_type", "role").order_by("day", "nurse", "pk")

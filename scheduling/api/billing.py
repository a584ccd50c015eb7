from collections.abc import Iterator
from typing import Any, get_args

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import exceptions, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from scheduling.api.fields import Day, Id, Shape
from scheduling.api.guards import ADMINISTRATOR, ANYONE
from scheduling.api.resource import READS, Creating, Door, may
from scheduling.billing import ledger
from scheduling.billing.lines import Kind, Line, Selection
from scheduling.billing.totals import By, totals_by
from scheduling.models import Nurse, Ward
from scheduling.models.audit import Area
from scheduling.models.billing import ClosedMonth
from scheduling.services import audit
from scheduling.services.billing import closing

MOST_DAYS_OF_LINES = 92  # Each page prices its whole range.


class RangeSerializer(serializers.Serializer[Any]):
    since = Day(help_text="The first day.")
    until = Day(help_text="The last day.")
    ward = serializers.SlugField(required=False)
    nurse = Id(required=False)
    grade = serializers.CharField(required=False)
    cost_centre = serializers.CharField(required=False)

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs["until"] < attrs["since"]:
            raise serializers.ValidationError({"until": _("Choose a day on or after `since`.")})
        return attrs


class _Priced(Door):
    """An administrator reads everyone's pay, and a nurse her own."""

    filter_backends, allowed = [], {"list": {ANYONE}}

    def lines(self, sent: dict[str, Any]) -> Iterator[Line]:
        first, last = sent.pop("since"), sent.pop("until")
        if "ward" in sent:
            sent["ward"] = get_object_or_404(Ward, slug=sent["ward"]).pk
        if ADMINISTRATOR in self.roles:
            what = _("Read billing from {first} to {last} through the API")
            if self.request.query_params.get("page", "1") == "1":
                audit.record(Area.EXPORTS, what.format(first=first, last=last))
        else:
            own = Nurse.objects.filter(user=self.user).values_list("pk", flat=True).first()
            if own is None or sent.setdefault("nurse", own) != own:
                raise exceptions.PermissionDenied(_("You can read only your own pay."))
        return ledger.lines(first, last, Selection(**sent))


class LineSerializer(Shape):
    key = serializers.CharField(help_text="The same in a shift's line and in its adjustments.")
    kind = serializers.ChoiceField(Kind.choices)
    day = serializers.DateField(help_text="When it is billed.")
    worked_on = serializers.DateField()
    is_adjustment = serializers.BooleanField()
    is_closed = serializers.BooleanField()
    nurse = serializers.IntegerField(source="nurse_id", allow_null=True)
    staff_number = serializers.CharField()
    name = serializers.CharField()
    grade = serializers.CharField()
    ward = serializers.CharField(source="ward_name")
    cost_centre = serializers.CharField()
    shift = serializers.CharField(help_text="Or the kind of leave.")
    planned_minutes = serializers.IntegerField()
    minutes = serializers.IntegerField()
    overtime_minutes = serializers.IntegerField(source="price.overtime_minutes")
    leave_minutes = serializers.IntegerField()
    hours = serializers.CharField(help_text="A decimal number.")
    amount = serializers.CharField(help_text="A decimal number.")
    currency = serializers.CharField()


class Lines(_Priced):
    """One line for each shift, adjustment and day of leave, for up to 92 days at a time."""

    serializer_class = LineSerializer

    @extend_schema(parameters=[RangeSerializer])
    def list(self, request: Request) -> Response:
        sent = self.checked(RangeSerializer, request.query_params)
        if (sent["until"] - sent["since"]).days >= MOST_DAYS_OF_LINES:
            text = _("Ask for up to {most} days at a time.").format(most=MOST_DAYS_OF_LINES)
            raise serializers.ValidationError({"until": text})
        return self.page_of([*self.lines(sent)])


class GroupedRangeSerializer(RangeSerializer):
    by = serializers.ChoiceField(list(get_args(By)), default="ward")


class TotalSerializer(Shape):
    name = serializers.CharField(source="label")
    detail = serializers.CharField(help_text="A staff number or a cost centre.")
    shifts = serializers.IntegerField(source="totals.shifts")
    planned_minutes = serializers.IntegerField(source="totals.planned_minutes")
    minutes = serializers.IntegerField(source="totals.minutes")
    overtime_minutes = serializers.IntegerField(source="totals.overtime_minutes")
    leave_minutes = serializers.IntegerField(source="totals.leave_minutes")
    amount = serializers.CharField(source="totals.amount", help_text="A decimal number.")


class Totals(_Priced):
    """Hours and cost for any range of dates, summed `by` one thing."""

    serializer_class = TotalSerializer

    @extend_schema(parameters=[GroupedRangeSerializer])
    def list(self, request: Request) -> Response:
        sent = self.checked(GroupedRangeSerializer, request.query_params)
        by = sent.pop("by")
        return self.page_of(totals_by(self.lines(sent), by))


class ClosedMonthSerializer(Shape):
    id = serializers.IntegerField(read_only=True)
    month = Day(source="first_day", help_text="Any day of it.")
    currency = serializers.CharField(read_only=True)
    closed_at = serializers.DateTimeField(read_only=True)


class ClosedMonths(Creating):
    """Closing a month freezes its lines for good. Later corrections become adjustments."""

    model, serializer_class = ClosedMonth, ClosedMonthSerializer
    allowed = may({ADMINISTRATOR}, *READS, "create")

    def rows(self) -> QuerySet[ClosedMonth]:
        return ClosedMonth.objects.all()

    def save(self, row: None, values: dict[str, Any]) -> ClosedMonth:
        return closing.close_month(month=values["first_day"], by=self.user)

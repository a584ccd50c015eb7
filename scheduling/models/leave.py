"""Leave and sickness. They belong to the nurse, so they hold on every ward she works on."""

from copy import copy
from datetime import date, time, timedelta
from decimal import Decimal

from django.db import models
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.dated import days_from
from scheduling.models.dating import WithFormerValues
from scheduling.models.people import User
from scheduling.models.staff import Nurse
from scheduling.models.wards import Ward

MOST_DAYS_A_YEAR = 366


class LeaveKind(WithFormerValues):
    class Unit(models.TextChoices):
        CALENDAR_DAYS = "calendar", _("Calendar days")
        WORKING_DAYS = "working", _("Working days")
        HOURS = "hours", _("Hours")

    # A leave year goes by the allowance of its first day.
    FACTS = {
        "allowance": (
            *("unit", "days_a_year", "hours_a_year", "is_pro_rata", "full_week"),
            *("with_service", "most_carried", "carried_months"),
        )
    }

    code = models.CharField(unique=True, **limits.CODE)
    name = models.CharField(max_length=40)
    is_planned = models.BooleanField(default=True)  # sickness is not
    unit = models.CharField(max_length=8, choices=Unit, default=Unit.CALENDAR_DAYS)
    # A full-timer's allowance, by the unit. None is no limit.
    days_a_year = models.PositiveSmallIntegerField(null=True)
    hours_a_year = models.DecimalField(max_digits=6, decimal_places=2, null=True)
    is_pro_rata = models.BooleanField(default=False)  # to her contract and her time on the staff
    full_week = models.DecimalField(max_digits=4, decimal_places=2, default=Decimal("37.5"))
    with_service = models.JSONField(default=list)  # [[years, "allowance from then"], ...]
    most_carried = models.DecimalField(max_digits=6, decimal_places=2, default=Decimal(0))
    carried_months = models.PositiveSmallIntegerField(null=True)  # then it expires; None is never
    first_month = models.PositiveSmallIntegerField(default=1)  # of its leave year
    retired = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(condition=Q(first_month__range=(1, 12)), name="kind_month"),
            models.CheckConstraint(
                condition=Q(days_a_year__lte=MOST_DAYS_A_YEAR), name="kind_fits_a_year"
            ),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def a_year(self) -> Decimal | int | None:
        return self.hours_a_year if self.unit == self.Unit.HOURS else self.days_a_year

    def as_in(self, year: int) -> "LeaveKind":
        """With the allowance of that leave year. It is for reading, and must not be saved."""
        then, first = copy(self), self.year_span(year)[0]
        then.set_dated("allowance", self.dated("allowance").between(first, first))
        return then

    def year_of(self, day: date) -> int:
        """A leave year goes by the calendar year in which it starts."""
        return day.year - (day.month < self.first_month)

    def year_span(self, year: int) -> tuple[date, date]:
        return date(year, self.first_month, 1), date(year + 1, self.first_month, 1) - timedelta(1)


class Allowance(models.Model):
    """One nurse's days or hours for one leave year, in place of the kind's."""

    nurse = models.ForeignKey(Nurse, models.CASCADE, related_name="allowances")
    kind = models.ForeignKey(LeaveKind, models.CASCADE, related_name="+")
    year = models.PositiveSmallIntegerField()
    days = models.PositiveSmallIntegerField()
    hours = models.DecimalField(max_digits=6, decimal_places=2, null=True)  # in place of `days`

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["nurse", "kind", "year"], name="one_allowance_a_year"),
            models.CheckConstraint(
                condition=Q(days__lte=MOST_DAYS_A_YEAR), name="allowance_fits_a_year"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.days} days in {self.year}"


class TimeOff(models.Model):
    """Whole days, or with `starts` a part of one day, by the ward's clock."""

    first_day: "models.DateField[date, date]"
    last_day: "models.DateField[date, date]"
    kind: "models.ForeignKey[LeaveKind, LeaveKind]"

    starts = models.TimeField(null=True)
    ends = models.TimeField(null=True)  # at or before `starts` means the next day
    is_half_day = models.BooleanField(default=False)  # and counts as one, whatever its length

    class Meta:
        abstract = True

    def __str__(self) -> str:
        days = f"{self.first_day}, {self.clock}" if self.clock else ""
        return f"{self.kind}, {days or f'{self.first_day} to {self.last_day}'}"

    @property
    def clock(self) -> str:
        if self.starts is None or self.ends is None:
            return ""
        if self.is_half_day:
            return str(_("morning") if self.starts == time.min else _("afternoon"))
        return f"{self.starts:%H:%M}–{self.ends:%H:%M}"

    @property
    def minutes_of_day(self) -> range:
        """Counted from its first midnight."""
        if self.starts is None or self.ends is None:
            return range(((self.last_day - self.first_day).days + 1) * 1440)
        start, end = (clock.hour * 60 + clock.minute for clock in (self.starts, self.ends))
        return range(start, end if end > start else end + 1440)

    def overlaps(self, other: "TimeOff") -> bool:
        """Whole days meet a part by its date, so hours that pass midnight meet only other hours."""
        if not (self.starts is not None and other.starts is not None):
            return self.first_day <= other.last_day and other.first_day <= self.last_day
        apart = (other.first_day - self.first_day).days * 1440
        ours, theirs = self.minutes_of_day, other.minutes_of_day
        return ours.start < theirs.stop + apart and theirs.start + apart < ours.stop

    def as_leave(self) -> "Leave":
        """Unsaved."""
        names = "nurse_id", "kind", "first_day", "last_day", "starts", "ends", "is_half_day"
        return Leave(**{name: getattr(self, name) for name in names})

    def days_between(self, first: date, last: date) -> list[date]:
        return days_from(max(first, self.first_day), min(last, self.last_day))


def _part_is_of_one_day(name: str) -> models.CheckConstraint:
    whole = Q(starts=None, ends=None, is_half_day=False)
    part = Q(starts__isnull=False, ends__isnull=False, last_day=F("first_day"))
    return models.CheckConstraint(condition=whole | part, name=name)


class Leave(TimeOff):
    """Leave that holds. What is only asked for is a `LeaveRequest`."""

    nurse = models.ForeignKey(Nurse, models.CASCADE, related_name="leave")
    kind = models.ForeignKey(LeaveKind, models.PROTECT, verbose_name=_("kind"))
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"))
    # {ward id: {ISO date: minutes}} as it was entered, for programs. `timeline` never reads it.
    missed_minutes = models.JSONField(default=dict)
    # The day before, if the leave also takes a published night that ran from it into the first day.
    lost_night = models.DateField(null=True)

    class Meta:
        ordering = ["first_day", "pk"]
        indexes = [models.Index(fields=["nurse", "last_day"])]
        constraints = [
            models.CheckConstraint(
                condition=Q(last_day__gte=F("first_day")), name="leave_ends_after_it_starts"
            ),
            _part_is_of_one_day("leave_is_days_or_a_part"),
        ]


class LeaveRequest(TimeOff):
    """The head nurses of `ward` decide it. Approving it makes the `leave`."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        APPROVED = "approved", _("Approved")
        DECLINED = "declined", _("Declined")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        CANCELLED = "cancelled", _("Cancelled")  # approved, then removed by a head nurse
        LAPSED = "lapsed", _("Lapsed")  # she had left the staff before its days

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="leave_requests")
    nurse = models.ForeignKey(Nurse, models.CASCADE, related_name="leave_requests")
    kind = models.ForeignKey(LeaveKind, models.PROTECT, related_name="requests")
    first_day = models.DateField()
    last_day = models.DateField()
    note = models.CharField(blank=True, **limits.LEAVE_NOTE)  # hers
    created_at = models.DateTimeField(default=timezone.now)
    state = models.CharField(max_length=9, choices=State, default=State.WAITING)
    answer = models.CharField(blank=True, **limits.LEAVE_NOTE)  # the head nurse's
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    decided_at = models.DateTimeField(null=True)
    leave = models.OneToOneField(Leave, models.SET_NULL, null=True, related_name="request")

    class Meta:
        ordering = ["first_day", "pk"]
        indexes = [models.Index(fields=["ward", "state"])]
        constraints = [
            models.CheckConstraint(
                condition=Q(last_day__gte=F("first_day")), name="request_ends_after_it_starts"
            ),
            models.CheckConstraint(
                condition=Q(state="waiting", decided_at=None)
                | ~Q(state="waiting") & Q(decided_at__isnull=False),
                name="request_waits_or_is_decided",
            ),
            models.CheckConstraint(
                condition=Q(leave=None) | Q(state="approved"), name="only_approval_gives_leave"
            ),
            models.UniqueConstraint(
                fields=["nurse", "first_day"],
                condition=Q(state="waiting", starts=None),
                name="one_waiting_request_per_start",
            ),
            _part_is_of_one_day("request_is_days_or_a_part"),
        ]

    @property
    def is_waiting(self) -> bool:
        return self.state == self.State.WAITING

    @property
    def length(self) -> int:
        return (self.last_day - self.first_day).days + 1

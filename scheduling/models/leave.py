"""Leave and sickness. They belong to the nurse, so they hold on every ward she works on."""

from datetime import date, timedelta

from django.db import models
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.models.people import User
from scheduling.models.staff import Nurse
from scheduling.models.wards import Ward

MOST_DAYS_A_YEAR = 366


class LeaveKind(models.Model):
    code = models.CharField(unique=True, **limits.CODE)
    name = models.CharField(max_length=40)
    is_planned = models.BooleanField(default=True)  # sickness is not
    days_a_year = models.PositiveSmallIntegerField(null=True)  # calendar days; None is no limit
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

    def year_of(self, day: date) -> int:
        """A leave year goes by the calendar year in which it starts."""
        return day.year - (day.month < self.first_month)

    def year_span(self, year: int) -> tuple[date, date]:
        return date(year, self.first_month, 1), date(year + 1, self.first_month, 1) - timedelta(1)


class Allowance(models.Model):
    """One nurse's days for one leave year, in place of the kind's."""

    nurse = models.ForeignKey(Nurse, models.CASCADE, related_name="allowances")
    kind = models.ForeignKey(LeaveKind, models.CASCADE, related_name="+")
    year = models.PositiveSmallIntegerField()
    days = models.PositiveSmallIntegerField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["nurse", "kind", "year"], name="one_allowance_a_year"),
            models.CheckConstraint(
                condition=Q(days__lte=MOST_DAYS_A_YEAR), name="allowance_fits_a_year"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.days} days in {self.year}"


class Leave(models.Model):
    """Leave that holds. What is only asked for is a `LeaveRequest`."""

    nurse = models.ForeignKey(Nurse, models.CASCADE, related_name="leave")
    kind = models.ForeignKey(LeaveKind, models.PROTECT, verbose_name=_("kind"))
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"))
    # {ward id: {ISO date: minutes}} for the days that were already published when the leave was
    # entered. They count as the shift she would have worked, not as a seventh of her week.
    missed_minutes = models.JSONField(default=dict)
    # The day before, if a published night ran from it into this leave when that was entered.
    lost_night = models.DateField(null=True)

    class Meta:
        ordering = ["first_day", "pk"]
        indexes = [models.Index(fields=["nurse", "last_day"])]
        constraints = [
            models.CheckConstraint(
                condition=Q(last_day__gte=F("first_day")), name="leave_ends_after_it_starts"
            )
        ]

    def __str__(self) -> str:
        return f"{self.kind}, {self.first_day} to {self.last_day}"

    def days_between(self, first: date, last: date) -> list[date]:
        first, last = max(first, self.first_day), min(last, self.last_day)
        return [first + timedelta(offset) for offset in range((last - first).days + 1)]


class LeaveRequest(models.Model):
    """The head nurses of `ward` decide it. Approving it makes the `leave`."""

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting")
        APPROVED = "approved", _("Approved")
        DECLINED = "declined", _("Declined")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        CANCELLED = "cancelled", _("Cancelled")  # approved, then removed by a head nurse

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
                condition=Q(state="waiting"),
                name="one_waiting_request_per_start",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.kind}, {self.first_day} to {self.last_day}"

    @property
    def is_waiting(self) -> bool:
        return self.state == self.State.WAITING

    @property
    def length(self) -> int:
        return (self.last_day - self.first_day).days + 1

"""The runs of dates that a ward rosters, one at a time."""

from datetime import date, datetime, timedelta

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling.dated import days_from
from scheduling.models.wards import Ward
from scheduling.words import long_range, short_day

LONGEST_PERIOD = 26 * 7


class StandingPeriods(models.Manager["Period"]):
    """A withdrawn period holds no dates, and is reached only through its versions."""

    def get_queryset(self) -> models.QuerySet["Period"]:
        return super().get_queryset().exclude(state="withdrawn")


class Period(models.Model):
    class State(models.TextChoices):
        COLLECTING = "collecting", _("Collecting wishes")
        DRAFTING = "drafting", _("Drafting")
        PUBLISHED = "published", _("Published")
        WITHDRAWN = "withdrawn", _("Withdrawn")

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="periods")
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"))
    wishes_open = models.DateField(_("open wishes on"), null=True, blank=True)  # None: at once
    wishes_due = models.DateField(_("ask for wishes by"), null=True, blank=True)  # None: by hand
    wishes_due_time = models.TimeField(null=True, blank=True)  # None: the end of that day
    # When nurses were last told to enter wishes. Only a reminder due after this is still owed.
    asked_at = models.DateTimeField(null=True)
    state = models.CharField(max_length=10, choices=State, default=State.COLLECTING)
    # {nurse id: NurseWishes} as they stood when collecting ended. Without it, a usual ranking
    # changed for the next period would reach back into this one.
    closed_wishes = models.JSONField(null=True)

    objects = StandingPeriods()

    class Meta:
        ordering = ["first_day"]
        constraints = [
            models.UniqueConstraint(
                fields=["ward", "first_day"],
                condition=~Q(state="withdrawn"),
                name="one_period_per_start",
            ),
            models.CheckConstraint(
                condition=Q(last_day__gte=F("first_day")), name="period_ends_after_it_starts"
            ),
            models.CheckConstraint(
                condition=Q(wishes_due__gte=F("wishes_open")), name="wishes_close_after_they_open"
            ),
        ]

    def __str__(self) -> str:
        return long_range(self.first_day, self.last_day)

    def get_absolute_url(self) -> str:
        if self.is_withdrawn:
            return self.ward.get_absolute_url()
        return reverse("period", args=[self.pk])

    @property
    def is_collecting(self) -> bool:
        return self.state == self.State.COLLECTING

    @property
    def closes_at(self) -> datetime | None:
        if self.wishes_due is None:
            return None
        if self.wishes_due_time is None:
            return self.ward.instant(self.wishes_due + timedelta(1))
        return self.ward.instant(self.wishes_due, self.wishes_due_time)

    @property
    def is_overdue(self) -> bool:
        return self.closes_at is not None and self.closes_at <= timezone.now()

    @property
    def opens_later(self) -> bool:
        return self.is_collecting and (self.wishes_open or date.min) > self.ward.today()

    @property
    def is_open(self) -> bool:
        """Whether nurses can change their wishes. The clock decides, even if beat is down."""
        return self.is_collecting and not self.opens_later and not self.is_overdue

    @property
    def stage(self) -> str:
        return str(_("Not open yet")) if self.opens_later else self.get_state_display()

    @property
    def deadline(self) -> str:
        if self.wishes_due is None:
            return ""
        day, clock = short_day(self.wishes_due), self.wishes_due_time
        return day if clock is None else f"{day}, {clock:%H:%M}"

    @property
    def is_published(self) -> bool:
        return self.state == self.State.PUBLISHED

    @property
    def is_withdrawn(self) -> bool:
        return self.state == self.State.WITHDRAWN

    @property
    def dates(self) -> list[date]:
        return days_from(self.first_day, self.last_day)

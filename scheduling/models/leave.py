"""Leave and sickness. They belong to the nurse, so they hold on every ward she works on."""

from datetime import date, timedelta

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from scheduling.models.staff import Nurse


class LeaveKind(models.Model):
    code = models.CharField(max_length=3, unique=True)
    name = models.CharField(max_length=40)
    is_planned = models.BooleanField(default=True)  # sickness is not

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class Leave(models.Model):
    nurse = models.ForeignKey(Nurse, models.CASCADE, related_name="leave")
    kind = models.ForeignKey(LeaveKind, models.PROTECT, verbose_name=_("kind"))
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"))
    # {ward id: {ISO date: minutes}} for the days that were already published when the leave was
    # entered. They count as the shift she would have worked, not as a seventh of her week.
    missed_minutes = models.JSONField(default=dict)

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

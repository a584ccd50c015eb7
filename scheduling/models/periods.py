"""The runs of dates that a ward rosters, one at a time."""

from datetime import date, timedelta

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from scheduling.models.wards import Ward
from scheduling.words import long_range

LONGEST_PERIOD = 26 * 7


class Period(models.Model):
    class State(models.TextChoices):
        COLLECTING = "collecting", _("Collecting wishes")
        DRAFTING = "drafting", _("Drafting")
        PUBLISHED = "published", _("Published")

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="periods")
    first_day = models.DateField(_("first day"))
    last_day = models.DateField(_("last day"))
    wishes_due = models.DateField(_("ask for wishes by"), null=True, blank=True)
    state = models.CharField(max_length=10, choices=State, default=State.COLLECTING)
    # {nurse id: NurseWishes} as they stood when collecting ended. Without it, a usual ranking
    # changed for the next period would reach back into this one.
    closed_wishes = models.JSONField(null=True)

    class Meta:
        ordering = ["first_day"]
        constraints = [
            models.UniqueConstraint(fields=["ward", "first_day"], name="one_period_per_start"),
            models.CheckConstraint(
                condition=Q(last_day__gte=F("first_day")), name="period_ends_after_it_starts"
            ),
        ]

    def __str__(self) -> str:
        return long_range(self.first_day, self.last_day)

    def get_absolute_url(self) -> str:
        return reverse("period", args=[self.pk])

    @property
    def is_collecting(self) -> bool:
        return self.state == self.State.COLLECTING

    @property
    def is_published(self) -> bool:
        return self.state == self.State.PUBLISHED

    @property
    def dates(self) -> list[date]:
        length = (self.last_day - self.first_day).days + 1
        return [self.first_day + timedelta(offset) for offset in range(length)]

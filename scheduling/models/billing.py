"""Closed months and their lines."""

from typing import Any, NoReturn

from django.db import models
from django.db.models import F, Q
from django.utils import timezone
from django.utils.formats import date_format

from scheduling.models.people import User
from scheduling.models.staff import Nurse
from scheduling.models.wards import Ward


class Closed(Exception):
    """A fault in the calling code, so not a refusal: no page should get this far."""

    def __init__(self) -> None:
        super().__init__("A closed month cannot change. Correct the facts, and it is adjusted.")


class ClosedMonth(models.Model):
    first_day = models.DateField(unique=True)
    currency = models.CharField(max_length=3)
    closed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    closed_at = models.DateTimeField(default=timezone.now)
    # Fingerprints of the facts that it was last settled on: billing/fingerprints.py.
    basis = models.JSONField(default=dict)

    class Meta:
        ordering = ["first_day"]
        # No constraint says that it is a first: on SQLite that takes a function of Django's,
        # without which other tools could no longer check or copy the file.

    def __str__(self) -> str:
        return date_format(self.first_day, "YEAR_MONTH_FORMAT")


class ClosedLineQuerySet(models.QuerySet["ClosedLine"]):
    def update(self, **values: Any) -> int:
        """Only anonymising a leaver may touch a line."""
        if not values.keys() <= {"name", "staff_number"}:
            raise Closed
        return super().update(**values)

    def delete(self) -> NoReturn:
        raise Closed


class ClosedLine(models.Model):
    """A `billing.lines.Line` as it stood at closing. It copies its words, since names change."""

    month = models.ForeignKey(ClosedMonth, models.PROTECT, related_name="lines")
    key = models.CharField(max_length=80)
    kind = models.CharField(max_length=10)
    day = models.DateField(db_index=True)
    worked_on = models.DateField(db_index=True)  # earlier than `day` in an adjustment
    nurse = models.ForeignKey(Nurse, models.PROTECT, null=True, related_name="closed_lines")
    staff_number = models.CharField(max_length=20, blank=True)
    name = models.CharField(max_length=120)
    grade = models.CharField(max_length=40, blank=True)
    ward = models.ForeignKey(Ward, models.PROTECT, related_name="+")
    ward_name = models.CharField(max_length=80)
    cost_centre = models.CharField(max_length=40, blank=True)
    shift = models.CharField(max_length=40)
    outcome = models.CharField(max_length=10, blank=True)
    planned_minutes = models.IntegerField()
    leave_minutes = models.IntegerField()
    price = models.TextField()  # billing/prices.py. Lines share few prices, each decoded once.

    objects = ClosedLineQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["month", "key"], name="one_line_a_month"),
            models.CheckConstraint(
                condition=Q(worked_on__lte=F("day")), name="billed_after_it_is_worked"
            ),
        ]

    def __str__(self) -> str:
        return self.key

    def save(self, *args: Any, **kwargs: Any) -> None:
        if not self._state.adding:
            raise Closed
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise Closed

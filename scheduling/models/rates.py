"""What a minute costs. Everything here is dated, so that a change leaves the past as it was."""

from datetime import date
from decimal import Decimal

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from scheduling.models.staff import Contract, Grade, Nurse


class Rate(models.Model):
    """It holds until the grade's next one."""

    grade = models.ForeignKey(Grade, models.PROTECT, related_name="rates")
    first_day = models.DateField()
    hourly = models.DecimalField(max_digits=12, decimal_places=4)

    class Meta:
        ordering = ["first_day"]
        constraints = [
            models.UniqueConstraint(fields=["grade", "first_day"], name="one_rate_a_day"),
            models.CheckConstraint(condition=Q(hourly__gte=0), name="rate_is_not_negative"),
        ]

    def __str__(self) -> str:
        return f"{self.grade} from {self.first_day}"


class Premium(models.Model):
    """A share of the hourly rate, added to each minute that is on its days and in its hours."""

    name = models.CharField(max_length=40)
    percent = models.DecimalField(max_digits=6, decimal_places=2)
    starts = models.TimeField(null=True)  # None is all day
    ends = models.TimeField(null=True)  # before `starts` means overnight
    # Monday is 0. With no weekday and no `on_holidays`, it is paid every day.
    weekdays = models.JSONField(default=list)
    on_holidays = models.BooleanField(default=False)
    first_day = models.DateField(null=True)
    last_day = models.DateField(null=True)

    class Meta:
        ordering = ["name", "pk"]
        constraints = [
            models.CheckConstraint(condition=Q(percent__gt=0), name="premium_adds_something"),
            models.CheckConstraint(
                condition=Q(starts=None, ends=None)
                | Q(starts__isnull=False, ends__isnull=False) & ~Q(starts=F("ends")),
                name="premium_has_both_times",
            ),
            models.CheckConstraint(
                condition=Q(last_day__gte=F("first_day")), name="premium_ends_after_it_starts"
            ),
        ]

    def __str__(self) -> str:
        return self.name

    def holds_between(self, first: date, last: date) -> bool:
        return (self.first_day or date.min) <= last and first <= (self.last_day or date.max)


class PayTerms(models.Model):
    """Overtime, and how premiums combine. They hold until the next; before any, the defaults do."""

    class Overtime(models.TextChoices):
        NONE = "none", _("Never")
        CONTRACT = "contract", _("Past the nurse’s contract hours, on all wards together")
        FIXED = "fixed", _("Past a full week, whatever the contract")

    first_day = models.DateField(unique=True)
    premiums_add_up = models.BooleanField(default=False)
    overtime = models.CharField(max_length=10, choices=Overtime, default=Overtime.NONE)
    # Also the threshold of a nurse whose contract has no hours.
    full_week = models.DecimalField(max_digits=5, decimal_places=2, default=Decimal("37.5"))
    overtime_percent = models.DecimalField(max_digits=6, decimal_places=2, default=Decimal(50))

    class Meta:
        ordering = ["first_day"]
        constraints = [
            models.CheckConstraint(
                condition=Q(full_week__gt=0, overtime_percent__gte=0), name="overtime_makes_sense"
            )
        ]

    def __str__(self) -> str:
        return f"Terms from {self.first_day}"


class FormerGrade(models.Model):
    """Her grade up to `last_day`. After the latest of these she has `Nurse.grade`."""

    nurse = models.ForeignKey(Nurse, models.CASCADE, related_name="former_grades")
    grade = models.ForeignKey(Grade, models.PROTECT, null=True, related_name="+")
    last_day = models.DateField()

    class Meta:
        ordering = ["last_day"]
        constraints = [models.UniqueConstraint(fields=["nurse", "last_day"], name="one_grade_then")]

    def __str__(self) -> str:
        return f"{self.grade} until {self.last_day}"


class FormerHours(models.Model):
    """A contract's hours up to `last_day`. After the latest of these it has its own."""

    contract = models.ForeignKey(Contract, models.CASCADE, related_name="former_hours")
    weekly_hours = models.DecimalField(max_digits=4, decimal_places=2)
    last_day = models.DateField()

    class Meta:
        ordering = ["last_day"]
        constraints = [
            models.UniqueConstraint(fields=["contract", "last_day"], name="one_week_then")
        ]

    def __str__(self) -> str:
        return f"{self.weekly_hours} hours until {self.last_day}"

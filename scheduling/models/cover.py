"""How many nurses each shift needs."""

from datetime import date
from math import ceil

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext as _

from scheduling.models.rules import Strength
from scheduling.models.staff import Grade, Skill
from scheduling.models.wards import ShiftType, Ward

PUBLIC_HOLIDAY = 7
"""Stands after Sunday in `CoverLevel.weekday`."""


class CoverNeedQuerySet(models.QuerySet["CoverNeed"]):
    def in_use(self) -> "CoverNeedQuerySet":
        needs = self.filter(shift_type__retired=False, shift_type__gives_cover=True)
        return needs.select_related("skill", "shift_type").prefetch_related("grades", "levels")


class CoverNeed(models.Model):
    """Who is counted on a shift: everyone, or those with a skill and one of some grades."""

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="cover_needs")
    shift_type = models.ForeignKey(ShiftType, models.CASCADE, related_name="cover_needs")
    skill = models.ForeignKey(Skill, models.PROTECT, null=True, related_name="+")
    grades = models.ManyToManyField(Grade, related_name="+")
    strength = models.CharField(max_length=6, choices=Strength, default=Strength.MUST)
    patients_per_nurse = models.DecimalField(max_digits=4, decimal_places=2, null=True)

    objects = CoverNeedQuerySet.as_manager()

    class Meta:
        ordering = ["shift_type__is_night", "shift_type__starts", "shift_type_id", "pk"]
        constraints = [
            models.CheckConstraint(condition=Q(patients_per_nurse__gt=0), name="ratio_above_zero")
        ]

    def __str__(self) -> str:
        return f"{self.shift_type}: {self.who}" if self.who else str(self.shift_type)

    @property
    def source(self) -> str:
        return f"cover:{self.pk}"

    @property
    def who(self) -> str:
        grades = _(" or ").join(grade.name for grade in self.grades.all())
        return ", ".join(filter(None, [self.skill.name if self.skill else "", grades]))

    @property
    def weekly_levels(self) -> list["CoverLevel"]:
        return [level for level in self.levels.all() if level.weekday is not None]

    def level_on(self, day: date, *, is_holiday: bool) -> "CoverLevel | None":
        """Given dates win, the latest added first; then the public holiday; then the weekday."""
        levels = self.levels.all()
        for level in reversed(list(levels)):
            if level.first_day and level.last_day and level.first_day <= day <= level.last_day:
                return level
        weekly = {level.weekday: level for level in levels}
        return (weekly.get(PUBLIC_HOLIDAY) if is_holiday else None) or weekly.get(day.weekday())


class CoverLevel(models.Model):
    """The numbers for one weekday, for public holidays, or between two dates."""

    need = models.ForeignKey(CoverNeed, models.CASCADE, related_name="levels")
    weekday = models.PositiveSmallIntegerField(null=True)
    first_day = models.DateField(null=True)
    last_day = models.DateField(null=True)
    minimum = models.PositiveSmallIntegerField(default=0)
    preferred = models.PositiveSmallIntegerField(null=True)
    maximum = models.PositiveSmallIntegerField(null=True)
    patients = models.PositiveSmallIntegerField(null=True)

    class Meta:
        ordering = ["weekday", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["need", "weekday"], name="one_level_per_weekday"),
            models.CheckConstraint(
                condition=Q(weekday__isnull=False, weekday__lte=7, first_day=None, last_day=None)
                | Q(weekday=None, first_day__isnull=False, last_day__isnull=False),
                name="level_has_weekday_or_dates",
            ),
            models.CheckConstraint(
                condition=Q(preferred__gte=F("minimum"), last_day__gte=F("first_day"))
                & Q(maximum__gte=F("minimum"))
                & Q(maximum__gte=F("preferred")),
                name="level_is_in_order",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.least}–{self.wanted}" if self.wanted > self.least else str(self.least)

    @property
    def least(self) -> int:
        """The minimum, raised to what the patients need."""
        ratio = self.need.patients_per_nurse
        return max(self.minimum, ceil(self.patients / ratio) if ratio and self.patients else 0)

    @property
    def wanted(self) -> int:
        return max(self.least, self.preferred or 0)

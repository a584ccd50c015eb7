"""How many nurses each shift needs."""

from datetime import date, datetime, timedelta
from math import ceil

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext as _

from scheduling.models.plans import Role, ShiftSet
from scheduling.models.rules import Strength
from scheduling.models.staff import Grade, Skill
from scheduling.models.staff_groups import StaffGroup
from scheduling.models.wards import ShiftType, Ward

PUBLIC_HOLIDAY = 7
"""Stands after Sunday in `CoverLevel.weekday`."""


class CoverNeedQuerySet(models.QuerySet["CoverNeed"]):
    def in_use(self) -> "CoverNeedQuerySet":
        on_a_shift = Q(shift_type__retired=False, shift_type__gives_cover=True)
        needs = self.filter(on_a_shift | Q(shift_type=None))
        named = needs.select_related("skill", "shift_type", "shift_set", "role", "staff_group")
        return named.prefetch_related("grades", "levels")


class CoverNeed(models.Model):
    """Nurses on one shift, on a set of shifts, or on duty at every moment between two times.

    It counts everyone, or those with a skill, one of some grades, a group and a role.
    """

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="cover_needs")
    shift_type = models.ForeignKey(ShiftType, models.CASCADE, null=True, related_name="cover_needs")
    shift_set = models.ForeignKey(ShiftSet, models.RESTRICT, null=True, related_name="+")
    starts = models.TimeField(null=True)
    ends = models.TimeField(null=True)  # at or before `starts` means the next day
    role = models.ForeignKey(Role, models.RESTRICT, null=True, related_name="+")
    staff_group = models.ForeignKey(StaffGroup, models.RESTRICT, null=True, related_name="+")
    # Of the preferred number. Empty is a mild aim, whose missing is no finding.
    preferred_strength = models.CharField(max_length=6, choices=Strength, blank=True)
    skill = models.ForeignKey(Skill, models.PROTECT, null=True, related_name="+")
    grades = models.ManyToManyField(Grade, related_name="+")
    strength = models.CharField(max_length=6, choices=Strength, default=Strength.MUST)
    patients_per_nurse = models.DecimalField(max_digits=4, decimal_places=2, null=True)

    objects = CoverNeedQuerySet.as_manager()

    class Meta:
        ordering = [
            F("shift_type__is_night").asc(nulls_first=True),
            *("shift_type__starts", "shift_type_id"),
            F("starts").asc(nulls_last=True),
            "pk",
        ]
        constraints = [
            models.CheckConstraint(condition=Q(patients_per_nurse__gt=0), name="ratio_above_zero"),
            models.CheckConstraint(
                condition=Q(shift_type__isnull=False, shift_set=None, starts=None, ends=None)
                | Q(shift_type=None, shift_set__isnull=False, starts=None, ends=None)
                | Q(shift_type=None, shift_set=None, starts__isnull=False, ends__isnull=False),
                name="need_is_for_one_thing",
            ),
        ]

    def __str__(self) -> str:
        return f"{self.what}: {self.who}" if self.who else self.what

    @property
    def what(self) -> str:
        if self.starts is not None and self.ends is not None:
            return f"{self.starts:%H:%M}–{self.ends:%H:%M}"
        return str(self.shift_type or self.shift_set)

    @property
    def source(self) -> str:
        return f"cover:{self.pk}"

    @property
    def who(self) -> str:
        """A role says it all."""
        if self.role:
            return self.role.name
        grades = _(" or ").join(grade.name for grade in self.grades.all())
        return ", ".join(str(part) for part in (self.staff_group, self.skill, grades) if part)

    @property
    def weekly_levels(self) -> list["CoverLevel"]:
        return [level for level in self.levels.all() if level.weekday is not None]

    def instants_on(self, ward: Ward, day: date) -> tuple[datetime, datetime] | None:
        """Its start and end, if it is by the clock."""
        if self.starts is None or self.ends is None:
            return None
        until = day + timedelta(self.ends <= self.starts)
        return ward.instant(day, self.starts), ward.instant(until, self.ends)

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

"""Drafts, and the immutable versions they become when published."""

from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils.translation import gettext as _

from scheduling.models.frozen import (
    RosterPart,
    RosterPartQuerySet,
    cascade_to_drafts,
    refuse_versions,
)
from scheduling.models.people import User
from scheduling.models.periods import Period
from scheduling.models.plans import DayPlan, PlanId, Role
from scheduling.models.staff import Nurse
from scheduling.models.wards import OneOff, ShiftTimes, ShiftType, Ward


class RosterQuerySet(models.QuerySet["Roster"]):
    def update(self, **values: Any) -> int:
        if values.keys() != {"is_current"}:
            refuse_versions(self)
        return super().update(**values)

    def delete(self) -> tuple[int, dict[str, int]]:
        refuse_versions(self)
        return super().delete()


class Roster(models.Model):
    """A draft until it has a `version`. From then on only `is_current` ever changes."""

    period = models.ForeignKey(Period, cascade_to_drafts, related_name="rosters")
    number = models.PositiveIntegerField()
    note = models.CharField(max_length=200, blank=True)  # how it came to be
    parent = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)
    based_on = models.PositiveIntegerField(null=True)  # the version that it descends from
    # Fingerprints of the inputs that it was made from: services/rosters/fingerprints.py.
    basis = models.JSONField(default=dict)
    revision = models.PositiveIntegerField(default=0)  # rises with each change
    last_change = models.CharField(max_length=300, blank=True)
    discarded = models.BooleanField(default=False)
    # Who asked for approval to publish. Any change to the draft withdraws the request.
    proposed_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    version = models.PositiveIntegerField(null=True)
    is_current = models.BooleanField(default=False)
    published_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    published_at = models.DateTimeField(null=True)
    # Shift types, holidays, cover and findings as published: planning/review/snapshots.py.
    snapshot = models.JSONField(null=True)

    objects = RosterQuerySet.as_manager()

    class Meta:
        ordering = ["number"]
        constraints = [
            models.UniqueConstraint(fields=["period", "number"], name="one_draft_per_number"),
            models.UniqueConstraint(fields=["period", "version"], name="one_roster_per_version"),
            models.UniqueConstraint(
                fields=["period"], condition=Q(is_current=True), name="one_current_version"
            ),
            models.CheckConstraint(
                condition=Q(version=None, published_at=None, is_current=False)
                | Q(version__isnull=False, published_at__isnull=False, discarded=False)
                & Q(snapshot__isnull=False),
                name="draft_or_version",
            ),
        ]

    def __str__(self) -> str:
        if self.version:
            return _("Version {number}").format(number=self.version)
        return _("Draft {number}").format(number=self.number)

    def save(self, *args: Any, **kwargs: Any) -> None:
        if self.pk:
            refuse_versions(Roster.objects.filter(pk=self.pk))
        super().save(*args, **kwargs)

    def get_absolute_url(self) -> str:
        return reverse("version" if self.version else "draft", args=[self.pk])

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        refuse_versions(Roster.objects.filter(pk=self.pk))
        return super().delete(*args, **kwargs)

    @property
    def ward(self) -> Ward:
        return self.period.ward


class AssignmentQuerySet(RosterPartQuerySet["Assignment"]):
    def published(self) -> "AssignmentQuerySet":
        return self.filter(roster__is_current=True)


class Assignment(RosterPart):
    """A duty, or in a draft a pinned day off. Publishing fills in the real times."""

    roster = models.ForeignKey(Roster, models.CASCADE, related_name="assignments")
    nurse = models.ForeignKey(Nurse, models.PROTECT, related_name="assignments")
    day = models.DateField()
    shift_type = models.ForeignKey(ShiftType, models.PROTECT, null=True, related_name="assignments")
    pinned = models.BooleanField(default=False)
    slot = models.PositiveSmallIntegerField(default=0)  # 1 for the second duty of a pair
    role = models.ForeignKey(Role, models.PROTECT, null=True, related_name="+")
    one_off = models.JSONField(null=True)  # `OneOff`, in place of its type's times
    starts_at = models.DateTimeField(null=True)
    ends_at = models.DateTimeField(null=True)
    break_starts_at = models.DateTimeField(null=True)
    break_minutes = models.PositiveSmallIntegerField(default=0)

    objects = AssignmentQuerySet.as_manager()

    class Meta:
        indexes = [models.Index(fields=["nurse", "day"])]
        constraints = [
            models.UniqueConstraint(
                fields=["roster", "nurse", "day", "slot"], name="one_duty_a_slot"
            ),
            models.CheckConstraint(
                condition=Q(shift_type__isnull=False) | Q(pinned=True), name="shift_or_pin"
            ),
            models.CheckConstraint(
                condition=Q(ends_at__gte=F("starts_at")), name="shift_ends_after_it_starts"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.nurse_id} on {self.day}"

    @classmethod
    def of_plan(
        cls,
        nurse_id: int,
        day: date,
        plan_id: PlanId | None,
        *,
        pinned: bool = False,
        one_offs: Mapping[int, OneOff] | None = None,
    ) -> list["Assignment"]:
        """One cell's rows, unsaved. `one_offs` is by shift type id."""
        cell = {"nurse_id": nurse_id, "day": day, "pinned": pinned}
        if plan_id is None:
            return [cls(**cell)] if pinned else []
        plan = DayPlan.of(plan_id)
        return [
            cls(
                **cell,
                slot=slot,
                shift_type_id=pk,
                role_id=None if slot else plan.role_id,
                one_off=one_offs.get(pk) if one_offs else None,
            )
            for slot, pk in enumerate(plan.shift_ids)
        ]

    @property
    def times(self) -> ShiftTimes:
        assert self.starts_at is not None  # publishing fills in the times
        assert self.ends_at is not None
        return ShiftTimes(self.starts_at, self.ends_at, self.break_starts_at, self.break_minutes)

    @times.setter
    def times(self, times: ShiftTimes) -> None:
        self.starts_at, self.ends_at, self.break_starts_at, self.break_minutes = times

    @property
    def paid_minutes(self) -> int:
        if self.starts_at is None or self.ends_at is None:
            return 0
        return (self.ends_at - self.starts_at) // timedelta(minutes=1) - self.break_minutes


class Record(RosterPart):
    """One nurse's part in one version, as it was published.

    Leave, records of work and corrections come later: `timeline.hours` gives today's figures.
    """

    BULKY = "wishes", "reasons", "away", "missed", "unknown"  # for `defer`

    roster = models.ForeignKey(Roster, models.CASCADE, related_name="records")
    nurse = models.ForeignKey(Nurse, models.PROTECT, related_name="records")
    wishes = models.JSONField()  # NurseWishes
    reasons = models.JSONField(default=dict)  # by ISO date: planning/wishes/reasons.py
    away = models.JSONField()  # ISO date -> leave code, or "" if she was not on the ward
    # For each date on which she is absent and has no shift: the paid minutes that the latest
    # version with her present gave her, or None if there was no such version.
    missed = models.JSONField(default=dict)
    # The dates of which this version knows nothing for her, as when an import left her out.
    unknown = models.JSONField(default=list)
    plans = models.JSONField(default=dict)  # on how many days she has each, by plan id
    due_minutes = models.PositiveIntegerField()
    worked_minutes = models.PositiveIntegerField()
    nights = models.PositiveSmallIntegerField()
    weekend_shifts = models.PositiveSmallIntegerField()
    holiday_shifts = models.PositiveSmallIntegerField()
    days_asked = models.PositiveSmallIntegerField()
    days_granted = models.PositiveSmallIntegerField()
    # Her other shifts, by their place in her usual ranking: first, second, and the rest.
    good_shifts = models.PositiveSmallIntegerField()
    normal_shifts = models.PositiveSmallIntegerField()
    bad_shifts = models.PositiveSmallIntegerField()

    objects = RosterPartQuerySet.as_manager()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["roster", "nurse"], name="one_record")]

    def __str__(self) -> str:
        return f"Record {self.pk}"

    @property
    def usual_shifts(self) -> int:
        return self.good_shifts + self.normal_shifts + self.bad_shifts

    @property
    def wishes_made(self) -> int:
        return self.days_asked + self.usual_shifts

    @property
    def wishes_met(self) -> int:
        return self.days_granted + self.good_shifts

    @property
    def share_met(self) -> float | None:
        return self.wishes_met / self.wishes_made if self.wishes_made else None

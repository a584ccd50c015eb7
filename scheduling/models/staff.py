"""Nurses belong to the hospital; a contract puts one on a ward."""

from collections import Counter
from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.db import models
from django.db.models import Exists, F, OuterRef, Q
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.models.dating import WithFormerValues
from scheduling.models.people import User
from scheduling.models.wards import Ward


class Label(models.Model):
    name = models.CharField(**limits.LABEL)

    class Meta:
        abstract = True
        ordering = ["name"]
        constraints = [models.UniqueConstraint(Lower("name"), name="one_%(class)s_per_name")]

    def __str__(self) -> str:
        return self.name


class Grade(Label):
    pass


class Skill(Label):
    pass


class Nurse(models.Model):
    staff_number = models.CharField(_("staff number"), unique=True, **limits.STAFF_NUMBER)
    name = models.CharField(_("name"), **limits.PERSON_NAME)
    email = models.EmailField(_("email"), blank=True, **limits.EMAIL)
    # The latest. `timeline` knows which grade and skills she has on a date.
    grade = models.ForeignKey(Grade, models.PROTECT, null=True, related_name="nurses")
    skills = models.ManyToManyField(Skill, related_name="nurses")
    user = models.OneToOneField(User, models.SET_NULL, null=True, related_name="nurse")
    is_anonymised = models.BooleanField(default=False)
    has_namesake = models.BooleanField(default=False, db_index=True)  # kept up by `save`

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return f"{self.name} ({self.staff_number})" if self.has_namesake else self.name

    def save(self, *args: Any, **kwargs: Any) -> None:
        super().save(*args, **kwargs)
        self.has_namesake = self.pk in self._mark_namesakes()

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        deleted = super().delete(*args, **kwargs)
        self._mark_namesakes()
        return deleted

    def _mark_namesakes(self) -> set[int]:
        """Among those who have her name, and those who shared one until now. Returns their ids."""
        found = Nurse.objects.filter(Q(name__iexact=self.name) | Q(has_namesake=True))
        rows = list(found.values_list("pk", "name", "has_namesake"))
        count = Counter(name.casefold() for _pk, name, _was in rows)
        now = {pk for pk, name, _was in rows if count[name.casefold()] > 1}
        if now != {pk for pk, _name, was in rows if was}:
            found.exclude(pk__in=now).update(has_namesake=False)
            Nurse.objects.filter(pk__in=now).update(has_namesake=True)
        return now


class SkillSpell(models.Model):
    """When a nurse has a skill. One of `Nurse.skills` that has no spell is hers at all times."""

    nurse = models.ForeignKey(Nurse, models.CASCADE, related_name="skill_spells")
    skill = models.ForeignKey(Skill, models.CASCADE, related_name="+")
    first_day = models.DateField(null=True)
    last_day = models.DateField(null=True)
    needs_warning = models.BooleanField(default=False)  # that it will expire

    class Meta:
        constraints = [
            models.CheckConstraint(
                condition=Q(last_day__gte=F("first_day")), name="skill_ends_after_it_starts"
            )
        ]

    def __str__(self) -> str:
        return str(self.skill)


class ContractQuerySet(models.QuerySet["Contract"]):
    def between(self, first: date, last: date = date.max) -> "ContractQuerySet":
        """Those with a day of any spell in those dates."""
        overlap = Q(Q(last_day=None) | Q(last_day__gte=first), first_day__lte=last)
        return self.filter(
            overlap | Exists(FormerSpell.objects.filter(overlap, contract=OuterRef("pk")))
        )


class Contract(WithFormerValues):
    """A nurse's place on one ward, with her latest spell there and her latest terms.

    Setting `last_day` retires her from it. `timeline` knows the terms of any date.
    """

    FACTS = {name: (name,) for name in ("working_days", "group", "gives_cover")}

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="contracts")
    nurse = models.ForeignKey(Nurse, models.PROTECT, related_name="contracts")
    weekly_hours = models.DecimalField(_("contract hours a week"), max_digits=4, decimal_places=2)
    first_day = models.DateField(_("start date"))
    last_day = models.DateField(_("end date"), null=True, blank=True)
    group = models.CharField(_("contract group"), blank=True, **limits.LABEL)
    working_days = models.JSONField(default=list)  # Monday is 0. Empty is any day.
    gives_cover = models.BooleanField(_("Counts towards cover"), default=True)
    priority = models.PositiveSmallIntegerField(null=True)  # 1 goes first; None goes last

    objects = ContractQuerySet.as_manager()

    class Meta:
        ordering = ["nurse__name", "nurse_id"]
        constraints = [
            models.UniqueConstraint(fields=["ward", "nurse"], name="one_contract_per_ward"),
            models.CheckConstraint(
                condition=Q(last_day=None) | Q(last_day__gte=F("first_day")),
                name="contract_ends_after_it_starts",
            ),
            models.CheckConstraint(
                condition=Q(weekly_hours__range=(Decimal(0), limits.WEEKLY_HOURS["max_value"])),
                name="contract_hours",
            ),
        ]

    def __str__(self) -> str:
        return str(self.nurse)

    def employed_on(self, day: date) -> bool:
        if day >= self.first_day:
            return day <= (self.last_day or date.max)
        return any(spell.first_day <= day <= spell.last_day for spell in self._earlier)

    @cached_property
    def _earlier(self) -> list["FormerSpell"]:
        return list(self.former_spells.all()) if self.pk else []


class FormerSpell(models.Model):
    """A time on the ward that ended before the contract's own began."""

    contract = models.ForeignKey(Contract, models.CASCADE, related_name="former_spells")
    first_day = models.DateField()
    last_day = models.DateField()

    class Meta:
        ordering = ["first_day"]
        constraints = [
            models.CheckConstraint(
                condition=Q(last_day__gte=F("first_day")), name="spell_ends_after_it_starts"
            )
        ]

    def __str__(self) -> str:
        return f"{self.first_day} to {self.last_day}"


class HoursAdjustment(models.Model):
    """Added to her hours balance on a ward. An opening value replaces all that came before it."""

    contract = models.ForeignKey(Contract, models.CASCADE, related_name="adjustments")
    day = models.DateField()
    minutes = models.IntegerField()
    is_opening = models.BooleanField(default=False)
    reason = models.CharField(blank=True, **limits.REASON)
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["day", "-is_opening", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["contract"], condition=Q(is_opening=True), name="one_opening_balance"
            )
        ]

    def __str__(self) -> str:
        return f"{self.minutes} minutes on {self.day}"

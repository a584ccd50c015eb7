"""Nurses belong to the hospital; a contract puts one on a ward."""

from datetime import date
from decimal import Decimal

from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _

from scheduling import limits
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
    grade = models.ForeignKey(Grade, models.PROTECT, null=True, related_name="nurses")
    skills = models.ManyToManyField(Skill, related_name="nurses")
    user = models.OneToOneField(User, models.SET_NULL, null=True, related_name="nurse")
    is_anonymised = models.BooleanField(default=False)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name


class ContractQuerySet(models.QuerySet["Contract"]):
    def between(self, first: date, last: date = date.max) -> "ContractQuerySet":
        return self.filter(Q(last_day=None) | Q(last_day__gte=first), first_day__lte=last)


class Contract(models.Model):
    """A nurse's place on one ward. Setting `last_day` retires her from it."""

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="contracts")
    nurse = models.ForeignKey(Nurse, models.PROTECT, related_name="contracts")
    weekly_hours = models.DecimalField(_("contract hours a week"), max_digits=4, decimal_places=2)
    first_day = models.DateField(_("start date"))
    last_day = models.DateField(_("end date"), null=True, blank=True)
    group = models.CharField(_("contract group"), blank=True, **limits.LABEL)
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
        return self.nurse.name

    def employed_on(self, day: date) -> bool:
        return self.first_day <= day <= (self.last_day or date.max)

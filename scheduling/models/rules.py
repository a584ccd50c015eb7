"""A ward's rules as the head nurse states them. planning/rules says what each kind means."""

from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.models.staff import Nurse, Skill
from scheduling.models.wards import Ward


class Strength(models.TextChoices):
    MUST = "must", _("Must")
    HIGH = "high", _("Should (high)")
    NORMAL = "normal", _("Should (normal)")
    LOW = "low", _("Should (low)")


class WardRule(models.Model):
    """Applies to the whole ward unless one of `skill`, `group` and `nurse` narrows it."""

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="rules")
    kind = models.CharField(max_length=40)
    values = models.JSONField(default=dict)
    strength = models.CharField(max_length=6, choices=Strength, default=Strength.MUST)
    skill = models.ForeignKey(Skill, models.PROTECT, null=True, related_name="+")
    group = models.CharField(blank=True, **limits.LABEL)
    nurse = models.ForeignKey(Nurse, models.CASCADE, null=True, related_name="+")
    first_day = models.DateField(null=True)
    last_day = models.DateField(null=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(skill=None, group="")
                | Q(skill=None, nurse=None)
                | Q(group="", nurse=None),
                name="rule_has_one_scope",
            ),
            models.CheckConstraint(
                condition=Q(last_day__gte=F("first_day")), name="rule_ends_after_it_starts"
            ),
        ]

    def __str__(self) -> str:
        return self.kind

    @property
    def source(self) -> str:
        """A nurse's working days are judged as a rule, which is not saved."""
        return f"rule:{self.pk}" if self.pk else f"days:{self.nurse_id}:{self.first_day}"

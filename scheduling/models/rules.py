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
    """Applies to the whole ward, unless one of `skill`, `group` and `nurse`, or `who`, names some.

    People are named by tokens: "nurse:ID", "skill:ID", "grade:ID", "members:ID" for a
    `StaffGroup`, and "group:NAME" for a contract group.
    """

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="rules")
    kind = models.CharField(max_length=40)
    values = models.JSONField(default=dict)
    strength = models.CharField(max_length=6, choices=Strength, default=Strength.MUST)
    skill = models.ForeignKey(Skill, models.PROTECT, null=True, related_name="+")
    group = models.CharField(blank=True, **limits.LABEL)
    nurse = models.ForeignKey(Nurse, models.CASCADE, null=True, related_name="+")
    first_day = models.DateField(null=True)
    last_day = models.DateField(null=True)
    who = models.JSONField(default=list)  # tokens, any of which will do
    excepted = models.JSONField(default=list)  # [[token, first ISO date or None, last], ...]
    pack = models.CharField(max_length=20, blank=True)  # the key of the pack that it came from
    clause = models.CharField(max_length=80, blank=True)  # and its place in that law or advice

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
    def tokens(self) -> list[str]:
        """Everyone whom it names. Empty is the whole ward."""
        named = {"skill": self.skill_id, "group": self.group, "nurse": self.nurse_id}
        return [*(f"{name}:{key}" for name, key in named.items() if key), *self.who]

    @tokens.setter
    def tokens(self, tokens: list[str]) -> None:
        """One skill, contract group or nurse is kept in its own column."""
        name, _colon, key = tokens[0].partition(":") if len(tokens) == 1 else ("", "", "")
        self.skill_id = int(key) if name == "skill" else None
        self.nurse_id = int(key) if name == "nurse" else None
        self.group = key if name == "group" else ""
        self.who = [] if name in ("skill", "nurse", "group") else tokens

    @property
    def except_nurses(self) -> list[int]:
        """The ids of those who are excepted on all dates."""
        always = (token.partition(":") for token, *dates in self.excepted if not any(dates))
        return [int(key) for name, _colon, key in always if name == "nurse"]

    @property
    def source(self) -> str:
        """A nurse's working days are judged as a rule, which is not saved."""
        return f"rule:{self.pk}" if self.pk else f"days:{self.nurse_id}:{self.first_day}"

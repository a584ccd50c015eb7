"""A ward's own groups of people, such as teams, with who is in them when."""

from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Lower

from scheduling import limits
from scheduling.models.staff import Contract
from scheduling.models.wards import Ward


class StaffGroup(models.Model):
    ward = models.ForeignKey(Ward, models.CASCADE, related_name="staff_groups")
    name = models.CharField(**limits.LABEL)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint("ward", Lower("name"), name="one_group_per_name")]

    def __str__(self) -> str:
        return self.name

    @property
    def token(self) -> str:
        """How a rule names it."""
        return f"members:{self.pk}"


class Membership(models.Model):
    """One nurse's rows for one group never overlap or touch."""

    group = models.ForeignKey(StaffGroup, models.CASCADE, related_name="memberships")
    contract = models.ForeignKey(Contract, models.CASCADE, related_name="memberships")
    first_day = models.DateField(null=True)
    last_day = models.DateField(null=True)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(last_day__gte=F("first_day")), name="membership_ends_after_it_starts"
            )
        ]

    def __str__(self) -> str:
        return f"{self.contract_id} in {self.group_id}"

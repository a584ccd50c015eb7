"""What a nurse's day can hold beyond one shift: a role in it, and a second duty."""

from typing import NamedTuple

from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Lower, Upper

from scheduling import limits
from scheduling.models.wards import ShiftType, Ward

PlanId = int | str
"""A shift type's id, or for a richer plan "SHIFT/ROLE+SECOND" with either part left out."""


class DayPlan(NamedTuple):
    """One nurse's duties on one day. A role belongs to the first."""

    shift_id: int
    role_id: int | None = None
    second_id: int | None = None

    @classmethod
    def of(cls, plan_id: PlanId) -> "DayPlan":
        if isinstance(plan_id, int):
            return cls(plan_id)
        first, _plus, second = plan_id.partition("+")
        shift, _slash, role = first.partition("/")
        return cls(int(shift), int(role) if role else None, int(second) if second else None)

    @property
    def id(self) -> PlanId:
        role = f"/{self.role_id}" if self.role_id else ""
        second = f"+{self.second_id}" if self.second_id else ""
        return f"{self.shift_id}{role}{second}" if role or second else self.shift_id

    @property
    def shift_ids(self) -> tuple[int, ...]:
        return (self.shift_id, self.second_id) if self.second_id else (self.shift_id,)

    @property
    def parts(self) -> int:
        return len(self.shift_ids) + bool(self.role_id)


class Role(models.Model):
    """A job that one nurse does during a shift. Cover says where it is needed, and who can."""

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="roles")
    name = models.CharField(**limits.LABEL)
    code = models.CharField(**limits.CODE)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint("ward", Lower("name"), name="one_role_per_name"),
            models.UniqueConstraint("ward", Upper("code"), name="one_role_per_code"),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def token(self) -> str:
        """How a rule names it."""
        return f"role:{self.pk}"


class ShiftSet(models.Model):
    """Shifts under one name, for rules and cover."""

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="shift_sets")
    name = models.CharField(**limits.LABEL)
    shifts = models.ManyToManyField(ShiftType, related_name="sets")

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint("ward", Lower("name"), name="one_set_per_name")]

    def __str__(self) -> str:
        return self.name

    @property
    def shifts_in_use(self) -> list[ShiftType]:
        return [shift for shift in self.shifts.all() if not shift.retired]

    @property
    def token(self) -> str:
        """How a rule names it."""
        return f"set:{self.pk}"


class Pair(models.Model):
    """Two duties that one nurse may have on one day. It is retired, since rosters may have it."""

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="pairs")
    first = models.ForeignKey(ShiftType, models.CASCADE, related_name="+")
    second = models.ForeignKey(ShiftType, models.CASCADE, related_name="+")
    retired = models.BooleanField(default=False)

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["first", "second"], name="one_pair"),
            models.CheckConstraint(condition=~Q(first=F("second")), name="pair_has_two_shifts"),
        ]

    def __str__(self) -> str:
        return f"{self.first} + {self.second}"

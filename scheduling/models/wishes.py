"""What nurses would like to work."""

from typing import NotRequired, TypedDict

from django.db import models
from django.db.models import Q

from scheduling.models.periods import Period
from scheduling.models.staff import Contract

DAY_OFF = "off"

Ranking = dict[str, int]
"""A shift type's id, or DAY_OFF -> its place from 1. Places may tie; what is left out is a no."""


class NurseWishes(TypedDict):
    """One nurse's wishes for one period. `asked` is keyed by ISO date."""

    usual: Ranking
    asked: dict[str, Ranking]
    starred: NotRequired[list[str]]  # those of the dates that matter most to her
    firm: NotRequired[list[str]]  # and those that give way only to musts and minimum cover


class Wish(models.Model):
    """A ranking for one date, for one weekday, or with neither, her usual one."""

    contract = models.ForeignKey(Contract, models.CASCADE, related_name="wishes")
    day = models.DateField(null=True)
    weekday = models.PositiveSmallIntegerField(null=True)
    ranking = models.JSONField()
    starred = models.BooleanField(default=False)
    firm = models.BooleanField(default=False)
    firm_by_head = models.BooleanField(default=False)  # so it is outside her allowance

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["contract", "day"], name="one_wish_per_date"),
            models.UniqueConstraint(fields=["contract", "weekday"], name="one_wish_per_weekday"),
            models.UniqueConstraint(
                fields=["contract"], condition=Q(day=None, weekday=None), name="one_usual_wish"
            ),
            models.CheckConstraint(
                condition=Q(weekday=None) | Q(day=None, weekday__lte=6), name="wish_has_one_scope"
            ),
            models.CheckConstraint(
                condition=Q(starred=False) | Q(day__isnull=False), name="star_is_on_a_date"
            ),
            models.CheckConstraint(
                condition=Q(firm=False) | Q(day__isnull=False), name="firm_wish_is_on_a_date"
            ),
        ]

    def __str__(self) -> str:
        return f"Wish {self.pk}"


class Reply(models.Model):
    """A nurse has said that her wishes for a period are complete."""

    period = models.ForeignKey(Period, models.CASCADE, related_name="replies")
    contract = models.ForeignKey(Contract, models.CASCADE, related_name="replies")
    sent_at = models.DateTimeField(auto_now=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["period", "contract"], name="one_reply")]

    def __str__(self) -> str:
        return f"Reply {self.pk}"


class Outbox(models.Model):
    """How far one browser's numbered changes have got, so that a repeated one is not made twice."""

    contract = models.ForeignKey(Contract, models.CASCADE, related_name="outboxes")
    key = models.CharField(max_length=40)
    number = models.BigIntegerField(default=0)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["contract", "key"], name="one_outbox")]

    def __str__(self) -> str:
        return f"Outbox {self.pk}"

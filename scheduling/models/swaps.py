"""Swaps, give-aways and open shifts."""

from datetime import date

from django.db import models
from django.db.models import F, Q
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from scheduling.models.cover import CoverNeed
from scheduling.models.people import User
from scheduling.models.periods import Period
from scheduling.models.plans import PlanId
from scheduling.models.rosters import Roster
from scheduling.models.staff import Nurse
from scheduling.models.wards import ShiftType
from scheduling.words import short_day

Cells = dict[tuple[int, date], PlanId | None]
"""A nurse's id and a date -> a plan's id, or None for a day off."""

LIVE = ("asked", "agreed")
"""The states in which a request waits for somebody."""


class OpenShift(models.Model):
    """A shift that nurses may claim until `aim` of those who count for `need` are on it."""

    period = models.ForeignKey(Period, models.CASCADE, related_name="open_shifts")
    need = models.ForeignKey(CoverNeed, models.SET_NULL, null=True, related_name="+")
    day = models.DateField()
    shift_type = models.ForeignKey(ShiftType, models.PROTECT, related_name="+")
    times = models.CharField(max_length=11)
    starts_at = models.DateTimeField()
    aim = models.PositiveSmallIntegerField()
    offered_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    offered_at = models.DateTimeField(default=timezone.now)
    closed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["starts_at", "pk"]
        constraints = [
            models.UniqueConstraint(
                fields=["need", "day"], condition=Q(closed_at=None), name="one_offer_per_gap"
            )
        ]

    def __str__(self) -> str:
        return f"{self.shift_type}, {short_day(self.day)}"


class Lapse(models.TextChoices):
    """Why a request came to nothing. Nurses read these, so none says whose rule or absence."""

    STARTED = "started", _("The shift began before it was settled.")
    CHANGED = "changed", _("The roster has changed on those days.")
    ILLEGAL = "illegal", _("It no longer fits the ward’s rules.")
    CLOSED = "closed", _("The shift is no longer open.")


class SwapQuerySet(models.QuerySet["Swap"]):
    def shown(self) -> "SwapQuerySet":
        return self.select_related(
            "giver__user", "taker__user", "shift_type", "return_shift_type", "open_shift"
        )

    def live(self) -> "SwapQuerySet":
        return self.filter(state__in=LIVE)

    def waiting(self) -> "SwapQuerySet":
        """Live, and with time left to answer."""
        return self.live().filter(starts_at__gt=timezone.now())

    def for_head_nurse(self) -> "SwapQuerySet":
        """She also answers for a colleague who cannot sign in."""
        return self.waiting().exclude(state="asked", taker__user__is_active=True)


class Swap(models.Model):
    """`taker` is to work a shift: the giver's, or with no giver an open one.

    With a `return_day` the giver works one of the taker's in return. Without, it is a give-away.
    """

    class State(models.TextChoices):
        ASKED = "asked", _("Waiting for an answer")
        AGREED = "agreed", _("Waiting for approval")
        DONE = "done", _("Done")
        DECLINED = "declined", _("Declined")
        REFUSED = "refused", _("Not approved")
        WITHDRAWN = "withdrawn", _("Withdrawn")
        LAPSED = "lapsed", _("Lapsed")
        UNDONE = "undone", _("Undone")

    period = models.ForeignKey(Period, models.CASCADE, related_name="swaps")
    giver = models.ForeignKey(Nurse, models.CASCADE, null=True, related_name="swaps_asked")
    taker = models.ForeignKey(Nurse, models.CASCADE, related_name="swaps_taken")
    open_shift = models.ForeignKey(OpenShift, models.CASCADE, null=True, related_name="claims")
    day = models.DateField()
    shift_type = models.ForeignKey(ShiftType, models.PROTECT, related_name="+")
    times = models.CharField(max_length=11)  # as published when it was asked for
    return_day = models.DateField(null=True)
    return_shift_type = models.ForeignKey(ShiftType, models.PROTECT, null=True, related_name="+")
    return_times = models.CharField(max_length=11, blank=True)
    # The whole day moves. Where one holds a role or a second duty: {"day" or "return": [id, name]}.
    # "had" is what a nurse who claims an open shift has that day already.
    plans = models.JSONField(default=dict)
    starts_at = models.DateTimeField()  # of the earlier shift
    note = models.CharField(max_length=200, blank=True)  # the giver's
    asked_at = models.DateTimeField(default=timezone.now)

    state = models.CharField(max_length=10, choices=State, default=State.ASKED, db_index=True)
    changed_at = models.DateTimeField(default=timezone.now)
    lapse = models.CharField(max_length=8, choices=Lapse, blank=True)
    reason = models.CharField(max_length=200, blank=True)  # the head nurse's, for saying no
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    version = models.OneToOneField(Roster, models.PROTECT, null=True, related_name="swap")

    objects = SwapQuerySet.as_manager()

    class Meta:
        ordering = ["starts_at", "pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(giver__isnull=False, open_shift=None) & ~Q(giver=F("taker"))
                | Q(giver=None, open_shift__isnull=False, return_day=None),
                name="from_a_colleague_or_open",
            ),
            models.CheckConstraint(
                condition=Q(return_day=None, return_shift_type=None)
                | Q(return_day__isnull=False, return_shift_type__isnull=False),
                name="whole_shift_in_return",
            ),
            models.CheckConstraint(
                condition=Q(state__in=["done", "undone"], version__isnull=False)
                | ~Q(state__in=["done", "undone"]) & Q(version=None),
                name="done_swap_has_a_version",
            ),
            models.UniqueConstraint(
                fields=["period", "giver", "taker", "day", "return_day"],
                condition=Q(state__in=LIVE),
                name="one_request_per_swap",
            ),
            models.UniqueConstraint(
                fields=["period", "giver", "taker", "day"],
                condition=Q(state__in=LIVE, return_day=None),
                name="one_request_per_give_away",
            ),
            models.UniqueConstraint(
                fields=["period", "taker", "day"],
                condition=Q(state__in=LIVE, giver=None),
                name="one_claim_a_day",
            ),
        ]

    def __str__(self) -> str:
        """With no names, so that it can be stored in messages and notes."""
        shift = f"{self.name}, {short_day(self.day)}"
        if self.return_day:
            shift = self.name if self.return_day == self.day else shift
            other = f"{self.return_name}, {short_day(self.return_day)}"
            return gettext("Swap of {shift} for {other}").format(shift=shift, other=other)
        text = gettext("Give-away of {shift}") if self.giver_id else gettext("Claim of {shift}")
        return text.format(shift=shift)

    @property
    def name(self) -> str:
        return str(self.plans["day"][1] if "day" in self.plans else self.shift_type)

    @property
    def return_name(self) -> str:
        return str(self.plans["return"][1] if "return" in self.plans else self.return_shift_type)

    @property
    def key(self) -> str:
        """Tells it from the other offers for the same shift, as the page showed them."""
        parts = self.shift_type_id, self.taker_id, self.return_day, self.return_shift_type_id
        return ":".join(str(part or "") for part in parts)

    @property
    def is_live(self) -> bool:
        return self.state in LIVE

    @property
    def taker_signs_in(self) -> bool:
        return bool(self.taker.user and self.taker.user.is_active)

    @property
    def before(self) -> Cells:
        return self._cells(holder=self.giver_id, other=self.taker_id)

    @property
    def after(self) -> Cells:
        return self._cells(holder=self.taker_id, other=self.giver_id)

    def _cells(self, *, holder: int | None, other: int | None) -> Cells:
        days = [self.day, self.return_day] if self.return_day else [self.day]
        cells: Cells = {(nurse, day): None for nurse in (holder, other) if nurse for day in days}
        if holder:
            cells[holder, self.day] = self.plans.get("day", [self.shift_type_id])[0]
        if other and self.return_day:
            cells[other, self.return_day] = self.plans.get("return", [self.return_shift_type_id])[0]
        if self.giver_id is None and "had" in self.plans:  # A claim can add to her day.
            cells[self.taker_id, self.day] = cells[self.taker_id, self.day] or self.plans["had"][0]
        return cells

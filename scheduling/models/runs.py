"""A solve. The row is the truth; a message to a worker is only a nudge."""

from typing import NotRequired, TypedDict

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from scheduling import limits
from scheduling.models.people import User
from scheduling.models.periods import Period
from scheduling.models.rosters import Roster
from scheduling.models.wards import Ward

LONGEST_RUN = limits.RUN_SECONDS["max_value"]


class Outcome(TypedDict):
    """How one method is doing, and once it has a status, how it did."""

    method: str
    seconds: float
    progress: list[list[float]]  # [seconds, shortfall, score]
    status: NotRequired[str]  # a solvers.Status, or "refused"
    refusal: NotRequired[str]
    shortfall: NotRequired[int | None]
    score: NotRequired[int | None]
    bound: NotRequired[int | None]


class Run(models.Model):
    class Kind(models.TextChoices):
        GENERATE = "generate"  # ends in a new draft
        SUGGEST = "suggest"  # ends in a few changes to `parent`, for the head nurse to accept
        COMPARE = "compare"  # ends in figures for each method

    class State(models.TextChoices):
        WAITING = "waiting", _("Waiting to start")
        RUNNING = "running", _("Working")
        FINISHED = "finished", _("Finished")
        FAILED = "failed", _("Failed")

    period = models.ForeignKey(Period, models.CASCADE, related_name="runs")
    kind = models.CharField(max_length=10, choices=Kind)
    title = models.CharField(max_length=200)
    parent = models.ForeignKey(Roster, models.CASCADE, null=True, related_name="runs")
    parent_revision = models.PositiveIntegerField(default=0)
    started_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    methods = models.JSONField()  # one name, or several to compare
    time_limit = models.FloatField()  # for each method
    problem = models.TextField()  # solvers.formats
    layout = models.JSONField(null=True)  # planning.problem.layout.Layout
    start = models.JSONField(null=True)
    aims = models.JSONField(null=True)  # an order that is being tried, in place of `Ward.aims`
    basis = models.JSONField(default=dict)  # as `Roster.basis`, when it was asked for

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    attempt = models.PositiveSmallIntegerField(default=0)  # a worker's writes must match it
    heartbeat = models.DateTimeField()  # while waiting, when it was last sent
    stop_requested = models.BooleanField(default=False)
    best = models.JSONField(null=True)
    seconds = models.FloatField(default=0)
    outcomes = models.JSONField(default=list)  # an Outcome for each method begun
    message = models.TextField(blank=True)  # why there is no roster
    conflict = models.JSONField(default=list)  # the must-rules that contradict, as sentences
    draft = models.OneToOneField(Roster, models.SET_NULL, null=True, related_name="made_by")

    class Meta:
        ordering = ["-pk"]
        indexes = [models.Index(fields=["state"])]

    def __str__(self) -> str:
        return self.title

    def get_absolute_url(self) -> str:
        return reverse("run", args=[self.pk])

    @property
    def ward(self) -> Ward:
        return self.period.ward

    @property
    def is_active(self) -> bool:
        return self.state in ACTIVE

    @property
    def total_seconds(self) -> float:
        return self.time_limit * len(self.methods)


ACTIVE = (Run.State.WAITING, Run.State.RUNNING)

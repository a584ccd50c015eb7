"""What people did to a draft by hand."""

from django.db import models

from scheduling import limits
from scheduling.models.frozen import RosterPart, RosterPartQuerySet
from scheduling.models.people import User
from scheduling.models.rosters import Roster
from scheduling.models.staff import Nurse


class Edit(RosterPart):
    """One step of undo. `cells` lists [nurse id, ISO date, before, after], where before and
    after are [plan id or None, pinned], and then any one-off times by shift type id."""

    roster = models.ForeignKey(Roster, models.CASCADE, related_name="edits")
    cells = models.JSONField()
    summary = models.CharField(max_length=200)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField(auto_now_add=True)
    undone = models.BooleanField(default=False)

    objects = RosterPartQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.summary


class Override(RosterPart):
    """Leave to break one must-rule in one place, by at most `units`."""

    roster = models.ForeignKey(Roster, models.CASCADE, related_name="overrides")
    key = models.CharField(max_length=120)  # planning.review.findings.Finding.key
    units = models.PositiveIntegerField()
    reason = models.CharField(max_length=200)
    by = models.ForeignKey(User, models.PROTECT, related_name="+")
    at = models.DateTimeField()

    objects = RosterPartQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["roster", "key"], name="one_override_per_breach"),
            models.CheckConstraint(condition=~models.Q(reason=""), name="override_has_a_reason"),
        ]

    def __str__(self) -> str:
        return self.reason


class Note(RosterPart):
    """On one nurse's day, or with no nurse on the whole day. Those it concerns can read it."""

    roster = models.ForeignKey(Roster, models.CASCADE, related_name="notes")
    nurse = models.ForeignKey(Nurse, models.CASCADE, null=True, related_name="+")
    day = models.DateField()
    text = models.CharField(**limits.NOTE)

    objects = RosterPartQuerySet.as_manager()

    class Meta:
        ordering = ["day", "pk"]
        constraints = [
            models.UniqueConstraint(fields=["roster", "nurse", "day"], name="one_note_a_cell"),
            models.UniqueConstraint(
                fields=["roster", "day"], condition=models.Q(nurse=None), name="one_note_a_day"
            ),
        ]

    def __str__(self) -> str:
        return self.text

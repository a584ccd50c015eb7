"""Files on their way in, and what a ward has said about its files."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling.models.people import User
from scheduling.models.staff import Nurse
from scheduling.models.wards import Ward


class Kind(models.TextChoices):
    STAFF = "staff", _("Staff")
    ROSTER = "roster", _("Roster")
    WISHES = "wishes", _("Wishes")
    LEAVE = "leave", _("Leave")


class Upload(models.Model):
    """Kept only until it is imported, cancelled or a day old."""

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="uploads")
    kind = models.CharField(max_length=10, choices=Kind)
    name = models.CharField(max_length=120)
    content = models.BinaryField()
    answers = models.JSONField(default=dict)  # by the question's key
    by = models.ForeignKey(User, models.CASCADE, related_name="+")
    at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name


class Answer(models.Model):
    """A question about the ward's files that need not be asked again."""

    ward = models.ForeignKey(Ward, models.CASCADE, related_name="import_answers")
    key = models.CharField(max_length=200)
    subject = models.CharField(max_length=200)  # what was asked about, in the file's words
    value = models.CharField(max_length=200, blank=True)
    meaning = models.CharField(max_length=200, blank=True)  # the value, in words
    nurse = models.ForeignKey(Nurse, models.CASCADE, null=True, related_name="import_answers")

    class Meta:
        ordering = ["key"]
        constraints = [
            models.UniqueConstraint(fields=["ward", "key"], name="one_answer_per_question"),
            models.CheckConstraint(
                condition=models.Q(nurse=None) ^ models.Q(value=""), name="answer_or_nurse"
            ),
        ]

    def __str__(self) -> str:
        return self.subject

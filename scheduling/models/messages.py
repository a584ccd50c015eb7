"""What the product tells a person, in its pages and by mail."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling.models.people import User


class Topic(models.TextChoices):
    ROSTER = "roster", _("A roster is published")
    CHANGE = "change", _("My shifts change")
    WISHES = "wishes", _("Wishes open, and reminders")
    LEAVE = "leave", _("Leave requests and decisions")
    SWAP = "swap", _("Swap requests and decisions")
    OPEN_SHIFT = "open shift", _("Open shifts")


class Message(models.Model):
    to = models.ForeignKey(User, models.CASCADE, related_name="inbox")
    topic = models.CharField(max_length=12, choices=Topic)
    subject = models.CharField(max_length=300)
    text = models.TextField(blank=True)
    path = models.CharField(max_length=200)  # the page that it is about
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.subject

"""What the product tells a person, in its pages and by mail."""

from django.db import models
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling.models.people import User
from scheduling.models.rosters import Roster
from scheduling.models.staff import Nurse


class Topic(models.TextChoices):
    ROSTER = "roster", _("A roster is published")
    CHANGE = "change", _("My shifts change")
    WISHES = "wishes", _("Wishes open, and reminders")
    LEAVE = "leave", _("Leave requests and decisions")
    SWAP = "swap", _("Swap requests and decisions")
    OPEN_SHIFT = "open shift", _("Open shifts")
    STAFF = "staff", _("Changes of contract, and skills that expire")


class Queued(models.Model):
    """A row that is its own place in the mail queue."""

    created_at = models.DateTimeField(default=timezone.now)
    mail_due = models.DateTimeField(null=True)  # None unless it waits to be mailed
    mail_claimed_until = models.DateTimeField(null=True)  # while a worker is sending it
    mail_failed_at = models.DateTimeField(null=True)
    mail_refusals = models.PositiveSmallIntegerField(default=0)  # not counting an outage's
    mail_unanswered = models.PositiveSmallIntegerField(default=0)  # tries that may have arrived

    class Meta:
        abstract = True


class Message(Queued):
    to = models.ForeignKey(User, models.CASCADE, related_name="inbox")
    topic = models.CharField(max_length=12, choices=Topic)
    subject = models.CharField(max_length=300)
    text = models.TextField(blank=True)
    path = models.CharField(max_length=200)  # the page that it is about
    # Her name stands wherever the subject or text says {nurse}, so that no copy of it is kept.
    about = models.ForeignKey(Nurse, models.CASCADE, null=True, related_name="+")
    read_at = models.DateTimeField(null=True)
    mailed_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-pk"]
        indexes = [
            models.Index(fields=["to"], condition=Q(read_at=None), name="unread_messages"),
            models.Index(
                fields=["mail_due"], condition=Q(mail_due__isnull=False), name="waiting_mail"
            ),
        ]
        constraints = [
            models.CheckConstraint(condition=Q(mail_due=None) | Q(mailed_at=None), name="mail_once")
        ]

    def __str__(self) -> str:
        return self._named(self.subject)

    @property
    def body(self) -> str:
        return self._named(self.text)

    def _named(self, words: str) -> str:
        return words.replace("{nurse}", str(self.about)) if self.about else words


class AccountMail(Queued):
    """Mail about an account, kept only until it is sent. Its link is made then, and not stored."""

    class Kind(models.TextChoices):
        ASKED = "asked"  # a reset for an address that nobody has looked up yet
        RESET = "reset"
        CONFIRM = "confirm"
        WRITTEN = "written"  # holds no secret, so it has its `subject` and `text` already

    kind = models.CharField(max_length=10, choices=Kind)
    address = models.TextField()
    to = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")
    site = models.TextField(blank=True)  # what its link starts with, unless SITE_URL is set
    password_mark = models.CharField(max_length=64, blank=True)  # shows that she has changed it
    subject = models.TextField(blank=True)
    text = models.TextField(blank=True)

    def __str__(self) -> str:
        return f"Account mail {self.pk}"


class Unmailed(models.Model):
    """A topic that she wants in the app only."""

    user = models.ForeignKey(User, models.CASCADE, related_name="unmailed")
    topic = models.CharField(max_length=12, choices=Topic)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "topic"], name="one_mail_choice")]

    def __str__(self) -> str:
        return self.topic


class Notice(models.Model):
    """A version that a nurse needs to know of. With no account, she has no `message`."""

    version = models.ForeignKey(Roster, models.CASCADE, related_name="notices")
    nurse = models.ForeignKey(Nurse, models.CASCADE, related_name="+")
    message = models.OneToOneField(Message, models.SET_NULL, null=True, related_name="notice")
    seen_at = models.DateTimeField(null=True)  # or when a head nurse told her in person

    class Meta:
        constraints = [models.UniqueConstraint(fields=["version", "nurse"], name="one_notice")]

    def __str__(self) -> str:
        return f"Notice {self.pk}"


class MailServer(models.Model):
    """The one row that says how sending last went, for every worker to see."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1)
    failure = models.TextField(blank=True)
    failed_at = models.DateTimeField(null=True)
    paused_until = models.DateTimeField(null=True)  # None while the server answers
    taken_at = models.DateTimeField(null=True)  # when it last accepted a message
    next_turn = models.DateTimeField(null=True)  # the sending rate allows nothing before this

    class Meta:
        constraints = [models.CheckConstraint(condition=Q(id=1), name="one_mail_server")]

    def __str__(self) -> str:
        return self.failure

"""The audit trail: who changed or exported what, and when."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from scheduling.models.people import User
from scheduling.models.staff import Nurse
from scheduling.models.wards import Ward


class Area(models.TextChoices):
    ROSTERS = "rosters", _("Rosters")
    RULES = "rules", _("Rules and cover")
    STAFF = "staff", _("Staff")
    LEAVE = "leave", _("Leave")
    RATES = "rates", _("Rates and billing")
    ROLES = "roles", _("Roles and access")
    EXPORTS = "exports", _("Exports")
    SIGN_INS = "sign_ins", _("Sign-ins")
    BACKUPS = "backups", _("Backups and restores")


class AuditEntry(models.Model):
    at = models.DateTimeField(default=timezone.now)
    by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    area = models.CharField(max_length=10, choices=Area)
    ward = models.ForeignKey(Ward, models.SET_NULL, null=True, related_name="+")
    nurse = models.ForeignKey(Nurse, models.SET_NULL, null=True, related_name="+")
    what = models.TextField()
    # Failed sign-ins of one kind share an entry, from `at` to `last_at`.
    failures = models.PositiveIntegerField(default=0)
    last_at = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["area", "at"], name="audit_by_area")]

    def __str__(self) -> str:
        return self.what

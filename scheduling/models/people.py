"""The hospital, the accounts that sign in to it, and the links that create them."""

from django.contrib.auth.models import AbstractUser
from django.db import models
from django.db.models import Q
from django.db.models.functions import Lower
from django.utils.translation import gettext_lazy as _


class Hospital(models.Model):
    """The one row that marks an installation as set up."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1)
    name = models.CharField(max_length=120)
    is_sample = models.BooleanField(default=False)
    requires_second_step = models.BooleanField(default=False)  # of managers
    currency = models.CharField(max_length=3, default="GBP")  # ISO 4217
    heads_see_cost = models.BooleanField(default=True)
    # The mail domains that the hospital's sign-in vouches for, and the issuer that was meant.
    vouched_domains = models.JSONField(default=list)
    vouching_issuer = models.TextField(blank=True)

    class Meta:
        constraints = [models.CheckConstraint(condition=Q(id=1), name="one_hospital")]

    def __str__(self) -> str:
        return self.name


class User(AbstractUser):
    """An account. It is a nurse through `Nurse.user` and a head nurse through `Ward.heads`."""

    name = models.CharField(_("full name"), max_length=120)
    is_administrator = models.BooleanField(_("administrator"), default=False)
    is_anonymised = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(Lower("username"), name="one_user_per_name")]

    def __str__(self) -> str:
        return self.name or self.username


class FormerAddress(models.Model):
    """An address that a head nurse took off her account. It gets her no nurse's account."""

    user = models.ForeignKey(User, models.CASCADE, related_name="former_addresses")
    email = models.EmailField()  # in lower case

    class Meta:
        constraints = [models.UniqueConstraint(fields=["user", "email"], name="one_former_address")]

    def __str__(self) -> str:
        return self.email


class Invitation(models.Model):
    """A link that works once. It grants roles, or lets `account` choose a new password."""

    token_hash = models.CharField(max_length=64, unique=True)
    nurse = models.ForeignKey("Nurse", models.CASCADE, null=True, related_name="invitations")
    head_of = models.ForeignKey("Ward", models.CASCADE, null=True, related_name="+")
    as_administrator = models.BooleanField(default=False)
    account = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")
    created_by = models.ForeignKey(User, models.CASCADE, related_name="+")
    expires_at = models.DateTimeField()
    used_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Invitation {self.pk}"

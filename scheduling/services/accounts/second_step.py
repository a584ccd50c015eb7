"""Signing in with a code from an authenticator app, which a hospital can require of managers."""

from allauth.mfa.models import Authenticator
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from scheduling.models import Hospital, User
from scheduling.models.audit import Area
from scheduling.services import audit


def _managers() -> QuerySet[User]:
    return User.objects.filter(Q(is_administrator=True) | Q(headed_wards__isnull=False)).distinct()


def managers_without() -> QuerySet[User]:
    return _managers().filter(is_active=True).exclude(authenticator__type="totp")


def _is_required() -> bool:
    return Hospital.objects.filter(requires_second_step=True).exists()


def is_required_of(user: User) -> bool:
    return _is_required() and _managers().filter(pk=user.pk).exists()


def is_owed_by(user: User) -> bool:
    return _is_required() and managers_without().filter(pk=user.pk).exists()


def is_set_up_by(user: User) -> bool:
    return bool(Authenticator.objects.filter(user=user).exists())


@transaction.atomic
def require(*, of_managers: bool) -> None:
    changed = Hospital.objects.exclude(requires_second_step=of_managers)
    if changed.update(requires_second_step=of_managers):
        on, off = _("Required two-step sign-in of managers"), _("Made two-step sign-in optional")
        audit.record(Area.ROLES, on if of_managers else off)


@transaction.atomic
def remove(*, user: User) -> None:
    """For a lost phone. If it is required of her, she sets it up again when she signs in."""
    if Authenticator.objects.filter(user=user).delete()[0]:
        audit.record(Area.ROLES, _("Removed the second step of {name}").format(name=user))

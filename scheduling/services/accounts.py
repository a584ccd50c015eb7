"""The first administrator, and who holds which role."""

from collections.abc import Iterable

from allauth.account.models import EmailAddress
from django.db import IntegrityError, transaction
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext as _

from scheduling.models import Hospital, Invitation, LeaveKind, User, Ward
from scheduling.refusals import Refused
from scheduling.services.locking import lock_hospital


def setup_token() -> str:
    """Derived from the secret key, so every process agrees on it. It is void once set up."""
    return salted_hmac("wardroster.setup", "", algorithm="sha256").hexdigest()[:24]


@transaction.atomic
def found_hospital(*, name: str, is_sample: bool = False) -> Hospital:
    try:
        hospital = Hospital.objects.create(name=name, is_sample=is_sample)
    except IntegrityError:
        raise Refused(_("This installation is already set up. Sign in instead.")) from None
    LeaveKind.objects.bulk_create(
        [
            LeaveKind(code="AL", name=_("Annual leave")),
            LeaveKind(code="SK", name=_("Sickness"), is_planned=False),
            LeaveKind(code="OL", name=_("Other leave")),
        ]
    )
    return hospital


@transaction.atomic
def set_up(
    *, token: str, hospital: str, name: str, username: str, email: str, password: str
) -> User:
    if not constant_time_compare(token.strip(), setup_token()):
        raise Refused(
            _("That is not the set-up code. Copy it from the window where Wardroster was started."),
            field="token",
        )
    found_hospital(name=hospital)
    user = create_account(name=name, username=username, email=email, password=password)
    user.is_administrator = True
    user.save()
    return user


@transaction.atomic
def create_account(*, name: str, username: str, email: str, password: str) -> User:
    email = email.lower()
    lock_hospital()
    if User.objects.filter(username__iexact=username).exists():
        raise Refused(_("That user name is taken. Choose another."), field="username")
    if email and EmailAddress.objects.filter(email=email).exists():
        raise Refused(
            _("An account already has that address. Sign in to it, then open this link again."),
            field="email",
        )
    user = User.objects.create_user(username, email, password, name=name)
    if email:
        EmailAddress.objects.create(user=user, email=email, primary=True)
    return user


@transaction.atomic
def set_roles(
    *, user: User, is_administrator: bool, wards: Iterable[Ward], is_active: bool
) -> None:
    lock_hospital()
    user.is_administrator, user.is_active = is_administrator, is_active
    user.save(update_fields=["is_administrator", "is_active"])
    user.headed_wards.set(wards)
    if not User.objects.filter(is_administrator=True, is_active=True).exists():
        raise Refused(_("The hospital needs an administrator. Make someone else one first."))
    _withdraw_links(user)


def _withdraw_links(user: User) -> None:
    """Those she could no longer make. Otherwise a link kept back would give her the role again."""
    links = Invitation.objects.filter(created_by=user, used_at=None)
    if user.is_active:
        links = links.exclude(nurse__contracts__ward__heads=user)
        links = links.exclude(nurse=None) if user.is_administrator else links
    links.delete()

"""The first administrator, and who holds which role."""

from collections.abc import Iterable
from itertools import count

from allauth.account.models import EmailAddress
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.text import slugify
from django.utils.translation import gettext as _

from scheduling.models import Hospital, Invitation, LeaveKind, Nurse, User, Ward
from scheduling.models.audit import Area
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.accounts import admitting
from scheduling.services.locking import lock_hospital
from scheduling.services.messages import calendars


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
def create_account(*, name: str, username: str, email: str, password: str | None) -> User:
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
def admit_nurse(*, email: str, name: str = "") -> User | None:
    """An account for the one nurse on the staff who has this address and no account yet."""
    lock_hospital()
    nurse = admitting.nurse_for(email=email, name=name)
    if not isinstance(nurse, Nurse):
        return None
    base = slugify(email.partition("@")[0])[:100] or "nurse"
    names = (base if number == 1 else f"{base}{number}" for number in count(1))
    free = next(each for each in names if not User.objects.filter(username__iexact=each).exists())
    nurse.user = create_account(name=nurse.name, username=free, email=email, password=None)
    nurse.save(update_fields=["user"])
    audit.record(Area.ROLES, _("Joined by the hospital’s sign-in"), nurse=nurse, by=nurse.user)
    return nurse.user


@transaction.atomic
def set_roles(
    *, user: User, is_administrator: bool, wards: Iterable[Ward], is_active: bool
) -> None:
    lock_hospital()
    wards = set(wards)
    _record_roles(User.objects.get(pk=user.pk), is_administrator, wards, is_active)
    user.is_administrator, user.is_active = is_administrator, is_active
    user.save(update_fields=["is_administrator", "is_active"])
    user.headed_wards.set(wards)
    if not User.objects.filter(is_administrator=True, is_active=True).exists():
        raise Refused(_("The hospital needs an administrator. Make someone else one first."))
    _withdraw_links(user)
    if not is_active:
        end_access(user=user)


@transaction.atomic
def show_cost(*, to_heads: bool) -> None:
    if Hospital.objects.exclude(heads_see_cost=to_heads).update(heads_see_cost=to_heads):
        on, off = _("Let head nurses see cost"), _("Hid cost from head nurses")
        audit.record(Area.ROLES, on if to_heads else off)


def _record_roles(was: User, is_administrator: bool, wards: set[Ward], is_active: bool) -> None:
    headed = set(was.headed_wards.all())
    for ward in sorted(wards ^ headed, key=str):
        text = _("Made {name} a head nurse") if ward in wards else _("Removed {name} as head nurse")
        audit.record(Area.ROLES, text.format(name=was), ward=ward)
    if is_administrator != was.is_administrator:
        made, removed = _("Made {name} an administrator"), _("Removed {name} as administrator")
        audit.record(Area.ROLES, (made if is_administrator else removed).format(name=was))
    if is_active != was.is_active:
        text = _("Switched {name} on") if is_active else _("Switched {name} off")
        audit.record(Area.ROLES, text.format(name=was))


def end_access(*, user: User) -> None:
    """Deleted, not just refused, so that switching her on again revives none of them."""
    live = Session.objects.filter(expire_date__gt=timezone.now())
    hers = [s.pk for s in live.iterator() if s.get_decoded().get(SESSION_KEY) == str(user.pk)]
    Session.objects.filter(pk__in=hers).delete()
    user.tokens.all().delete()
    calendars.revoke(user=user)
    Invitation.objects.filter(account=user, used_at=None).delete()


def _withdraw_links(user: User) -> None:
    """Those she could no longer make. Otherwise a link kept back would give her the role again."""
    links = Invitation.objects.filter(created_by=user, used_at=None)
    if user.is_active:
        links = links.exclude(nurse__contracts__ward__heads=user)
        links = links.exclude(nurse=None) if user.is_administrator else links
    links.delete()

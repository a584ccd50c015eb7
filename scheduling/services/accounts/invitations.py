"""Links that create an account or give it a role, so that nothing depends on mail."""

import secrets
from datetime import timedelta
from hashlib import sha256

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.models import Invitation, Nurse, User, Ward
from scheduling.models.audit import Area
from scheduling.refusals import Refused
from scheduling.services import audit
from scheduling.services.accounts import admitting
from scheduling.services.accounts.users import create_account

LIFETIME = timedelta(days=14)
RESET_LIFETIME = timedelta(days=1)


def _hash(token: str) -> str:
    return sha256(token.encode()).hexdigest()


@transaction.atomic
def invite(
    *,
    by: User,
    nurse: Nurse | None = None,
    head_of: Ward | None = None,
    as_administrator: bool = False,
    account: User | None = None,
) -> str:
    """Returns the link's token, which is not stored. A person's earlier links stop working."""
    if nurse and nurse.user_id:
        raise Refused(_("{nurse} already has an account.").format(nurse=nurse))
    if nurse or account:
        Invitation.objects.filter(nurse=nurse, account=account, used_at=None).delete()
    token = secrets.token_urlsafe(24)
    Invitation.objects.create(
        token_hash=_hash(token),
        nurse=nurse,
        head_of=head_of,
        as_administrator=as_administrator,
        account=account,
        created_by=by,
        expires_at=timezone.now() + (RESET_LIFETIME if account else LIFETIME),
    )
    if account:
        what = _("Made a link for {name} to choose a new password").format(name=account)
    elif as_administrator:
        what = _("Invited an administrator")
    else:
        what = _("Invited a head nurse") if head_of else _("Invited to make an account")
    audit.record(Area.ROLES, what, ward=head_of, nurse=nurse, by=by)
    return token


def find(token: str) -> Invitation | None:
    usable = Invitation.objects.filter(used_at=None, expires_at__gt=timezone.now())
    return usable.filter(token_hash=_hash(token)).first()


def _use(invitation: Invitation) -> None:
    if not Invitation.objects.filter(pk=invitation.pk, used_at=None).update(used_at=timezone.now()):
        raise Refused(_("This link has been used. Ask for a new one."))


def why_not_hers(invitation: Invitation, user: User) -> str:
    """Whoever can make a nurse's link could otherwise use it to read her pay."""
    nurse = invitation.nurse
    if nurse and (
        invitation.created_by_id == user.pk
        or nurse.contracts.filter(ward__heads=user).exists()
        or admitting.is_her_head_nurse(nurse, email=user.email)
    ):
        text = _(
            "A head nurse cannot accept the invitation of a nurse on her own ward. Send the link "
            "to {nurse}. If that is you, ask an administrator to link your account."
        )
        return text.format(nurse=nurse)
    return ""


@transaction.atomic
def accept(*, invitation: Invitation, user: User) -> None:
    _use(invitation)
    if nurse := invitation.nurse:
        if refusal := why_not_hers(invitation, user):
            raise Refused(refusal)
        if Nurse.objects.filter(user=user).exists():
            raise Refused(
                _("Your account belongs to another nurse. Sign out and open the link again.")
            )
        if not Nurse.objects.filter(pk=nurse.pk, user=None).update(user=user):
            raise Refused(_("This nurse already has an account."))
        audit.record(Area.ROLES, _("Joined by invitation"), nurse=nurse, by=user)
    if invitation.head_of:
        invitation.head_of.heads.add(user)
        audit.record(
            Area.ROLES, _("Became a head nurse by invitation"), ward=invitation.head_of, by=user
        )
    if invitation.as_administrator:
        user.is_administrator = True
        user.save(update_fields=["is_administrator"])
        audit.record(Area.ROLES, _("Became an administrator by invitation"), by=user)


@transaction.atomic
def join(*, invitation: Invitation, name: str, username: str, email: str, password: str) -> User:
    user = create_account(name=name, username=username, email=email, password=password)
    accept(invitation=invitation, user=user)
    return user


@transaction.atomic
def reset_password(*, invitation: Invitation, password: str) -> User:
    assert invitation.account is not None
    _use(invitation)
    invitation.account.set_password(password)
    invitation.account.save(update_fields=["password"])
    return invitation.account
